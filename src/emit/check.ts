/** The body of a module's `check`. */
import type { AnalysedDefinition } from "../analysis/analyse.js";
import { allOf } from "../analysis/build.js";
import { negate } from "../analysis/normalise.js";
import { contains } from "../analysis/terms.js";
import type { Scope } from "../code/scope.js";
import { eachItem } from "../code/tables.js";
import { fragmentsOf, methodsOf } from "../rules/general/properties.js";
import { expr, stmts, type Expr, type Stmts } from "../tree/index.js";
import type { LiteralGraphs } from "./literal.js";
import { addRestrictions } from "./posts.js";

function checkRestrictions(scope: Scope, { restrictions, graphs }: AnalysedDefinition): Expr[] {
  if (restrictions.length === 0) return [];
  const condition = allOf(restrictions);
  // Beside a graph they mostly hold from the start, and are seldom what a negation has to break.
  const areAside = graphs.some(({ literal }) => literal.properties.length > 0);
  if (!areAside || contains(condition, "call") || contains(condition, "comprehension")) {
    const methods = methodsOf(fragmentsOf(scope, condition));
    if (areAside) return [methods];
    const [holds, fails] = [condition, negate(condition)].map((it) => scope.because(it));
    return [expr`{ ...${methods}, because: (status) => (status === HOLDS ? ${holds} : ${fails}) }`];
  }
  const post = addRestrictions(scope.unit.module, restrictions);
  return [expr`checkByPosting(store, () => ${post}(store, args, true))`];
}

export function emitCheck(
  scope: Scope,
  definition: AnalysedDefinition,
  literals: LiteralGraphs,
): Stmts {
  const { graphs } = definition;
  const checks = [
    ...checkRestrictions(scope, definition),
    ...graphs.filter(({ forEach }) => !forEach).map((graph) => literals.check(graph)),
  ];
  const loops = graphs.flatMap((graph) =>
    graph.forEach
      ? eachItem(
          scope,
          graph.forEach,
          (_, index) => stmts`checks.push(${literals.check(graph, index)});`,
        )
      : [],
  );
  if (loops.length === 0)
    return stmts`return ${checks.length === 1 ? checks[0] : expr`checkAll([${checks}])`};`;
  return stmts`
    const checks: Check[] = [${checks}];
    ${loops}
    return checkAll(checks);`;
}
