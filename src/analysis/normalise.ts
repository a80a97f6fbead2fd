/**
 * The normal form of a condition. Negations stand only on what cannot absorb them, comparisons are
 * normal, and every expression has a value: that a divisor is not 0, and that an index is in range,
 * are conjuncts of their own. `distinct` and `ordered` remain only over constants.
 */
import type {
  Condition,
  Conditional,
  Expression,
  GraphParameter,
  Loops,
} from "../check/definition.js";
import * as build from "./build.js";
import { againstZero, mergeBounds, OPPOSITE } from "./comparisons.js";
import { splitConditional, truthOf, type Cases } from "./conditionals.js";
import { canonical, differenceOf } from "./linear.js";
import { isVariable, partsOf, renameItems, type Term } from "./terms.js";
import { unfoldQuantifier } from "./unfold.js";

const { allOf, anyOf, compare, integer, keysOf, lexicographic } = build;

/** Tells of a normal condition that it is known to hold. */
export type Known = (condition: Condition) => boolean;

/** That the sum of an indicator is 0, where the value that it looks at may be undefined. */
function noneUndefined(
  value: Expression,
  sumOf: (lacks: Expression) => GraphParameter,
): Condition[] {
  if (!mayBeUndefined(value)) return [];
  const parameter = sumOf(truthOf({ kind: "not", operand: allOf(definedness(value)) }));
  return [compare({ kind: "parameter", parameter }, "<=", integer(0))];
}

function parameterGuards(parameter: GraphParameter): Condition[] {
  switch (parameter.kind) {
    case "order":
      return [parameter.rank, parameter.otherwise].flatMap(definedness);
    case "path_from_to":
      return [parameter.from, parameter.to].flatMap(definedness);
    case "sum_weight_arc":
      if (parameter.defined) return [];
      return noneUndefined(parameter.weight, (weight) => ({ kind: "sum_weight_arc", weight }));
    case "sum":
    case "prod":
    case "range": {
      const { vertex } = parameter;
      return noneUndefined(parameter.value, (value) => ({ kind: "sum", vertex, value }));
    }
    default:
      return [];
  }
}

/** Only the branch that is taken needs a value. */
function branchGuards({ condition, whenTrue, whenFalse }: Conditional): Condition[] {
  return [
    ...definedness(whenTrue).map((guard) => anyOf([{ kind: "not", operand: condition }, guard])),
    ...definedness(whenFalse).map((guard) => anyOf([condition, guard])),
  ];
}

/** What must hold for each collection that the loops run over to exist. */
function collectionGuards(binders: Loops["binders"]): Condition[] {
  return binders.flatMap(({ collection }, i) =>
    definedness(collection).map((guard) => build.forAll({ binders: binders.slice(0, i) }, guard)),
  );
}

function loopGuards(loops: Loops, values: readonly Term[]): Condition[] {
  const inner = values.flatMap(definedness).map((guard) => build.forAll(loops, guard));
  return [...collectionGuards(loops.binders), ...inner];
}

/** What must hold for the term to have a value. */
export function definedness(term: Term): Condition[] {
  if (term.kind === "parameter") return parameterGuards(term.parameter);
  if (term.kind === "conditional") return branchGuards(term);
  if (term.kind === "comprehension" && term.name) return [];
  if (term.kind === "aggregate") return loopGuards(term, [term.value]);
  if (term.kind === "comprehension") return term.parts.flatMap((p) => loopGuards(p, p.values));
  const guards = partsOf(term).flatMap(definedness);
  if (term.kind === "binary" && ["div", "mod", "rem"].includes(term.operator)) {
    guards.push(compare(term.right, "!=", integer(0)));
  } else if (term.kind === "indexed") {
    const size = build.sizeOf(term.collection);
    guards.push(compare(term.index, ">=", integer(1)), compare(term.index, "<=", size));
  }
  return guards;
}

/** Whether a divisor in the term may be 0, or an index out of range. */
export function mayBeUndefined(term: Term): boolean {
  return build.conjunctsOf(normalise(allOf(definedness(term)))).length > 0;
}

function conjoin(operands: readonly Condition[]): Condition {
  return allOf(mergeBounds(build.conjunctsOf(allOf(operands))));
}

function disjoin(operands: readonly Condition[]): Condition {
  const refuted = build.disjunctsOf(anyOf(operands)).map(negate);
  return anyOf(mergeBounds(refuted).map(negate));
}

/** The opposite of a normal condition, in normal form. */
export function negate(condition: Condition): Condition {
  switch (condition.kind) {
    case "truth":
      return condition.value ? build.FALSE : build.TRUE;
    case "not":
      return condition.operand;
    case "and":
      return anyOf(condition.operands.map(negate));
    case "or":
      return allOf(condition.operands.map(negate));
    case "iff":
      return { ...condition, right: negate(condition.right) };
    case "forall":
    case "exists": {
      const kind = condition.kind === "forall" ? "exists" : "forall";
      return { kind, binder: condition.binder, body: negate(condition.body) };
    }
    case "compare":
      if (typeof condition.operator !== "string") break;
      return againstZero(differenceOf(condition), OPPOSITE[condition.operator]);
  }
  return { kind: "not", operand: condition };
}

type Tuples = Loops & { readonly values: readonly Expression[] };

/** Says of each tuple and every later one what `distinct` or `ordered` says of them all. */
function pairwise(tuples: Tuples, operator: "<" | "=" | ">=" | "!="): Condition {
  const names = new Map(tuples.binders.map(({ name }) => [name, `${name}'`]));
  const copy = renameItems(
    { binders: tuples.binders, where: tuples.where, values: tuples.values },
    names,
  );
  const later = { ...copy, binders: copy.binders.map((b) => ({ ...b, name: `${b.name}'` })) };
  const equal = allOf(tuples.values.map((value, i) => compare(value, "=", later.values[i])));
  const basis =
    operator === "=" || operator === "!=" ? equal : lexicographic(tuples.values, later.values);
  const relation: Condition =
    operator === "=" || operator === "<" ? basis : { kind: "not", operand: basis };
  const outOfOrder: Condition = {
    kind: "not",
    operand: lexicographic(keysOf(tuples), keysOf(later)),
  };
  return build.forAll(tuples, build.forAll(later, anyOf([outOfOrder, relation])));
}

function normalAtom(condition: Condition): Condition {
  if (condition.kind === "member") return { ...condition, element: canonical(condition.element) };
  if (condition.kind !== "compare") return condition;
  const { operator, left, right } = condition;
  if (typeof operator === "string") return againstZero(differenceOf(condition), operator);
  return { ...condition, left: canonical(left), right: canonical(right) };
}

/** The guards of the list stand outside the quantifier, so its values need none of their own. */
function unfolded(quantifier: Condition): Condition {
  if (!("binder" in quantifier)) return quantifier;
  const copies = unfoldQuantifier(quantifier.kind, quantifier.binder, quantifier.body);
  return copies ? normalise(copies, () => true) : quantifier;
}

function byCases({ condition, whenTrue, whenFalse }: Cases, known: Known): Condition {
  // What is known of the guards around a conditional says nothing of those inside it.
  const test = normalise(condition);
  const [yes, no] = [normalise(whenTrue, known), normalise(whenFalse, known)];
  if (yes.kind === "truth" && yes.value) return disjoin([test, no]);
  if (no.kind === "truth" && no.value) return disjoin([negate(test), yes]);
  return disjoin([conjoin([test, yes]), conjoin([negate(test), no])]);
}

export function normalise(condition: Condition, known: Known = () => false): Condition {
  const visit = (part: Condition): Condition => normalise(part, known);
  const guarded = (guards: readonly Condition[], normal: Condition): Condition => {
    const own = guards.map((guard) =>
      guard.kind === "compare" ? normalAtom(guard) : visit(guard),
    );
    return conjoin([...own.filter((guard) => !known(guard)), normal]);
  };
  switch (condition.kind) {
    case "compare": {
      const cases = splitConditional(condition);
      return cases ? byCases(cases, known) : guarded(definedness(condition), normalAtom(condition));
    }
    case "member":
    case "sameAtom":
    case "call":
      return guarded(definedness(condition), normalAtom(condition));
    case "not":
      return negate(visit(condition.operand));
    case "and":
      return conjoin(condition.operands.map(visit));
    case "or":
      return disjoin(condition.operands.map(visit));
    case "iff":
      return { kind: "iff", left: visit(condition.left), right: visit(condition.right) };
    case "forall":
    case "exists":
    case "forallElements": {
      const body = visit(condition.body);
      const vacuous = body.kind === "truth" && body.value === (condition.kind !== "exists");
      const over = "binder" in condition ? condition.binder.collection : condition.set;
      return guarded(definedness(over), vacuous ? body : unfolded({ ...condition, body }));
    }
    case "distinct":
    case "ordered": {
      const operator = condition.kind === "distinct" ? "!=" : condition.operator;
      const normal = isVariable(condition) ? visit(pairwise(condition, operator)) : condition;
      return guarded(loopGuards(condition, condition.values), normal);
    }
    case "truth":
    case "given":
      return condition;
  }
}
