/**
 * Code that offers the disjunctions of a forced condition to a search that learns, as decisions.
 * It works on the normal form, with `abs`, `min`, `max` and `if` split into cases, so wording is no matter.
 */
import { allOf, anyOf, conjunctsOf, disjunctsOf, integer } from "../analysis/build.js";
import { asMultiple, casesOf } from "../analysis/cases.js";
import { differenceOf, fromLinear, partition, scale } from "../analysis/linear.js";
import { negate, normalise } from "../analysis/normalise.js";
import { spelledOut } from "../analysis/substitute.js";
import { isVariable, sameTerm } from "../analysis/terms.js";
import type { Binder, Compare, Condition, Expression } from "../check/definition.js";
import { and, expr, lines, literal, stmts, type Expr, type Stmts } from "../tree/index.js";
import { linearValue } from "./ground.js";
import type { Scope } from "./scope.js";
import { eachItem, stored } from "./tables.js";

/** Distributing connectives stops at this many branches, or clauses. */
const MOST_CASES = 12;
const MOST_TRUTHS = 4;

/** Conjunctions of linear comparisons and constant conditions, of which one holds. */
type Branches = readonly (readonly Condition[])[];

/** Unless the constant `excuse` holds, for each item of the binders. */
interface Offer {
  readonly binders: readonly Binder[];
  readonly excuse: readonly Condition[];
  readonly branches: Branches;
}

export interface Offers {
  readonly offers: readonly Offer[];
  /** Together they say all that the condition does. */
  readonly areWhole: boolean;
}

function variablesOf(comparison: Compare): Expression[] {
  return differenceOf(comparison).terms.flatMap(({ atom }) => (isVariable(atom) ? [atom] : []));
}

function isLinear(condition: Condition): condition is Compare {
  if (condition.kind !== "compare" || typeof condition.operator !== "string") return false;
  return variablesOf(condition).every(asMultiple);
}

function product<T>(lists: readonly (readonly (readonly T[])[])[]): T[][] | undefined {
  if (lists.reduce((count, list) => count * list.length, 1) > MOST_CASES) return undefined;
  return lists.reduce<T[][]>(
    (all, list) => all.flatMap((a) => list.map((b) => [...a, ...b])),
    [[]],
  );
}

/** A comparison on a few conditionals, such as a sum of truths, by the first of them. */
function byTruth(comparison: Compare): Condition | undefined {
  const atoms = variablesOf(comparison);
  const first = atoms.find((atom) => atom.kind === "conditional");
  if (!first || atoms.length > MOST_TRUTHS || typeof comparison.operator !== "string")
    return undefined;
  const { terms, constant } = differenceOf(comparison);
  const taking = (value: Expression): Condition => {
    const parts = terms.map((term) =>
      sameTerm(term.atom, first) ? { ...term, atom: value } : term,
    );
    const said = { ...comparison, left: fromLinear({ terms: parts, constant }), right: integer(0) };
    return normalise(said, () => true);
  };
  const condition = normalise(first.condition);
  return anyOf([
    allOf([condition, taking(first.whenTrue)]),
    allOf([negate(condition), taking(first.whenFalse)]),
  ]);
}

function restated(condition: Condition): Condition | undefined {
  if (condition.kind === "compare") return casesOf(condition) ?? byTruth(condition);
  if (condition.kind !== "iff") return spelledOut(condition);
  const { left, right } = condition;
  if (!isVariable(left) || !isVariable(right))
    return allOf([anyOf([negate(left), right]), anyOf([left, negate(right)])]);
  return anyOf([allOf([left, right]), allOf([negate(left), negate(right)])]);
}

function branchesOf(condition: Condition): Branches | undefined {
  if (!isVariable(condition) || isLinear(condition)) return [[condition]];
  if (condition.kind !== "and" && condition.kind !== "or") {
    const other = restated(condition);
    return other && branchesOf(other);
  }
  const parts = condition.operands.map(branchesOf);
  if (!parts.every((part) => part !== undefined)) return undefined;
  return condition.kind === "or" ? parts.flat() : product(parts);
}

/** An inequality that orders two variables, or more. */
function orders(condition: Condition): boolean {
  return isLinear(condition) && condition.operator === "<=" && variablesOf(condition).length > 1;
}

/**
 * `x + gap ≤ y`, or `x + gap = y` with a gap, which may be a variable that turns out fixed. The search
 * finds circles among the precedences that it knows.
 */
function isPrecedence(condition: Condition): boolean {
  if (!isLinear(condition) || condition.operator === "!=") return false;
  const [{ terms }, rest] = partition(differenceOf(condition), isVariable);
  const hasGap = condition.operator === "<=" || rest.terms.length > 0 || terms.length === 3;
  const opposes = terms.some(({ factor }) => factor === -terms[0].factor);
  return hasGap && opposes && terms.length <= 3;
}

function collect(condition: Condition, context: Omit<Offer, "branches">, into: Offer[]): boolean {
  const { binders, excuse } = context;
  // The post has tested such a part once and for all.
  if (!isVariable(condition)) return true;
  if (condition.kind === "and")
    return conjunctsOf(condition)
      .map((part) => collect(part, context, into))
      .every(Boolean);
  if (condition.kind === "forall")
    return collect(condition.body, { excuse, binders: [...binders, condition.binder] }, into);
  const other = restated(condition);
  if (other) return collect(other, context, into);
  const constants = disjunctsOf(condition).filter((it) => !isVariable(it));
  if (constants.length > 0) {
    const rest = anyOf(disjunctsOf(condition).filter(isVariable));
    return collect(rest, { binders, excuse: [...excuse, ...constants] }, into);
  }
  const branches = branchesOf(condition) ?? [];
  const isChoice = branches.filter((branch) => branch.some(orders)).length > 1;
  if (isChoice || isPrecedence(condition)) into.push({ ...context, branches });
  return isChoice || isPrecedence(condition);
}

/** Undefined if the condition has nothing to offer. */
export function offersOf(condition: Condition): Offers | undefined {
  const offers: Offer[] = [];
  const areWhole = collect(condition, { binders: [], excuse: [] }, offers);
  return offers.length > 0 ? { offers, areWhole } : undefined;
}

export function offersChoice(condition: Condition): boolean {
  return offersOf(condition)?.offers.some(({ branches }) => branches.length > 1) ?? false;
}

function comparisonCode(scope: Scope, comparison: Compare): Expr {
  const [{ terms }, rest] = partition(differenceOf(comparison), isVariable);
  const parts = terms.flatMap(({ factor, atom }) => {
    const [multiple, x] = asMultiple(atom) ?? [];
    return multiple && x ? [[expr`${factor} * ${scope.value(multiple)}`, stored(scope, x)]] : [];
  });
  const [factors, variables] = [0, 1].map((i) => parts.map((part) => part[i]));
  const relation = literal(`${comparison.operator}`);
  return expr`[[${factors}], [${variables}], ${relation}, ${linearValue(scope, scale(rest, -1))}]`;
}

function offerCode(
  scope: Scope,
  { binders: [binder, ...binders], excuse, branches }: Offer,
): Stmts {
  if (binder)
    return eachItem(scope, binder, (inner) => offerCode(inner, { binders, excuse, branches }));
  const codes = branches.map((branch) => {
    const comparisons = branch.filter(isVariable).filter(isLinear);
    const possible = scope.test(allOf(branch.filter((it) => !isVariable(it))));
    return and(possible, expr`[${comparisons.map((it) => comparisonCode(scope, it))}]`);
  });
  return stmts`if (${scope.test(negate(anyOf(excuse)))}) offer(${codes});`;
}

/**
 * The statement that offers them for the propagator `self`, which enforces the condition in each
 * scope that `everywhere` loops over.
 */
export function offerDisjunctions(
  condition: Condition,
  everywhere: (body: (scope: Scope) => Stmts) => Stmts,
): Stmts {
  const found = offersOf(condition);
  if (!found) return [];
  const loops = everywhere((scope) => lines(found.offers.map((offer) => offerCode(scope, offer))));
  return stmts`offerDisjunctions(store, ${found.areWhole ? "self" : 0}, (offer) => {
    ${loops}
  });`;
}
