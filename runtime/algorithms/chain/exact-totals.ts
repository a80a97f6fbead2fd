/** Every total that a short path or circuit can have, as the bits of one word for each slot. */
import { COSTLY, END, ON_DOMAIN, type Var } from "../../kernel/constants.js";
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
  }

  propagate(): boolean {
    if (!this.listLive() || !this.findFloors()) return true;
    const { trellis, live, liveStarts, used } = this;
    const { store, layers, supported } = trellis;
    let base = 0;
    for (let layer = 0; layer < layers; layer++) base += this.floors[layer];
    const allowed = store.bits(this.total, base);
    used.fill(0, 0, liveStarts[layers]);
    let totals = this.circular ? 0 : this.trace(-1, allowed);
    for (let at = 0; this.circular && at < liveStarts[1]; at++) totals |= this.trace(at, allowed);
    if (!store.keepBits(this.total, base, totals)) return false;
    for (let layer = 0; layer < layers; layer++) {
      supported.fill(0, 0, trellis.width(layer));
      for (let at = liveStarts[layer]; at < liveStarts[layer + 1]; at++) {
        supported[live[at] - trellis.starts[layer]] = used[at];
      }
      if (!trellis.keepSupported(layer)) return false;
    }
    return true;
  }

  /** False if there are too many. */
  private listLive(): boolean {
    const { trellis, live, liveStarts } = this;
    let count = 0;
    let work = 0;
    for (let layer = 0, before = 1; layer < trellis.layers; layer++) {
      for (let slot = trellis.starts[layer]; slot < trellis.starts[layer + 1]; slot++) {
        if (trellis.slotWeights[slot] !== FORBIDDEN && trellis.isLive(layer, slot)) {
          live[count++] = slot;
        }
      }
      liveStarts[layer + 1] = count;
      work += before * (count - liveStarts[layer]) * (this.circular ? liveStarts[1] : 1);
      before = count - liveStarts[layer];
      if (work > MOST_WORK) return false;
    }
    return true;
  }

  /** False if the totals span more than a word. */
  private findFloors(): boolean {
    const { liveStarts } = this;
    let span = 0;
    for (let layer = 0; layer < this.trellis.layers && span < 32; layer++) {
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
      span += Math.max(most - least, 0);
    }
    return span < 32;
  }

  /** The first layer is entered from the one position −1. */
  private firstSource(layer: number): number {
    return layer === 0 ? -1 : this.liveStarts[layer - 1];
  }

  private step(layer: number, from: number, to: number): number {
    const { trellis, live } = this;
    const { starts } = trellis;
    const own = trellis.slotWeights[live[to]];
    if (layer === 0) return own;
    const row = trellis.tables[layer - 1] + (live[from] - starts[layer - 1]) * trellis.width(layer);
    const weight = trellis.pairWeights[row + live[to] - starts[layer]];
    return weight === FORBIDDEN ? FORBIDDEN : weight + own;
  }

  /**
   * Marks the slots on paths with an allowed total, and gives those totals. Unless `origin` is −1,
   * a path starts and ends with that live value of the first item.
   */
  private trace(origin: number, allowed: number): number {
    const { liveStarts, floors, reached, wanted, used } = this;
    const last = this.trellis.layers - 1;
    for (let layer = 0; layer <= last; layer++) {
      for (let to = liveStarts[layer]; to < liveStarts[layer + 1]; to++) {
        reached[to] = wanted[to] = 0;
        const isEnd = layer === 0 || layer === last;
        if (origin >= 0 && isEnd && to !== liveStarts[layer] + origin) continue;
        for (let from = this.firstSource(layer); from < liveStarts[layer]; from++) {
          const weight = this.step(layer, from, to);
          if (weight === FORBIDDEN) continue;
          reached[to] |= (layer === 0 ? 1 : reached[from]) << (weight - floors[layer]);
        }
      }
    }
    let totals = 0;
    for (let layer = last; layer >= 0; layer--) {
      for (let to = liveStarts[layer]; to < liveStarts[layer + 1]; to++) {
        const useful = reached[to] & (layer === last ? allowed : wanted[to]);
        if (useful === 0) continue;
        used[to] = 1;
        if (layer === last) totals |= useful;
        for (let from = this.firstSource(layer); layer > 0 && from < liveStarts[layer]; from++) {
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
