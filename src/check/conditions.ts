/** Terms that hold or fail. */
import { infixWords } from "../../grammar/operators.js";
import { fail } from "../syntax/diagnostic.js";
import { suggest } from "../syntax/suggest.js";
import {
  argumentsOf,
  callable,
  compound,
  match,
  type Compound,
  type Term,
} from "../syntax/terms.js";
import { countParameters, graphClasses, oneOf } from "../syntax/vocabulary.js";
import { aggregators } from "./aggregates.js";
import { readBinder } from "./bound.js";
import { and, compare, not, or } from "./build.js";
import { call } from "./calls.js";
import { collectionOf } from "./collections.js";
import { hasValue } from "./definedness.js";
import type { Comparison, Condition } from "./definition.js";
import { expression } from "./expressions.js";
import { equality, membership } from "./membership.js";
import { isPath, peekType, resolve } from "./paths.js";
import { bind, boundItem, checkAll, declare, show, type Scope } from "./scope.js";
import { Selection } from "./selection.js";
import * as statements from "./statements.js";
import { comparisonNamed, familyOf, itemType, noteApplied } from "./types.js";
import { atomOf, elementsOf, isAtomPath, setOf } from "./values.js";

type Builtin = (term: Compound, scope: Scope) => Condition;

function member(term: Compound, scope: Scope, negated = false): Condition {
  const [element, domain] = statements.membershipOperands(term);
  return membership(element, domain, scope, negated);
}

/** With the numbers of arguments that each takes. With another number, a definition may have the name. */
export const builtins = new Map<string, readonly [Builtin, readonly number[]]>([
  ["in", [member, [2]]],
  ["not_in", [(term, scope) => member(term, scope, true), [2, 3]]],
  ["in_set", [member, [2]]],
  ["in_list", [member, [2, 3]]],
  ["in_attr", [member, [2, 4]]],
  ["eq_set", [(term, scope) => comparison("=", argumentsOf(term, "eq_set(S, T)"), scope), [2]]],
  ["call", [prologCall, [3]]],
  ["member", [member, []]],
  ["not", [(term, scope) => not(condition(argumentsOf(term, "not(Condition)")[0], scope)), []]],
  ["required", [(term, scope) => statements.required(term, scope), [1, 2]]],
  ["require_at_least", [(term, scope) => statements.requireAtLeast(term, scope), [2, 3]]],
  ["distinct", [(term, scope) => statements.distinct(term, scope), [1, 2]]],
  ["increasing_seq", [(term, scope) => statements.increasingSequence(term, scope), [1, 2]]],
  ["same_size", [(term, scope) => statements.orderedSizes("=", term, scope), [1, 2]]],
  ["non_increasing_size", [(term, scope) => statements.orderedSizes(">=", term, scope), [1, 2]]],
]);

function comparison(operator: Comparison, [left, right]: readonly Term[], scope: Scope): Condition {
  const isSetTerm = (term: Term): boolean => {
    const type = peekType(term, scope);
    return type ? familyOf(type) === "set" : elementsOf(term) !== undefined;
  };
  if (operator === "=" || operator === "!=") {
    const atoms = isAtomPath(left, scope) || isAtomPath(right, scope);
    const read = atoms ? atomOf : isSetTerm(left) && isSetTerm(right) ? setOf : undefined;
    if (read) {
      const [a, b] = [read(left, scope), read(right, scope)];
      const equal = equality(a, b, scope);
      return operator === "=" ? equal : and([...hasValue(a), ...hasValue(b), not(equal)]);
    }
  }
  const operands = checkAll([left, right], scope, (term) => expression(term, scope));
  return compare(operator, operands[0], operands[1]);
}

/** `Ctr(X, Y)` */
function application(holder: Term, term: Compound, scope: Scope): Condition {
  const operator = atomOf(holder, scope);
  const [left, right] = argumentsOf(term, `${term.functor.name}(X, Y)`);
  if (operator.kind === "atom" || noteApplied(operator.type) !== undefined) {
    fail(holder, `${show(scope, holder)} does not always hold a comparison.`);
  }
  return compare(operator, expression(left, scope), expression(right, scope));
}

function prologCall(term: Compound, scope: Scope): Condition {
  const [holder, ...args] = argumentsOf(term, "call(Comparison, X, Y)");
  const written = holder.kind === "atom" ? comparisonNamed(holder.name) : undefined;
  return written ? comparison(written, args, scope) : application(holder, { ...term, args }, scope);
}

function failNoCondition(term: Term, scope: Scope): never {
  if (isPath(term, scope)) resolve(term, scope);
  const arrow = match(term, "=>", 2) && "Implication is `#=>`, and `>=` compares.";
  const hint = arrow ?? "Compare it with something, or call a constraint.";
  return fail(term, `Expected a condition, but found ${show(scope, term)}.`, hint);
}

function simpleCondition(term: Term, scope: Scope): Condition {
  const form = term.kind === "variable" ? undefined : callable(term);
  if (!form || isPath(term, scope)) failNoCondition(term, scope);
  const { functor, args } = form;
  const { name } = functor;
  const operator = args.length === 2 ? comparisonNamed(name) : undefined;
  if (operator) return comparison(operator, args, scope);
  if (functor.kind === "variable") return application(functor, form, scope);
  const [base, step] = match(form, ".", 2) ?? [];
  if (step?.kind === "compound") {
    return application(
      compound(".", [base, step.functor], { ...base, end: step.functor.end }),
      step,
      scope,
    );
  }
  if (args.length === 0 && (name === "true" || name === "false"))
    return { kind: "truth", value: name === "true" };
  const [builtin, arities] = builtins.get(name) ?? [];
  if (builtin && arities?.includes(args.length)) return builtin(form, scope);
  if (!/^\p{L}/u.test(name) || infixWords.includes(name)) failNoCondition(term, scope);
  if (name === "count" && args.length === 2 && match(args[0], "in", 2))
    failNoCondition(term, scope);
  const callee = args.length > 0 ? scope.callees.find(functor) : undefined;
  if (callee) return call(form, callee, scope);
  if (builtin) return builtin(form, scope);
  if (name === "if" && args.length === 3) {
    const hint = "Write `(C #=> A) #/\\ (C #\\/ B)` to choose between conditions.";
    fail(term, "`if` chooses between integers, but a condition is needed.", hint);
  }
  if (aggregators.has(name) || ["size", "truth"].includes(name) || oneOf(countParameters, name))
    failNoCondition(term, scope);
  if (args.length === 0 && oneOf(graphClasses, name))
    fail(functor, `The graph class \`${name}\` stands only on its own, in the list of properties.`);
  if (args.length === 0 && scope.parameter) {
    fail(
      functor,
      `Unknown graph class \`${name}\`.`,
      suggest(name, graphClasses, "The classes are"),
    );
  }
  const known = ["true", "for_all", "exists", ...builtins.keys(), ...scope.callees.names()];
  const hint =
    suggest(name, known) ??
    "A called constraint needs a graph description among the sources or in the catalog.";
  return fail(functor, `Unknown constraint \`${name}\`.`, hint);
}

/** `for_all(Item in Collection, Condition)` and `exists(...)` */
function quantified(term: Compound, scope: Scope): Condition {
  const { name } = term.functor;
  const [binder, body] = argumentsOf(term, `${name}(Item in Collection, Condition)`);
  const [item, over] = readBinder(binder);
  const collection = collectionOf(over, scope);
  const loop = new Selection(scope, "quantifiers");
  const bound = declare(item, scope);
  loop.open(collection, over, bound);
  const inner = bind(
    { ...scope, selection: undefined },
    item.name,
    boundItem(bound, itemType(collection)),
  );
  const result = scope.selection
    ? withSelectors(body, inner, "quantifiers", condition)
    : condition(body, inner);
  return name === "exists" ? loop.exists(result) : loop.forAll(result);
}

function withSelectors(
  term: Term,
  scope: Scope,
  form: "quantifiers" | "inner",
  check: (term: Term, scope: Scope) => Condition,
): Condition {
  const selection = new Selection(scope, form);
  return selection.forAll(check(term, { ...scope, selection }));
}

/** `X #<= Y` between integers is the `=<` of other languages. */
function refuseAsComparison({ functor, args }: Compound, scope: Scope): void {
  const isInteger = (term: Term): boolean =>
    term.kind === "integer" ||
    isPath(term, scope) ||
    ["+", "-", "*"].some((name) => match(term, name));
  const isCondition = (term: Term): boolean =>
    term.kind === "compound" && comparisonNamed(term.functor.name) !== undefined;
  if (!args.some(isInteger) || args.some(isCondition)) return;
  const meant = functor.name === "#<=" ? "#=<" : "#>=";
  fail(
    functor,
    `\`${functor.name}\` is an implication between conditions.`,
    `To compare, write \`${meant}\`.`,
  );
}

function connective(term: Compound, scope: Scope): Condition | undefined {
  const { functor, args } = term;
  const operands = (): Condition[] => checkAll(args, scope, (each) => condition(each, scope));
  const iff = ([left, right]: Condition[]): Condition => ({ kind: "iff", left, right });
  const implies = ([premise, conclusion]: Condition[]): Condition => or([not(premise), conclusion]);
  switch (functor.name) {
    case ",":
    case "#/\\":
      return and(operands());
    case ";":
    case "#\\/":
      return or(operands());
    case "#\\":
      return args.length > 2 ? undefined : not(args.length === 1 ? operands()[0] : iff(operands()));
  }
  if (args.length !== 2) return undefined;
  switch (functor.name) {
    case "#=>":
      refuseAsComparison(term, scope);
      return implies(operands());
    case "#<=":
      refuseAsComparison(term, scope);
      return implies(operands().reverse());
    case "#<=>":
      return iff(operands());
    default:
      return undefined;
  }
}

export function condition(term: Term, scope: Scope): Condition {
  if (term.kind === "list")
    return and(checkAll(term.items, scope, (each) => condition(each, scope)));
  if (term.kind === "compound") {
    const connected = connective(term, scope);
    if (connected) return connected;
    if (match(term, "for_all") || match(term, "exists", 2)) return quantified(term, scope);
  }
  return scope.selection
    ? simpleCondition(term, scope)
    : withSelectors(term, scope, "inner", simpleCondition);
}
