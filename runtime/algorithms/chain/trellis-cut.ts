/** Reasons for a limit on the weight of a path through a trellis: a cut as in `sequence/cut.ts`. */
import { FAILURE } from "../../kernel/facts.js";
import type { Var } from "../../kernel/constants.js";
import type { Why } from "../../kernel/reasons.js";
import { FORBIDDEN, type Trellis } from "./trellis.js";

export class TrellisCut {
  /** For each slot, the least weight after it as the domains were, and up to it as the reason has it. */
  private readonly rest: Float64Array;
  private readonly reached: Float64Array;
  /** The layer whose variable is supposed to have the value that it lost, or −1. */
  private supposed = -1;

  constructor(
    private readonly trellis: Trellis,
    private readonly total: Var,
    private readonly sign: number,
  ) {
    this.rest = new Float64Array(trellis.slotWeights.length);
    this.reached = new Float64Array(trellis.slotWeights.length);
  }

  /** A layer of −1 stands for the bound of the total, or for a failure. */
  explain(why: Why, layer: number): void {
    const { total, sign } = this;
    const isOfTotal = layer < 0 && why.kind !== FAILURE;
    const most = sign * (sign > 0 ? why.high(total) : why.low(total));
    this.supposed = why.kind === FAILURE ? -1 : layer;
    this.measure(why);
    const lightest = this.separate(why, isOfTotal ? sign * why.value - 1 : most);
    if (isOfTotal || lightest === Infinity) return;
    if (sign > 0) why.atMost(total, lightest - 1);
    else why.atLeast(total, 1 - lightest);
  }

  private weigh(weight: number): number {
    return weight === FORBIDDEN ? Infinity : this.sign * weight;
  }

  private slotWeight(why: Why, layer: number, slot: number): number {
    const { columns, values, slotWeights } = this.trellis;
    for (let c = 0; layer === this.supposed && c < columns.length; c++) {
      if (columns[c][layer] === why.variable && values[c][slot] !== why.value) return Infinity;
    }
    return this.weigh(slotWeights[slot]);
  }

  private measure(why: Why): void {
    const { trellis, rest } = this;
    const { starts, layers, tables, pairWeights } = trellis;
    rest.fill(Infinity).fill(0, starts[layers - 1]);
    for (let layer = layers - 1; layer > 0; layer--) {
      const width = trellis.width(layer);
      for (let b = starts[layer]; b < starts[layer + 1]; b++) {
        if (!trellis.isLive(layer, b)) continue;
        const onward = this.slotWeight(why, layer, b) + rest[b];
        let at = tables[layer - 1] + b - starts[layer];
        for (let a = starts[layer - 1]; a < starts[layer]; a++, at += width) {
          rest[a] = Math.min(rest[a], this.weigh(pairWeights[at]) + onward);
        }
      }
    }
  }

  /** Blames the lost slots that would open a path within `limit`, and gives the lightest one left. */
  private separate(why: Why, limit: number): number {
    const { trellis, rest, reached } = this;
    const { starts, layers, tables, pairWeights } = trellis;
    let lightest = 0;
    for (let layer = 0; layer < layers; layer++) {
      const width = trellis.width(layer);
      lightest = Infinity;
      for (let b = starts[layer]; b < starts[layer + 1]; b++) {
        let before = layer === 0 ? 0 : Infinity;
        let at = layer === 0 ? 0 : tables[layer - 1] + b - starts[layer];
        for (let a = starts[Math.max(layer - 1, 0)]; a < starts[layer]; a++, at += width) {
          before = Math.min(before, reached[a] + this.weigh(pairWeights[at]));
        }
        reached[b] = before + this.slotWeight(why, layer, b);
        if (reached[b] + rest[b] <= limit && this.blame(why, layer, b)) reached[b] = Infinity;
        lightest = Math.min(lightest, reached[b]);
      }
    }
    return lightest;
  }

  private blame(why: Why, layer: number, slot: number): boolean {
    const { store, columns, values } = this.trellis;
    for (let c = 0; c < columns.length; c++) {
      if (store.has(columns[c][layer], values[c][slot])) continue;
      why.differs(columns[c][layer], values[c][slot]);
      return true;
    }
    return false;
  }
}
