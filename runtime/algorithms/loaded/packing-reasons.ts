/**
 * Reasons for packing: the items in a bin that is too full; or the bins that waste so much room that
 * the others cannot hold the rest, each with the items that are in it and those that cannot enter.
 */
import type { Contrary } from "../../elementary/contrary.js";
import type { Var } from "../../kernel/constants.js";
import type { Bins } from "./bins.js";
import { Fillings } from "./fillings.js";

/** What keeps a bin's load down. */
const enum Limit {
  Capacity,
  Supply,
  /** No subset of the items that can still enter fills what is left. */
  Fit,
}

export class PackingReasons {
  private readonly fillings: Fillings;
  private readonly candidates: Int32Array;
  private readonly waste: Float64Array;
  private readonly limits: Uint8Array;

  constructor(private readonly bins: Bins) {
    this.fillings = new Fillings(1, bins.keys.length);
    this.candidates = new Int32Array(bins.keys.length);
    this.waste = new Float64Array(bins.values.length);
    this.limits = new Uint8Array(bins.values.length);
  }

  /** States the heaviest items of a bin, as few as overfill it. */
  refuteBin(contrary: Contrary, value: number, capacity: Var): boolean {
    const { keys, weights, margin } = this.bins;
    const room = Math.max(-1, contrary.max(capacity) + margin);
    let load = -1;
    let own = -1;
    for (let i = 0; i < keys.length; i++) {
      if (!isIn(contrary, keys[i], value)) continue;
      load = Math.max(load, 0) + weights[i];
      if (keys[i] === contrary.x) own = i;
    }
    if (load <= room) return false;
    load = own < 0 ? -1 : weights[own];
    if (own >= 0) contrary.equals(keys[own], value);
    for (let i = 0; load <= room; i++) {
      if (i === own || !isIn(contrary, keys[i], value)) continue;
      load = Math.max(load, 0) + weights[i];
      contrary.equals(keys[i], value);
    }
    contrary.atMost(capacity, load - margin - 1);
    return true;
  }

  refuteAll(contrary: Contrary): boolean {
    const { waste } = this;
    const { weights, values, capacities, offered, margin } = this.bins;
    let spare = -weights.reduce((sum, weight) => sum + weight, 0);
    let wasted = 0;
    for (let bin = 0; bin < values.length; bin++) {
      if (this.refuteBin(contrary, values[bin], capacities[bin])) return true;
      const room = Math.max(
        0,
        Math.min(contrary.why.rootHigh(capacities[bin]) + margin, offered[bin]),
      );
      spare += room;
      wasted += waste[bin] = room - this.fullest(contrary, bin);
    }
    if (wasted <= spare) return false;
    while (spare >= 0) {
      let worst = 0;
      for (let bin = 1; bin < values.length; bin++) if (waste[bin] > waste[worst]) worst = bin;
      this.stateLimit(contrary, worst);
      spare -= waste[worst];
      waste[worst] = 0;
    }
    return true;
  }

  /** The most that a bin can come to hold. */
  private fullest(contrary: Contrary, bin: number): number {
    const { candidates, fillings, limits } = this;
    const { keys, weights, values } = this.bins;
    const room = this.roomOf(contrary, bin);
    const free = this.freeIn(contrary, bin);
    let supply = 0;
    let fitting = 0;
    let count = 0;
    for (let i = 0; i < keys.length; i++) {
      if (!contrary.has(keys[i], values[bin])) continue;
      supply += weights[i];
      if (weights[i] <= free && !contrary.isFixed(keys[i]))
        fitting += candidates[count++] = weights[i];
    }
    limits[bin] = Limit.Supply;
    if (supply <= room) return supply;
    fillings.clear();
    const best = fitting <= free ? fitting : fillings.add(candidates, count, free);
    limits[bin] = best < 0 || best === free ? Limit.Capacity : Limit.Fit;
    return best < 0 ? room : room - free + best;
  }

  private stateLimit(contrary: Contrary, bin: number): void {
    const { keys, weights, values, capacities, margin } = this.bins;
    const limit = this.limits[bin];
    if (limit !== Limit.Supply)
      contrary.atMost(capacities[bin], this.roomOf(contrary, bin) - margin);
    if (limit === Limit.Capacity) return;
    const free = limit === Limit.Fit ? this.freeIn(contrary, bin) : Infinity;
    for (let i = 0; i < keys.length && weights[i] > 0; i++) {
      if (!contrary.has(keys[i], values[bin])) {
        if (weights[i] <= free) contrary.differs(keys[i], values[bin]);
      } else if (limit === Limit.Fit && contrary.isFixed(keys[i]))
        contrary.equals(keys[i], values[bin]);
    }
  }

  private roomOf(contrary: Contrary, bin: number): number {
    return Math.max(0, contrary.max(this.bins.capacities[bin]) + this.bins.margin);
  }

  private freeIn(contrary: Contrary, bin: number): number {
    const { keys, weights, values } = this.bins;
    let free = this.roomOf(contrary, bin);
    for (let i = 0; i < keys.length; i++)
      if (isIn(contrary, keys[i], values[bin])) free -= weights[i];
    return free;
  }
}

function isIn(contrary: Contrary, key: Var, value: number): boolean {
  return contrary.isFixed(key) && contrary.min(key) === value;
}
