import { bitCount, bitRange, highestBit, lowestBit } from "./bits.js";
import { MAXINT, type Var } from "./constants.js";
import { Domains } from "./domains.js";
import { findHole, insertHole } from "./holes.js";
import { Variable } from "./layout.js";

/**
 * What propagators work on. Each change gives false, and changes nothing more, if it would empty
 * the domain. Values may be any integers or infinities, however far outside the domain.
 */
export class Store extends Domains {
  setMin(x: Var, value: number): boolean {
    return value <= this.cells[x + Variable.Min] || this.shrink(x, value, MAXINT);
  }

  setMax(x: Var, value: number): boolean {
    return value >= this.cells[x + Variable.Max] || this.shrink(x, -MAXINT, value);
  }

  setRange(x: Var, min: number, max: number): boolean {
    const cells = this.cells;
    const kept = min <= cells[x + Variable.Min] && max >= cells[x + Variable.Max];
    return kept || this.shrink(x, min, max);
  }

  fix(x: Var, value: number): boolean {
    const cells = this.cells;
    if (cells[x + Variable.Size] === 1) return value === cells[x + Variable.Min];
    if (!this.has(x, value)) return false;
    return this.update(x, value | 0, value | 0, 1, 1 << (value - cells[x + Variable.Base]));
  }

  remove(x: Var, value: number): boolean {
    const cells = this.cells;
    if (cells[x + Variable.Form] !== 0) return this.removeWide(x, value);
    const word = cells[x + Variable.Word];
    const bit = value - cells[x + Variable.Base];
    if (((word >> bit) & 1) === 0 || (bit & 31) !== bit) return true;
    return this.setWord(x, word ^ (1 << bit), cells[x + Variable.Size] - 1);
  }

  removeRange(x: Var, low: number, high: number): boolean {
    const cells = this.cells;
    if (low > high) return true;
    const min = cells[x + Variable.Min];
    const max = cells[x + Variable.Max];
    if (low <= min) return this.setMin(x, high + 1);
    if (high >= max) return this.setMax(x, low - 1);
    if (cells[x + Variable.Form] === 0) return this.removeBits(x, low, bitRange(0, high - low));
    const count = this.countWide(x, low | 0, high | 0);
    if (count === 0) return true;
    this.punch(x, low | 0, high | 0);
    return this.update(x, min, max, cells[x + Variable.Size] - count, 0);
  }

  /** Keeps only the values `from + i` for the bits `i` of `mask`. */
  keepBits(x: Var, from: number, mask: number): boolean {
    const cells = this.cells;
    if (cells[x + Variable.Form] !== 0) {
      return this.setRange(x, from, from + 31) && this.removeBits(x, from, ~mask);
    }
    const word = cells[x + Variable.Word] & this.aligned(x, from, mask);
    return word === cells[x + Variable.Word] || this.setWord(x, word, bitCount(word));
  }

  /** Removes the values `from + i` for the bits `i` of `mask`. */
  removeBits(x: Var, from: number, mask: number): boolean {
    const cells = this.cells;
    if (cells[x + Variable.Form] !== 0) {
      const present = mask & this.bits(x, from);
      return present === 0 || this.removeWideBits(x, from, present);
    }
    const word = cells[x + Variable.Word] & ~this.aligned(x, from, mask);
    return word === cells[x + Variable.Word] || this.setWord(x, word, bitCount(word));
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

  /** Keeps `low..high`, which cuts off at least one bound. */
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
    this.set(form + (bit >> 5), word ^ (1 << bit));
    return this.update(x, min, max, cells[x + Variable.Size] - 1, 0);
  }

  /** Every bit of `present` stands for a value of the domain. */
  private removeWideBits(x: Var, from: number, present: number): boolean {
    const cells = this.cells;
    const form = cells[x + Variable.Form];
    const size = cells[x + Variable.Size] - bitCount(present);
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
        if (at > 0 && holes[at - 1] === from - 1 && this.isNewestHole(~form, at - 2)) {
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
