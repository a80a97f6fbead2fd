import { END, FAILS, HOLDS, ON_DOMAIN, UNKNOWN } from "../kernel/constants.js";
import type { Propagator, Status, Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";

/** A set of integers, constant or not: a 0/1 variable for each value that it may hold. */
export class SetDomain {
  /** `values` ascend without repeats. Whoever makes `members` keeps their sum at `cardinality`. */
  constructor(
    private readonly store: Store,
    readonly values: Int32Array,
    readonly members: Int32Array,
    readonly cardinality: Var,
  ) {}

  static constant(store: Store, elements: ArrayLike<number>): SetDomain {
    const values = Int32Array.from(elements)
      .sort()
      .filter((value, i, sorted) => i === 0 || value !== sorted[i - 1]);
    const members = new Int32Array(values.length).fill(store.constant(1));
    return new SetDomain(store, values, members, store.constant(values.length));
  }

  watch(p: Propagator, tag = -1): void {
    for (const member of this.members) this.store.watch(p, member, ON_DOMAIN, tag);
    this.store.watch(p, this.cardinality, ON_DOMAIN, tag);
  }

  /** Whether the element at this position of `values` is in the set. */
  statusAt(position: number): Status {
    return this.store.min(this.members[position]) + this.store.max(this.members[position]);
  }

  statusOf(value: number): Status {
    const at = this.firstFrom(value);
    return this.holdsAt(at, value) ? this.statusAt(at) : FAILS;
  }

  /** The 0/1 variable that says whether the set has this value, or 0 if it cannot. */
  memberOf(value: number): Var {
    const at = this.firstFrom(value);
    return this.holdsAt(at, value) ? this.members[at] : 0;
  }

  include(value: number): boolean {
    const at = this.firstFrom(value);
    return this.holdsAt(at, value) && this.store.fix(this.members[at], 1);
  }

  exclude(value: number): boolean {
    const at = this.firstFrom(value);
    return !this.holdsAt(at, value) || this.store.fix(this.members[at], 0);
  }

  /** Whether a value known to lie within `low..high` is in the set. */
  statusOfRange(low: number, high: number): Status {
    if (low === high) return this.statusOf(low);
    const { values } = this;
    let sure = 0;
    let possible = 0;
    for (let at = this.firstFrom(low); at < values.length && values[at] <= high; at++) {
      sure += this.store.min(this.members[at]);
      possible += this.store.max(this.members[at]);
    }
    return possible === 0 ? FAILS : sure > high - low ? HOLDS : UNKNOWN;
  }

  /** Whether `x` is in the set. */
  status(x: Var): Status {
    const { store, values } = this;
    let sure = 0;
    let possible = 0;
    const max = store.max(x);
    for (let at = this.firstFrom(store.min(x)); at < values.length && values[at] <= max; at++) {
      if (!store.has(x, values[at])) continue;
      sure += store.min(this.members[at]);
      possible += store.max(this.members[at]);
    }
    return possible === 0 ? FAILS : sure === store.size(x) ? HOLDS : UNKNOWN;
  }

  enforce(x: Var): boolean {
    const { store, values } = this;
    let from = store.min(x);
    for (let at = this.firstFrom(from); at < values.length && from <= store.max(x); at++) {
      if (store.max(this.members[at]) === 0) continue;
      if (!store.removeRange(x, from, values[at] - 1)) return false;
      from = values[at] + 1;
    }
    return store.removeRange(x, from, END) && (!store.isFixed(x) || this.include(store.min(x)));
  }

  refute(x: Var): boolean {
    const { store, values } = this;
    const max = store.max(x);
    for (let at = this.firstFrom(store.min(x)); at < values.length && values[at] <= max; at++) {
      if (store.min(this.members[at]) === 1 && !store.remove(x, values[at])) return false;
    }
    return !store.isFixed(x) || this.exclude(store.min(x));
  }

  private holdsAt(position: number, value: number): boolean {
    return position < this.values.length && this.values[position] === value;
  }

  private firstFrom(value: number): number {
    let low = 0;
    let high = this.values.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.values[middle] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
