/**
 * A limit on the weight of the path. The lightest path through a label is its support, which is
 * domain consistent for one limit. A run costs two passes over the edges.
 */
import { LINEAR, ON_DOMAIN, ON_MAX, ON_MIN, type Var } from "../../kernel/constants.js";
import type { Reason, Why } from "../../kernel/reasons.js";
import { FAILURE } from "../../kernel/facts.js";
import type { Store } from "../../kernel/store.js";
import type { Cut } from "./cut.js";
import type { LayeredGraph } from "./layers.js";
import type { Limit } from "./totals.js";

class WeightLimit {
  readonly reason: Reason;
  /** For each state, the least weight from the start, and to the end. */
  private readonly ahead: Float64Array;
  private readonly rest: Float64Array;
  /** With this allowance nothing is pruned. If a state lacks a move, no allowance is that ample. */
  private readonly ample: number;
  private readonly open: Uint8Array;
  private readonly supported: Uint8Array;

  constructor(
    private readonly store: Store,
    private readonly graph: LayeredGraph,
    private readonly cut: Cut,
    private readonly variables: Int32Array,
    private readonly limit: Limit,
    private readonly variable: Var,
  ) {
    this.reason = store.reason((why, layer) => this.explain(why, layer));
    this.ahead = new Float64Array(graph.stateCount);
    this.rest = new Float64Array(graph.stateCount);
    this.open = new Uint8Array(graph.mostLabels);
    this.supported = new Uint8Array(graph.mostLabels);
    const isComplete = graph.layers.every((it) => it.tails.length === it.width * it.labelCount);
    this.ample = isComplete ? -this.measure(-limit.sign) : Infinity;
  }

  propagate(): boolean {
    const { store, variable, reason } = this;
    const { factor, most } = this.limit;
    const lightest = this.measure(this.limit.sign);
    if (lightest > this.allowance()) return store.fail(reason, -1);
    store.because(reason, -1);
    if (factor > 0) store.setMax(variable, Math.floor((most - lightest) / factor));
    if (factor < 0) store.setMin(variable, Math.ceil((most - lightest) / factor));
    const allowance = this.allowance();
    if (allowance >= this.ample) return true;
    this.ahead.fill(Infinity)[0] = 0;
    for (let i = 0; i < this.variables.length; i++) if (!this.prune(i, allowance)) return false;
    return true;
  }

  private allowance(): number {
    const { store, variable } = this;
    const { factor, most } = this.limit;
    return most - factor * (factor > 0 ? store.min(variable) : store.max(variable));
  }

  private measure(sign: number): number {
    const { rest, open } = this;
    const { layers, firstStates } = this.graph;
    rest.fill(Infinity)[rest.length - 1] = 0;
    for (let i = layers.length - 1; i >= 0; i--) {
      const { tails, heads, labels, weights } = layers[i];
      const here = firstStates[i];
      const there = firstStates[i + 1];
      layers[i].readLabels(this.store, this.variables[i], open);
      for (let e = 0; e < tails.length; e++) {
        if (open[labels[e]] === 0) continue;
        const distance = sign * weights[e] + rest[there + heads[e]];
        if (distance < rest[here + tails[e]]) rest[here + tails[e]] = distance;
      }
    }
    return rest[0];
  }

  private prune(i: number, allowance: number): boolean {
    const { store, ahead, rest, open, supported } = this;
    const layer = this.graph.layers[i];
    const { tails, heads, labels, weights } = layer;
    const here = this.graph.firstStates[i];
    const there = this.graph.firstStates[i + 1];
    layer.readLabels(store, this.variables[i], open);
    for (let label = 0; label < layer.labelCount; label++) supported[label] = 1 - open[label];
    for (let e = 0; e < tails.length; e++) {
      if (open[labels[e]] === 0) continue;
      const head = there + heads[e];
      const distance = ahead[here + tails[e]] + this.limit.sign * weights[e];
      if (distance < ahead[head]) ahead[head] = distance;
      if (distance + rest[head] <= allowance) supported[labels[e]] = 1;
    }
    let label = 0;
    while (label < layer.labelCount && supported[label] === 1) label++;
    if (label === layer.labelCount) return true;
    store.because(this.reason, i);
    return layer.keepLabels(store, this.variables[i], supported);
  }

  /** A layer of −1 stands for the bound of the limit's variable, or for a failure. */
  private explain(why: Why, layer: number): void {
    const { cut, variables, variable } = this;
    const { sign, factor, most } = this.limit;
    if (layer < 0 && why.kind !== FAILURE) {
      const beyond = why.value + Math.sign(factor);
      cut.explainWeight(why, variables, -1, sign, most - factor * beyond);
      return;
    }
    const lightest = cut.explainWeight(why, variables, layer, sign, this.allowance());
    if (lightest === Infinity) return;
    if (factor > 0) why.atLeast(variable, Math.floor((most - lightest) / factor) + 1);
    if (factor < 0) why.atMost(variable, Math.ceil((most - lightest) / factor) - 1);
  }
}

/** The values of the variables are those of a path that keeps the limit on `variable`. */
export function postWeightLimit(
  store: Store,
  graph: LayeredGraph,
  cut: Cut,
  variables: Int32Array,
  limit: Limit,
  variable: Var,
): void {
  const rule = new WeightLimit(store, graph, cut, variables, limit, variable);
  const self = store.propagator(LINEAR, () => rule.propagate(), true, rule.reason);
  store.watchAll(
    self,
    variables.filter((_, i) => graph.layers[i].labelCount > 1),
    ON_DOMAIN,
  );
  if (limit.factor !== 0) store.watch(self, variable, limit.factor > 0 ? ON_MIN : ON_MAX);
}
