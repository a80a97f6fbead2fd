/** The graph classes. Enforcing or refuting one records demands on the graph. */
import type { Check } from "../../contract.js";
import { FAILS, HOLDS, UNKNOWN, type Status } from "../../kernel/constants.js";
import { ConnectedComponents } from "./components.js";
import { demandArcs, demandLoop, probeLastArc } from "./demands.js";
import { Exits } from "./exits.js";
import { POSSIBLE, SURE, type PartialGraph } from "./partial-graph.js";
import { Ranks } from "./ranks.js";
import { banClosingArcs, Reach } from "./reach.js";

/** `prune` runs just after `status` has given `UNKNOWN`. */
function graphClass(graph: PartialGraph, status: () => Status, prune: () => boolean): Check {
  const isBroken = (): boolean => status() === FAILS;
  return {
    status,
    enforce() {
      const now = status();
      return now === UNKNOWN ? prune() : now === HOLDS;
    },
    refute() {
      const now = status();
      return now === UNKNOWN ? probeLastArc(graph, isBroken) : now === FAILS;
    },
  };
}

function leastOf(count: number, statusOf: (i: number) => Status): Status {
  let status = HOLDS;
  for (let i = 0; i < count && status !== FAILS; i++) status = Math.min(status, statusOf(i));
  return status;
}

function allOf(count: number, succeeds: (i: number) => boolean): boolean {
  for (let i = 0; i < count; i++) if (!succeeds(i)) return false;
  return true;
}

/** A class that says the same of each of `count` vertices or arcs. */
function localClass(
  graph: PartialGraph,
  count: number,
  statusOf: (i: number) => Status,
  pruneAt: (i: number) => boolean,
): Check {
  return graphClass(
    graph,
    () => leastOf(count, statusOf),
    () => allOf(count, pruneAt),
  );
}

export function checkNoLoop(graph: PartialGraph): Check {
  return localClass(
    graph,
    graph.vertexCount,
    (v) => HOLDS - graph.loopStatus(v),
    (v) => demandLoop(graph, v, FAILS),
  );
}

export function checkOneSucc(graph: PartialGraph): Check {
  const { outgoing } = graph;
  const sure = (v: number): number => outgoing.sure[v] + (graph.loopStatus(v) === HOLDS ? 1 : 0);
  const possible = (v: number): number =>
    outgoing.possible[v] + (graph.loopStatus(v) === FAILS ? 0 : 1);
  return localClass(
    graph,
    graph.vertexCount,
    (v) => {
      if (sure(v) > 1 || possible(v) === 0) return FAILS;
      return sure(v) === possible(v) ? HOLDS : UNKNOWN;
    },
    (v) => {
      if (sure(v) === 0 && possible(v) > 1) return true;
      const status = sure(v) === 0 ? HOLDS : FAILS;
      return demandArcs(graph, outgoing, v, status) && demandLoop(graph, v, status);
    },
  );
}

/** For each arc, the one that runs the other way, or −1. */
function reverseArcs({ outgoing, incoming, arcCount, vertexCount }: PartialGraph): Int32Array {
  const reverse = new Int32Array(arcCount);
  const arcFrom = new Int32Array(vertexCount).fill(-1);
  for (let v = 0; v < vertexCount; v++) {
    const entering = incoming.arcs.subarray(incoming.start[v], incoming.start[v + 1]);
    for (const arc of entering) arcFrom[incoming.far[arc]] = arc;
    for (const arc of outgoing.arcs.subarray(outgoing.start[v], outgoing.start[v + 1])) {
      reverse[arc] = arcFrom[outgoing.far[arc]];
    }
    for (const arc of entering) arcFrom[incoming.far[arc]] = -1;
  }
  return reverse;
}

export function checkSymmetric(graph: PartialGraph): Check {
  const { statuses } = graph;
  const reverse = reverseArcs(graph);
  const back = (arc: number): Status => (reverse[arc] < 0 ? FAILS : statuses[reverse[arc]]);
  return localClass(
    graph,
    graph.arcCount,
    (arc) => (reverse[arc] === arc ? HOLDS : Math.max(HOLDS - statuses[arc], back(arc))),
    (arc) => back(arc) === UNKNOWN || graph.demand(arc, back(arc)),
  );
}

export function checkBipartite(graph: PartialGraph): Check {
  const { tail, head, statuses, arcCount } = graph;
  const sure = new ConnectedComponents(graph, SURE);
  const possible = new ConnectedComponents(graph, POSSIBLE);
  const isOdd = ({ of, parity }: ConnectedComponents, arc: number): boolean =>
    of[tail[arc]] === of[head[arc]] && parity[tail[arc]] === parity[head[arc]];
  const statusOf = (arc: number): Status => {
    if (statuses[arc] === HOLDS && isOdd(sure, arc)) return FAILS;
    return statuses[arc] !== FAILS && isOdd(possible, arc) ? UNKNOWN : HOLDS;
  };
  const pruneAt = (arc: number): boolean => !isOdd(sure, arc) || graph.demand(arc, FAILS);
  return graphClass(
    graph,
    () => {
      sure.update();
      possible.update();
      return leastOf(arcCount, statusOf);
    },
    () => allOf(arcCount, pruneAt),
  );
}

export function checkAcyclic(graph: PartialGraph): Check {
  const noLoop = checkNoLoop(graph);
  const sure = new Ranks(graph, SURE);
  const possible = new Ranks(graph, POSSIBLE);
  const reach = new Reach(graph);
  const always = (): boolean => true;
  return graphClass(
    graph,
    () => {
      sure.update();
      if (sure.hasCircuit) return FAILS;
      possible.update();
      return Math.min(noLoop.status(), possible.hasCircuit ? UNKNOWN : HOLDS);
    },
    () => noLoop.enforce() && banClosingArcs(graph, reach, always),
  );
}

/** Each component must be complete, so two sure ones merge only if no arc between them is missing. */
export function checkEquivalence(graph: PartialGraph): Check {
  const { tail, head, statuses } = graph;
  const { start, arcs, far } = graph.outgoing;
  const sure = new ConnectedComponents(graph, SURE);
  /** The possible arcs from the component in hand to each one. */
  const links = new Int32Array(graph.vertexCount);

  function eachLink(component: number, visit: (arc: number, to: number) => boolean): boolean {
    let succeeds = true;
    for (let at = sure.start[component]; at < sure.start[component + 1]; at++) {
      const v = sure.members[at];
      for (let i = start[v]; i < start[v + 1]; i++) {
        if (statuses[arcs[i]] !== FAILS && !visit(arcs[i], sure.of[far[arcs[i]]])) succeeds = false;
      }
    }
    return succeeds;
  }
  const count = (_: number, to: number): boolean => ++links[to] > 0;
  const forget = (_: number, to: number): boolean => (links[to] = 0) === 0;
  const settle = (arc: number, to: number): boolean => {
    const from = sure.of[tail[arc]];
    if (from === to) return graph.sureEnds[tail[arc]] === 0 || graph.demand(arc, HOLDS);
    const loops = Math.min(graph.loopStatus(tail[arc]), graph.loopStatus(head[arc]));
    const complete = loops !== FAILS && links[to] === sure.size(from) * sure.size(to);
    return complete || graph.demand(arc, FAILS);
  };
  const statusOf = (component: number): Status => {
    if (sure.sureMembers(component) === 0) return HOLDS;
    eachLink(component, count);
    const complete = links[component] === sure.size(component) ** 2;
    eachLink(component, forget);
    return complete ? HOLDS : FAILS;
  };
  const pruneAt = (component: number): boolean => {
    eachLink(component, count);
    const possible = eachLink(component, settle);
    return eachLink(component, forget) && possible;
  };
  const symmetric = checkSymmetric(graph);
  return graphClass(
    graph,
    () => {
      sure.update();
      return Math.min(leastOf(sure.count, statusOf), graph.undecided > 0 ? UNKNOWN : HOLDS);
    },
    () => allOf(sure.count, pruneAt) && symmetric.enforce(),
  );
}

/** `secondInput` is the first vertex of the second input, which follows no vertex. */
export function checkConsecutiveLoopsAreConnected(graph: PartialGraph, secondInput = 0): Check {
  const sure = new ConnectedComponents(graph, SURE);
  const possible = new ConnectedComponents(graph, POSSIBLE);
  const exits = new Exits(graph, sure, possible);
  const connected = (v: number): Status => {
    if (v + 1 === secondInput || sure.of[v] === sure.of[v + 1]) return HOLDS;
    return possible.of[v] === possible.of[v + 1] ? UNKNOWN : FAILS;
  };
  const looped = (v: number): Status => Math.min(graph.loopStatus(v), graph.loopStatus(v + 1));
  const statusOf = (v: number): Status => Math.max(HOLDS - looped(v), connected(v));
  const pruneAt = (v: number): boolean => {
    if (statusOf(v) === HOLDS) return true;
    if (looped(v) === HOLDS) {
      return exits.demandEitherWay(sure.of[v]) && exits.demandEitherWay(sure.of[v + 1]);
    }
    if (connected(v) !== FAILS || graph.loopStatus(v) === graph.loopStatus(v + 1)) return true;
    return demandLoop(graph, v, FAILS) && demandLoop(graph, v + 1, FAILS);
  };
  return graphClass(
    graph,
    () => {
      sure.update();
      possible.update();
      return leastOf(graph.vertexCount - 1, statusOf);
    },
    () => allOf(graph.vertexCount - 1, pruneAt),
  );
}
