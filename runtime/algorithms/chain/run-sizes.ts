/**
 * The sizes of the shortest and the longest run, by dynamic programming over (value, run length).
 * In the trellis, a pair weighs 1 if an arc joins it and a slot if it has a loop. A lone item
 * without a loop is no run.
 */
import { COSTLY, ON_DOMAIN, type Var } from "../../kernel/constants.js";
import { LengthSets } from "./length-sets.js";
import type { Trellis } from "./trellis.js";

/** What the finished runs have shown. Two parts of a sequence together show the greater. */
const enum Seen {
  NoRun,
  SomeRun,
  /** A run whose size is the extreme that is asked about. */
  Witness,
  Count,
}

class RunSizes {
  /** For each slot and each `Seen`, the lengths that the slot's run can have so far. */
  private readonly forward: LengthSets;
  private readonly backward: LengthSets;
  // The question: every run is within `low..high`, one is within `from..to`, and the whole shows
  // one of the `Seen` in `accepted`.
  private low = 0;
  private high = 0;
  private from = 0;
  private to = 0;
  private accepted = 0;

  constructor(
    private readonly trellis: Trellis,
    private readonly shortest: Var | undefined,
    private readonly longest: Var | undefined,
  ) {
    this.forward = new LengthSets(Seen.Count * trellis.slotWeights.length);
    this.backward = new LengthSets(Seen.Count * trellis.slotWeights.length);
  }

  propagate(): boolean {
    const { shortest, longest } = this;
    if (shortest !== undefined && !this.filter(shortest, true)) return false;
    return longest === undefined || this.filter(longest, false);
  }

  private filter(size: Var, isShortest: boolean): boolean {
    const { store, layers } = this.trellis;
    if (layers === 0) return store.fix(size, 0);
    if (!this.isFeasible(isShortest, store.min(size), store.max(size))) return false;
    this.sweep(this.backward, layers - 1, -1);
    for (let layer = 0; layer < layers; layer++) if (!this.prune(layer)) return false;
    if (store.isFixed(size)) return true;
    return this.shave(size, isShortest, 1) && this.shave(size, isShortest, -1);
  }

  /** Moves one bound of the size inward past all that is infeasible, in steps that double. */
  private shave(size: Var, isShortest: boolean, direction: number): boolean {
    const { store } = this.trellis;
    let step = 1;
    for (let growing = true; step > 0; step = growing ? 2 * step : step >> 1) {
      const from = direction > 0 ? store.min(size) : Math.max(0, store.max(size) - step + 1);
      if (this.isFeasible(isShortest, from, from + step - 1)) growing = false;
      else if (!store.removeRange(size, from, from + step - 1)) return false;
    }
    return true;
  }

  /** Whether the shortest or the longest run can have a size in `from..to`. Fills `forward`. */
  private isFeasible(isShortest: boolean, from: number, to: number): boolean {
    const { shortest, longest, forward } = this;
    const { store, layers, starts } = this.trellis;
    this.low = shortest === undefined ? 0 : store.next(shortest, 0);
    this.high = longest === undefined ? layers : store.max(longest);
    if (isShortest) this.low = Math.max(this.low, from);
    else this.high = Math.min(this.high, to);
    this.from = Math.max(from, this.low);
    this.to = Math.min(to, this.high);
    this.accepted = (1 << Seen.Witness) | (from <= 0 ? 1 << Seen.NoRun : 0);
    this.sweep(forward, 0, 1);
    for (let slot = starts[layers - 1]; slot < starts[layers]; slot++) {
      if ((this.endings(forward, slot) & this.accepted) !== 0) return true;
    }
    return false;
  }

  private sweep(sets: LengthSets, origin: number, direction: number): void {
    const { trellis } = this;
    const { starts, layers } = trellis;
    sets.clear();
    for (let slot = starts[origin]; slot < starts[origin + 1]; slot++) {
      if (trellis.isLive(origin, slot)) sets.addOne(Seen.Count * slot + Seen.NoRun);
    }
    for (let layer = origin + direction; layer >= 0 && layer < layers; layer += direction) {
      this.step(sets, layer - direction, layer);
    }
  }

  private step(sets: LengthSets, source: number, target: number): void {
    const { trellis } = this;
    const { starts, pairWeights, supported: live } = trellis;
    const width = trellis.width(target);
    const table = trellis.tables[Math.min(source, target)];
    const sourceStride = source < target ? width : 1;
    const targetStride = source < target ? 1 : trellis.width(source);
    for (let b = 0; b < width; b++) live[b] = trellis.isLive(target, starts[target] + b) ? 1 : 0;
    for (let slot = starts[source]; slot < starts[source + 1]; slot++) {
      const endings = this.endings(sets, slot);
      const row = table + (slot - starts[source]) * sourceStride;
      for (let seen = 0; seen < Seen.Count; seen++) {
        const from = Seen.Count * slot + seen;
        const goesOn = sets.least[from] !== 0;
        const ends = ((endings >> seen) & 1) !== 0;
        for (let b = 0; (goesOn || ends) && b < width; b++) {
          if (live[b] === 0) continue;
          const set = Seen.Count * (starts[target] + b) + seen;
          if (pairWeights[row + b * targetStride] === 0) {
            if (ends) sets.addOne(set);
          } else if (goesOn) sets.addGrown(set, from, this.high);
        }
      }
    }
  }

  /** A bit for each `Seen` that can result if the run ends at this slot. */
  private endings(sets: LengthSets, slot: number): number {
    const smallest = 2 - this.trellis.slotWeights[slot];
    let endings = 0;
    for (let seen = 0; seen < Seen.Count; seen++) {
      const set = Seen.Count * slot + seen;
      if (sets.least[set] === 0) continue;
      if (sets.least[set] < smallest) endings |= 1 << seen;
      if (!sets.meets(set, Math.max(smallest, this.low), this.high)) continue;
      const witnesses = sets.meets(set, Math.max(smallest, this.from), this.to);
      endings |= 1 << (witnesses ? Seen.Witness : Math.max(seen, Seen.SomeRun));
    }
    return endings;
  }

  private isSupported(slot: number): boolean {
    const { forward, backward } = this;
    const smallest = 2 - this.trellis.slotWeights[slot];
    for (let before = 0; before < Seen.Count; before++) {
      const a = Seen.Count * slot + before;
      for (let after = 0; after < Seen.Count && forward.least[a] !== 0; after++) {
        const b = Seen.Count * slot + after;
        if (backward.least[b] === 0) continue;
        const seen = Math.max(before, after);
        const isAlone = forward.least[a] + backward.least[b] - 1 < smallest;
        if (isAlone && ((this.accepted >> seen) & 1) !== 0) return true;
        const low = seen === Seen.Witness ? this.low : this.from;
        const high = seen === Seen.Witness ? this.high : this.to;
        if (forward.joins(a, backward, b, Math.max(smallest, low), high)) return true;
      }
    }
    return false;
  }

  private prune(layer: number): boolean {
    const { starts, supported } = this.trellis;
    for (let slot = starts[layer]; slot < starts[layer + 1]; slot++) {
      supported[slot - starts[layer]] = this.isSupported(slot) ? 1 : 0;
    }
    return this.trellis.keepSupported(layer);
  }
}

/** Each size is 0 if there is no run, and must start within 0 and the number of layers. */
export function postRunSizes(trellis: Trellis, sizes: { shortest?: Var; longest?: Var }): void {
  const { store } = trellis;
  const runs = new RunSizes(trellis, sizes.shortest, sizes.longest);
  const self = store.propagator(COSTLY, () => runs.propagate());
  trellis.watch(self, false);
  store.watchAll(self, Object.values(sizes), ON_DOMAIN);
}
