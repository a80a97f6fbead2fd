/** The solver library: `adl-compiler/runtime`. */
export { Constraint, type Strength } from "./constraint/constraint.js";
export type { ConstraintFunction } from "./model/define.js";
export { EXHAUSTIVE_LIMIT } from "./constraint/exhaustive.js";
export { ArgumentError, LimitError, RestrictionError, SolverError, StateError } from "./errors.js";
export { MAXINT, MININT } from "./kernel/constants.js";
export { Expression, type IntInput } from "./model/expression.js";
export type { Conflict } from "./model/conflict.js";
export { abs, div, max, min, mod, rem } from "./model/functions.js";
export { IntVar, type Condition } from "./model/int-var.js";
export { linear, sum, type ComparisonInput } from "./model/linear.js";
export { and, iff, implies, not, or, reify, truth, xor } from "./model/logic.js";
export { Model, type PostOptions, type SetVarOptions } from "./model/model.js";
export { SetVar, type SetInput } from "./model/set-var.js";
export { Solution } from "./model/solution.js";
export type { AsyncSearchOptions, SearchOptions, SearchPhase } from "./model/options.js";
export type {
  CountResult,
  OptimumResult,
  Progress,
  SearchStatus,
  SolveResult,
  Statistics,
} from "./model/results.js";
export type { Order, ValueOrder } from "./search/plan.js";
export { describeProgress } from "./model/results.js";
