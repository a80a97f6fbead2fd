/** Constraints on sets of vertices: each is posted once its set is certain. */
import { keyOf, rewrite, typeOfCollection } from "../../analysis/terms.js";
import type { Property } from "../../check/definition.js";
import { vertexRange } from "../../code/arcs.js";
import { enforceLastLive, foldStatus } from "../../code/connectives.js";
import { force } from "../../code/force.js";
import { tableOf } from "../../code/tables.js";
import { isNumeric, storedType } from "../../code/types.js";
import { watch } from "../../code/watch.js";
import { codeKey, expr, lines, objectOf, repeat, stmts, sum } from "../../tree/index.js";
import type { Stmts } from "../../tree/index.js";
import { binderOf, valueOrNaN, type Site } from "./measures.js";
import { asFunctions, type PropertyCode } from "./properties.js";

const MAKERS = {
  succ: "successorSets",
  pred: "predecessorSets",
  cc: "componentSets",
  all_vertices: "allVertexSets",
  path_length: "pathSets",
};

export function setsCode(
  { scope, graph, arcs }: Site,
  property: Property & { kind: "eachSet" },
): PropertyCode {
  const { generator, members, condition } = property;
  const key = keyOf(condition) + generator.kind + members.side;
  const { first, count } = vertexRange(scope, graph, members.side);
  const length = generator.kind === "path_length" ? [valueOrNaN(scope, generator.length)] : [];
  const sets = scope.unit.constant(
    "sets",
    expr`${MAKERS[generator.kind]}(${arcs}, ${first}, ${count}, ${length})`,
    key + codeKey(length),
  );

  const { collection } = binderOf(graph, members);
  const type = typeOfCollection(collection);
  const columns = type.attributes.map(({ name, type: cell }) => {
    const column = tableOf(scope, collection).column(name);
    return [
      name,
      isNumeric(cell)
        ? expr`chosen.map((item) => ${column}[item])`
        : expr`gather(${column}, chosen)`,
    ] as const;
  });
  const membersOf = scope.unit.helper(sets.id, "members of", () => ({
    parameters: [["set", "number"]],
    returns: storedType(type),
    body: stmts`const chosen = ${sets}.members(set);
      return { size: chosen.length, columns: ${objectOf(columns)} };`,
  }));
  const table = scope.identifier(members.name);
  let inner = scope.bind(members.name, { kind: "table", type, code: table });
  let watched = rewrite(condition, (term) =>
    term.kind === "local" && term.name === members.name ? collection : undefined,
  );
  let skip: Stmts = [];
  if ("pivot" in generator) {
    const binder = binderOf(graph, generator.pivot);
    const range = vertexRange(scope, graph, generator.pivot.side);
    const pivot = sum([1, expr`${sets}.pivot(set)`], [-1, range.first]);
    inner = inner.at(binder, pivot);
    watched = { kind: "forall", binder, body: watched };
    if (graph.inputs.length > 1)
      skip = stmts`if (${pivot} < 0 || ${pivot} >= ${range.count}) continue;`;
  }
  const eachSet = (guard: Stmts, body: Stmts): Stmts =>
    repeat(
      "set",
      expr`${sets}.count`,
      stmts`
        ${skip}
        ${guard}
        const ${table} = ${membersOf}(set);
        ${body}`,
    );
  const own = inner.status(condition);
  const check = asFunctions(scope, sets.id, "sets", {
    status: foldStatus(
      true,
      (step) =>
        stmts`
          if (${arcs}.undecided > 0) status = UNKNOWN;
          ${eachSet(stmts`if (!${sets}.isCertain(set)) continue;`, step(own))}`,
    ),
    enforce: lines(
      eachSet(
        stmts`if (${sets}.isCertain(set) && !${sets}.firstTime(set)) continue;`,
        stmts`if (${sets}.isCertain(set)) {
          ${force(inner, condition)}
        } else if (${own} === FAILS && !${sets}.avoid(set)) return false;`,
      ),
      stmts`return true;`,
    ),
    refute: lines(
      stmts`if (${arcs}.undecided > 0) return true;`,
      enforceLastLive((step) => eachSet([], step(expr`HOLDS - ${own}`, inner.refute(condition)))),
    ),
  });
  return {
    check,
    update: [stmts`${sets}.update();`],
    obey: [],
    watch: [watch(scope, watched, "self")],
  };
}
