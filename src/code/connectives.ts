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
import { enforce, refute, status } from "./conditions.js";
import { eachElement } from "./ground.js";
import type { Scope } from "./scope.js";
import { eachItem, setOf, stored } from "./tables.js";
import { lines, must, type Code } from "./text.js";

type Junction = Condition & { kind: "and" | "or" };
type Quantifier = Condition & { kind: "forall" | "exists" | "forallElements" };

/** The statements of a status that ends at the first part to settle it. */
export function foldStatus(
  conjunctive: boolean,
  steps: (step: (part: Code) => Code) => Code,
): Code {
  const [start, end, pick] = conjunctive ? ["HOLDS", "FAILS", "min"] : ["FAILS", "HOLDS", "max"];
  const step = (part: Code): Code =>
    `status = Math.${pick}(status, ${part});\nif (status === ${end}) return status;`;
  return lines(`let status: Status = ${start};`, steps(step), "return status;");
}

export function junctionStatus(outer: Scope, junction: Junction): Code {
  const hint = junction.kind === "and" ? "status of all" : "status of any";
  return outer.helper(junction, { hint, returns: "Status" }, (scope) => {
    const [end, pick] = junction.kind === "and" ? ["FAILS", "min"] : ["HOLDS", "max"];
    const parts = junction.operands.map((operand) => status(scope, operand));
    const names = parts.slice(1).map((_, i) => `status${i + 1}`);
    const early = names.map(
      (name, i) => `const ${name} = ${parts[i]};\nif (${name} === ${end}) return ${end};`,
    );
    return lines(...early, `return Math.${pick}(${[...names, parts.at(-1)].join(", ")});`);
  });
}

export function quantifierStatus(outer: Scope, quantifier: Quantifier): Code {
  return outer.helper(
    quantifier,
    { hint: `${quantifier.kind} status`, returns: "Status" },
    (scope) =>
      foldStatus(quantifier.kind !== "exists", (step) =>
        quantifier.kind === "forallElements"
          ? eachElement(scope, quantifier, (inner, isIn) =>
              step(`Math.max(HOLDS - ${isIn}, ${status(inner, quantifier.body)})`),
            )
          : eachItem(scope, quantifier.binder, (inner) => step(status(inner, quantifier.body))),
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
export function enforceDisjunction(outer: Scope, junction: Junction): Code {
  return outer.helper(junction, { hint: "enforce any", returns: "boolean" }, (scope) => {
    const names = junction.operands.map((_, i) => `status${i + 1}`);
    const branches = junction.operands.map((branch) => enforce(scope, branch));
    const shared = sharedVariables(junction);
    const tryBranches = (union: Code): Code =>
      lines(
        outer.unites !== "true" && `if (!${outer.unites}) return true;`,
        `${union}.reset();`,
        ...shared.map((x) => `${union}.track(${stored(scope, x)});`),
        ...names.map(
          (name, i) =>
            `if (${name} === UNKNOWN) {\n${union}.open();\n${union}.close(${branches[i]});\n}`,
        ),
        `return ${union}.apply();`,
      );
    return lines(
      ...names.map(
        (name, i) =>
          `const ${name} = ${status(scope, junction.operands[i])};\nif (${name} === HOLDS) return true;`,
      ),
      `const live = ${names.join(" + ")};`,
      "if (live === 0) return false;",
      `if (live === 1) {`,
      ...names.slice(0, -1).map((name, i) => `if (${name} === UNKNOWN) return ${branches[i]};`),
      `return ${branches.at(-1)};\n}`,
      shared.length > 0
        ? tryBranches(scope.unit.constant("union", "new Union(store)", keyOf(junction)))
        : "return true;",
    );
  });
}

export function enforceEquivalence(outer: Scope, condition: Condition & { kind: "iff" }): Code {
  return outer.helper(condition, { hint: "enforce iff", returns: "boolean" }, (scope) => {
    const follow = (name: Code, leader: Condition, follower: Condition): Code =>
      `const ${name} = ${status(scope, leader)};
       if (${name} !== UNKNOWN) return ${name} === HOLDS ? ${enforce(scope, follower)} : ${refute(scope, follower)};`;
    const { left, right } = condition;
    return lines(follow("left", left, right), follow("right", right, left), "return true;");
  });
}

/** The statements that enforce the one live candidate of a loop, if only one is left. */
export function enforceLastLive(loop: (body: (status: Code, enforce: Code) => Code) => Code): Code {
  const count = (own: Code): Code =>
    `const status = ${own};\nif (status === HOLDS || (status === UNKNOWN && ++live > 1)) return true;`;
  return lines(
    "let live = 0;",
    loop(count),
    loop((own, step) => `if (${own} !== FAILS) return ${step};`),
    "return false;",
  );
}

export function enforceQuantifier(outer: Scope, quantifier: Quantifier): Code {
  return outer.helper(
    quantifier,
    { hint: `enforce ${quantifier.kind}`, returns: "boolean" },
    (scope) => {
      const { body } = quantifier;
      if (quantifier.kind === "forallElements") {
        const step = (inner: Scope, isIn: Code, element: Code): Code =>
          `if (${isIn} === HOLDS) {
          ${must(enforce(inner, body))}
        } else if (${status(inner, body)} === FAILS) ${setOf(scope, quantifier.set)}.exclude(${element});`;
        return lines(eachElement(scope, quantifier, step), "return true;");
      }
      if (quantifier.kind === "forall") {
        return lines(
          eachItem(scope, quantifier.binder, (inner) => must(enforce(inner, body))),
          "return true;",
        );
      }
      return enforceLastLive((step) =>
        eachItem(scope, quantifier.binder, (inner) =>
          step(status(inner, body), enforce(inner, body)),
        ),
      );
    },
  );
}

export function refuteForEachElement(
  outer: Scope,
  quantifier: Quantifier & { kind: "forallElements" },
): Code {
  return outer.helper(quantifier, { hint: "refute for elements", returns: "boolean" }, (scope) => {
    const breach = negate(quantifier.body);
    return enforceLastLive((step) =>
      eachElement(scope, quantifier, (inner, isIn, element) =>
        step(
          `Math.min(${isIn}, ${status(inner, breach)})`,
          `${setOf(scope, quantifier.set)}.include(${element}) && ${enforce(inner, breach)}`,
        ),
      ),
    );
  });
}
