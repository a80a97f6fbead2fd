import { bitCount, bitRange, highestBit, lowestBit } from "./bits.js";
import { ON_DOMAIN, ON_FIXED, ON_MAX, ON_MIN, type Var } from "./constants.js";
import { Domains } from "./domains.js";
import { findHole, insertHole } from "./holes.js";
import { BASE, FORM, MAX, MIN, SIZE, WORD } from "./layout.js";

/**
 * What propagators work on. Each change gives false, and changes nothing more, if it would empty
 * the domain. Values may be any integers or infinities, however far outside the domain.
 */
export class Store extends Domains {
  setMin(x: Var, value: number): boolean {
    return value <= this.cells[x + MIN] || this.raiseMin(x, value);
  }

  setMax(x: Var, value: number): boolean {
    return value >= this.cells[x + MAX] || this.lowerMax(x, value);
  }

  setRange(x: Var, min: number, max: number): boolean {
    return this.setMin(x, min) && this.setMax(x, max);
  }

  fix(x: Var, value: number): boolean {
    if (!this.has(x, value)) return false;
    const cells = this.cells;
    if (cells[x + SIZE] === 1) return true;
    this.save(x);
    let events = ON_DOMAIN | ON_FIXED;
    if (value !== cells[x + MIN]) events |= ON_MIN;
    if (value !== cells[x + MAX]) events |= ON_MAX;
    cells[x + MIN] = cells[x + MAX] = value;
    cells[x + SIZE] = 1;
    cells[x + WORD] = 1 << (value - cells[x + BASE]);
    this.notify(x, events);
    return true;
  }

  remove(x: Var, value: number): boolean {
    const cells = this.cells;
    if (value < cells[x + MIN] || value > cells[x + MAX]) return true;
    if (cells[x + FORM] !== 0) return this.removeWide(x, value);
    const word = cells[x + WORD];
    const bit = 1 << (value - cells[x + BASE]);
    return (word & bit) === 0 || this.setWord(x, word ^ bit, cells[x + SIZE] - 1);
  }

  removeRange(x: Var, low: number, high: number): boolean {
    const cells = this.cells;
    if (low > high) return true;
    if (low <= cells[x + MIN]) return this.setMin(x, high + 1);
    if (high >= cells[x + MAX]) return this.setMax(x, low - 1);
    if (cells[x + FORM] === 0) return this.removeBits(x, low, bitRange(0, high - low));
    const count = this.countWide(x, low, high);
    if (count === 0) return true;
    this.punch(x, low, high);
    this.save(x);
    cells[x + SIZE] -= count;
    this.notify(x, ON_DOMAIN);
    return true;
  }

  /** Keeps only the values `from + i` for the bits `i` of `mask`. */
  keepBits(x: Var, from: number, mask: number): boolean {
    const cells = this.cells;
    if (cells[x + FORM] !== 0) {
      return this.setRange(x, from, from + 31) && this.removeBits(x, from, ~mask);
    }
    const word = cells[x + WORD] & this.aligned(x, from, mask);
    return word === cells[x + WORD] || this.setWord(x, word, bitCount(word));
  }

  /** Removes the values `from + i` for the bits `i` of `mask`. */
  removeBits(x: Var, from: number, mask: number): boolean {
    const cells = this.cells;
    if (cells[x + FORM] === 0) {
      const word = cells[x + WORD] & ~this.aligned(x, from, mask);
      return word === cells[x + WORD] || this.setWord(x, word, bitCount(word));
    }
    for (let rest = mask & this.bits(x, from); rest !== 0; rest &= rest - 1) {
      if (!this.remove(x, from + lowestBit(rest))) return false;
    }
    return true;
  }

  private aligned(x: Var, from: number, mask: number): number {
    const shift = from - this.cells[x + BASE];
    if (shift >= 0) return shift < 32 ? mask << shift : 0;
    return shift > -32 ? (mask >>> -shift) | 0 : 0;
  }

  private setWord(x: Var, word: number, size: number): boolean {
    if (word === 0) return false;
    this.save(x);
    const cells = this.cells;
    const min = cells[x + BASE] + lowestBit(word);
    const max = cells[x + BASE] + highestBit(word);
    let events = size === 1 ? ON_DOMAIN | ON_FIXED : ON_DOMAIN;
    if (min !== cells[x + MIN]) events |= ON_MIN;
    if (max !== cells[x + MAX]) events |= ON_MAX;
    cells[x + MIN] = min;
    cells[x + MAX] = max;
    cells[x + SIZE] = size;
    cells[x + WORD] = word;
    this.notify(x, events);
    return true;
  }

  private raiseMin(x: Var, value: number): boolean {
    const cells = this.cells;
    if (value > cells[x + MAX]) return false;
    if (cells[x + FORM] === 0) {
      const word = cells[x + WORD] & (-1 << (value - cells[x + BASE]));
      return this.setWord(x, word, bitCount(word));
    }
    const below = (value - 1) | 0;
    const size = cells[x + SIZE] - this.countWide(x, cells[x + MIN], below);
    this.save(x);
    cells[x + MIN] = this.next(x, below);
    cells[x + SIZE] = size;
    this.notify(x, size === 1 ? ON_DOMAIN | ON_MIN | ON_FIXED : ON_DOMAIN | ON_MIN);
    return true;
  }

  private lowerMax(x: Var, value: number): boolean {
    const cells = this.cells;
    if (value < cells[x + MIN]) return false;
    if (cells[x + FORM] === 0) {
      const word = cells[x + WORD] & bitRange(0, value - cells[x + BASE]);
      return this.setWord(x, word, bitCount(word));
    }
    const above = (value + 1) | 0;
    const size = cells[x + SIZE] - this.countWide(x, above, cells[x + MAX]);
    this.save(x);
    cells[x + MAX] = this.previous(x, above);
    cells[x + SIZE] = size;
    this.notify(x, size === 1 ? ON_DOMAIN | ON_MAX | ON_FIXED : ON_DOMAIN | ON_MAX);
    return true;
  }

  private removeWide(x: Var, value: number): boolean {
    const cells = this.cells;
    const form = cells[x + FORM];
    if (form < 0 || value === cells[x + MIN] || value === cells[x + MAX]) {
      return this.removeRange(x, value, value);
    }
    const bit = value - cells[x + BASE];
    const word = cells[form + (bit >> 5)];
    if (((word >>> bit) & 1) === 0) return true;
    this.set(form + (bit >> 5), word ^ (1 << bit));
    this.save(x);
    cells[x + SIZE]--;
    this.notify(x, ON_DOMAIN);
    return true;
  }

  /** Clears a range that lies strictly inside the bounds of a wide domain. */
  private punch(x: Var, low: number, high: number): void {
    const cells = this.cells;
    const form = cells[x + FORM];
    if (form > 0) {
      const last = high - cells[x + BASE];
      for (let bit = low - cells[x + BASE]; bit <= last; bit = (bit | 31) + 1) {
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
