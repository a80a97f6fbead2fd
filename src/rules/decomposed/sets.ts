/**
 * Any condition on aggregates over each set of vertices: a fact for each member, that it is in the
 * set, and a variable for each aggregate. Where the sets are the items of one key, there is one for
 * each value of the key, and not one for each pivot.
 */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, anyOf, compare, integer, keyOfItem } from "../../analysis/build.js";
import { normalise } from "../../analysis/normalise.js";
import * as terms from "../../analysis/terms.js";
import type { Condition, Property, Reference } from "../../check/definition.js";
import { force } from "../../code/force.js";
import type { Scope } from "../../code/scope.js";
import { countOf, eachItem } from "../../code/tables.js";
import { expr, lines, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { readSets, type SetReading } from "../loaded/recognise.js";
import { NO_CLAIM, type Algorithm, type Match } from "../rule.js";
import { readAggregates, type SetCondition } from "./aggregates.js";
import { factFor, gatesOf, localVariable, valueFor } from "./gates.js";

export const SET_FACTS: Algorithm = {
  name: "a fact for each member of each set, and a variable for each aggregate",
  cost: "O(sets) per change",
  strength: "fast",
  isLaidOut: true,
};

export const SET_REASON = "the members of one set";

const KEY: Reference = { kind: "local", name: "key'", type: { kind: "int" } };
const INHABITED = localVariable("inhabited");

export interface Groups {
  readonly sets: SetReading;
  readonly said: SetCondition;
  readonly isByKey: boolean;
}

function termsOf({ condition, aggregates }: SetCondition): terms.Term[] {
  return [condition, ...aggregates.flatMap((it) => [it.height, it.filter])];
}

/** The same, in terms of `KEY`, if the pivot matters only by its key. */
function byKey(
  { places, pivot, member }: SetReading,
  said: SetCondition,
): SetCondition | undefined {
  if (!places?.key || places.peaksOnly || !terms.isVariable(places.key)) return undefined;
  const isOwn = terms.sameTerm(pivot.collection, member.collection);
  const ownKey = terms.renameItem(places.key, member.name, pivot.name);
  const keyed =
    isOwn && places.point && terms.sameTerm(places.point, ownKey)
      ? terms.replaceTerm(said, ownKey, KEY)
      : said;
  return termsOf(keyed).some((part) => terms.mentions(part, pivot.name)) ? undefined : keyed;
}

export function readGroups(sets: SetReading): Groups | undefined {
  if (terms.contains(sets.condition, "parameter") || terms.contains(sets.condition, "initialArcs"))
    return undefined;
  const said = readAggregates(sets.condition, sets.set, sets.member);
  const keyed = said && byKey(sets, said);
  return said && { sets, said: keyed ?? said, isByKey: keyed !== undefined };
}

/** The body of the loop over the sets. `isIn` gives the fact that the member in scope is in this one. */
function postSet(
  scope: Scope,
  { sets, said }: Groups,
  isIn: (scope: Scope, index: Expr) => Expr,
): Stmts {
  const gates = gatesOf(scope);
  const parts = said.aggregates.map((it) => ({
    ...it,
    selection: scope.unit.temporary("values"),
    result: scope.unit.temporary(it.operator),
  }));
  const addMember = (inner: Scope, index: Expr): Stmts => stmts`
    const isIn = ${isIn(inner, index)};
    if (!members.add(isIn)) continue;
    ${parts.map(({ selection, filter, height }) => {
      const counts = terms.sameTerm(filter, allOf([]))
        ? expr`isIn`
        : expr`${gates}.all([isIn, ${factFor(inner, filter)}])`;
      return stmts`${selection}.add(${counts}, ${valueFor(inner, height)});`;
    })}`;
  // Spelling out what an empty set gives lets the union of the two cases bound each aggregate.
  const empty = parts.map(({ local, operator }) =>
    compare(local, "=", integer(Number(operator === "prod"))),
  );
  const [some, none] = [compare(INHABITED, ">=", integer(1)), compare(INHABITED, "<=", integer(0))];
  const either = anyOf([allOf([none, ...empty]), allOf([some, said.condition])]);
  const inner = parts
    .reduce((it, { local, result }) => it.bind(local.name, { kind: "number", code: result }), scope)
    .bind(INHABITED.name, { kind: "number", code: expr`inhabited` });
  return stmts`
    const members = new Selection(${gates});
    ${parts.map(({ selection }) => stmts`const ${selection} = new Selection(${gates});`)}
    ${eachItem(scope, sets.member, addMember)}
    const inhabited = ${gates}.truth(members.any());
    ${parts.map(({ selection, result, operator }) => stmts`const ${result} = ${selection}.${operator}();`)}
    if (!${gates}.fits) break;
    ${force(
      inner.alwaysUniting(),
      normalise(either, () => true),
    )}`;
}

/** Statements that return once the sets are posted, and go on if they are too large. */
export function postGroups(scope: Scope, groups: Groups): Stmts {
  const { pivot, member, arc, comparison, places } = groups.sets;
  const gates = gatesOf(scope);
  const memberCount = countOf(scope, member.collection);
  let loop: Stmts;
  if (groups.isByKey && places?.key) {
    const index = scope.identifier(member.name);
    const mentionsKey = termsOf(groups.said).some((term) => terms.mentions(term, KEY.name));
    const isIn = (inner: Scope, at: Expr): Expr => {
      const hasKey = expr`${gates}.equal(keys[${at}], key)`;
      return places.guards.length === 0
        ? hasKey
        : expr`${gates}.all([${hasKey}, ${factFor(inner, allOf(places.guards))}])`;
    };
    loop = stmts`
      const keys = Int32Array.from({ length: ${memberCount} }, (_, ${index}) => ${valueFor(scope.at(member, index), places.key)});
      for (const key of groupKeys(${gates}, keys, ${mentionsKey || undefined})) {
        ${postSet(scope.bind(KEY.name, { kind: "number", code: expr`store.min(key)` }), groups, isIn)}
      }`;
  } else {
    const joined: Condition = comparison
      ? allOf([normalise(compare(keyOfItem(pivot.name), comparison, keyOfItem(member.name))), arc])
      : arc;
    loop = stmts`if (${gates}.spend(${countOf(scope, pivot.collection)} * ${memberCount})) {
      ${eachItem(scope, pivot, (outer) => postSet(outer, groups, (inner) => factFor(inner, joined)))}
    }`;
  }
  return stmts`if (${scope.test(allOf(groups.said.assumptions))}) {
    ${lines(loop)}
    if (${gates}.fits) return true;
  }`;
}

export function matchSets(
  definition: AnalysedDefinition,
  graph: AnalysedGraph,
  property: Property,
): Match | undefined {
  const sets = readSets(definition, graph, property);
  const groups = sets && readGroups(sets);
  if (!groups) return undefined;
  return {
    name: "groups",
    facts: [
      groups.isByKey
        ? "The sets are the items that share a key, and the condition on each compares aggregates."
        : "The condition on each set of neighbours compares aggregates over it.",
    ],
    algorithms: [SET_FACTS],
    because: SET_REASON,
    covers: [property],
    consistency: NO_CLAIM,
    emit: (scope, fallback) => stmts`
      ${postGroups(scope, groups)}
      return ${fallback()};`,
  };
}
