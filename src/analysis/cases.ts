/** Restates a comparison on `abs`, `min`, `max` or a sign as connectives over plainer ones. */
import type { Compare, Condition, Expression, Reference } from "../check/definition.js";
import { allOf, anyOf, integer, sizeOf } from "./build.js";
import { againstZero } from "./comparisons.js";
import { add, differenceOf, linearise, scale, type Linear, type LinearTerm } from "./linear.js";
import { contains, isPlainVariable, isVariable, subterms, type Term } from "./terms.js";

/** Each one doubles the cases. */
const MOST_EXTREMES = 3;

function isExtreme(term: Term): boolean {
  if (term.kind === "unary") return term.operator === "abs" && isVariable(term);
  const isChoice = term.kind === "binary" || term.kind === "aggregate";
  return isChoice && (term.operator === "min" || term.operator === "max") && isVariable(term);
}

/** `factor × atom + rest ≤ 0`, where the atom is the least or the greatest of some values. */
function casesOfTerm({ factor, atom }: LinearTerm, rest: Linear): Condition | undefined {
  const withValue = (value: Expression, sign = 1): Condition =>
    againstZero(add(scale(linearise(value), sign * factor), rest), "<=");
  const needsAll = factor > 0 !== ("operator" in atom && atom.operator === "min");
  const join = needsAll ? allOf : anyOf;
  if (atom.kind === "unary") return join([withValue(atom.operand), withValue(atom.operand, -1)]);
  if (atom.kind === "binary") return join([withValue(atom.left), withValue(atom.right)]);
  if (atom.kind !== "aggregate" || atom.binders.length !== 1 || atom.where) return undefined;
  // The binder of another aggregate may have the same name.
  if (rest.terms.some((term) => contains(term.atom, "aggregate"))) return undefined;
  const [binder] = atom.binders;
  const size = linearise(sizeOf(binder.collection));
  const ofNothing = withValue(integer(0));
  const body = withValue(atom.value);
  return needsAll
    ? allOf([anyOf([againstZero(size, "!="), ofNothing]), { kind: "forall", binder, body }])
    : anyOf([allOf([againstZero(size, "="), ofNothing]), { kind: "exists", binder, body }]);
}

/** A product of two variable factors that is compared with 0, by their signs. */
function casesOfSigns({ terms, constant }: Linear): Condition | undefined {
  const [{ factor, atom }] = terms;
  if (terms.length > 1 || (constant !== 0 && constant !== 1)) return undefined;
  if (atom.kind !== "binary" || atom.operator !== "*" || Math.abs(factor) !== 1) return undefined;
  if (!isVariable(atom.left) || !isVariable(atom.right)) return undefined;
  const below = (value: Expression, sign: number): Condition =>
    againstZero(scale(linearise(value), sign), constant === 0 ? "<=" : "<");
  return anyOf(
    [1, -1].map((sign) => allOf([below(atom.left, sign), below(atom.right, -sign * factor)])),
  );
}

/** One step, on a normal comparison. Undefined if there is nothing to split, or too much. */
export function casesOf(comparison: Compare): Condition | undefined {
  const { operator } = comparison;
  const difference = differenceOf(comparison);
  const { terms, constant } = difference;
  if (typeof operator !== "string" || terms.length === 0) return undefined;
  const term = terms.find(({ atom }) => isExtreme(atom));
  if (!term) return operator === "<=" ? casesOfSigns(difference) : undefined;
  if (subterms(comparison).filter(isExtreme).length > MOST_EXTREMES) return undefined;
  if (operator === "=")
    return allOf([againstZero(difference, "<="), againstZero(difference, ">=")]);
  if (operator === "!=") return anyOf([againstZero(difference, "<"), againstZero(difference, ">")]);
  return casesOfTerm(term, { terms: terms.filter((other) => other !== term), constant });
}

/** An atom as a constant times a variable. */
export function asMultiple(atom: Expression): [Expression, Reference] | undefined {
  if (isPlainVariable(atom)) return [integer(1), atom];
  if (atom.kind !== "binary" || atom.operator !== "*") return undefined;
  const { left, right } = atom;
  if (isPlainVariable(left) && !isVariable(right)) return [right, left];
  return isPlainVariable(right) && !isVariable(left) ? [left, right] : undefined;
}
