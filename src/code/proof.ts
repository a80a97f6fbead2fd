/** Code that reaches the runtime's `Proof`, and makes reasons of *because* fragments. */
import { disjunctsOf } from "../analysis/build.js";
import { dependenciesOf } from "../analysis/dependencies.js";
import { differenceOf } from "../analysis/linear.js";
import { negate } from "../analysis/normalise.js";
import { isPlainVariable, isVariable, type Term } from "../analysis/terms.js";
import type { Binder, Condition, Reference } from "../check/definition.js";
import { and, expr, or, type Expr, type Name } from "../tree/index.js";
import type { Scope } from "./scope.js";
import { countOf, stored } from "./tables.js";
import type { Unit } from "./unit.js";

/** The functions in which some proof reads the store. The others can explain without rewinding it. */
const readers = new WeakSet<Unit>();

export function proofOf({ unit }: Scope): Name {
  return unit.constant("why", expr`proofOf(store)`);
}

/** Names for the values that a proof tries. They are made up, since an item may be at a `v` too. */
export function triedValues({ unit }: Scope): Name[] {
  return ["v", "w"].map((hint) => unit.module.names.of(`tried ${hint}`, hint));
}

/** The scope for a status or a bound that a proof relies on. */
export function readingStore(scope: Scope): Scope {
  readers.add(scope.unit);
  return scope;
}

/**
 * A `Reason`, from a proof that the change cannot be otherwise, or of what it was `given`. The proof
 * may read the payload under that name. Where it is false, the change takes the fallback.
 */
export function reasonOf(scope: Scope, proof: Expr, payload?: Name | string): Expr {
  const method = readers.has(scope.unit) ? "trialReason" : "reason";
  const prove = payload ? expr`(${payload}) => ${proof}` : expr`() => ${proof}`;
  return expr`${proofOf(scope)}.${method}(${prove})`;
}

/** True, having cited all that is known of the variables of a term, or only their bounds. */
export function citeDomains(
  scope: Scope,
  term: Term,
  what: "domains" | "bounds" = "domains",
): Expr {
  const why = proofOf(scope);
  const cite = (inner: Scope, [binder, ...rest]: readonly Binder[], reference: Reference): Expr => {
    if (!binder)
      return expr`${why}.${reference.type.kind === "svar" ? "members" : what}(${stored(inner, reference)})`;
    const index = inner.identifier(binder.name);
    const step = cite(inner.at(binder, index), rest, reference);
    return expr`${why}.every(${countOf(inner, binder.collection)}, (${index}) => ${step})`;
  };
  const dependencies = dependenciesOf(scope.resolve(term));
  const plain = dependencies.filter(
    (it) => it.binders.length === 0 && it.reference.type.kind === "dvar",
  );
  return and(
    ...(plain.length > 0
      ? [expr`${why}.${what}(${plain.map((it) => stored(scope, it.reference))})`]
      : []),
    ...dependencies
      .filter((it) => !plain.includes(it))
      .map((it) => cite(scope, it.binders, it.reference)),
  );
}

/** Whether enforcing it may prune what the bare *because* of its opposite cannot show. */
function outrunsProof(condition: Condition): boolean {
  if (condition.kind === "and") return condition.operands.some(outrunsProof);
  if (condition.kind === "forall") return outrunsProof(condition.body);
  const parts = disjunctsOf(condition).filter(isVariable);
  return parts.some(
    (part) =>
      part.kind !== "compare" ||
      !differenceOf(part).terms.every(({ atom }) => !isVariable(atom) || isPlainVariable(atom)),
  );
}

/** The `Reason` for whatever enforcing the condition does. */
export function reasonToEnforce(scope: Scope, condition: Condition, payload?: Name | string): Expr {
  return reasonOf(scope, proofToEnforce(scope, condition), payload);
}

/** True: the proof, or else all that is known of the variables of the condition. */
export function orDomains(scope: Scope, proof: Expr, condition: Condition): Expr {
  return or(proof, citeDomains(scope, condition));
}

/** A proof that never fails, since at worst it cites the variables of the condition. */
export function proofToEnforce(scope: Scope, condition: Condition): Expr {
  const proof = scope.because(negate(condition));
  return outrunsProof(condition) ? orDomains(scope, proof, condition) : proof;
}
