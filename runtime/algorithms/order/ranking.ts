/**
 * Bounds on the distinct key of a given rank, from 0, among keys known as intervals, some of which
 * may be absent. Exact once all are fixed. A round is `set` for each key, then `measure`, in
 * O(n × rank).
 */
import { FAILS, HOLDS, type Status } from "../../kernel/constants.js";

export class Ranking {
  /** The key of the rank is at least this, which is infinite if no key can have the rank. */
  min = 0;
  /** It is at most this, which is finite only if there surely is such a key. */
  max = 0;
  private readonly low: Float64Array;
  private readonly high: Float64Array;
  private readonly presence: Uint8Array;
  private readonly used: Uint8Array;
  /** The distinct fixed keys that `fillRanksBelow` found, ascending, then the key that it was given. */
  private readonly taken: Float64Array;

  /** With fewer than `needed` distinct keys, which is more than `rank`, no key has the rank. */
  constructor(
    count: number,
    private readonly rank: number,
    private readonly needed: number,
  ) {
    this.low = new Float64Array(count);
    this.high = new Float64Array(count);
    this.presence = new Uint8Array(count);
    this.used = new Uint8Array(count);
    this.taken = new Float64Array(count + 1);
  }

  set(i: number, presence: Status, low: number, high: number): void {
    this.presence[i] = presence;
    this.low[i] = low;
    this.high[i] = high;
  }

  measure(): void {
    this.min = this.rank < 0 ? Infinity : this.spreadLow();
    this.max = this.rank < 0 ? Infinity : this.countDisjoint();
  }

  /** Whether fixed keys take every earlier rank, given that the key of the rank is at least `key`. */
  fillRanksBelow(key: number): boolean {
    const { low, high, presence, taken, rank } = this;
    for (let found = 0, last = -Infinity; found < rank; found++) {
      let next = key;
      for (let i = 0; i < low.length; i++) {
        if (presence[i] === HOLDS && low[i] === high[i] && low[i] > last) {
          next = Math.min(next, low[i]);
        }
      }
      if (next === key) return false;
      taken[found] = last = next;
    }
    taken[rank] = key;
    return true;
  }

  /** Once the earlier ranks are filled, the least that a key can be without opening another. */
  floorOf(i: number): number {
    let at = 0;
    while (at < this.rank && this.taken[at] < this.low[i]) at++;
    return this.taken[at];
  }

  /** Gives each next value to the interval that ends first, which yields the least distinct values. */
  private spreadLow(): number {
    const { low, high, presence, used } = this;
    used.fill(0);
    let ofRank = Infinity;
    for (let found = 0, last = -Infinity; found < this.needed; found++) {
      let best = -1;
      let value = Infinity;
      for (let i = 0; i < low.length; i++) {
        if (used[i] === 1 || presence[i] === FAILS || high[i] <= last) continue;
        const own = Math.max(low[i], last + 1);
        if (own > value || (own === value && high[i] >= high[best])) continue;
        best = i;
        value = own;
      }
      if (best < 0) return Infinity;
      used[best] = 1;
      last = value;
      if (found === this.rank) ofRank = value;
    }
    return ofRank;
  }

  /** Intervals that do not meet hold distinct keys. */
  private countDisjoint(): number {
    const { low, high, presence } = this;
    let ofRank = Infinity;
    for (let found = 0, last = -Infinity; found < this.needed; found++) {
      let end = Infinity;
      for (let i = 0; i < low.length; i++) {
        if (presence[i] === HOLDS && low[i] > last) end = Math.min(end, high[i]);
      }
      if (end === Infinity) return Infinity;
      last = end;
      if (found === this.rank) ofRank = end;
    }
    return ofRank;
  }
}
