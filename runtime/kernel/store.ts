import { bitCount, bitRange, highestBit, lowestBit } from "./bits.js";
import type { Var } from "./constants.js";
import { Domains } from "./domains.js";
import { findHole, insertHole } from "./holes.js";
import { Event, Variable } from "./layout.js";

/**
 * What propagators work on. Each change gives false, and changes nothing more, if it would empty
 * the domain. Values may be any integers or infinities, however far outside the domain.
 */
export class Store extends Domains {
  setMin(x: Var, value: number): boolean {
    return value <= this.cells[x + Variable.Min] || this.raiseMin(x, value);
  }

  setMax(x: Var, value: number): boolean {
    return value >= this.cells[x + Variable.Max] || this.lowerMax(x, value);
  }

  setRange(x: Var, min: number, max: number): boolean {
    return this.setMin(x, min) && this.setMax(x, max);
  }

  fix(x: Var, value: number): boolean {
    if (!this.has(x, value)) return false;
    const cells = this.cells;
    if (cells[x + Variable.Size] === 1) return true;
    this.save(x);
    let events = Event.Domain | Event.Fixed;
    if (value !== cells[x + Variable.Min]) events |= Event.Min;
    if (value !== cells[x + Variable.Max]) events |= Event.Max;
    cells[x + Variable.Min] = cells[x + Variable.Max] = value;
    cells[x + Variable.Size] = 1;
    cells[x + Variable.Word] = 1 << (value - cells[x + Variable.Base]);
    this.notify(x, events);
    return true;
  }

  remove(x: Var, value: number): boolean {
    const cells = this.cells;
    if (value < cells[x + Variable.Min] || value > cells[x + Variable.Max]) return true;
    if (cells[x + Variable.Form] !== 0) return this.removeWide(x, value);
    const word = cells[x + Variable.Word];
    const bit = 1 << (value - cells[x + Variable.Base]);
    return (word & bit) === 0 || this.setWord(x, word ^ bit, cells[x + Variable.Size] - 1);
  }

  removeRange(x: Var, low: number, high: number): boolean {
    const cells = this.cells;
    if (low > high) return true;
    if (low <= cells[x + Variable.Min]) return this.setMin(x, high + 1);
    if (high >= cells[x + Variable.Max]) return this.setMax(x, low - 1);
    if (cells[x + Variable.Form] === 0) return this.removeBits(x, low, bitRange(0, high - low));
    const count = this.countWide(x, low, high);
    if (count === 0) return true;
    this.punch(x, low, high);
    this.save(x);
    cells[x + Variable.Size] -= count;
    this.notify(x, Event.Domain);
    return true;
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
    if (cells[x + Variable.Form] === 0) {
      const word = cells[x + Variable.Word] & ~this.aligned(x, from, mask);
      return word === cells[x + Variable.Word] || this.setWord(x, word, bitCount(word));
    }
    for (let rest = mask & this.bits(x, from); rest !== 0; rest &= rest - 1) {
      if (!this.remove(x, from + lowestBit(rest))) return false;
    }
    return true;
  }

  private aligned(x: Var, from: number, mask: number): number {
    const shift = from - this.cells[x + Variable.Base];
    if (shift >= 0) return shift < 32 ? mask << shift : 0;
    return shift > -32 ? (mask >>> -shift) | 0 : 0;
  }

  private setWord(x: Var, word: number, size: number): boolean {
    if (word === 0) return false;
    this.save(x);
    const cells = this.cells;
    const min = cells[x + Variable.Base] + lowestBit(word);
    const max = cells[x + Variable.Base] + highestBit(word);
    let events = size === 1 ? Event.Domain | Event.Fixed : Event.Domain;
    if (min !== cells[x + Variable.Min]) events |= Event.Min;
    if (max !== cells[x + Variable.Max]) events |= Event.Max;
    cells[x + Variable.Min] = min;
    cells[x + Variable.Max] = max;
    cells[x + Variable.Size] = size;
    cells[x + Variable.Word] = word;
    this.notify(x, events);
    return true;
  }

  private raiseMin(x: Var, value: number): boolean {
    const cells = this.cells;
    if (value > cells[x + Variable.Max]) return false;
    if (cells[x + Variable.Form] === 0) {
      const word = cells[x + Variable.Word] & (-1 << (value - cells[x + Variable.Base]));
      return this.setWord(x, word, bitCount(word));
    }
    const below = (value - 1) | 0;
    const size = cells[x + Variable.Size] - this.countWide(x, cells[x + Variable.Min], below);
    this.save(x);
    cells[x + Variable.Min] = this.next(x, below);
    cells[x + Variable.Size] = size;
    this.notify(x, size === 1 ? Event.Domain | Event.Min | Event.Fixed : Event.Domain | Event.Min);
    return true;
  }

  private lowerMax(x: Var, value: number): boolean {
    const cells = this.cells;
    if (value < cells[x + Variable.Min]) return false;
    if (cells[x + Variable.Form] === 0) {
      const word = cells[x + Variable.Word] & bitRange(0, value - cells[x + Variable.Base]);
      return this.setWord(x, word, bitCount(word));
    }
    const above = (value + 1) | 0;
    const size = cells[x + Variable.Size] - this.countWide(x, above, cells[x + Variable.Max]);
    this.save(x);
    cells[x + Variable.Max] = this.previous(x, above);
    cells[x + Variable.Size] = size;
    this.notify(x, size === 1 ? Event.Domain | Event.Max | Event.Fixed : Event.Domain | Event.Max);
    return true;
  }

  private removeWide(x: Var, value: number): boolean {
    const cells = this.cells;
    const form = cells[x + Variable.Form];
    if (form < 0 || value === cells[x + Variable.Min] || value === cells[x + Variable.Max]) {
      return this.removeRange(x, value, value);
    }
    const bit = value - cells[x + Variable.Base];
    const word = cells[form + (bit >> 5)];
    if (((word >>> bit) & 1) === 0) return true;
    this.set(form + (bit >> 5), word ^ (1 << bit));
    this.save(x);
    cells[x + Variable.Size]--;
    this.notify(x, Event.Domain);
    return true;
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
        insertHole(holes, at, from, at === holes.length ? high : Math.min(high, holes[at] - 1));
        this.saveHole(~form, at);
      }
      from = holes[at + 1] + 1;
    }
  }
}
