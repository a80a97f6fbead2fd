/** Bounds on the total weight of a path through a trellis, by forward and backward tables. */
import { END, LINEAR, ON_MAX, ON_MIN, type Var } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import { StaleLayers } from "./stale-layers.js";
import { TrellisCut } from "./trellis-cut.js";
import { FORBIDDEN, type Trellis } from "./trellis.js";

const UNREACHABLE = END - 1;
const GREATEST_TOTAL = 2 ** 27;

/** A variable that can hold every total, or undefined if those are too large for the tables. */
export function totalOf({ store, layers, slotWeights, pairWeights }: Trellis): Var | undefined {
  let heaviest = 0;
  for (const weights of [slotWeights, pairWeights]) {
    for (let i = 0; i < weights.length; i++) {
      if (weights[i] !== FORBIDDEN) heaviest = Math.max(heaviest, Math.abs(weights[i]));
    }
  }
  const reach = 2 * layers * heaviest;
  return reach > GREATEST_TOTAL ? undefined : store.variable(0 - reach, reach);
}

/** A weight as the tables hold it. One that is cut short here makes `totalOf` decline. */
export function tableWeight(weight: number): number {
  return Math.max(-GREATEST_TOTAL, Math.min(weight, GREATEST_TOTAL));
}

/**
 * Keeps `sign * total` at or above the lightest path, weighed with that sign, and removes the
 * values whose lightest path is too heavy. Each layer of a table is kept relative to its least
 * entry, so a change spreads only as far as it alters which values are better than others.
 */
class LightestPath {
  /** The weight up to and including a slot, and that of the rest. */
  private readonly forward: Int32Array;
  private readonly backward: Int32Array;
  /** What was taken off each layer of `forward`; their sum is the lightest path. */
  private readonly offsets: Int32Array;
  private lightest = 0;
  /** No slot outside the stale layers is worse than the lightest path by more than this. */
  private widestRegret = UNREACHABLE;
  private readonly fresh: Int32Array;
  private readonly stale: StaleLayers;

  constructor(
    private readonly trellis: Trellis,
    private readonly total: Var,
    private readonly sign: number,
    private readonly reason: Reason,
  ) {
    this.forward = new Int32Array(trellis.slotWeights.length).fill(UNREACHABLE);
    this.backward = this.forward.slice();
    this.offsets = new Int32Array(trellis.layers);
    this.fresh = new Int32Array(trellis.supported.length);
    this.stale = new StaleLayers(trellis.store, trellis.layers);
  }

  propagate(): boolean {
    const { stale, total, sign } = this;
    const { store, layers, tightSide } = this.trellis;
    if (store.get(tightSide) === -sign) return store.retire();
    const known = this.widestRegret;
    this.widestRegret = UNREACHABLE;
    stale.collect();
    this.sweep();
    const least = sign > 0 ? this.lightest : 0 - this.lightest;
    store.because(this.reason, -1);
    if (!(sign > 0 ? store.setMin(total, least) : store.setMax(total, least))) return false;
    const slack = sign > 0 ? store.max(total) - least : least - store.min(total);
    if (slack === 0 && store.get(tightSide) === 0) store.set(tightSide, sign);
    const all = slack < known;
    let widest = all ? 0 : known;
    const last = all ? layers - 1 : stale.last;
    for (let layer = all ? 0 : stale.first; layer <= last; layer++) {
      if (!all && !stale.has(layer)) continue;
      const regret = this.prune(layer, slack);
      if (regret < 0) return false;
      if (regret > widest) widest = regret;
    }
    this.widestRegret = widest;
    return true;
  }

  /** Brings both tables up to date, and marks the layers that differ as stale. */
  private sweep(): void {
    const { stale } = this;
    const { first, last } = stale;
    for (let i = first, moved = false; i < this.trellis.layers && (moved || i <= last); i++) {
      if (moved || stale.has(i)) moved = this.stepForward(i);
      if (moved) stale.mark(i);
    }
    for (let i = last, moved = false; i >= 0 && (moved || i >= first); i--) {
      if (moved || stale.has(i)) moved = this.stepBackward(i);
      if (moved) stale.mark(i);
    }
  }

  private stepForward(layer: number): boolean {
    const { trellis, forward, fresh, sign } = this;
    const { starts, pairWeights, slotWeights } = trellis;
    const first = starts[layer];
    const width = starts[layer + 1] - first;
    for (let b = 0; b < width; b++) fresh[b] = layer === 0 ? 0 : UNREACHABLE;
    if (layer > 0) {
      let row = trellis.tables[layer - 1];
      for (let a = starts[layer - 1]; a < first; a++, row += width) {
        const before = forward[a];
        if (before === UNREACHABLE) continue;
        for (let b = 0; b < width; b++) {
          const weight = pairWeights[row + b];
          if (weight === FORBIDDEN) continue;
          fresh[b] = Math.min(fresh[b], before + Math.imul(sign, weight));
        }
      }
    }
    for (let b = 0; b < width; b++) {
      if (fresh[b] === UNREACHABLE) continue;
      const own = slotWeights[first + b];
      const usable = own !== FORBIDDEN && trellis.isLive(layer, first + b);
      fresh[b] = usable ? fresh[b] + Math.imul(sign, own) : UNREACHABLE;
    }
    const offset = this.leastFresh(width);
    this.lightest += offset - this.offsets[layer];
    this.offsets[layer] = offset;
    return this.save(forward, first, width, offset);
  }

  private stepBackward(layer: number): boolean {
    const { trellis, backward, fresh, sign } = this;
    const { starts, pairWeights, slotWeights } = trellis;
    const first = starts[layer];
    const next = starts[layer + 1];
    const nextWidth = layer + 1 < trellis.layers ? starts[layer + 2] - next : 0;
    for (let a = first, row = trellis.tables[layer]; a < next; a++, row += nextWidth) {
      let best = UNREACHABLE;
      if (slotWeights[a] !== FORBIDDEN && trellis.isLive(layer, a)) {
        if (nextWidth === 0) best = 0;
        for (let b = 0; b < nextWidth; b++) {
          const weight = pairWeights[row + b];
          const rest = backward[next + b];
          if (weight === FORBIDDEN || rest === UNREACHABLE) continue;
          best = Math.min(best, rest + Math.imul(sign, weight + slotWeights[next + b]));
        }
      }
      fresh[a - first] = best;
    }
    return this.save(backward, first, next - first, this.leastFresh(next - first));
  }

  /** 0 for a layer that cannot be reached; `prune` then fails on it. */
  private leastFresh(width: number): number {
    let least = UNREACHABLE;
    for (let a = 0; a < width; a++) least = Math.min(least, this.fresh[a]);
    return least === UNREACHABLE ? 0 : least;
  }

  /** Copies the fresh layer into a table, and tells whether it differs. */
  private save(table: Int32Array, first: number, width: number, offset: number): boolean {
    const { fresh } = this;
    let differs = false;
    for (let a = 0; a < width; a++) {
      const entry = fresh[a] === UNREACHABLE ? UNREACHABLE : fresh[a] - offset;
      if (table[first + a] !== entry) differs = true;
      table[first + a] = entry;
    }
    return differs;
  }

  /** Gives the greatest regret of the slots that stay, or −1 on failure. */
  private prune(layer: number, slack: number): number {
    const { trellis, forward, backward, fresh } = this;
    const first = trellis.starts[layer];
    const width = trellis.width(layer);
    for (let a = 0; a < width; a++) {
      const reached = forward[first + a] !== UNREACHABLE && backward[first + a] !== UNREACHABLE;
      fresh[a] = reached ? forward[first + a] + backward[first + a] : UNREACHABLE;
    }
    const least = this.leastFresh(width);
    let widest = -1;
    let loses = false;
    for (let a = 0; a < width; a++) {
      const stays = fresh[a] !== UNREACHABLE && fresh[a] - least <= slack;
      trellis.supported[a] = stays ? 1 : 0;
      if (stays) widest = Math.max(widest, fresh[a] - least);
      else loses ||= trellis.isLive(layer, first + a);
    }
    if (widest < 0) trellis.store.fail(this.reason, -1);
    if (!loses || widest < 0) return widest;
    trellis.store.because(this.reason, layer);
    this.stale.expect(layer);
    return trellis.keepSupported(layer) ? widest : -1;
  }
}

function postLightestPath(trellis: Trellis, total: Var, sign: number): void {
  let cut: TrellisCut | undefined;
  const reason = trellis.store.reason((why, layer) =>
    (cut ??= new TrellisCut(trellis, total, sign)).explain(why, layer),
  );
  const path = new LightestPath(trellis, total, sign, reason);
  const self = trellis.store.propagator(LINEAR, () => path.propagate(), false, reason);
  trellis.store.advise((advisor) => advisor.sequence(trellis.columns[0]));
  trellis.watch(self, true);
  trellis.store.watch(self, total, sign > 0 ? ON_MAX : ON_MIN);
}

/** The path that the variables take weighs at most `total`. */
export function postTotalAtMost(trellis: Trellis, total: Var): void {
  postLightestPath(trellis, total, 1);
}

/** The path that the variables take weighs at least `total`. */
export function postTotalAtLeast(trellis: Trellis, total: Var): void {
  postLightestPath(trellis, total, -1);
}
