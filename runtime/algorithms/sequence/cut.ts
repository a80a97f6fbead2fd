/**
 * Reasons from a layered graph (Gange, Stuckey and Szymanek). Distances to the end are measured
 * under the domains as they were. A pass from the start then gives back every lost label that
 * opens no path within the limit, and blames the rest, so that none of them could be left out.
 */
import { FAILURE } from "../../kernel/facts.js";
import type { Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Blame, Label } from "./blame.js";
import type { LayeredGraph } from "./layers.js";

const FIRST_RADIUS = 4;

/** The rows that share a graph share this too. */
export class Cut {
  private readonly blame: Blame;
  private readonly rest: Float64Array;
  private readonly reached: Float64Array;
  private readonly onward: Float64Array;

  constructor(
    store: Store,
    private readonly graph: LayeredGraph,
  ) {
    this.blame = new Blame(store, graph.mostLabels);
    this.rest = new Float64Array(graph.stateCount);
    this.reached = new Float64Array(graph.mostStates);
    this.onward = new Float64Array(graph.mostStates);
  }

  /** No path is left. Most rules show that within a few layers, so it looks no further than it must. */
  explainDeadEnd(why: Why, variables: Int32Array, layer: number): void {
    const count = variables.length;
    const supposed = why.kind === FAILURE ? -1 : layer;
    for (let radius = FIRST_RADIUS; ; radius *= 3) {
      const reach = 4 * radius < count ? radius : count;
      const from = Math.max(layer - reach, 0);
      const to = Math.min(layer + reach + 1, count);
      if (this.measure(why, variables, supposed, from, to, 0) === 0 && to - from < count) continue;
      this.separate(why, variables, supposed, from, to, 0, 0);
      return;
    }
  }

  /**
   * Every path weighs more than `limit` once multiplied by `sign`, given the opposite of the fact at
   * layer `supposed`, if that is not −1. Gives the least weight that the listed premises allow.
   */
  explainWeight(
    why: Why,
    variables: Int32Array,
    supposed: number,
    sign: number,
    limit: number,
  ): number {
    this.measure(why, variables, supposed, 0, variables.length, sign);
    return this.separate(why, variables, supposed, 0, variables.length, sign, limit);
  }

  /** Fills `rest` for the layers from `from` up to `to`, and gives its least entry in the first. */
  private measure(
    why: Why,
    variables: Int32Array,
    supposed: number,
    from: number,
    to: number,
    sign: number,
  ): number {
    const { blame, rest } = this;
    const { layers, firstStates } = this.graph;
    const marks = blame.labels;
    rest.fill(Infinity, firstStates[from], firstStates[to]);
    rest.fill(0, firstStates[to], firstStates[to + 1]);
    for (let i = to - 1; i >= from; i--) {
      const { tails, heads, labels, weights } = layers[i];
      const here = firstStates[i];
      const there = firstStates[i + 1];
      blame.read(why, variables[i], layers[i], i === supposed);
      for (let e = 0; e < tails.length; e++) {
        if (marks[labels[e]] !== Label.Open) continue;
        const distance = sign * weights[e] + rest[there + heads[e]];
        if (distance < rest[here + tails[e]]) rest[here + tails[e]] = distance;
      }
    }
    let least = Infinity;
    for (let at = firstStates[from]; at < firstStates[from + 1]; at++)
      least = Math.min(least, rest[at]);
    return least;
  }

  private separate(
    why: Why,
    variables: Int32Array,
    supposed: number,
    from: number,
    to: number,
    sign: number,
    limit: number,
  ): number {
    const { blame, rest } = this;
    const { layers, firstStates } = this.graph;
    const marks = blame.labels;
    let { reached, onward } = this;
    reached.fill(0);
    let least = 0;
    for (let i = from; i < to && least !== Infinity; i++) {
      const { tails, heads, labels, weights } = layers[i];
      const there = firstStates[i + 1];
      if (blame.read(why, variables[i], layers[i], i === supposed)) {
        let blames = false;
        for (let e = 0; e < tails.length; e++) {
          if (marks[labels[e]] !== Label.Lost) continue;
          if (reached[tails[e]] + sign * weights[e] + rest[there + heads[e]] > limit) continue;
          marks[labels[e]] = Label.Blamed;
          blames = true;
        }
        if (blames) blame.state(why, variables[i], layers[i]);
      }
      for (let at = firstStates[i + 2] - there - 1; at >= 0; at--) onward[at] = Infinity;
      least = Infinity;
      for (let e = 0; e < tails.length; e++) {
        if (marks[labels[e]] !== Label.Open && marks[labels[e]] !== Label.Lost) continue;
        const distance = reached[tails[e]] + sign * weights[e];
        if (distance < onward[heads[e]]) onward[heads[e]] = distance;
        if (distance < least) least = distance;
      }
      const spare = reached;
      reached = onward;
      onward = spare;
    }
    return least;
  }
}
