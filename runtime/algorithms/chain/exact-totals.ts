/** Every total that a short path or circuit can have, as the bits of one word for each slot. */
import { COSTLY, END, ON_DOMAIN, type Cell, type Var } from "../../kernel/constants.js";
import { FORBIDDEN, type Trellis } from "./trellis.js";

const MOST_LAYERS = 256;
/** The live pairs of slots that one run may visit. */
const MOST_WORK = 2 ** 15;

class ExactTotals {
  /** The live slots of layer `i` are listed from `liveStarts[i]` up to `liveStarts[i + 1]`. */
  private readonly live: Int32Array;
  private readonly liveStarts: Int32Array;
  /** The lightest step into each layer, which bit 0 stands for. */
  private readonly floors: Int32Array;
  /** By position in `live`: the totals that reach a slot, and those that lead on to a solution. */
  private readonly reached: Int32Array;
  private readonly wanted: Int32Array;
  private readonly used: Uint8Array;
  /** How many fixed layers at the start are passed over, and what they add to each total. */
  private readonly skipped: Cell;
  private readonly skippedWeight: Cell;
  private first = 0;

  constructor(
    private readonly trellis: Trellis,
    private readonly total: Var,
    private readonly circular: boolean,
  ) {
    const slots = trellis.slotWeights.length;
    this.live = new Int32Array(slots);
    this.reached = new Int32Array(slots);
    this.wanted = new Int32Array(slots);
    this.used = new Uint8Array(slots);
    this.liveStarts = new Int32Array(trellis.layers + 1);
    this.floors = new Int32Array(trellis.layers);
    this.skipped = trellis.store.allocate(1);
    this.skippedWeight = trellis.store.allocate(1);
  }

  propagate(): boolean {
    const { trellis, live, liveStarts, used } = this;
    const { store, layers, supported } = trellis;
    // Bounds on the total, which have short reasons, serve a search that learns better.
    if (store.learning) return true;
    if (!this.circular && store.get(trellis.tightSide) !== 0) return store.retire();
    if (!this.survey()) return true;
    const { first } = this;
    let base = store.get(this.skippedWeight);
    for (let layer = first; layer < layers; layer++) base += this.floors[layer];
    const allowed = store.bits(this.total, base);
    used.fill(0, 0, liveStarts[layers]);
    const origins = this.circular && first === 0 ? liveStarts[1] : 0;
    let totals = origins > 0 ? 0 : this.trace(-1, allowed);
    for (let at = 0; at < origins; at++) totals |= this.trace(at, allowed);
    if (!store.keepBits(this.total, base, totals)) return false;
    for (let layer = first; layer < layers; layer++) {
      supported.fill(0, 0, trellis.width(layer));
      for (let at = liveStarts[layer]; at < liveStarts[layer + 1]; at++) {
        supported[live[at] - trellis.starts[layer]] = used[at];
      }
      if (!trellis.keepSupported(layer)) return false;
    }
    return true;
  }

  /** Lists the live slots and the floors. False if they are too many, or the totals too wide. */
  private survey(): boolean {
    const { trellis, liveStarts } = this;
    this.first = trellis.store.get(this.skipped);
    liveStarts[this.first] = 0;
    let work = 0;
    let span = 0;
    for (let layer = this.first, before = 1; layer < trellis.layers; layer++) {
      const count = this.listLive(layer);
      if (layer === this.first + 1 && before === 1 && count === 1) this.skipTo(layer);
      work += before * count * (this.circular && this.first === 0 ? liveStarts[1] : 1);
      if (work > MOST_WORK) return false;
      span += this.findFloor(layer);
      if (span >= 32) return false;
      before = count;
    }
    return true;
  }

  private listLive(layer: number): number {
    const { trellis, live, liveStarts } = this;
    let end = liveStarts[layer];
    for (let slot = trellis.starts[layer]; slot < trellis.starts[layer + 1]; slot++) {
      if (trellis.slotWeights[slot] !== FORBIDDEN && trellis.isLive(layer, slot))
        live[end++] = slot;
    }
    liveStarts[layer + 1] = end;
    return end - liveStarts[layer];
  }

  /** Starts at this layer from now on, if it and the first are fixed and may be joined. */
  private skipTo(layer: number): void {
    const { trellis, live, liveStarts } = this;
    const { store, slotWeights } = trellis;
    const weight = this.step(layer, 0, 1);
    if (weight === FORBIDDEN || !trellis.isFixed(layer - 1)) return;
    store.add(this.skippedWeight, slotWeights[live[0]] + weight - slotWeights[live[1]]);
    store.set(this.skipped, (this.first = layer));
    live[0] = live[1];
    liveStarts[layer] = 0;
    liveStarts[layer + 1] = 1;
  }

  /** Gives how far the steps into the layer differ. */
  private findFloor(layer: number): number {
    const { liveStarts } = this;
    let least = END;
    let most = -END;
    for (let to = liveStarts[layer]; to < liveStarts[layer + 1]; to++) {
      for (let from = this.firstSource(layer); from < liveStarts[layer]; from++) {
        const weight = this.step(layer, from, to);
        if (weight === FORBIDDEN) continue;
        least = Math.min(least, weight);
        most = Math.max(most, weight);
      }
    }
    this.floors[layer] = least > most ? 0 : least;
    return least > most ? 0 : most - least;
  }

  /** The first layer is entered from the one position −1. */
  private firstSource(layer: number): number {
    return layer === this.first ? -1 : this.liveStarts[layer - 1];
  }

  private step(layer: number, from: number, to: number): number {
    const { trellis, live } = this;
    const { starts } = trellis;
    const own = trellis.slotWeights[live[to]];
    if (layer === this.first) return own;
    const row = trellis.tables[layer - 1] + (live[from] - starts[layer - 1]) * trellis.width(layer);
    const weight = trellis.pairWeights[row + live[to] - starts[layer]];
    return weight === FORBIDDEN ? FORBIDDEN : weight + own;
  }

  /**
   * Marks the slots on paths with an allowed total, and gives those totals. Unless `origin` is −1,
   * a path starts and ends with that live value of the first item.
   */
  private trace(origin: number, allowed: number): number {
    const { liveStarts, floors, reached, wanted, used, first } = this;
    const last = this.trellis.layers - 1;
    for (let layer = first; layer <= last; layer++) {
      for (let to = liveStarts[layer]; to < liveStarts[layer + 1]; to++) {
        reached[to] = wanted[to] = 0;
        const isEnd = layer === 0 || layer === last;
        if (origin >= 0 && isEnd && to !== liveStarts[layer] + origin) continue;
        for (let from = this.firstSource(layer); from < liveStarts[layer]; from++) {
          const weight = this.step(layer, from, to);
          if (weight === FORBIDDEN) continue;
          reached[to] |= (layer === first ? 1 : reached[from]) << (weight - floors[layer]);
        }
      }
    }
    let totals = 0;
    for (let layer = last; layer >= first; layer--) {
      for (let to = liveStarts[layer]; to < liveStarts[layer + 1]; to++) {
        const useful = reached[to] & (layer === last ? allowed : wanted[to]);
        if (useful === 0) continue;
        used[to] = 1;
        if (layer === last) totals |= useful;
        for (
          let from = this.firstSource(layer);
          layer > first && from < liveStarts[layer];
          from++
        ) {
          const weight = this.step(layer, from, to);
          if (weight !== FORBIDDEN) wanted[from] |= useful >>> (weight - floors[layer]);
        }
      }
    }
    return totals;
  }
}

/**
 * Adds domain consistency for "the path weighs exactly `total`" while the trellis is small and its
 * totals span at most 32 values. If `circular`, the last layer is the first again.
 */
export function postExactTotals(trellis: Trellis, total: Var, circular: boolean): void {
  if (trellis.layers === 0 || trellis.layers > MOST_LAYERS) return;
  const totals = new ExactTotals(trellis, total, circular);
  const self = trellis.store.propagator(COSTLY, () => totals.propagate(), true);
  trellis.watch(self, false);
  trellis.store.watch(self, total, ON_DOMAIN);
}
