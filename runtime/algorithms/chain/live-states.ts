import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";

/** For each item of a sequence, the states that lie on some solution. Watches are tagged by layer. */
export abstract class LiveStates {
  /** The layers whose states have changed in this run. */
  protected first = 0;
  protected last = 0;

  constructor(
    protected readonly store: Store,
    protected readonly variables: Int32Array,
    /** Its payload is a layer. */
    protected readonly reason: Reason,
  ) {}

  /** With `open` ends, the first and the last run may be parts of longer ones. */
  start(open: boolean): boolean {
    const last = this.variables.length - 1;
    for (let layer = 0; layer <= last; layer++) this.readDomain(layer);
    if (!open) this.closeEnds(last);
    this.first = 0;
    this.last = last;
    return this.settle();
  }

  propagate(): boolean {
    const { store } = this;
    this.first = this.variables.length;
    this.last = -1;
    for (let layer = store.nextChange(); layer >= 0; layer = store.nextChange()) {
      this.readDomain(layer);
    }
    return this.settle();
  }

  /** Takes states from one word of a layer. */
  protected narrow(layer: number, cell: number, states: number): void {
    const word = this.store.get(cell);
    if ((word & ~states) === 0) return;
    this.store.set(cell, word & states);
    if (layer < this.first) this.first = layer;
    if (layer > this.last) this.last = layer;
  }

  /** Keeps the states that the item's values allow. */
  protected abstract readDomain(layer: number): void;

  /** Makes a run start in the first layer and end in the last. */
  protected abstract closeEnds(last: number): void;

  /** Carries the changes forward and backward, and removes the values that have no state left. */
  protected abstract settle(): boolean;
}
