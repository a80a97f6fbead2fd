import type { Cell } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { grown } from "../../kernel/trail.js";

/**
 * Tells a propagator whose tables are not trailed which layers have changed since it last ran,
 * by pruning or by backtracking. Its watches are tagged with their layer.
 */
export class StaleLayers {
  first = 0;
  last = 0;
  private readonly stamps: Int32Array;
  private stamp = 0;
  /** The layers that changed on the way here. Those above the trailed height were undone. */
  private history: Int32Array;
  private height: number;
  private readonly trailedHeight: Cell;

  constructor(
    private readonly store: Store,
    private readonly layers: number,
  ) {
    this.stamps = new Int32Array(layers);
    this.history = this.stamps.map((_, layer) => layer);
    this.height = layers;
    this.trailedHeight = store.allocate(1);
  }

  collect(): void {
    const { store } = this;
    this.stamp = (this.stamp + 1) | 0;
    this.first = this.layers;
    this.last = -1;
    const height = store.get(this.trailedHeight);
    while (this.height > height) this.mark(this.history[--this.height]);
    for (let layer = store.nextChange(); layer >= 0; layer = store.nextChange()) {
      this.mark(layer);
      this.expect(layer);
    }
    if (this.height !== height) store.set(this.trailedHeight, this.height);
  }

  has(layer: number): boolean {
    return this.stamps[layer] === this.stamp;
  }

  /** Adds a layer to those of this run. */
  mark(layer: number): void {
    this.stamps[layer] = this.stamp;
    if (layer < this.first) this.first = layer;
    if (layer > this.last) this.last = layer;
  }

  /** Makes a layer stale in the next run, whether or not a failure comes between. */
  expect(layer: number): void {
    if (this.height === this.history.length) this.history = grown(this.history, 0);
    this.history[this.height++] = layer;
  }
}
