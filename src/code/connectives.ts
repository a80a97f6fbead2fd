/** The status and the enforcement of connectives and quantifiers. */
import { negate } from "../analysis/normalise.js";
import {
  contains,
  freeNames,
  isPlainVariable,
  keyOf,
  sameTerm,
  subterms,
  uniqueTerms,
} from "../analysis/terms.js";
import type { Condition, Reference } from "../check/definition.js";
import { expr, isTrue, lines, must, stmts, total } from "../tree/index.js";
import type { Expr, Stmts } from "../tree/index.js";
import { eachElement } from "./ground.js";
import { ordinal } from "./words.js";
import type { Scope } from "./scope.js";
import { eachItem, setOf, stored } from "./tables.js";

type Junction = Condition & { kind: "and" | "or" };
type Quantifier = Condition & { kind: "forall" | "exists" | "forallElements" };

/** The statements of a status that ends at the first part to settle it. */
export function foldStatus(
  conjunctive: boolean,
  steps: (step: (part: Expr) => Stmts) => Stmts,
): Stmts {
  const [start, end, pick] = conjunctive ? ["HOLDS", "FAILS", "min"] : ["FAILS", "HOLDS", "max"];
  const step = (part: Expr): Stmts =>
    stmts`status = Math.${pick}(status, ${part});
      if (status === ${end}) return status;`;
  return stmts`
    let status: Status = ${start};
    ${steps(step)}
    return status;`;
}

export function junctionStatus(outer: Scope, junction: Junction): Expr {
  const hint = junction.kind === "and" ? "status of all" : "status of any";
  return outer.helper(junction, { hint, returns: "Status" }, (scope) => {
    const [end, pick] = junction.kind === "and" ? ["FAILS", "min"] : ["HOLDS", "max"];
    const parts = junction.operands.map((operand) => scope.status(operand));
    const names = parts.slice(1).map((_, i) => scope.unit.temporary(ordinal(i)));
    const early = names.map(
      (name, i) => stmts`const ${name} = ${parts[i]};
        if (${name} === ${end}) return ${end};`,
    );
    return stmts`
      ${early}
      return Math.${pick}(${[...names, parts.at(-1)]});`;
  });
}

export function quantifierStatus(outer: Scope, quantifier: Quantifier): Expr {
  return outer.helper(
    quantifier,
    { hint: `${quantifier.kind} status`, returns: "Status" },
    (scope) =>
      foldStatus(quantifier.kind !== "exists", (step) =>
        quantifier.kind === "forallElements"
          ? eachElement(scope, quantifier, (inner, isIn) =>
              step(expr`Math.max(HOLDS - ${isIn}, ${inner.status(quantifier.body)})`),
            )
          : eachItem(scope, quantifier.binder, (inner) => step(inner.status(quantifier.body))),
      ),
  );
}

/** The variables that two branches or more can prune, unless trying a branch has other effects. */
function sharedVariables(junction: Junction): Reference[] {
  if (contains(junction, "call") || contains(junction, "parameter")) return [];
  const free = freeNames(junction);
  const perBranch = junction.operands.map((branch) => subterms(branch).filter(isPlainVariable));
  return uniqueTerms(perBranch.flat()).filter(
    (x) =>
      freeNames(x).every((name) => free.includes(name)) &&
      perBranch.filter((own) => own.some((other) => sameTerm(x, other))).length > 1,
  );
}

/** The last live branch is enforced; among several, what none of them allows is removed. */
export function enforceDisjunction(outer: Scope, junction: Junction): Expr {
  return outer.helper(junction, { hint: "enforce any", returns: "boolean" }, (scope) => {
    const names = junction.operands.map((_, i) => scope.unit.temporary(ordinal(i)));
    const branches = junction.operands.map((branch) => scope.enforce(branch));
    const shared = sharedVariables(junction);
    const tryBranches = (union: Expr): Stmts =>
      lines(
        !isTrue(outer.unites) && stmts`if (!${outer.unites}) return true;`,
        stmts`${union}.reset();`,
        shared.map((x) => stmts`${union}.track(${stored(scope, x)});`),
        names.map(
          (name, i) =>
            stmts`if (${name} === UNKNOWN) {
              ${union}.open();
              ${union}.close(${branches[i]});
            }`,
        ),
        stmts`return ${union}.apply();`,
      );
    return stmts`
      ${names.map(
        (name, i) =>
          stmts`const ${name} = ${scope.status(junction.operands[i])};
            if (${name} === HOLDS) return true;`,
      )}
      const live = ${total(names)};
      if (live === 0) return false;
      if (live === 1) {
        ${names.slice(0, -1).map((name, i) => stmts`if (${name} === UNKNOWN) return ${branches[i]};`)}
        return ${branches.at(-1)};
      }
      ${
        shared.length > 0
          ? tryBranches(scope.unit.constant("union", expr`new Union(store)`, keyOf(junction)))
          : stmts`return true;`
      }`;
  });
}

export function enforceEquivalence(outer: Scope, condition: Condition & { kind: "iff" }): Expr {
  return outer.helper(condition, { hint: "enforce iff", returns: "boolean" }, (scope) => {
    const follow = (name: string, leader: Condition, follower: Condition): Stmts =>
      stmts`const ${name} = ${scope.status(leader)};
        if (${name} !== UNKNOWN) return ${name} === HOLDS ? ${scope.enforce(follower)} : ${scope.refute(follower)};`;
    const { left, right } = condition;
    return stmts`
      ${follow("left", left, right)}
      ${follow("right", right, left)}
      return true;`;
  });
}

/** The statements that enforce the one live candidate of a loop, if only one is left. */
export function enforceLastLive(
  loop: (body: (status: Expr, enforce: Expr) => Stmts) => Stmts,
): Stmts {
  const count = (own: Expr): Stmts =>
    stmts`const status = ${own};
      if (status === HOLDS || (status === UNKNOWN && ++live > 1)) return true;`;
  return stmts`
    let live = 0;
    ${loop(count)}
    ${loop((own, step) => stmts`if (${own} !== FAILS) return ${step};`)}
    return false;`;
}

export function enforceQuantifier(outer: Scope, quantifier: Quantifier): Expr {
  return outer.helper(
    quantifier,
    { hint: `enforce ${quantifier.kind}`, returns: "boolean" },
    (scope) => {
      const { body } = quantifier;
      if (quantifier.kind === "forallElements") {
        const step = (inner: Scope, isIn: Expr, element: Expr): Stmts =>
          stmts`if (${isIn} === HOLDS) {
            ${must(inner.enforce(body))}
          } else if (${inner.status(body)} === FAILS) ${setOf(scope, quantifier.set)}.exclude(${element});`;
        return stmts`
          ${eachElement(scope, quantifier, step)}
          return true;`;
      }
      if (quantifier.kind === "forall") {
        return stmts`
          ${eachItem(scope, quantifier.binder, (inner) => must(inner.enforce(body)))}
          return true;`;
      }
      return enforceLastLive((step) =>
        eachItem(scope, quantifier.binder, (inner) =>
          step(inner.status(body), inner.enforce(body)),
        ),
      );
    },
  );
}

export function refuteForEachElement(
  outer: Scope,
  quantifier: Quantifier & { kind: "forallElements" },
): Expr {
  return outer.helper(quantifier, { hint: "refute for elements", returns: "boolean" }, (scope) => {
    const breach = negate(quantifier.body);
    return enforceLastLive((step) =>
      eachElement(scope, quantifier, (inner, isIn, element) =>
        step(
          expr`Math.min(${isIn}, ${inner.status(breach)})`,
          expr`${setOf(scope, quantifier.set)}.include(${element}) && ${inner.enforce(breach)}`,
        ),
      ),
    );
  });
}
