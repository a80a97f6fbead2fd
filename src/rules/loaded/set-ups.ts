/**
 * Tasks with a constant gap between each two, on one machine or on the one that a key names. The
 * forced rule keeps the pairs; this one tabulates the gaps, for the rules on a whole machine.
 */
import type { AnalysedDefinition, AnalysedGraph } from "../../analysis/analyse.js";
import { anyOf } from "../../analysis/build.js";
import { isVariable, sameTerm } from "../../analysis/terms.js";
import { atArc, eachArc, type ArcCode } from "../../code/arcs.js";
import type { Scope } from "../../code/scope.js";
import { countOf } from "../../code/tables.js";
import { expr, lines, stmts, type Expr, type Stmts } from "../../tree/index.js";
import { NO_CLAIM, type Match } from "../rule.js";
import { CHANGEOVERS, EDGE_FINDING, WINDOW_REASON } from "./algorithms.js";
import { Columns } from "./columns.js";
import type { Choice, Spacing } from "./spacing.js";
import { identitiesOf, timingOf } from "./timing.js";

function requireGaps(scope: Scope, { excuses, ways }: Choice): Stmts {
  const [forward, backward] = [true, false].map((direction): Expr => {
    const gaps = ways
      .filter((way) => way.forward === direction)
      .map(({ when, gap }) => expr`${scope.test(when)} ? ${scope.value(gap)} : Infinity`);
    return gaps.length === 1 ? gaps[0] : expr`Math.min(${gaps})`;
  });
  return stmts`if (i !== j && !${scope.test(anyOf(excuses))}) gaps.require(i, j, ${forward}, ${backward});`;
}

export function keepSpaced(
  definition: AnalysedDefinition,
  graph: AnalysedGraph,
  { start, end, key, guards, choices }: Spacing,
): Match[] {
  // A machine's tasks are chosen by one variable each.
  if (key && guards.length > 0) return [];
  const [task] = graph.ends;
  const timing = sameTerm(start, end)
    ? { start }
    : timingOf(start, end, identitiesOf(definition, task));
  const emit = (scope: Scope): Stmts => {
    const columns = new Columns(scope, task, guards.filter(isVariable), definition.facts);
    const count = countOf(scope, task.collection);
    const atPair = (arc: ArcCode): Stmts =>
      lines(choices.map((choice) => requireGaps(atArc(scope, graph, arc), choice)));
    return stmts`
      if (${count} > MOST_SPACED_TASKS || !${columns.fit(timing.length, timing.end)}) return true;
      const gaps = new Gaps(${count});
      ${eachArc(scope, graph, atPair)}
      postSetUps(store, ${columns.tasks(timing)}, gaps, ${scope.unit.full}, ${key && columns.variables(key)});
      return true;`;
  };
  const machine = key ? "Of each two items with equal keys" : "Of each two items";
  return [
    {
      name: "set-ups",
      facts: [`${machine} one starts a constant time after the other, so they run one at a time.`],
      // The values that the keys have at the post are the machines.
      algorithms: [EDGE_FINDING, CHANGEOVERS].map((it) => ({ ...it, isLaidOut: !!key })),
      because: WINDOW_REASON,
      covers: [],
      consistency: NO_CLAIM,
      emit,
    },
  ];
}
