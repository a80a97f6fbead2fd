/** Interval reasoning: the bounds of an expression, and pushing bounds down to its variables. */
import {
  fromLinear,
  linearise,
  partition,
  type Linear,
  type LinearTerm,
} from "../analysis/linear.js";
import { isPlainVariable, isVariable } from "../analysis/terms.js";
import type { Expression } from "../check/definition.js";
import { and, countNodes, expr, lines, must, stmts, sum } from "../tree/index.js";
import type { Expr, Stmts } from "../tree/index.js";
import { foldOf, hullOf, narrowAggregate, narrowEntry, type Entry } from "./aggregates.js";
import { conditionalBounds, narrowConditional } from "./conditionals.js";
import { FUNCTIONS, linearValue } from "./ground.js";
import type { Bounds, Scope } from "./scope.js";
import { wordsFor } from "./words.js";
import { setOf, stored } from "./tables.js";

/** The `Var` that holds an atom, if one does. */
export function variableOf(scope: Scope, atom: Expression): Expr | undefined {
  if (atom.kind === "cardinality") return expr`${setOf(scope, atom.set)}.cardinality`;
  return isPlainVariable(atom) ? stored(scope, atom) : undefined;
}

/** Reads the bounds now, into constants. */
export function snapshot(scope: Scope, atom: Expression, { setup, min, max }: Bounds): Bounds {
  const [low, high] = ["min", "max"].map((end) =>
    scope.unit.temporary({
      hint: `${end} ${nounFor(atom)}`,
      details: wordsFor(atom).map((word) => `of ${word}`),
    }),
  );
  return {
    setup: stmts`
      ${setup}
      const ${low} = ${min};
      const ${high} = ${max};`,
    min: low,
    max: high,
  };
}

function computedBounds(scope: Scope, atom: Expression): Bounds {
  if (atom.kind === "conditional") return conditionalBounds(scope, atom);
  if (atom.kind === "aggregate" || atom.kind === "attribute") {
    const fold = scope.unit.temporary("fold");
    const source = atom.kind === "aggregate" ? foldOf(scope, atom) : hullOf(scope, atom as Entry);
    return {
      setup: stmts`const ${fold} = ${source};`,
      min: expr`${fold}.min`,
      max: expr`${fold}.max`,
    };
  }
  if (atom.kind === "unary") {
    const { setup, min, max } = bounds(scope, atom.operand);
    if (atom.operator === "sign")
      return { setup, min: expr`Math.sign(${min})`, max: expr`Math.sign(${max})` };
    return { setup, min: expr`absMin(${min}, ${max})`, max: expr`absMax(${min}, ${max})` };
  }
  if (atom.kind !== "binary") throw new TypeError(`${atom.kind} has no bounds`);
  const [a, b] = [bounds(scope, atom.left), bounds(scope, atom.right)];
  const setup = lines(a.setup, b.setup);
  const { operator } = atom;
  if (operator === "min" || operator === "max") {
    const pick = (x: Expr, y: Expr): Expr => expr`Math.${operator}(${x}, ${y})`;
    return { setup, min: pick(a.min, b.min), max: pick(a.max, b.max) };
  }
  const [min, max] = ["Min", "Max"].map((end) => `${FUNCTIONS[operator] ?? "product"}${end}`);
  const corners = [a.min, a.max, b.min, b.max];
  return { setup, min: expr`${min}(${corners})`, max: expr`${max}(${corners})` };
}

function nounFor(atom: Expression): string {
  if ("operator" in atom) return atom.operator.replace("*", "product");
  return atom.kind === "conditional" ? "choice" : "entry";
}

function atomBounds(scope: Scope, atom: Expression): Bounds {
  const x = variableOf(scope, atom);
  if (x) return { setup: [], min: expr`store.min(${x})`, max: expr`store.max(${x})` };
  if (atom.kind === "key" && atom.item.kind === "indexed") return bounds(scope, atom.item.index);
  if (atom.kind !== "parameter") return snapshot(scope, atom, computedBounds(scope, atom));
  const measure = scope.measure(atom.parameter);
  return { setup: [], min: expr`${measure}.min`, max: expr`${measure}.max` };
}

type Part = LinearTerm & Bounds;

/** The variable terms of a sum, each with the bounds of its atom, and the value of the rest. */
export function splitSum(scope: Scope, linear: Linear): { parts: Part[]; offset: Expr } {
  const [variable, constant] = partition(linear, isVariable);
  const parts = variable.terms.map((term) => ({ ...term, ...atomBounds(scope, term.atom) }));
  return { parts, offset: linearValue(scope, constant) };
}

/** The terms of the least or the greatest value of a sum, to be given to `sum`. */
export function extreme(
  parts: readonly Part[],
  offset: Expr,
  end: "min" | "max",
  sign = 1,
): [number, Expr][] {
  const term = (part: Part): [number, Expr] => [
    sign * part.factor,
    part.factor > 0 === (end === "min") ? part.min : part.max,
  ];
  return [...parts.map(term), [sign, offset]];
}

export function bounds(scope: Scope, expression: Expression): Bounds {
  const { parts, offset } = splitSum(scope, linearise(scope.resolve(expression)));
  return {
    setup: lines(parts.map((part) => part.setup)),
    min: sum(...extreme(parts, offset, "min")),
    max: sum(...extreme(parts, offset, "max")),
  };
}

/** Statements that keep the operands of an atom such that it can lie within `min..max`. */
function narrowOperands(scope: Scope, atom: Expression): Stmts {
  if (atom.kind === "conditional") return narrowConditional(scope, atom);
  if (atom.kind === "aggregate") return narrowAggregate(scope, atom);
  if (atom.kind === "attribute") return narrowEntry(scope, atom as Entry);
  if (atom.kind === "unary") {
    const { operand } = atom;
    if (atom.operator === "sign") {
      return must(
        narrow(scope, operand, expr`min >= 0 ? min : -Infinity`, expr`max <= 0 ? max : Infinity`),
      );
    }
    const own = bounds(scope, operand);
    const [low, high] = [expr`${own.min} > -min ? min : -max`, expr`${own.max} < min ? -min : max`];
    return lines(
      own.setup,
      must(narrow(scope, operand, expr`min > 0 ? ${low} : -max`, expr`min > 0 ? ${high} : max`)),
    );
  }
  if (atom.kind !== "binary") return [];
  const { operator, left, right } = atom;
  const step = (own: Expression, other: Expression): Stmts => {
    if (!isVariable(own) || operator === "mod" || operator === "rem") return [];
    const { setup, min, max } = bounds(scope, other);
    const corners = ["min", "max", min, max];
    let range = [expr`factorMin(${corners})`, expr`factorMax(${corners})`];
    if (operator === "div") range = [expr`dividendMin(${corners})`, expr`dividendMax(${corners})`];
    else if (operator === "min") range = [expr`min`, expr`${min} > max ? max : Infinity`];
    else if (operator === "max") range = [expr`${max} < min ? min : -Infinity`, expr`max`];
    return lines(setup, must(narrow(scope, own, range[0], range[1])));
  };
  return lines(step(left, right), operator !== "div" && step(right, left));
}

export function narrowAtom(outer: Scope, atom: Expression, min?: Expr, max?: Expr): Expr {
  const x = variableOf(outer, atom);
  if (x && min && max) return expr`store.setRange(${x}, ${min}, ${max})`;
  if (x) return min ? expr`store.setMin(${x}, ${min})` : expr`store.setMax(${x}, ${max})`;
  if (atom.kind === "key" && atom.item.kind === "indexed")
    return narrow(outer, atom.item.index, min, max);
  const numbers = { min: min ?? expr`-Infinity`, max: max ?? expr`Infinity` };
  if (atom.kind === "parameter")
    return expr`${outer.measure(atom.parameter)}.narrow(${numbers.min}, ${numbers.max})`;
  const hint = `narrow ${nounFor(atom)}`;
  return outer.helper(atom, { hint, returns: "boolean", numbers }, (scope) => {
    const own = atomBounds(scope, atom);
    return stmts`
      ${own.setup}
      if (min > max || ${own.min} > max || ${own.max} < min) return false;
      if (${own.min} >= min && ${own.max} <= max) return true;
      ${narrowOperands(scope, atom)}
      return true;`;
  });
}

/** The most terms that `noteSum` takes. */
const MOST_NOTED = 4;

/** Shows a sum of variables to what looks for bounds that creep round a circle. It is true. */
function noteParts(
  scope: Scope,
  parts: readonly Part[],
  offset: Expr,
  min?: Expr,
  max?: Expr,
): Expr {
  const variables = parts.map(({ atom }) => variableOf(scope, atom));
  if (parts.length < 2 || parts.length > MOST_NOTED || variables.includes(undefined))
    return expr`true`;
  const low = min ? sum([1, min], [-1, offset]) : expr`-Infinity`;
  const high = max ? sum([1, max], [-1, offset]) : expr`Infinity`;
  const terms = parts.map(({ factor }, i) => [factor, variables[i]]);
  return expr`noteSum(store, ${low}, ${high}, ${terms})`;
}

function narrowParts(
  scope: Scope,
  parts: readonly Part[],
  offset: Expr,
  min?: Expr,
  max?: Expr,
): Expr {
  const steps = parts.map(({ factor, atom }, i) => {
    const others = parts.filter((_, j) => j !== i);
    const sign = Math.sign(factor);
    const limit = (
      total: Expr | undefined,
      end: "min" | "max",
      round: string,
    ): Expr | undefined => {
      if (total === undefined) return undefined;
      const rest = sum([sign, total], ...extreme(others, offset, end, -sign));
      return Math.abs(factor) === 1 ? rest : expr`Math.${round}(${rest} / ${Math.abs(factor)})`;
    };
    return factor > 0
      ? narrowAtom(scope, atom, limit(min, "max", "ceil"), limit(max, "min", "floor"))
      : narrowAtom(scope, atom, limit(max, "min", "ceil"), limit(min, "max", "floor"));
  });
  return and(noteParts(scope, parts, offset, min, max), ...steps);
}

/** A boolean: keeps the expression within these bounds, at least one of which is given. */
export function narrow(outer: Scope, expression: Expression, min?: Expr, max?: Expr): Expr {
  const linear = linearise(outer.resolve(expression));
  const { parts, offset } = splitSum(outer, linear);
  if (parts.length === 0)
    return and(
      min ? expr`${offset} >= ${min}` : expr`true`,
      max ? expr`${offset} <= ${max}` : expr`true`,
    );
  const simple = [min, max].every((limit) => limit === undefined || countNodes(limit) <= 3);
  if (parts.length === 1 || (simple && parts.every((part) => part.setup.length === 0))) {
    return narrowParts(outer, parts, offset, min, max);
  }
  const numbers = { ...(min && { min }), ...(max && { max }) };
  const hint = `narrow sum ${min && max ? "" : min ? "up" : "down"}`;
  return outer.helper(fromLinear(linear), { hint, returns: "boolean", numbers }, (scope) => {
    const own = splitSum(scope, linear);
    const steps = narrowParts(scope, own.parts, own.offset, min && expr`min`, max && expr`max`);
    return stmts`
      ${own.parts.map((part) => part.setup)}
      return ${steps};`;
  });
}
