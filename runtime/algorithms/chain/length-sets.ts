import { bitRange } from "../../kernel/bits.js";

function rotated(word: number, by: number): number {
  return (word << by) | (word >>> -by);
}

/** The remainders modulo 32 of the lengths from `low` to `high`. */
function remaindersOf(low: number, high: number): number {
  return high - low >= 31 ? -1 : rotated(bitRange(0, high - low), low);
}

/**
 * Numbered sets of positive lengths, each held as its least member, its greatest, and a bit for
 * each remainder modulo 32. That is exact while a set spans less than 32, and a superset beyond.
 */
export class LengthSets {
  /** 0 for an empty set. */
  readonly least: Int32Array;
  private readonly greatest: Int32Array;
  private readonly remainders: Int32Array;

  constructor(count: number) {
    this.least = new Int32Array(count);
    this.greatest = new Int32Array(count);
    this.remainders = new Int32Array(count);
  }

  clear(): void {
    this.least.fill(0);
  }

  addOne(set: number): void {
    this.add(set, 1, 1, 1 << 1);
  }

  /** Adds each length of the set `from` plus one, if that is at most `longest`. */
  addGrown(set: number, from: number, longest: number): void {
    const low = this.least[from] + 1;
    const high = Math.min(this.greatest[from] + 1, longest);
    if (low > high) return;
    this.add(set, low, high, rotated(this.remainders[from], 1) & remaindersOf(low, high));
  }

  /** Whether the set, which is not empty, has a length within `low..high`. */
  meets(set: number, low: number, high: number): boolean {
    const from = Math.max(low, this.least[set]);
    const to = Math.min(high, this.greatest[set]);
    return from <= to && (this.remainders[set] & remaindersOf(from, to)) !== 0;
  }

  /** Whether a length of this set and one of the other, overlapping by one, make `low..high`. */
  joins(set: number, other: LengthSets, otherSet: number, low: number, high: number): boolean {
    const least = this.least[set];
    const greatest = this.greatest[set];
    if (low > high) return false;
    if (greatest - least >= 32) return other.meets(otherSet, low + 1 - greatest, high + 1 - least);
    for (let length = least; length <= greatest; length++) {
      const isMember = ((this.remainders[set] >>> length) & 1) !== 0;
      if (isMember && other.meets(otherSet, low + 1 - length, high + 1 - length)) return true;
    }
    return false;
  }

  private add(set: number, low: number, high: number, remainders: number): void {
    const isEmpty = this.least[set] === 0;
    this.least[set] = isEmpty ? low : Math.min(low, this.least[set]);
    this.greatest[set] = isEmpty ? high : Math.max(high, this.greatest[set]);
    this.remainders[set] = isEmpty ? remainders : remainders | this.remainders[set];
  }
}
