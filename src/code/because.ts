/**
 * The *because* fragment of a normal condition: a boolean that is true only if the condition surely
 * holds, and has then cited the facts that make it so. It calls the runtime's `Proof`, which
 * supposes the negation of the change to explain. So the reason for whatever enforcing a condition
 * did is the fragment of its opposite.
 */
import { allOf, anyOf, bound, compare, integer, keyOfItem, sizeOf } from "../analysis/build.js";
import { casesOf } from "../analysis/cases.js";
import { negate, normalise } from "../analysis/normalise.js";
import { spelledOut } from "../analysis/substitute.js";
import * as terms from "../analysis/terms.js";
import type { Compare, Condition, Item } from "../check/definition.js";
import { and, expr, literal, or, type Expr } from "../tree/index.js";
import { asMembership, type Membership } from "./membership.js";
import { citeDomains, proofOf, readingStore, triedValues } from "./proof.js";
import type { Scope } from "./scope.js";
import { becauseOfSum, isSeparable, isLinear } from "./sum-proofs.js";
import { asInterval, searchesPerValue } from "./supports.js";
import { countOf, setOf, stored } from "./tables.js";

type Junction = Condition & { kind: "and" | "or" };

export function because(scope: Scope, condition: Condition): Expr {
  return prove(scope, scope.resolve(condition), true);
}

/** With `tidy`, it has cited nothing if it is false. */
function prove(scope: Scope, condition: Condition, tidy: boolean): Expr {
  if (!terms.isVariable(condition)) return scope.test(condition);
  if (isFleeting(condition)) return byStatus(scope, condition);
  const inline = spelledOut(condition);
  if (inline) return prove(scope, inline, tidy);
  const why = proofOf(scope);
  const membership = asMembership(scope, condition);
  if (membership) return ofMembership(scope, condition, membership);
  switch (condition.kind) {
    case "compare":
      return ofComparison(scope, condition, tidy);
    case "and":
      return ofConjunction(scope, condition, tidy);
    case "or":
      return ofDisjunction(scope, condition);
    case "iff": {
      const { left, right } = condition;
      const ways = [allOf([left, right]), allOf([negate(left), negate(right)])];
      return ofDisjunction(scope, { kind: "or", operands: ways });
    }
    case "forall":
    case "exists": {
      const { binder, body, kind } = condition;
      const unary = kind === "exists" && byValue(scope, condition, 1);
      if (unary) return unary;
      const index = scope.identifier(binder.name);
      const step = prove(scope.at(binder, index), body, kind === "exists");
      const count = countOf(scope, binder.collection);
      return expr`${why}.${kind === "forall" ? "every" : "some"}(${count}, (${index}) => ${step})`;
    }
    case "forallElements":
      return ofElements(scope, condition, true);
    case "not":
      return ofNegation(scope, condition);
    default:
      return byValue(scope, condition, 1) ?? byStatus(scope, condition);
  }
}

/** Such a collection is built anew at each use, with variables that no premise may name. */
function isFleeting(condition: Condition): boolean {
  if (["and", "or", "iff"].includes(condition.kind)) return false;
  return terms
    .subterms(condition)
    .some((term) => term.kind === "comprehension" && terms.freeNames(term).length > 0);
}

/** What has no proof of its own: its status, and all that is known of its variables. */
function byStatus(scope: Scope, condition: Condition): Expr {
  if (terms.contains(condition, "parameter")) return literal(false);
  const status = readingStore(scope).status(condition);
  return expr`${status} === HOLDS && ${citeDomains(scope, condition)}`;
}

/** For a condition on at most that many variables, a proof that tries their values. */
function byValue(scope: Scope, condition: Condition, most: 1 | 2): Expr | undefined {
  const variables = terms.scalarVariables(condition);
  if (!variables || variables.length > (terms.contains(condition, "call") ? 1 : most))
    return undefined;
  if (searchesPerValue(condition)) return undefined;
  const [x, y] = variables.map((it) => stored(scope, it));
  const [v, w] = triedValues(scope);
  const atValue = scope.assuming(variables[0], v);
  if (!y) return expr`${proofOf(scope)}.everyValue(${x}, (${v}) => ${atValue.test(condition)})`;
  const test = atValue.assuming(variables[1], w).test(condition);
  return expr`${proofOf(scope)}.everyPair(${x}, ${y}, (${v}, ${w}) => ${test})`;
}

function intervalOf(scope: Scope, condition: Condition): Expr[] | undefined {
  const found = asInterval(condition);
  return found && [stored(scope, found.x), scope.value(found.low), scope.value(found.high)];
}

function constantsFirst({ operands }: Junction): Condition[] {
  return [...operands.filter((it) => !terms.isVariable(it)), ...operands.filter(terms.isVariable)];
}

function ofConjunction(scope: Scope, junction: Junction, tidy: boolean): Expr {
  const why = proofOf(scope);
  const inside = intervalOf(scope, junction);
  if (inside) return expr`${why}.within(${inside})`;
  const isSingle = junction.operands.filter(terms.isVariable).length === 1;
  const all = and(...constantsFirst(junction).map((it) => prove(scope, it, tidy && isSingle)));
  return tidy && !isSingle ? expr`${why}.all(${why}.mark, ${all})` : all;
}

/** Branches on one variable may hold between them, though none holds alone. */
function ofDisjunction(scope: Scope, junction: Junction): Expr {
  const outside = intervalOf(scope, negate(junction));
  if (outside) return expr`${proofOf(scope)}.outside(${outside})`;
  const branches = constantsFirst(junction);
  const varying = branches.filter(terms.isVariable);
  const variables = varying.map((it) => terms.scalarVariables(it) ?? []);
  const shares = terms.uniqueTerms(variables.flat()).length < variables.flat().length;
  const together = shares ? byValue(scope, anyOf(varying), 2) : undefined;
  const isUnary = together && terms.uniqueTerms(variables.flat()).length === 1;
  const apart = branches.filter((it) => !isUnary || !terms.isVariable(it));
  return or(...apart.map((it) => prove(scope, it, true)), together ?? literal(false));
}

function ofComparison(scope: Scope, comparison: Compare, tidy: boolean): Expr {
  if (isLinear(comparison))
    return becauseOfSum(scope, comparison, false, () => byValue(scope, comparison, 2));
  const unary = byValue(scope, comparison, 1);
  if (unary) return unary;
  const pairs = byValue(scope, comparison, 2);
  const cases = casesOf(comparison);
  if (cases)
    return or(prove(scope.withinEnumeration(), cases, tidy || !!pairs), pairs ?? literal(false));
  if (isSeparable(comparison))
    return or(
      becauseOfSum(scope, comparison, false),
      (comparison.operator !== "<=" && pairs) || literal(false),
    );
  const rows = rowCases(scope, comparison);
  return pairs ?? (rows ? prove(scope, rows, tidy) : becauseOfSum(scope, comparison, false));
}

/** The comparison, said of each item that a variable index may pick. */
function rowCases(scope: Scope, comparison: Compare): Condition | undefined {
  const free = terms.freeNames(comparison);
  const item = terms
    .subterms(comparison)
    .find(
      (term): term is Item & { kind: "indexed" } =>
        term.kind === "indexed" &&
        terms.isVariable(term.index) &&
        terms.freeNames(term).every((name) => free.includes(name)) &&
        !(term.collection.kind === "attribute" && terms.isVariable(term.collection.item)),
    );
  if (!item) return undefined;
  const { collection, index } = item;
  const binder = { name: scope.freshName("row"), collection };
  const normal = (condition: Condition): Condition => normalise(condition, () => true);
  const said = terms.replaceTerm(comparison, item, bound(binder.name));
  const body = normal(anyOf([compare(index, "!=", keyOfItem(binder.name)), said]));
  const inRange = [compare(index, ">=", integer(1)), compare(index, "<=", sizeOf(collection))];
  return { kind: "and", operands: [normal(allOf(inRange)), { kind: "forall", binder, body }] };
}

function ofMembership(
  scope: Scope,
  condition: Condition,
  { element, set, negated }: Membership,
): Expr {
  const why = proofOf(scope);
  if (!terms.isVariable(element))
    return expr`${why}.${negated ? "excludes" : "includes"}(${set}, ${scope.value(element)})`;
  if (terms.isPlainVariable(element))
    return expr`${why}.${negated ? "isOut" : "isIn"}(${stored(scope, element)}, ${set})`;
  return byValue(scope, condition, 2) ?? byStatus(scope, condition);
}

function ofElements(
  scope: Scope,
  { name, set, body }: Condition & { kind: "forallElements" },
  holds: boolean,
): Expr {
  const [why, domain, at] = [proofOf(scope), setOf(scope, set), scope.identifier(`${name}' at`)];
  const element = expr`${domain}.values[${at}]`;
  const inner = scope.bind(name, { kind: "number", code: element });
  const step = holds
    ? or(expr`${why}.excludes(${domain}, ${element})`, prove(inner, body, false))
    : expr`${why}.all(${why}.mark, ${why}.includes(${domain}, ${element}) && ${prove(inner, negate(body), false)})`;
  return expr`${why}.${holds ? "every" : "some"}(${domain}.values.length, (${at}) => ${step})`;
}

function ofNegation(scope: Scope, condition: Condition & { kind: "not" }): Expr {
  const { operand } = condition;
  if (operand.kind === "forallElements") return ofElements(scope, operand, false);
  if (operand.kind !== "compare") return byValue(scope, condition, 1) ?? byStatus(scope, condition);
  return becauseOfSum(scope, operand, true, () => byValue(scope, condition, 2));
}
