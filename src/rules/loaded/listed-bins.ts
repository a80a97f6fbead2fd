/**
 * Bins that a collection lists, each with its own limit: as the pivots of a product, or with a graph
 * for each. Another rule keeps each sum; packing adds what follows from all of them together.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, TRUE } from "../../analysis/build.js";
import { soleGenerator } from "../../analysis/lower.js";
import { mayBeUndefined } from "../../analysis/normalise.js";
import { boundsOn } from "../../analysis/properties.js";
import { isVariable, mentions, renameItems } from "../../analysis/terms.js";
import { variableFor } from "../../code/derive.js";
import type { Scope } from "../../code/scope.js";
import { eachItem } from "../../code/tables.js";
import { and, isTrue, stmts, type Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Match } from "../rule.js";
import { PACKING, PACKING_REASON } from "./algorithms.js";
import { Columns, fitsVariable, relationFor } from "./columns.js";
import { isOnePlace, readArc, type Roles } from "./places.js";
import { rolesOf } from "./recognise.js";
import type { SetSum } from "./sums.js";

export function packListedBins(roles: Roles, sum: SetSum): Match | undefined {
  const { pivot, member } = roles;
  const { height, filter, limit, relation } = sum;
  const { stretches, unary } = readArc(roles);
  const stretch = stretches.find(isOnePlace);
  if (!stretch || [stretch.point, filter, ...unary].some(isVariable)) return undefined;
  const own = [height, filter, ...(typeof relation === "string" ? [] : [relation])];
  if (own.some((term) => mentions(term, pivot.name))) return undefined;
  if (relation === ">=" || relation === "!=" || !isVariable(stretch.start)) return undefined;
  const emit = (scope: Scope): Stmts => {
    const columns = new Columns(
      scope,
      member,
      unary.filter((c) => !mentions(c, pivot.name)),
    );
    const listBin = (inner: Scope): Stmts => {
      const counts = inner.test(allOf(unary.filter((c) => mentions(c, pivot.name))));
      const listed = and(counts, fitsVariable(inner, limit));
      const list = stmts`capacities.set(${inner.value(stretch.point)}, ${variableFor(inner, limit)});`;
      return isTrue(listed) ? list : stmts`if (${listed}) ${list}`;
    };
    const fits = columns.fit(stretch.start, height);
    const items = [columns.variables(stretch.start), columns.variables(height, filter)];
    return stmts`
      ${!isTrue(fits) && stmts`if (!${fits}) return true;`}
      const capacities = new Map<number, Var>();
      ${eachItem(scope, pivot, listBin)}
      postBins(store, ${items}, ${relationFor(scope, relation)}, (key) => capacities.get(key), ${scope.unit.full});
      return true;`;
  };
  const facts = ["Each listed key is a bin with a limit of its own, and an item is in one bin."];
  return {
    name: "listed bins",
    facts,
    algorithms: PACKING,
    because: PACKING_REASON,
    covers: [],
    consistency: NO_CLAIM,
    emit,
  };
}

/** A graph for each bin, whose loops are the items in it. */
export function packGraphPerBin(graph: AnalysedGraph): Match[] {
  const { forEach, ends, inputs } = graph;
  if (!forEach || soleGenerator(graph)?.kind !== "self" || ends.length !== 1) return [];
  if (inputs.length > 1 || mentions(inputs[0], forEach.name)) return [];
  const roles = rolesOf(graph.arc, forEach, ends[0]);
  return boundsOn(graph, "sum", "sum_weight_arc").flatMap(({ parameter, operator, limit }) => {
    const summand =
      "weight" in parameter ? parameter.weight : "value" in parameter && parameter.value;
    if (!summand || [summand, limit].some(mayBeUndefined)) return [];
    const item = "vertex" in parameter ? parameter.vertex.name : ends[0].name;
    const names = new Map([
      [forEach.name, roles.pivot.name],
      [item, roles.member.name],
    ]);
    const sum = renameItems({ height: summand, filter: TRUE, limit, relation: operator }, names);
    const match = packListedBins(roles, sum);
    return match ? [{ ...match, takesForEach: true }] : [];
  });
}
