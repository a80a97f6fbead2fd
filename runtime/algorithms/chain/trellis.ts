/** A sequence of items laid out for dynamic programming: a layer per item, a slot per value. */
import { MOST_PAIRS_TRIED } from "../../elementary/compare.js";
import { COSTLY, END, ON_DOMAIN } from "../../kernel/constants.js";
import type { Cell, Propagator, Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";

/** The weight of a slot, or of a pair of slots, that no solution may use. */
export const FORBIDDEN = -END;

/** A trellis is built during a search only if it is this small, since that may happen often. */
const MOST_LATE_PAIRS = 2 ** 14;

/** The variables of each item, by attribute. */
type Columns = readonly Int32Array[];

function slotCount(store: Store, columns: Columns, layer: number): number {
  let count = 1;
  for (let c = 0; c < columns.length; c++) count *= store.size(columns[c][layer]);
  return count;
}

/** Whether neighbouring items have at most this many pairs of values in all. */
export function fitsTrellis(store: Store, columns: Columns, mostPairs: number): boolean {
  let total = 0;
  for (let layer = 0, before = 1; layer < columns[0].length; layer++) {
    const count = slotCount(store, columns, layer);
    total += before * count;
    if (before * count > MOST_PAIRS_TRIED || total > mostPairs) return false;
    before = count;
  }
  return true;
}

/**
 * Runs `post` as soon as the trellis is small and the `shared` variables are fixed, and again
 * later if it declines by giving undefined.
 */
export function postOnceSmall(
  store: Store,
  columns: Columns,
  shared: readonly Var[],
  post: () => boolean | undefined,
): boolean {
  if (columns[0].length > MOST_LATE_PAIRS) return true;
  const self = store.propagator(COSTLY, () => {
    for (let i = 0; i < shared.length; i++) if (!store.isFixed(shared[i])) return true;
    const posted = fitsTrellis(store, columns, MOST_LATE_PAIRS) ? post() : undefined;
    return posted === undefined || (posted && store.retire());
  });
  for (const column of [...columns, shared]) store.watchAll(self, column, ON_DOMAIN);
  return true;
}

/** The column with its first entry repeated at the end, which unrolls a circuit. */
export function closeRing(column: Int32Array): Int32Array {
  const ring = new Int32Array(column.length + 1);
  ring.set(column);
  ring[column.length] = column[0];
  return ring;
}

/**
 * A slot is a value of an item's variable, or a tuple if it has several. Link `i` joins layer `i`
 * to the next. Generated code fills in the weights, which never change.
 */
export class Trellis {
  readonly layers: number;
  /** The slots of layer `i` are those from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  /** For each column, its value in each slot. */
  readonly values: Int32Array[];
  readonly slotWeights: Int32Array;
  /** For each of `distinctLinks` in turn, a row for each slot of its first layer. */
  readonly pairWeights: Int32Array;
  readonly distinctLinks: number[] = [];
  /** Where the rows of each link start in `pairWeights`. */
  readonly tables: Int32Array;
  /** What `keepSupported` reads: a flag for each slot of one layer. */
  readonly supported: Uint8Array;
  /**
   * 1 once the total is fixed to the lightest path, −1 once to the heaviest. The rule for that
   * side then says all there is to say.
   */
  readonly tightSide: Cell;

  /** If `uniform`, the weights depend on the values alone, so that like links share a table. */
  constructor(
    readonly store: Store,
    readonly columns: Columns,
    uniform: boolean,
  ) {
    const layers = (this.layers = columns[0].length);
    const starts = (this.starts = new Int32Array(layers + 1));
    let widest = 0;
    for (let i = 0; i < layers; i++) {
      starts[i + 1] = starts[i] + slotCount(store, columns, i);
      widest = Math.max(widest, this.width(i));
    }
    this.tightSide = store.allocate(1);
    this.supported = new Uint8Array(widest);
    this.slotWeights = new Int32Array(starts[layers]);
    this.values = columns.map(() => new Int32Array(starts[layers]));
    for (let i = 0; i < layers; i++) this.listValues(i);
    this.tables = new Int32Array(layers);
    let pairs = 0;
    for (let i = 0, alike = 0; i + 1 < layers; i++) {
      alike = uniform && this.isLikeNext(i) ? alike + 1 : 0;
      this.tables[i] = alike > 1 ? this.tables[i - 1] : pairs;
      if (alike > 1) continue;
      this.distinctLinks.push(i);
      pairs += this.width(i) * this.width(i + 1);
    }
    this.pairWeights = new Int32Array(pairs);
  }

  width(layer: number): number {
    return this.starts[layer + 1] - this.starts[layer];
  }

  isFixed(layer: number): boolean {
    return slotCount(this.store, this.columns, layer) === 1;
  }

  isLive(layer: number, slot: number): boolean {
    const { store, columns, values } = this;
    for (let c = 0; c < columns.length; c++) {
      if (!store.has(columns[c][layer], values[c][slot])) return false;
    }
    return true;
  }

  /** Removes the values that occur in no supported slot of the layer. */
  keepSupported(layer: number): boolean {
    const { store, columns } = this;
    const first = this.starts[layer];
    const width = this.width(layer);
    // Tuples are listed like numbers: each value of a column fills `stride` slots in every `period`.
    for (let c = 0, stride = 1; c < columns.length; c++) {
      const values = this.values[c];
      let period = c === columns.length - 1 ? width : stride;
      while (period < width && values[first + period] > values[first + period - 1])
        period += stride;
      for (let a = 0; a < period; a += stride) {
        if (this.isAnySupported(a, stride, period, width)) continue;
        if (!store.remove(columns[c][layer], values[first + a])) return false;
      }
      stride = period;
    }
    return true;
  }

  /** Watches every variable; if `tagged`, with its layer as the tag. */
  watch(p: Propagator, tagged: boolean): void {
    for (const column of this.columns) {
      if (tagged) this.store.watchEach(p, column, ON_DOMAIN);
      else this.store.watchAll(p, column, ON_DOMAIN);
    }
  }

  private isAnySupported(from: number, stride: number, period: number, width: number): boolean {
    for (let start = from; start < width; start += period) {
      for (let a = start; a < start + stride; a++) if (this.supported[a] !== 0) return true;
    }
    return false;
  }

  private listValues(layer: number): void {
    const { store, columns, starts } = this;
    for (let c = 0, repeats = 1; c < columns.length; c++) {
      const x = columns[c][layer];
      const values = this.values[c];
      for (let slot = starts[layer]; slot < starts[layer + 1];) {
        for (let value = store.min(x); value !== END; value = store.next(x, value)) {
          for (let k = 0; k < repeats; k++) values[slot++] = value;
        }
      }
      repeats *= store.size(x);
    }
  }

  private isLikeNext(layer: number): boolean {
    const width = this.width(layer);
    if (width !== this.width(layer + 1)) return false;
    for (const values of this.values) {
      for (let slot = this.starts[layer]; slot < this.starts[layer + 1]; slot++) {
        if (values[slot] !== values[slot + width]) return false;
      }
    }
    return true;
  }
}
