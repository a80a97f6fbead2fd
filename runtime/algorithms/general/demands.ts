/** Demands on several arcs at once. Each gives false on a contradiction. */
import { FAILS, HOLDS, UNKNOWN, type Status } from "../../kernel/constants.js";
import type { Adjacency, PartialGraph } from "./partial-graph.js";

/** Of every undecided arc of `v` in one direction, its loop aside. */
export function demandArcs(
  graph: PartialGraph,
  { start, arcs, far, sure, possible }: Adjacency,
  v: number,
  status: Status,
): boolean {
  if (sure[v] === possible[v]) return true;
  for (let i = start[v]; i < start[v + 1]; i++) {
    const arc = arcs[i];
    if (far[arc] !== v && graph.statuses[arc] === UNKNOWN && !graph.demand(arc, status)) {
      return false;
    }
  }
  return true;
}

/** Of the loop of `v`, if that is undecided. */
export function demandLoop(graph: PartialGraph, v: number, status: Status): boolean {
  return graph.loopStatus(v) !== UNKNOWN || graph.demand(graph.loopAt[v], status);
}

/** Keeps the vertices whose `wanted` is `HOLDS` in the final graph, and those of `FAILS` out. */
export function demandPresence(graph: PartialGraph, wanted: Uint8Array): boolean {
  const { list, statuses, possibleEnds } = graph;
  let open = false;
  for (let v = 0; v < graph.vertexCount; v++) {
    if (wanted[v] === UNKNOWN) continue;
    const presence = graph.presence(v);
    if (presence === UNKNOWN) open ||= wanted[v] === FAILS || possibleEnds[v] === 1;
    else if (presence !== wanted[v]) return false;
  }
  for (let arc = 0; open && arc < graph.arcCount; arc++) {
    if (statuses[arc] !== UNKNOWN) continue;
    for (let i = list.arity(arc) - 1; i >= 0; i--) {
      const v = list.end(arc, i);
      const decisive = wanted[v] === FAILS || (wanted[v] === HOLDS && possibleEnds[v] === 1);
      if (decisive && !graph.demand(arc, wanted[v])) return false;
    }
  }
  return true;
}

/** If one arc is undecided, tries it both ways and rules out a way that is not `acceptable`. */
export function probeLastArc(graph: PartialGraph, acceptable: () => boolean): boolean {
  if (graph.undecided !== 1) return true;
  const arc = graph.statuses.indexOf(UNKNOWN);
  graph.setStatus(arc, HOLDS);
  const mayHold = acceptable();
  graph.setStatus(arc, FAILS);
  const mayFail = acceptable();
  graph.setStatus(arc, UNKNOWN);
  return mayHold === mayFail ? mayHold : graph.demand(arc, mayHold ? HOLDS : FAILS);
}
