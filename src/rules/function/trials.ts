/** Code that finds the supports of any condition by trying it in the store. */
import { conjunctsOf } from "../../analysis/build.js";
import { contains, keyOf, sameTerm, scalarVariables } from "../../analysis/terms.js";
import type { Reference } from "../../check/definition.js";
import { isDomainConsistent } from "../../code/comparisons.js";
import type { Scope } from "../../code/scope.js";
import { stored } from "../../code/tables.js";
import { and, eachValue, expr, lines, name, or, product, stmts } from "../../tree/index.js";
import type { Expr, Stmts } from "../../tree/index.js";
import type { Part } from "./row-condition.js";

/** The `Support` that gathers the values of a variable. */
export function supportOf(scope: Scope, x: Reference): Expr {
  return scope.unit.constant(`${x.name} support`, expr`new Support(store)`, keyOf(x));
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
export function tryPart(outer: Scope, part: Part, targets: readonly Reference[]): Expr {
  const { condition, variables } = part;
  const hint =
    targets.length === 0 ? "can hold" : `support ${targets.map((x) => x.name).join(" ")}`;
  return outer.helper(condition, { hint, returns: "boolean" }, (scope) => {
    const trial = (step: Expr): Stmts =>
      stmts`
        const outer = store.beginTrial();
        if (${step}) {
          found = true;
          ${targets.map((x) => stmts`${supportOf(scope, x)}.addDomain(${stored(scope, x)}, 0);`)}
        }
        store.endTrial(outer);`;
    // The propagators that a call posts do not run within a trial.
    const start = lines(
      contains(condition, "call") && stmts`if (${scope.status(condition)} === FAILS) return false;`,
      stmts`let found = false;`,
    );
    const fixed = variablesToFix(scope, part);
    const once = trial(scope.enforce(condition));
    if (fixed.length === 0)
      return stmts`
        ${start}
        ${once}
        return found;`;
    const values = fixed.map((_, i) => name(`value${i + 1}`));
    const assumed = fixed.reduce((inner, x, i) => inner.assuming(x, values[i]), scope);
    const fixes = fixed.map((x, i) => expr`store.fix(${stored(scope, x)}, ${values[i]})`);
    const loops = fixed.reduceRight(
      (body, x, i) => eachValue(values[i], stored(scope, x), body),
      lines(
        trial(and(...fixes, assumed.enforce(condition))),
        !targets.length && stmts`if (found) return true;`,
      ),
    );
    const tuples = product(variables.map((x) => expr`store.size(${stored(scope, x)})`));
    const few = and(scope.unit.full, expr`${tuples} <= MOST_TUPLES_TRIED`);
    return stmts`
      ${start}
      if (${few}) {
        ${loops}
      } else {
        ${once}
      }
      return found;`;
  });
}

/** A boolean: enforces the part, and leaves only values with a support. */
export function enforcePart(outer: Scope, part: Part): Expr {
  const { condition, variables } = part;
  if (variablesToFix(outer, part).length === 0) return outer.enforce(condition);
  const prune = outer.helper(
    condition,
    { hint: "keep supported", returns: "boolean" },
    (scope) =>
      stmts`
        ${variables.map((x) => stmts`${supportOf(scope, x)}.reset(${stored(scope, x)});`)}
        return ${and(tryPart(scope, part, variables), ...variables.map((x) => expr`${supportOf(scope, x)}.apply()`))};`,
  );
  return and(outer.enforce(condition), or(expr`!${outer.unit.full}`, prune));
}
