/**
 * The entry that generated modules import. Modules and packs already built rely on every name
 * here, so this list may grow but nothing on it may change its meaning.
 */
export * from "./kernel/bits.js";
export * from "./kernel/constants.js";
export type { Store } from "./kernel/store.js";
export type { Check, Implementation, Table, Violation } from "./constraint/implementation.js";
export { LimitError } from "./errors.js";
export type { Constraint } from "./constraint/constraint.js";
export { defineConstraint, type ConstraintFunction } from "./constraint/define.js";
export type { IntInput } from "./model/expression.js";
export type { ComparisonInput } from "./model/linear.js";
export type { SetInput } from "./model/set-var.js";
export { RUNTIME_REVISION, requireRuntime } from "./revision.js";

export { SetDomain } from "./elementary/set-domain.js";
