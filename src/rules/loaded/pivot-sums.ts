/**
 * One sum for each pivot, whatever the arc says. A member that would take the sum out of its limits
 * loses its arc, and one that the sum cannot do without gains it. A run costs a status for each arc
 * of each pivot that is not yet entailed, and keeps none of them.
 */
import { allOf, compare } from "../../analysis/build.js";
import { normalise } from "../../analysis/normalise.js";
import { isVariable, keyOf } from "../../analysis/terms.js";
import type { Reference } from "../../check/definition.js";
import { eachRelated } from "../../code/arcs.js";
import type { Scope } from "../../code/scope.js";
import { countOf } from "../../code/tables.js";
import { watchItems } from "../../code/watch-items.js";
import { expr, isName, lines, must, repeat, stmts, type Stmts } from "../../tree/index.js";
import { relationFor } from "./columns.js";
import type { LoadedSets } from "./recognise.js";
import type { SetSum } from "./sums.js";

const TOTAL: Reference = { kind: "local", name: "total'", type: { kind: "int" } };

/** The body of a loop over the pivots `i`, which gives up with false. */
function revisePivot(outer: Scope, sets: LoadedSets, sum: SetSum): Stmts {
  const { pivot, member, arc, comparison } = sets;
  const { filter, height, limit } = sum;
  const scope = outer.at(pivot, "i");
  const inner = scope.at(member, "j");
  const eachMember = (...body: Stmts[]): Stmts =>
    eachRelated(expr`i`, comparison, "j", countOf(scope, member.collection), lines(body));
  const relation = relationFor(scope, sum.relation);
  const [own, limits] = [inner.bounds(height), scope.bounds(limit)];
  const passes = inner.status(filter);
  const allPass = isName(passes, "HOLDS");
  const readMember = stmts`
    const joined = ${inner.status(arc)};
    if (joined === FAILS) continue;
    ${!allPass && stmts`const counts = Math.min(joined, ${passes});`}
    ${own.setup}`;
  const counts = allPass ? "joined" : "counts";
  const counted = allOf([arc, filter]);
  const exact = normalise(compare(TOTAL, "=", limit), () => true);
  const unequal = scope.bind(TOTAL.name, { kind: "number", code: expr`load.min` }).refute(exact);
  const mayDiffer = typeof sum.relation !== "string" || sum.relation === "!=";
  const difference = [expr`load.min - ${limits.max}`, expr`load.max - ${limits.min}`];
  return stmts`
    let inhabited: Status = FAILS;
    load.reset();
    ${eachMember(stmts`
      ${readMember}
      inhabited = Math.max(inhabited, joined);
      load.add(${counts}, ${own.min}, ${own.max});`)}
    ${limits.setup}
    if (inhabited === FAILS || ${relation}.status(${difference}, zeroStatus(${difference})) === HOLDS) {
      store.set(entailed + i, 1);
      continue;
    }
    if (inhabited === HOLDS) {
      ${must(scope.narrow(limit, expr`load.min - ${relation}.max`, expr`load.max - ${relation}.min`))}
      ${
        mayDiffer &&
        stmts`if (${relation}.excludesZero && load.min === load.max && !${unequal}) return false;`
      }
    }
    if (!load.limitTo(${limits.min}, ${limits.max})) continue;
    ${eachMember(stmts`
      ${readMember}
      ${!allPass && stmts`if (counts === FAILS) continue;`}
      if (!load.makeRoomFor(${counts}, ${own.min}, ${own.max})) {
        ${must(inner.refute(counted))}
      } else if (inhabited === HOLDS && (${counts} === HOLDS || load.roomMin > 0 || load.roomMax < 0)) {
        ${must(inner.enforce(counted))}
        ${isVariable(height) && must(inner.narrow(height, expr`load.roomMin`, expr`load.roomMax`))}
      }`)}`;
}

/** A statement that posts the propagator. */
export function postPivotSums(scope: Scope, sets: LoadedSets, sum: SetSum): Stmts {
  const { pivot, member, arc } = sets;
  const said = [arc, sum.filter, sum.height, sum.limit];
  const key = JSON.stringify([said.map(keyOf), sum.relation]);
  const name = scope.unit.helper(key, "post sum for each pivot", () => {
    const pivots = countOf(scope, pivot.collection);
    const watches = watchItems(scope, [pivot, member], said, "self");
    const step = stmts`
      if (store.get(entailed + i) === 1) continue;
      ${revisePivot(scope, sets, sum)}`;
    const body = stmts`const load = new SetLoad(${relationFor(scope, sum.relation)});
      const entailed = store.allocate(${pivots});
      const self = store.propagator(COSTLY, () => {
        ${repeat("i", pivots, step)}
        return true;
      });
      ${watches}`;
    return { parameters: [], returns: "void", body };
  });
  return stmts`${name}();`;
}
