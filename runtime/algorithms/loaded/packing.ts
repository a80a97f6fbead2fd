/**
 * Items of constant weights, none negative, in bins that each have a capacity (after Shaw).
 *
 * An item leaves a bin that it does not fit. The space that the bins can use, less the weight still
 * to place, is the slack: no bin may leave more than that unused, which forces items in and, with
 * subset sums, out. A run costs O(bins × open items).
 */
import { reasonByRefuting } from "../../elementary/contrary.js";
import { Backoff } from "../../kernel/backoff.js";
import { lowestBit } from "../../kernel/bits.js";
import { END, LINEAR, ON_DOMAIN, ON_MAX, type Cell, type Var } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { mayFit } from "./bin-bounds.js";
import { adviseBins, binsOf } from "./bins.js";
import { Fillings, MOST_CANDIDATES } from "./fillings.js";
import { PackingReasons } from "./packing-reasons.js";

/** Bins are handled in blocks of 32 consecutive values. */
const MOST_BLOCKS = 512;
/** The keys of a bin's candidates, ended by `NO_KEY`. A longer row is written over and not read. */
const ROW = MOST_CANDIDATES + 1;
const NO_KEY = 0;
/** The payload of a reason that rests on the slack. Any other is the slot of one bin. */
const ALL_BINS = -1;

/** The first value of each block, or undefined if the domains need too many. */
function blocksFor(store: Store, keys: Int32Array): Int32Array | undefined {
  const blocks: number[] = [];
  for (let after = -END; blocks.length <= MOST_BLOCKS; after = blocks[blocks.length - 1] + 31) {
    let first = END;
    for (const key of keys) first = Math.min(first, store.next(key, after));
    if (first === END) return Int32Array.from(blocks);
    blocks.push(first);
  }
  return undefined;
}

class Packing {
  /** The last run stopped short of its fixpoint. */
  unfinished = false;
  private readonly loads: Cell;
  /** The items not yet in `loads`, heaviest first: a head, then a link for each item. */
  private readonly links: Cell;
  private readonly fillings?: Fillings;

  // The open items of this run, each with its bins in the block in hand.
  private openCount = 0;
  private readonly openKeys: Int32Array;
  private readonly openWeights: Int32Array;
  private readonly masks: Int32Array;
  private union = 0;
  private readonly candidates: Int32Array;

  // The bins that an open item may enter: the most that can still go in, and the weight on offer.
  private binCount = 0;
  private readonly slots: Int32Array;
  private readonly usable: Int32Array;
  private readonly offered: Float64Array;
  /** The keys of the candidates of each bin whose fillings are listed, and its place in that list. */
  private readonly candidateKeys: Int32Array;
  private readonly listed: Int32Array;

  constructor(
    private readonly store: Store,
    private readonly keys: Int32Array,
    private readonly weights: Int32Array,
    private readonly blocks: Int32Array,
    /** For each value of each block. */
    private readonly capacities: Int32Array,
    private readonly margin: number,
    private readonly reason: Reason,
    full: boolean,
  ) {
    const bins = 32 * blocks.length;
    this.loads = store.allocate(bins);
    this.links = store.allocate(keys.length + 1) + 1;
    for (let i = -1; i < keys.length; i++) store.set(this.links + i, i + 1);
    this.fillings = full ? new Fillings(bins, keys.length) : undefined;
    this.openKeys = new Int32Array(keys.length);
    this.openWeights = new Int32Array(keys.length);
    this.masks = new Int32Array(keys.length);
    this.candidates = new Int32Array(keys.length);
    this.slots = new Int32Array(bins);
    this.usable = new Int32Array(bins);
    this.offered = new Float64Array(bins);
    this.candidateKeys = new Int32Array(bins * ROW + keys.length);
    this.listed = new Int32Array(bins);
  }

  /** Without `usesSlack`, it only keeps each bin within its capacity. */
  run(usesSlack: boolean): boolean {
    const { store, openWeights, usable, fillings } = this;
    this.unfinished = false;
    if (!this.placeFixedItems()) return false;
    if (this.openCount === 0) return store.retire();
    this.binCount = 0;
    fillings?.clear();
    for (let block = 0; block < this.blocks.length; block++) {
      if (!this.leaveFullBins(block)) return false;
      if (usesSlack && !this.unfinished) this.survey(block);
    }
    if (this.unfinished || !usesSlack) return true;
    let slack = 0;
    for (let bin = 0; bin < this.binCount; bin++) slack += usable[bin];
    for (let i = 0; i < this.openCount; i++) slack -= openWeights[i];
    store.because(this.reason, ALL_BINS);
    if (slack < 0) return false;
    for (let bin = 0; bin < this.binCount; bin++) {
      if (usable[bin] > slack && !this.fill(bin, usable[bin] - slack)) return false;
    }
    if (this.unfinished || !fillings || fillings.count === this.binCount) return true;
    return mayFit(openWeights, this.openCount, usable, this.binCount);
  }

  private placeFixedItems(): boolean {
    const { store, keys, weights, links } = this;
    let count = 0;
    for (let before = -1, i = store.get(links - 1); i < keys.length; i = store.get(links + i)) {
      if (store.isFixed(keys[i])) {
        const slot = this.slotOf(store.min(keys[i]));
        store.add(this.loads + slot, weights[i]);
        store.because(this.reason, slot);
        if (!this.carry(slot, 0)) return false;
        store.set(links + before, store.get(links + i));
      } else {
        this.openKeys[count] = keys[i];
        this.openWeights[count++] = weights[i];
        before = i;
      }
    }
    this.openCount = count;
    return true;
  }

  private slotOf(value: number): number {
    const { blocks } = this;
    let low = 0;
    for (let high = blocks.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (blocks[middle] <= value) low = middle;
      else high = middle - 1;
    }
    return 32 * low + value - blocks[low];
  }

  private keyOf(bin: number): number {
    return this.blocks[this.slots[bin] >> 5] + (this.slots[bin] & 31);
  }

  private freeIn(slot: number): number {
    const { store } = this;
    return store.max(this.capacities[slot]) + this.margin - store.get(this.loads + slot);
  }

  /** The capacity of a bin that is not empty must allow its load and `more`. */
  private carry(slot: number, more: number): boolean {
    const { store } = this;
    return store.setMin(this.capacities[slot], store.get(this.loads + slot) + more - this.margin);
  }

  /** Reads the masks, less the bins that each item does not fit. */
  private leaveFullBins(block: number): boolean {
    const { store, openKeys, openWeights, openCount, masks } = this;
    const first = this.blocks[block];
    let union = 0;
    for (let i = 0; i < openCount; i++) union |= masks[i] = store.bits(openKeys[i], first);
    for (this.union = union; union !== 0; union &= union - 1) {
      const bit = lowestBit(union);
      const free = this.freeIn(32 * block + bit);
      store.because(this.reason, 32 * block + bit);
      for (let i = 0; i < openCount && openWeights[i] > free; i++) {
        if (((masks[i] >> bit) & 1) === 0) continue;
        masks[i] ^= 1 << bit;
        if (!this.leave(openKeys[i], first + bit)) return false;
      }
    }
    return true;
  }

  private survey(block: number): void {
    const { masks, openKeys, openWeights, openCount, candidates, candidateKeys, fillings } = this;
    for (let rest = this.union; rest !== 0; rest &= rest - 1) {
      const bit = lowestBit(rest);
      const bin = this.binCount;
      let count = 0;
      let offered = 0;
      for (let i = 0; i < openCount; i++) {
        if (((masks[i] >> bit) & 1) === 0) continue;
        candidateKeys[bin * ROW + count] = openKeys[i];
        offered += candidates[count++] = openWeights[i];
      }
      if (count === 0) continue;
      candidateKeys[bin * ROW + count] = NO_KEY;
      const free = this.freeIn(32 * block + bit);
      const best = fillings ? fillings.add(candidates, count, free) : -1;
      this.listed[bin] = fillings && best >= 0 ? fillings.count - 1 : -1;
      this.usable[bin] = best >= 0 ? best : Math.min(free, offered);
      this.offered[bin] = offered;
      this.slots[bin] = 32 * block + bit;
      this.binCount++;
    }
  }

  /** The bin must take at least `needed` more. */
  private fill(bin: number, needed: number): boolean {
    const { candidateKeys, fillings } = this;
    if (!this.carry(this.slots[bin], needed)) return false;
    if (!fillings || this.listed[bin] < 0) return this.takeHeavy(bin, this.offered[bin] - needed);
    fillings.select(this.listed[bin], needed);
    const value = this.keyOf(bin);
    for (let i = 0, key; (key = candidateKeys[bin * ROW + i]) !== NO_KEY; i++) {
      if (((fillings.some >> i) & 1) === 0 && !this.leave(key, value)) return false;
      if (((fillings.all >> i) & 1) !== 0 && !this.enter(key, value)) return false;
    }
    return true;
  }

  /** The bin can do without no more than `spare` of the weight on offer. */
  private takeHeavy(bin: number, spare: number): boolean {
    const { store, openKeys, openWeights } = this;
    const value = this.keyOf(bin);
    for (let i = 0; i < this.openCount && openWeights[i] > spare; i++) {
      if (store.has(openKeys[i], value) && !this.enter(openKeys[i], value)) return false;
    }
    return true;
  }

  private leave(key: Var, value: number): boolean {
    if (!this.store.remove(key, value)) return false;
    if (this.store.isFixed(key)) this.unfinished = true;
    return true;
  }

  private enter(key: Var, value: number): boolean {
    this.unfinished = true;
    return this.store.fix(key, value);
  }
}

/** Gives false, and posts nothing, if the keys have too many values for a load each. */
export function postPacking(
  store: Store,
  keys: ArrayLike<Var>,
  weights: ArrayLike<number>,
  capacityOf: (key: number) => Var,
  margin: number,
  full: boolean,
): boolean {
  const order = Int32Array.from(keys, (_, i) => i).sort((a, b) => weights[b] - weights[a]);
  const sortedKeys = order.map((i) => keys[i]);
  const blocks = blocksFor(store, sortedKeys);
  if (!blocks) return false;
  const sortedWeights = order.map((i) => weights[i]);
  const values = new Int32Array(32 * blocks.length).map(
    (_, slot) => blocks[slot >> 5] + (slot & 31),
  );
  const capacities = values.map((value) => capacityOf(value));
  const bins = binsOf(store, sortedKeys, sortedWeights, values, capacities, margin);
  let reasons: PackingReasons | undefined;
  const reason = reasonByRefuting(store, (contrary, slot) => {
    reasons ??= new PackingReasons(bins);
    return slot === ALL_BINS
      ? reasons.refuteAll(contrary)
      : reasons.refuteBin(contrary, values[slot], capacities[slot]);
  });
  adviseBins(store, bins);
  const packing = new Packing(
    store,
    sortedKeys,
    sortedWeights,
    blocks,
    capacities,
    margin,
    reason,
    full,
  );
  const slack = new Backoff(store, () => packing.run(true));
  const run = (): boolean => {
    if (!packing.run(!store.learning)) return false;
    if (store.learning && !packing.unfinished && !slack.run()) return false;
    if (packing.unfinished) store.schedule(p);
    return true;
  };
  const p = store.propagator(LINEAR, run, true, reason);
  store.watchAll(p, sortedKeys, ON_DOMAIN);
  store.watchAll(p, [...new Set(capacities)], ON_MAX);
  return true;
}
