/** Properties that speak of the classes of items with one key: in a clique, or in a product. */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, compare, conjunctsOf, sizeOf } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { negate, normalise } from "../../analysis/normalise.js";
import { boundsOn } from "../../analysis/properties.js";
import { isVariable } from "../../analysis/terms.js";
import type { Comparison, Condition, Expression } from "../../check/definition.js";
import { stmts } from "../../tree/index.js";
import { NO_CLAIM, type Algorithm, type Match, type Miss } from "../rule.js";
import { DISTINCT_ALGORITHMS, DISTINCT_REASON, distinctKeys } from "./distinct.js";
import { describeKeys, keyCode } from "./key-code.js";
import { measure, Measures } from "./measures.js";
import { areIndependent, isGuarded, isMiss, readClasses, readKeys, type Key } from "./relation.js";
import * as translate from "./translate.js";

const NUMBERING: Algorithm = {
  name: "number the values of each collection in mixed radix",
  cost: "O(length) per change",
  strength: "fast",
  isLaidOut: true,
};

function presentOf(key: Key): Expression {
  return isGuarded(key) ? measure("present") : sizeOf(key.binder.collection);
}

function match(keys: readonly Key[], translation: translate.Translation): Match | Miss {
  const stated = conjunctsOf(allOf([...translation.values()].flat()));
  const besides = stated.map((it) => translate.besidesDistinct(it, presentOf(keys[0])));
  const isDistinct = besides.some((rest) => rest !== undefined);
  const conditions = conjunctsOf(allOf(stated.map((it, i) => besides[i] ?? it)));
  const measures = new Measures(conditions);
  if (!isDistinct && measures.filters.length === 0) {
    return { reason: "No property is decided by how many items have each key", closeness: 4 };
  }
  const isExact = isDistinct ? !conditions.some(isVariable) : measures.isDomainConsistent;
  const texts = [...new Set([...translation.keys()].map(({ text }) => `\`${text}\``))];
  const meaning = isDistinct
    ? "no two items share a key"
    : "it depends on how many items have each key";
  return {
    name: isDistinct ? "distinct" : "classes",
    facts: [describeKeys(keys), `As to ${texts.join(" and ")}, ${meaning}.`],
    algorithms: [
      ...(keys[0].vector ? [NUMBERING] : []),
      ...(isDistinct ? DISTINCT_ALGORITHMS : []),
      ...measures.algorithms,
    ],
    because: isDistinct
      ? DISTINCT_REASON
      : [...new Set(measures.filters.map((it) => it.because))].join(", or "),
    covers: [...translation.keys()],
    consistency: isExact && areIndependent(keys) ? { full: "domain", fast: "none" } : NO_CLAIM,
    emit(scope, fallback) {
      const { setup, columns } = keyCode(scope, keys, fallback);
      return stmts`
        ${setup}
        ${isDistinct && distinctKeys(scope, columns[0])}
        ${measures.post(scope, columns, fallback)}
        return true;`;
    },
  };
}

export function matchClique(
  graph: AnalysedGraph,
  comparison: Comparison | undefined,
  facts: Facts,
): Match | Miss {
  const same = readClasses(graph.arc, graph, comparison, facts);
  if (!isMiss(same)) {
    return match([same.key], translate.translateClique(graph, same.pairing, presentOf(same.key)));
  }
  const opposite = readClasses(negate(graph.arc), graph, comparison, facts);
  if (isMiss(opposite)) return same;
  const { key, pairing } = opposite;
  const found = match([key], translate.translateOpposite(graph, pairing, presentOf(key)));
  return isMiss(found)
    ? same
    : { ...found, facts: found.facts.map((it) => it.replace("An arc stays", "An arc goes")) };
}

/**
 * Where the second ends are constants with distinct keys, each is a class of the first ones. An
 * item has a key if it is listed there.
 */
function matchListed(graph: AnalysedGraph, [own, row]: readonly Key[], side: number): Match | Miss {
  const isListed: Condition = {
    kind: "exists",
    binder: row.binder,
    body: allOf([row.guard, ...own.parts.map((part, i) => compare(part, "=", row.parts[i]))]),
  };
  const key = { ...own, guard: allOf([own.guard, normalise(isListed, () => true)]) };
  return match([key], translate.translateListed(graph, side));
}

export function matchProduct(graph: AnalysedGraph, facts: Facts): Match | Miss {
  const keys = readKeys(graph.arc, graph.ends);
  if (isMiss(keys)) return keys;
  const isListing = (key: Key, side: number): boolean =>
    key.parts.some((part, i) => !isVariable(part) && isVariable(keys[1 - side].parts[i]));
  const side = keys.findIndex(isListing);
  if (side < 0) return match(keys, translate.translateProduct(graph, facts));
  const { binder, parts, guard } = keys[side];
  const ofRows = side === 0 ? ["nsource", "max_od"] : ["nsink", "max_id"];
  const countsRows = boundsOn(graph).some(({ parameter: { kind } }) =>
    [...ofRows, "ncc", "nvertex", "nsink_nsource"].includes(kind),
  );
  if (parts.length > 1 || isVariable(guard) || !countsRows) {
    return { reason: "The arcs look items up in a table", closeness: 1 };
  }
  if (facts.areDistinct(binder, parts)) {
    const listed = matchListed(graph, [keys[1 - side], keys[side]], side);
    if (!isMiss(listed)) return listed;
  }
  return match(keys, translate.translateProduct(graph, facts));
}
