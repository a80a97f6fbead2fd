import type { Relation } from "../../elementary/relation.js";
import type { Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";

/** Heights whose sum is at most a capacity plus `margin`, both taken with `sign`. */
export class Resource {
  constructor(
    private readonly store: Store,
    readonly heights: Int32Array,
    readonly capacity: Var,
    readonly sign: 1 | -1,
    readonly margin: number,
  ) {}

  lowest(i: number): number {
    return this.sign > 0 ? this.store.min(this.heights[i]) : 0 - this.store.max(this.heights[i]);
  }

  limit(): number {
    const { store, capacity, margin } = this;
    return this.sign > 0 ? margin + store.max(capacity) : margin - store.min(capacity);
  }

  onlyConsumes(): boolean {
    for (let i = 0; i < this.heights.length; i++) if (this.lowest(i) < 0) return false;
    return true;
  }

  /** Whether the capacity surely allows this load. */
  carries(load: number): boolean {
    const { store, capacity, margin } = this;
    return load <= (this.sign > 0 ? margin + store.min(capacity) : margin - store.max(capacity));
  }

  /** Whether the height is surely at most this. */
  fits(i: number, most: number): boolean {
    return (
      (this.sign > 0 ? this.store.max(this.heights[i]) : -this.store.min(this.heights[i])) <= most
    );
  }

  /** The capacity must allow this load. */
  carry(load: number): boolean {
    const { store, capacity, margin } = this;
    return this.sign > 0
      ? store.setMin(capacity, load - margin)
      : store.setMax(capacity, margin - load);
  }

  capHeight(i: number, most: number): boolean {
    const height = this.heights[i];
    return this.sign > 0 ? this.store.setMax(height, most) : this.store.setMin(height, 0 - most);
  }
}

/** The one or two upper limits that say `sum of heights RELATION capacity`; `!=` has none. */
export function resourcesFor(
  store: Store,
  heights: ArrayLike<Var>,
  { min, max }: Relation,
  capacity: Var,
): Resource[] {
  const column = Int32Array.from(heights);
  const resources = max < Infinity ? [new Resource(store, column, capacity, 1, max)] : [];
  if (min > -Infinity) resources.push(new Resource(store, column, capacity, -1, 0 - min));
  return resources;
}
