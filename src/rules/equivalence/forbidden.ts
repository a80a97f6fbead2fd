/**
 * Pairs that are forbidden when their keys are equal, because every arc must stay or none may.
 * Within a collection that makes the keys distinct, and between two it makes them disjoint. A pair
 * may be forbidden for several such reasons, as two queens are.
 */
import type { AnalysedGraph } from "../../analysis/analyse.js";
import { allOf, binary, compare, conjunctsOf, disjunctsOf, integer } from "../../analysis/build.js";
import type { Facts } from "../../analysis/facts.js";
import { differenceOf } from "../../analysis/linear.js";
import { negate, normalise } from "../../analysis/normalise.js";
import { forcedArc } from "../../analysis/properties.js";
import { isVariable, mentions, sameTerm } from "../../analysis/terms.js";
import type { Condition, Generator } from "../../check/definition.js";
import type { Scope } from "../../code/scope.js";
import { expr, lines, repeat, stmts, type Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Match } from "../rule.js";
import {
  DISTINCT_ALGORITHMS,
  DISTINCT_REASON,
  distinctKeys,
  readKey,
  removeKey,
  VALUE_REMOVAL,
} from "./distinct.js";
import { describeKeys, keyCode, type Column } from "./key-code.js";
import { areIndependent, isMiss, readClasses, readKeys, type Key } from "./relation.js";

/** `abs(a) = abs(b)` as `a = b` or `a = -b`. */
function withoutAbs(condition: Condition): readonly Condition[] {
  if (condition.kind !== "compare" || condition.operator !== "=") return [condition];
  const { terms, constant } = differenceOf(condition);
  const [a, b] = terms.flatMap(({ atom }) =>
    atom.kind === "unary" && atom.operator === "abs" ? [atom.operand] : [],
  );
  const balanced = terms.length === 2 && constant === 0 && terms[0].factor === -terms[1].factor;
  if (!balanced || !b) return [condition];
  return [b, binary(integer(0), "-", b)].map((it) => normalise(compare(a, "=", it), () => true));
}

/** The ways in which a condition can hold, with one choice between links of the ends multiplied out. */
function reasonsFor(condition: Condition, { ends }: AnalysedGraph): Condition[] {
  return disjunctsOf(condition).flatMap((disjunct) => {
    const conjuncts = conjunctsOf(disjunct);
    const choices = (it: Condition): Condition[] => disjunctsOf(it).flatMap(withoutAbs);
    const choice = conjuncts.find(
      (it) => choices(it).length > 1 && ends.every(({ name }) => mentions(it, name)),
    );
    if (!choice) return [disjunct];
    return choices(choice).map((it) => allOf([...conjuncts.filter((c) => c !== choice), it]));
  });
}

function disjointKeys({ unit }: Scope, columns: readonly Column[]): Stmts {
  const oneWay = (own: Column, other: Column): Stmts => {
    const [open, removal] = ["open", "removal"].map((hint) => unit.temporary(hint));
    return stmts`const ${open} = new OpenItems(store, keysOf(${own.vars}));
      const ${removal} = store.propagator(URGENT, () => {
        for (let i = ${open}.nextFixed(); i >= 0; i = ${open}.nextFixed()) {
          ${readKey(own)}
          ${repeat("j", expr`${other.vars}.length`, removeKey(other))}
        }
        return true;
      }, false, ${open}.reason);
      store.watchEach(${removal}, ${own.vars}, ON_FIXED);`;
  };
  return lines(oneWay(columns[0], columns[1]), oneWay(columns[1], columns[0]));
}

export function matchForbidden(
  graph: AnalysedGraph,
  generator: Generator & { kind: "clique" | "product" },
  facts: Facts,
): Match | undefined {
  const forced = forcedArc(graph);
  if (!forced) return undefined;
  const isOneCollection = sameTerm(graph.ends[0].collection, graph.ends[1].collection);
  const reasons = reasonsFor(negate(forced.arc), graph);
  const groups = reasons.flatMap((reason): (readonly Key[])[] => {
    const within = isOneCollection && readClasses(reason, graph, generator.comparison, facts);
    if (within && !isMiss(within) && !within.pairing.loops) return [[within.key]];
    if (generator.kind === "clique" || generator.comparison) return [];
    const between = readKeys(reason, graph.ends);
    // Against constants, the arcs are unary and one enforcement settles them.
    if (isMiss(between) || !between.every(({ binder }) => isVariable(binder.collection))) return [];
    return [between];
  });
  if (groups.length === 0) return undefined;
  const isWhole = groups.length === reasons.length;
  const isDistinct = groups.some((keys) => keys.length === 1);
  const isExact = isDistinct && reasons.length === 1 && areIndependent(groups[0]);
  return {
    name: isDistinct ? "distinct" : "disjoint",
    facts: [
      describeKeys(groups[0]).replace("An arc stays", "A pair is forbidden"),
      isDistinct
        ? `So \`${forced.property.text}\` says that no two items share a key.`
        : `So \`${forced.property.text}\` says that the two collections share no key.`,
    ],
    algorithms: isDistinct ? DISTINCT_ALGORITHMS : [VALUE_REMOVAL],
    because: isDistinct ? DISTINCT_REASON : "the fixed item",
    covers: isWhole ? [forced.property] : [],
    consistency: isExact ? { full: "domain", fast: "none" } : NO_CLAIM,
    emit(scope, fallback) {
      const each = groups.map((keys) => {
        const { setup, columns } = keyCode(scope, keys, isWhole ? fallback : () => expr`true`);
        const post =
          keys.length === 1 ? distinctKeys(scope, columns[0]) : disjointKeys(scope, columns);
        return lines(setup, post);
      });
      return stmts`
        ${each}
        return true;`;
    },
  };
}
