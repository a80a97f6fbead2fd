/** Code that finds the supports of any condition by trying it in the store. */
import { conjunctsOf } from "../../analysis/build.js";
import { contains, keyOf, sameTerm, scalarVariables } from "../../analysis/terms.js";
import type { Reference } from "../../check/definition.js";
import { isDomainConsistent } from "../../code/comparisons.js";
import { enforce, status } from "../../code/conditions.js";
import type { Scope } from "../../code/scope.js";
import { stored } from "../../code/tables.js";
import { and, eachValue, lines, or, type Code } from "../../code/text.js";
import type { Part } from "./row-condition.js";

/** The `Support` that gathers the values of a variable. */
export function supportOf(scope: Scope, x: Reference): Code {
  return scope.unit.constant(`${x.name} support`, "new Support(store)", keyOf(x));
}

/** The variables to fix, the most entangled first, so that one enforcement does the rest. */
function variablesToFix(scope: Scope, { condition, variables }: Part): Reference[] {
  if (condition.kind === "compare" && isDomainConsistent(scope, condition)) return [];
  const uses = (x: Reference): number =>
    conjunctsOf(condition).filter((c) => scalarVariables(c)?.some((y) => sameTerm(x, y))).length;
  const left = contains(condition, "call") ? 1 : 2;
  return variables.toSorted((a, b) => uses(b) - uses(a)).slice(0, -left);
}

/** A boolean: whether the part can hold. It adds what that allows to the supports of `targets`. */
export function tryPart(outer: Scope, part: Part, targets: readonly Reference[]): Code {
  const { condition, variables } = part;
  const hint =
    targets.length === 0 ? "can hold" : `support ${targets.map((x) => x.name).join(" ")}`;
  return outer.helper(condition, { hint, returns: "boolean" }, (scope) => {
    const trial = (step: Code): Code =>
      lines(
        "const outer = store.beginTrial();",
        `if (${step}) {`,
        "found = true;",
        ...targets.map((x) => `${supportOf(scope, x)}.addDomain(${stored(scope, x)}, 0);`),
        "}",
        "store.endTrial(outer);",
      );
    // The propagators that a call posts do not run within a trial.
    const start = lines(
      contains(condition, "call") && `if (${status(scope, condition)} === FAILS) return false;`,
      "let found = false;",
    );
    const fixed = variablesToFix(scope, part);
    const once = trial(enforce(scope, condition));
    if (fixed.length === 0) return lines(start, once, "return found;");
    const assumed = fixed.reduce((inner, x, i) => inner.assuming(x, `value${i + 1}`), scope);
    const fixes = fixed.map((x, i) => `store.fix(${stored(scope, x)}, value${i + 1})`);
    const loops = fixed.reduceRight(
      (body, x, i) => eachValue(`value${i + 1}`, stored(scope, x), body),
      lines(
        trial(and(...fixes, enforce(assumed, condition))),
        !targets.length && "if (found) return true;",
      ),
    );
    const tuples = variables.map((x) => `store.size(${stored(scope, x)})`).join(" * ");
    const few = and(scope.unit.full, `${tuples} <= MOST_TUPLES_TRIED`);
    return lines(start, `if (${few}) {\n${loops}\n} else {\n${once}\n}`, "return found;");
  });
}

/** A boolean: enforces the part, and leaves only values with a support. */
export function enforcePart(outer: Scope, part: Part): Code {
  const { condition, variables } = part;
  if (variablesToFix(outer, part).length === 0) return enforce(outer, condition);
  const prune = outer.helper(condition, { hint: "keep supported", returns: "boolean" }, (scope) =>
    lines(
      ...variables.map((x) => `${supportOf(scope, x)}.reset(${stored(scope, x)});`),
      `return ${and(tryPart(scope, part, variables), ...variables.map((x) => `${supportOf(scope, x)}.apply()`))};`,
    ),
  );
  return and(enforce(outer, condition), or(`!${outer.unit.full}`, prune));
}
