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
import { foldOf, hullOf, narrowAggregate, narrowEntry, type Entry } from "./aggregates.js";
import { FUNCTIONS, linearValue } from "./ground.js";
import type { Scope } from "./scope.js";
import { setOf, stored } from "./tables.js";
import { and, lines, must, sum, type Code } from "./text.js";

/** `setup` declares what `min` and `max` read; it is empty for a sum of plain variables. */
export interface Bounds {
  readonly setup: Code;
  readonly min: Code;
  readonly max: Code;
}

/** The `Var` that holds an atom, if one does. */
export function variableOf(scope: Scope, atom: Expression): Code | undefined {
  if (atom.kind === "cardinality") return `${setOf(scope, atom.set)}.cardinality`;
  return isPlainVariable(atom) ? stored(scope, atom) : undefined;
}

/** Reads the bounds now, into constants. */
export function snapshot(scope: Scope, hint: string, { setup, min, max }: Bounds): Bounds {
  const [low, high] = [scope.unit.temporary(`${hint} min`), scope.unit.temporary(`${hint} max`)];
  return {
    setup: lines(setup, `const ${low} = ${min};`, `const ${high} = ${max};`),
    min: low,
    max: high,
  };
}

function computedBounds(scope: Scope, atom: Expression): Bounds {
  if (atom.kind === "aggregate" || atom.kind === "attribute") {
    const fold = scope.unit.temporary("fold");
    const source = atom.kind === "aggregate" ? foldOf(scope, atom) : hullOf(scope, atom as Entry);
    return { setup: `const ${fold} = ${source};`, min: `${fold}.min`, max: `${fold}.max` };
  }
  if (atom.kind === "unary") {
    const { setup, min, max } = bounds(scope, atom.operand);
    if (atom.operator === "sign")
      return { setup, min: `Math.sign(${min})`, max: `Math.sign(${max})` };
    return { setup, min: `absMin(${min}, ${max})`, max: `absMax(${min}, ${max})` };
  }
  if (atom.kind !== "binary") throw new TypeError(`${atom.kind} has no bounds`);
  const [a, b] = [bounds(scope, atom.left), bounds(scope, atom.right)];
  const setup = lines(a.setup, b.setup);
  const name = FUNCTIONS[atom.operator] ?? "product";
  if (atom.operator === "min" || atom.operator === "max") {
    return { setup, min: `${name}(${a.min}, ${b.min})`, max: `${name}(${a.max}, ${b.max})` };
  }
  const corners = [a.min, a.max, b.min, b.max].join(", ");
  return { setup, min: `${name}Min(${corners})`, max: `${name}Max(${corners})` };
}

function atomBounds(scope: Scope, atom: Expression): Bounds {
  const x = variableOf(scope, atom);
  if (x) return { setup: "", min: `store.min(${x})`, max: `store.max(${x})` };
  if (atom.kind === "key" && atom.item.kind === "indexed") return bounds(scope, atom.item.index);
  if (atom.kind !== "parameter") {
    const hint = "operator" in atom ? atom.operator.replace("*", "product") : "entry";
    return snapshot(scope, hint, computedBounds(scope, atom));
  }
  const measure = scope.measure(atom.parameter);
  return { setup: "", min: `${measure}.min`, max: `${measure}.max` };
}

type Part = LinearTerm & Bounds;

/** The variable terms of a sum, each with the bounds of its atom, and the value of the rest. */
export function splitSum(scope: Scope, linear: Linear): { parts: Part[]; offset: Code } {
  const [variable, constant] = partition(linear, isVariable);
  const parts = variable.terms.map((term) => ({ ...term, ...atomBounds(scope, term.atom) }));
  return { parts, offset: linearValue(scope, constant) };
}

/** The terms of the least or the greatest value of a sum, to be given to `sum`. */
export function extreme(
  parts: readonly Part[],
  offset: Code,
  end: "min" | "max",
  sign = 1,
): [number, Code][] {
  const term = (part: Part): [number, Code] => [
    sign * part.factor,
    part.factor > 0 === (end === "min") ? part.min : part.max,
  ];
  return [...parts.map(term), [sign, offset]];
}

export function bounds(scope: Scope, expression: Expression): Bounds {
  const { parts, offset } = splitSum(scope, linearise(scope.resolve(expression)));
  return {
    setup: lines(...parts.map((part) => part.setup)),
    min: sum(...extreme(parts, offset, "min")),
    max: sum(...extreme(parts, offset, "max")),
  };
}

/** Statements that keep the operands of an atom such that it can lie within `min..max`. */
function narrowOperands(scope: Scope, atom: Expression): Code {
  if (atom.kind === "aggregate") return narrowAggregate(scope, atom);
  if (atom.kind === "attribute") return narrowEntry(scope, atom as Entry);
  if (atom.kind === "unary") {
    const { operand } = atom;
    if (atom.operator === "sign") {
      return must(
        narrow(scope, operand, "(min >= 0 ? min : -Infinity)", "(max <= 0 ? max : Infinity)"),
      );
    }
    const own = bounds(scope, operand);
    const [low, high] = [`(${own.min} > -min ? min : -max)`, `(${own.max} < min ? -min : max)`];
    return lines(
      own.setup,
      must(narrow(scope, operand, `(min > 0 ? ${low} : -max)`, `(min > 0 ? ${high} : max)`)),
    );
  }
  if (atom.kind !== "binary") return "";
  const { operator, left, right } = atom;
  const step = (own: Expression, other: Expression): Code => {
    if (!isVariable(own) || operator === "mod" || operator === "rem") return "";
    const { setup, min, max } = bounds(scope, other);
    const corners = `min, max, ${min}, ${max}`;
    let range = [`factorMin(${corners})`, `factorMax(${corners})`];
    if (operator === "div") range = [`dividendMin(${corners})`, `dividendMax(${corners})`];
    else if (operator === "min") range = ["min", `(${min} > max ? max : Infinity)`];
    else if (operator === "max") range = [`(${max} < min ? min : -Infinity)`, "max"];
    return lines(setup, must(narrow(scope, own, range[0], range[1])));
  };
  return lines(step(left, right), operator !== "div" && step(right, left));
}

export function narrowAtom(outer: Scope, atom: Expression, min?: Code, max?: Code): Code {
  const x = variableOf(outer, atom);
  if (x && min && max) return `store.setRange(${x}, ${min}, ${max})`;
  if (x) return min ? `store.setMin(${x}, ${min})` : `store.setMax(${x}, ${max})`;
  if (atom.kind === "key" && atom.item.kind === "indexed")
    return narrow(outer, atom.item.index, min, max);
  const numbers = { min: min ?? "-Infinity", max: max ?? "Infinity" };
  if (atom.kind === "parameter")
    return `${outer.measure(atom.parameter)}.narrow(${numbers.min}, ${numbers.max})`;
  const hint = `narrow ${"operator" in atom ? atom.operator.replace("*", "product") : "entry"}`;
  return outer.helper(atom, { hint, returns: "boolean", numbers }, (scope) => {
    const own = atomBounds(scope, atom);
    return lines(
      own.setup,
      `if (min > max || ${own.min} > max || ${own.max} < min) return false;`,
      `if (${own.min} >= min && ${own.max} <= max) return true;`,
      narrowOperands(scope, atom),
      "return true;",
    );
  });
}

function narrowParts(
  scope: Scope,
  parts: readonly Part[],
  offset: Code,
  min?: Code,
  max?: Code,
): Code {
  const steps = parts.map(({ factor, atom }, i) => {
    const others = parts.filter((_, j) => j !== i);
    const sign = Math.sign(factor);
    const limit = (total: Code | undefined, end: "min" | "max", round: Code): Code | undefined => {
      if (total === undefined) return undefined;
      const rest = sum([sign, total], ...extreme(others, offset, end, -sign));
      return Math.abs(factor) === 1 ? rest : `Math.${round}(${rest} / ${Math.abs(factor)})`;
    };
    return factor > 0
      ? narrowAtom(scope, atom, limit(min, "max", "ceil"), limit(max, "min", "floor"))
      : narrowAtom(scope, atom, limit(max, "min", "ceil"), limit(min, "max", "floor"));
  });
  return and(...steps);
}

/** A boolean: keeps the expression within these bounds, at least one of which is given. */
export function narrow(outer: Scope, expression: Expression, min?: Code, max?: Code): Code {
  const linear = linearise(outer.resolve(expression));
  const { parts, offset } = splitSum(outer, linear);
  if (parts.length === 0)
    return and(min ? `${offset} >= ${min}` : "true", max ? `${offset} <= ${max}` : "true");
  const simple = [min, max].every((limit) => limit === undefined || /^[\w.$]+$/.test(limit));
  if (parts.length === 1 || (simple && parts.every((part) => !part.setup))) {
    return narrowParts(outer, parts, offset, min, max);
  }
  const numbers = { ...(min && { min }), ...(max && { max }) };
  const hint = `narrow sum ${min && max ? "" : min ? "up" : "down"}`;
  return outer.helper(fromLinear(linear), { hint, returns: "boolean", numbers }, (scope) => {
    const own = splitSum(scope, linear);
    const steps = narrowParts(scope, own.parts, own.offset, min && "min", max && "max");
    return lines(...own.parts.map((part) => part.setup), `return ${steps};`);
  });
}
