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
import { bounds, narrow } from "../../code/bounds.js";
import { enforce, refute, status } from "../../code/conditions.js";
import type { Scope } from "../../code/scope.js";
import { countOf } from "../../code/tables.js";
import { lines, must, repeat, type Code } from "../../code/text.js";
import { watchItems } from "../../code/watch-items.js";
import { relationFor } from "./columns.js";
import type { LoadedSets } from "./recognise.js";
import type { SetSum } from "./sums.js";

const TOTAL: Reference = { kind: "local", name: "total'", type: { kind: "int" } };

/** The body of a loop over the pivots `i`, which gives up with false. */
function revisePivot(outer: Scope, sets: LoadedSets, sum: SetSum): Code {
  const { pivot, member, arc, comparison } = sets;
  const { filter, height, limit } = sum;
  const scope = outer.at(pivot, "i");
  const inner = scope.at(member, "j");
  const eachMember = (...body: Code[]): Code =>
    eachRelated("i", comparison, "j", countOf(scope, member.collection), lines(...body));
  const relation = relationFor(scope, sum.relation);
  const [own, limits] = [bounds(inner, height), bounds(scope, limit)];
  const passes = status(inner, filter);
  const readMember = lines(
    `const joined = ${status(inner, arc)};`,
    "if (joined === FAILS) continue;",
    passes !== "HOLDS" && `const counts = Math.min(joined, ${passes});`,
    own.setup,
  );
  const counts = passes === "HOLDS" ? "joined" : "counts";
  const counted = allOf([arc, filter]);
  const exact = normalise(compare(TOTAL, "=", limit), () => true);
  const unequal = refute(scope.bind(TOTAL.name, { kind: "number", code: "load.min" }), exact);
  const mayDiffer = typeof sum.relation !== "string" || sum.relation === "!=";
  const difference = `load.min - ${limits.max}, load.max - ${limits.min}`;
  return lines(
    "let inhabited: Status = FAILS;",
    "load.reset();",
    eachMember(
      readMember,
      "inhabited = Math.max(inhabited, joined);",
      `load.add(${counts}, ${own.min}, ${own.max});`,
    ),
    limits.setup,
    `if (inhabited === FAILS || ${relation}.status(${difference}, zeroStatus(${difference})) === HOLDS) {
      store.set(entailed + i, 1);
      continue;
    }
    if (inhabited === HOLDS) {`,
    must(narrow(scope, limit, `(load.min - ${relation}.max)`, `(load.max - ${relation}.min)`)),
    mayDiffer &&
      `if (${relation}.excludesZero && load.min === load.max && !(${unequal})) return false;`,
    "}",
    `if (!load.limitTo(${limits.min}, ${limits.max})) continue;`,
    eachMember(
      readMember,
      passes === "HOLDS" ? "" : "if (counts === FAILS) continue;",
      `if (!load.makeRoomFor(${counts}, ${own.min}, ${own.max})) {
        ${must(refute(inner, counted))}
      } else if (inhabited === HOLDS && (${counts} === HOLDS || load.roomMin > 0 || load.roomMax < 0)) {`,
      must(enforce(inner, counted)),
      isVariable(height) ? must(narrow(inner, height, "load.roomMin", "load.roomMax")) : "",
      "}",
    ),
  );
}

/** A statement that posts the propagator. */
export function postPivotSums(scope: Scope, sets: LoadedSets, sum: SetSum): Code {
  const { pivot, member, arc } = sets;
  const said = [arc, sum.filter, sum.height, sum.limit];
  const key = JSON.stringify([said.map(keyOf), sum.relation]);
  const name = scope.unit.helper(key, "post sum for each pivot", () => {
    const pivots = countOf(scope, pivot.collection);
    const watches = watchItems(scope, [pivot, member], said, "self");
    const step = lines(
      "if (store.get(entailed + i) === 1) continue;",
      revisePivot(scope, sets, sum),
    );
    const body = `const load = new SetLoad(${relationFor(scope, sum.relation)});
      const entailed = store.allocate(${pivots});
      ${watches && "const self = "}store.propagator(COSTLY, () => {
        ${repeat("i", pivots, step)}
        return true;
      });
      ${watches}`;
    return { parameters: [], returns: "void", body };
  });
  return `${name}();`;
}
