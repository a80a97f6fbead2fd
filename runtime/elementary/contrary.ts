/**
 * Reasons by refutation. To explain a fact, suppose the contrary, and find what then leaves the
 * constraint no solution. One such search explains every kind of change and failure, needs no memory
 * of the run that made it, and is sound whatever that run did.
 */
import { Backoff } from "../kernel/backoff.js";
import { bitRange } from "../kernel/bits.js";
import { COSTLY, END, type Propagator, type Var } from "../kernel/constants.js";
import { AT_LEAST, AT_MOST, DIFFERS, EQUALS } from "../kernel/facts.js";
import type { Reason, Why } from "../kernel/reasons.js";
import type { Store } from "../kernel/store.js";
import { witnesses } from "./witnesses.js";

/** What the store and a `Contrary` both tell. */
export type DomainReader = Pick<
  Store,
  "min" | "max" | "size" | "isFixed" | "has" | "next" | "runEnd" | "bits"
>;

/** The domains if the fact to explain were false. Premises leave out what follows from that. */
export class Contrary implements DomainReader {
  why!: Why;
  /** The variable in doubt, or 0. It is supposed to lie within `low..high`, and not at `hole`. */
  x: Var = 0;
  private low = -END;
  private high = END;
  private hole = END;
  private least = 0;
  private greatest = 0;

  constructor(private readonly store: Store) {}

  suppose(why: Why): this {
    const { store } = this;
    const { variable: x, kind, value } = (this.why = why);
    this.x = x;
    if (x === 0) return this;
    this.low = kind === AT_MOST ? value + 1 : kind === DIFFERS ? value : -END;
    this.high = kind === AT_LEAST ? value - 1 : kind === DIFFERS ? value : END;
    this.hole = kind === EQUALS ? value : END;
    this.least = store.next(x, this.low - 1);
    if (this.least === this.hole) this.least = store.next(x, this.hole);
    this.greatest = store.previous(x, this.high + 1);
    if (this.greatest === this.hole) this.greatest = store.previous(x, this.hole);
    return this;
  }

  min(x: Var): number {
    return x === this.x ? this.least : this.store.min(x);
  }

  max(x: Var): number {
    return x === this.x ? this.greatest : this.store.max(x);
  }

  size(x: Var): number {
    if (x !== this.x) return this.store.size(x);
    let size = 0;
    for (let low = this.least, high; low !== END; low = this.next(x, high)) {
      size += (high = this.runEnd(x, low)) - low + 1;
    }
    return size;
  }

  isFixed(x: Var): boolean {
    return x === this.x ? this.least === this.greatest : this.store.isFixed(x);
  }

  has(x: Var, value: number): boolean {
    return this.store.has(x, value) && !this.rulesOut(x, value);
  }

  /** Whether the supposition alone keeps `x` from this value. */
  rulesOut(x: Var, value: number): boolean {
    return x === this.x && (value < this.low || value > this.high || value === this.hole);
  }

  next(x: Var, value: number): number {
    if (x !== this.x) return this.store.next(x, value);
    if (value >= this.greatest) return END;
    const next = this.store.next(x, Math.max(value, this.least - 1));
    return next === this.hole ? this.store.next(x, next) : next;
  }

  runEnd(x: Var, value: number): number {
    const end = this.store.runEnd(x, value);
    if (x !== this.x) return end;
    return Math.min(end, this.hole > value ? this.hole - 1 : END, this.greatest);
  }

  bits(x: Var, from: number): number {
    const bits = this.store.bits(x, from);
    if (x !== this.x) return bits;
    const first = Math.max(this.least - from, 0);
    const last = Math.min(this.greatest - from, 31);
    const hole = this.hole - from;
    return first > last
      ? 0
      : bits & bitRange(first, last) & ~(hole >= 0 && hole < 32 ? 1 << hole : 0);
  }

  atLeast(x: Var, value: number): void {
    this.outside(x, -END, value - 1);
  }

  atMost(x: Var, value: number): void {
    this.outside(x, value + 1, END);
  }

  equals(x: Var, value: number): void {
    if (x !== this.x) return this.why.equals(x, value);
    this.atLeast(x, value);
    this.atMost(x, value);
  }

  differs(x: Var, value: number): void {
    if (!this.rulesOut(x, value)) this.why.differs(x, value);
  }

  /** Either end may lie beyond the range of variables. */
  outside(x: Var, from: number, to: number): void {
    if (x !== this.x) return this.state(x, from, to);
    const low = Math.max(from, this.low);
    const high = Math.min(to, this.high);
    if (this.hole === END || this.hole < low || this.hole > high) return this.state(x, low, high);
    this.state(x, low, this.hole - 1);
    this.state(x, this.hole + 1, high);
  }

  /** That `x` has no other values than it has. */
  domain(x: Var): void {
    if (x !== this.x) return this.why.domain(x);
    let last = -END - 1;
    for (let low = this.least; low !== END; low = this.next(x, last)) {
      this.outside(x, last + 1, low - 1);
      last = this.runEnd(x, low);
    }
    this.atMost(x, last);
  }

  /** Offers `x = value` or `x ≠ value`, if it is true, to the next `stateOldest`. */
  offer(x: Var, kind: number, value: number): void {
    const isTrue =
      kind === DIFFERS ? !this.has(x, value) : this.isFixed(x) && this.min(x) === value;
    if (!isTrue) return;
    if (x !== this.x || (kind === DIFFERS && !this.rulesOut(x, value))) {
      return witnesses.offer(this.why, x, kind, value);
    }
    if (kind === EQUALS) this.equals(x, value);
    witnesses.grant();
  }

  /** States `count` of the facts offered, or gives false if there are fewer. */
  stateOldest(count: number): boolean {
    return witnesses.state(this.why, count);
  }

  private state(x: Var, low: number, high: number): void {
    if (low > high || low >= END || high <= -END) return;
    if (low <= -END) this.why.atLeast(x, high + 1);
    else if (high >= END) this.why.atMost(x, low - 1);
    else this.why.outside(x, low, high);
  }
}

/** `refute` states what leaves no solution. If it finds nothing, it states nothing and gives false. */
export function reasonByRefuting(
  store: Store,
  refute: (contrary: Contrary, payload: number) => boolean,
): Reason {
  let contrary: Contrary | undefined;
  return store.reason(
    (why, payload) => {
      contrary ??= new Contrary(store);
      if (!refute(contrary.suppose(why), payload)) why.fallback();
    },
    false,
    true,
  );
}

/** A costly filter whose one reason explains all that it does, a plain `false` too. */
export interface Refuting {
  readonly reason: Reason;
  filter(): boolean;
}

export function postRefuting(store: Store, it: Refuting, idempotent = false): Propagator {
  return store.propagator(COSTLY, () => it.filter(), idempotent, it.reason);
}

/** For a costly filter that only adds to other propagators, which a search that learns may often skip. */
export function postRedundant(store: Store, it: Refuting, idempotent = false): Propagator {
  const backoff = new Backoff(store, () => it.filter());
  return store.propagator(COSTLY, () => backoff.run(), idempotent, it.reason);
}
