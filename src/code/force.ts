/** Code that makes a condition hold from now on. */
import { bandInCondition, ofNoItems } from "../analysis/band.js";
import { allOf, conjunctsOf } from "../analysis/build.js";
import { differenceOf } from "../analysis/linear.js";
import { contains, isPlainVariable, isVariable, scalarVariables } from "../analysis/terms.js";
import type { Condition } from "../check/definition.js";
import { expr, lines, must, stmts, type Expr, type Stmts } from "../tree/index.js";
import { postBand } from "./band.js";
import { postCall } from "./calls.js";
import { offerDisjunctions } from "./disjunctions.js";
import { asMembership } from "./membership.js";
import { reasonToEnforce } from "./proof.js";
import type { Scope } from "./scope.js";
import { offerRows } from "./sum-proofs.js";
import { eachItem } from "./tables.js";
import { watch } from "./watch.js";

/** Whether one enforcement settles the condition, however wide the domain. */
function isSettledAtOnce(condition: Condition): boolean {
  if (condition.kind !== "compare") return false;
  const [only, ...others] = differenceOf(condition).terms.filter(({ atom }) => isVariable(atom));
  return others.length === 0 && Math.abs(only?.factor) === 1 && isPlainVariable(only.atom);
}

function propagatorFor(outer: Scope, condition: Condition): Expr {
  if (isSettledAtOnce(condition)) return outer.enforce(condition);
  const band = bandInCondition(condition);
  if (band) return postBand(outer, band, outer.enforce(ofNoItems(condition)));
  return outer.helper(condition, { hint: "force", returns: "boolean" }, (scope) => {
    const [step, holds] = [scope.enforce(condition), expr`${scope.status(condition)} === HOLDS`];
    // An equation is entailed only when nothing is left to wake it.
    const isEquation = condition.kind === "compare" && condition.operator === "=";
    const run = isEquation ? step : expr`${step} && (!${holds} || store.retire())`;
    const watches = watch(scope, condition, "self");
    return stmts`
      ${must(step)}
      if (${holds}) return true;
      const reason = ${reasonToEnforce(scope, condition)};
      const self = store.explained(CHEAP, reason, () => ${run});
      ${watches}
      ${offerDisjunctions(condition, (body) => body(scope))}
      ${offerRows(scope, condition, (comparison) => contains(comparison, "aggregate"))}
      return true;`;
  });
}

/**
 * Statements, to be run once, that give up with false on failure. A call posts the callee, a
 * quantifier becomes a loop, and the rest gets a propagator unless one enforcement settles it.
 */
export function force(scope: Scope, condition: Condition): Stmts {
  const conjuncts = conjunctsOf(condition);
  const constants = conjuncts.filter((conjunct) => !isVariable(conjunct));
  const loops = conjuncts.filter(
    (c) => isVariable(c) && c.kind === "forall" && !asMembership(scope, c),
  );
  const calls = conjuncts.filter((c) => isVariable(c) && c.kind === "call");
  const rest = conjuncts.filter((c) => ![...constants, ...loops, ...calls].includes(c));
  // Together, conditions on the same one or two variables prune more than apart.
  const together = (scalarVariables(allOf(rest))?.length ?? 3) <= 2 && !rest.every(isSettledAtOnce);
  return lines(
    must(scope.test(allOf(constants))),
    (together && rest.length > 0 ? [allOf(rest)] : rest).map((part) =>
      must(propagatorFor(scope, part)),
    ),
    loops.map(
      (loop) =>
        loop.kind === "forall" && eachItem(scope, loop.binder, (inner) => force(inner, loop.body)),
    ),
    calls.map((call) => call.kind === "call" && must(postCall(scope, call))),
  );
}
