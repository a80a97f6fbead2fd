import type { Advice } from "./advice.js";
import { bitCount, bitRange, highestBit, lowestBit } from "./bits.js";
import { END, MAXINT, type Var } from "./constants.js";
import { Domains } from "./domains.js";
import { findHole, insertHole } from "./holes.js";
import { Cause, Entry, Header, Kind, Variable } from "./layout.js";
import { Premises } from "./premises.js";
import type { Explain, Reason } from "./reasons.js";

function clamp(value: number): number {
  return value > END ? END : value < -END ? -END : value;
}

/**
 * What propagators work on. Each change gives false, and changes nothing more, if it would empty
 * the domain. Values may be any integers or infinities, however far outside the domain.
 */
export class Store extends Domains {
  /** The first `Header.AdviceCount` of these stand. */
  readonly advice: Advice[] = [];
  private readonly statement = new Premises(this, this.log.notes);

  setMin(x: Var, value: number): boolean {
    return value <= this.cells[x + Variable.Min] || this.narrow(x, value, MAXINT);
  }

  setMax(x: Var, value: number): boolean {
    return value >= this.cells[x + Variable.Max] || this.narrow(x, -MAXINT, value);
  }

  setRange(x: Var, min: number, max: number): boolean {
    const cells = this.cells;
    const kept = min <= cells[x + Variable.Min] && max >= cells[x + Variable.Max];
    return kept || this.narrow(x, min, max);
  }

  fix(x: Var, value: number): boolean {
    const cells = this.cells;
    if (cells[x + Variable.Size] === 1 && value === cells[x + Variable.Min]) return true;
    if (this.learning) this.attempt(x, Kind.Equals, clamp(value), 0);
    if (!this.has(x, value)) return false;
    return this.update(x, value | 0, value | 0, 1, 1 << (value - cells[x + Variable.Base]));
  }

  remove(x: Var, value: number): boolean {
    const cells = this.cells;
    if (cells[x + Variable.Form] !== 0) return this.removeWide(x, value);
    const word = cells[x + Variable.Word];
    const bit = value - cells[x + Variable.Base];
    if (((word >> bit) & 1) === 0 || (bit & 31) !== bit) return true;
    if (this.learning) this.attempt(x, Kind.Range, value, value);
    return this.setWord(x, word ^ (1 << bit), cells[x + Variable.Size] - 1);
  }

  removeRange(x: Var, low: number, high: number): boolean {
    const cells = this.cells;
    const min = cells[x + Variable.Min];
    const max = cells[x + Variable.Max];
    if (low > high || high < min || low > max) return true;
    if (low <= min || high >= max) {
      if (this.learning) this.attempt(x, Kind.Range, Math.max(low, min), Math.min(high, max));
      return low <= min ? this.shrink(x, high + 1, MAXINT) : this.shrink(x, -MAXINT, low - 1);
    }
    if (cells[x + Variable.Form] === 0) return this.removeBits(x, low, bitRange(0, high - low));
    const count = this.countWide(x, low | 0, high | 0);
    if (count === 0) return true;
    if (this.learning) this.attempt(x, Kind.Range, low, high);
    this.punch(x, low | 0, high | 0);
    return this.update(x, min, max, cells[x + Variable.Size] - count, 0);
  }

  /** Keeps only the values `from + i` for the bits `i` of `mask`. */
  keepBits(x: Var, from: number, mask: number): boolean {
    const cells = this.cells;
    if (cells[x + Variable.Form] !== 0) {
      const trimmed = this.learning
        ? this.removeRange(x, -END, from - 1) && this.removeRange(x, from + 32, END)
        : this.setRange(x, from, from + 31);
      return trimmed && this.removeBits(x, from, ~mask);
    }
    const word = cells[x + Variable.Word] & this.aligned(x, from, mask);
    return word === cells[x + Variable.Word] || this.keepWord(x, word);
  }

  /** Removes the values `from + i` for the bits `i` of `mask`. */
  removeBits(x: Var, from: number, mask: number): boolean {
    const cells = this.cells;
    if (cells[x + Variable.Form] !== 0) {
      const present = mask & this.bits(x, from);
      return present === 0 || this.removeWideBits(x, from, present);
    }
    const word = cells[x + Variable.Word] & ~this.aligned(x, from, mask);
    return word === cells[x + Variable.Word] || this.keepWord(x, word);
  }

  /** Makes a fact true. */
  impose(x: Var, kind: number, value: number): boolean {
    if (kind === Kind.AtLeast) return this.setMin(x, value);
    if (kind === Kind.AtMost) return this.setMax(x, value);
    return kind === Kind.Equals ? this.fix(x, value) : this.remove(x, value);
  }

  /**
   * Registers a way to explain changes. One made during a search lasts until backtracking. With
   * `takesFailures` it also answers for a bare `return false` while it is the cause.
   */
  reason(explain: Explain, timeless = false, takesFailures = false): Reason {
    const reason = Cause.FirstRegistered + this.add(Header.ReasonCount, 1) - 1;
    this.log.register(reason, explain, timeless, takesFailures);
    return reason;
  }

  /** Names the cause of the changes that follow in this run. The payload is a 32-bit integer. */
  because(reason: Reason, payload = 0): true {
    this.log.reason = reason;
    this.log.payload = payload;
    return true;
  }

  /** A failure that no change raised. Gives false. Without this call it takes the fallback. */
  fail(reason: Reason, payload = 0): false {
    this.because(reason, payload);
    if (this.learning) this.attempt(0, Kind.Failure, 0, 0);
    return false;
  }

  /**
   * Only while `learning`: the premises that are now added are the cause of the changes that
   * follow, or of `failAsStated`. For what could not be worked out later.
   */
  state(): Premises {
    this.because(Cause.Stated, this.log.openStatement());
    return this.statement.begin(this.log.top, this.group);
  }

  /** A failure with the cause that was named or stated last. */
  failAsStated(): false {
    return this.fail(this.log.reason, this.log.payload);
  }

  /** Adds the premises of a reason to every change in the rest of this run. */
  given(reason: Reason, payload = 0): void {
    if (this.learning) this.log.openGiven(reason, payload);
  }

  /** Offers structure to any search that learns and starts while the current constraint stands. */
  advise(advice: Advice): void {
    if (this.log.reader !== 0 || this.inTrial) return;
    const { group } = this;
    this.advice[this.add(Header.AdviceCount, 1) - 1] = (advisor) => {
      this.group = group;
      advice(advisor);
      this.group = 0;
    };
  }

  /** Takes back the logged changes from this entry on, which lies in the newest choice point. */
  rewind(entry: number): void {
    const { entries } = this.log;
    this.undoCells(entries[entry + Entry.CellTrail], entries[entry + Entry.HoleTrail]);
    this.log.restore(this.cells, entry);
  }

  /** Logs what is about to be asserted. `update` sees only the result, and a failure has none. */
  private attempt(x: Var, kind: number, first: number, second: number): void {
    this.log.attempt(this.cells, x, kind, first, second, this.cellTrailTop, this.holeTrailTop);
  }

  /** Keeps `low..high`, which cuts off at least one bound. */
  private narrow(x: Var, low: number, high: number): boolean {
    if (!this.learning) return this.shrink(x, low, high);
    if (low > this.cells[x + Variable.Min]) {
      this.attempt(x, Kind.AtLeast, clamp(low), 0);
      if (!this.shrink(x, low, MAXINT)) return false;
    }
    if (high >= this.cells[x + Variable.Max]) return true;
    this.attempt(x, Kind.AtMost, clamp(high), 0);
    return this.shrink(x, -MAXINT, high);
  }

  private keepWord(x: Var, word: number): boolean {
    const cells = this.cells;
    if (this.learning)
      this.attempt(x, Kind.Bits, cells[x + Variable.Base], cells[x + Variable.Word] ^ word);
    return this.setWord(x, word, bitCount(word));
  }

  private aligned(x: Var, from: number, mask: number): number {
    const shift = from - this.cells[x + Variable.Base];
    if (shift >= 0) return shift < 32 ? mask << shift : 0;
    return shift > -32 ? (mask >>> -shift) | 0 : 0;
  }

  private setWord(x: Var, word: number, size: number): boolean {
    const base = this.cells[x + Variable.Base];
    return (
      word !== 0 && this.update(x, base + lowestBit(word), base + highestBit(word), size, word)
    );
  }

  private shrink(x: Var, low: number, high: number): boolean {
    const cells = this.cells;
    const oldMin = cells[x + Variable.Min];
    const oldMax = cells[x + Variable.Max];
    if (low > oldMax || high < oldMin || low > high) return false;
    let min = Math.max(low, oldMin) | 0;
    let max = Math.min(high, oldMax) | 0;
    const form = cells[x + Variable.Form];
    const base = cells[x + Variable.Base];
    if (form === 0) {
      const word = cells[x + Variable.Word] & bitRange(min - base, max - base);
      return this.setWord(x, word, bitCount(word));
    }
    let size = cells[x + Variable.Size];
    if (size === oldMax - oldMin + 1) return this.update(x, min, max, max - min + 1, 0);
    if (min > oldMin) {
      size -= this.countWide(x, oldMin, min - 1);
      min = this.next(x, min - 1);
    }
    if (max < oldMax) {
      size -= this.countWide(x, max + 1, oldMax);
      max = this.previous(x, max + 1);
    }
    return size > 0 && this.update(x, min, max, size, 0);
  }

  private removeWide(x: Var, value: number): boolean {
    const cells = this.cells;
    const min = cells[x + Variable.Min];
    const max = cells[x + Variable.Max];
    if (value < min || value > max) return true;
    const form = cells[x + Variable.Form];
    if (form < 0 || value === min || value === max) return this.removeRange(x, value, value);
    const bit = value - cells[x + Variable.Base];
    const word = cells[form + (bit >> 5)];
    if (((word >> bit) & 1) === 0) return true;
    if (this.learning) this.attempt(x, Kind.Range, value, value);
    this.set(form + (bit >> 5), word ^ (1 << bit));
    return this.update(x, min, max, cells[x + Variable.Size] - 1, 0);
  }

  /** Every bit of `present` stands for a value of the domain. */
  private removeWideBits(x: Var, from: number, present: number): boolean {
    const cells = this.cells;
    const form = cells[x + Variable.Form];
    const size = cells[x + Variable.Size] - bitCount(present);
    if (this.learning && (size === 0 || form > 0)) this.attempt(x, Kind.Bits, from, present);
    if (size === 0) return false;
    if (form < 0) {
      for (let rest = present; rest !== 0; rest &= rest - 1) this.remove(x, from + lowestBit(rest));
      return true;
    }
    const first = from + lowestBit(present);
    const bit = first - cells[x + Variable.Base];
    const mask = present >>> lowestBit(present);
    const at = form + (bit >> 5);
    const spill = (mask >>> 1) >>> ~bit;
    this.set(at, cells[at] & ~(mask << bit));
    if (spill !== 0) this.set(at + 1, cells[at + 1] & ~spill);
    let min = cells[x + Variable.Min];
    let max = cells[x + Variable.Max];
    if (min === first) min = this.next(x, min);
    if (max === from + highestBit(present)) max = this.previous(x, max);
    return this.update(x, min, max, size, 0);
  }

  /** Clears a range that lies strictly inside the bounds of a wide domain. */
  private punch(x: Var, low: number, high: number): void {
    const cells = this.cells;
    const form = cells[x + Variable.Form];
    if (form > 0) {
      const last = high - cells[x + Variable.Base];
      for (let bit = low - cells[x + Variable.Base]; bit <= last; bit = (bit | 31) + 1) {
        const mask = bitRange(bit & 31, Math.min(bit | 31, last) & 31);
        this.set(form + (bit >> 5), cells[form + (bit >> 5)] & ~mask);
      }
      return;
    }
    const holes = this.holeLists[~form];
    for (let from = low, at = findHole(holes, low); from <= high; at += 2) {
      if (at === holes.length || holes[at] > from) {
        const to = at === holes.length ? high : Math.min(high, holes[at] - 1);
        // Values that go one by one in ascending order make one hole, not one each.
        const adjoins = at > 0 && holes[at - 1] === from - 1;
        if (adjoins && !this.learning && this.isNewestHole(~form, at - 2)) {
          at -= 2;
          holes[at + 1] = to;
        } else {
          insertHole(holes, at, from, to);
          this.saveHole(~form, at);
        }
      }
      from = holes[at + 1] + 1;
    }
  }
}
