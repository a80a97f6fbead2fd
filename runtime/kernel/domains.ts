import { bitCount, bitRange, highestBit, lowestBit } from "./bits.js";
import { END, type Var } from "./constants.js";
import { countOutsideHoles, findHole, inHole, skipHolesDown, skipHolesUp } from "./holes.js";
import { Group, Header, Kind, Member, Variable } from "./layout.js";
import { Watchers } from "./watchers.js";

const WIDEST_BITSET = 4096;
/** A bitset of this many words is small enough however few values it holds. */
const FEW_WORDS = 16;

/**
 * Making and reading domains. A domain is one word if it spans at most 32 values, a bitset up to
 * 4,096, and otherwise its bounds with a list of holes. The last two mean nothing outside the bounds.
 */
export class Domains extends Watchers {
  private constants = new Map<number, Var>();

  /** A variable over `min..max`, which must not be empty. */
  variable(min: number, max: number): Var {
    return this.create(min, max, max - min + 1, -1);
  }

  /** A variable over these values: at least one, ascending, without repeats. */
  variableOf(values: ArrayLike<number>): Var {
    const min = values[0];
    const x = this.create(min, values[values.length - 1], values.length, 0);
    const cells = this.cells;
    const form = cells[x + Variable.Form];
    const words = form === 0 ? x + Variable.Word : form;
    for (let i = 0; i < values.length; i++) {
      if (form >= 0) cells[words + ((values[i] - min) >> 5)] |= 1 << (values[i] - min);
      else if (i > 0 && values[i] > values[i - 1] + 1) {
        this.holeLists[~form].push(values[i - 1] + 1, values[i] - 1);
      }
    }
    // A copy has no spare capacity.
    if (form < 0) this.holeLists[~form] = this.holeLists[~form].slice();
    return x;
  }

  constant(value: number): Var {
    let x = this.constants.get(value);
    if (x === undefined) {
      x = this.variable(value, value);
      if (this.depth === 0) this.constants.set(value, x);
    }
    return x;
  }

  /** Starts a constraint: what is made from now on belongs to it. Gives the group before. */
  openGroup(): number {
    const outer = this.group;
    this.group = this.allocate(Group.Fields);
    this.cells[this.group + Group.Previous] = this.cells[Header.LastGroup];
    this.set(Header.LastGroup, this.group);
    return outer;
  }

  /** Says that the current constraint reads `x`, so that its fallback reason covers `x`. */
  include(x: Var): void {
    if (this.group === 0 || this.isFixed(x)) return;
    const member = this.allocate(Member.Fields);
    this.cells[member + Member.Variable] = x;
    this.cells[member + Member.Previous] = this.cells[this.group + Group.LastMember];
    this.set(this.group + Group.LastMember, member);
  }

  /** Keeps `x` out of nogoods. Only the current constraint may change it. */
  conceal(x: Var): void {
    this.cells[x + Variable.Index] = -1;
  }

  isConcealed(x: Var): boolean {
    return this.cells[x + Variable.Index] < 0;
  }

  min(x: Var): number {
    return this.cells[x + Variable.Min];
  }

  max(x: Var): number {
    return this.cells[x + Variable.Max];
  }

  size(x: Var): number {
    return this.cells[x + Variable.Size];
  }

  isFixed(x: Var): boolean {
    return this.cells[x + Variable.Size] === 1;
  }

  has(x: Var, value: number): boolean {
    const cells = this.cells;
    if (value < cells[x + Variable.Min] || value > cells[x + Variable.Max]) return false;
    const form = cells[x + Variable.Form];
    if (form < 0) return !inHole(this.holeLists[~form], value);
    const bit = value - cells[x + Variable.Base];
    return ((cells[form === 0 ? x + Variable.Word : form + (bit >> 5)] >>> bit) & 1) !== 0;
  }

  /** Whether the fact is true of every value left. */
  holds(x: Var, kind: number, value: number): boolean {
    const cells = this.cells;
    if (kind === Kind.AtLeast) return cells[x + Variable.Min] >= value;
    if (kind === Kind.AtMost) return cells[x + Variable.Max] <= value;
    if (kind === Kind.Differs) return !this.has(x, value);
    return cells[x + Variable.Size] === 1 && cells[x + Variable.Min] === value;
  }

  /** Whether it is true of none. */
  refutes(x: Var, kind: number, value: number): boolean {
    const cells = this.cells;
    if (kind === Kind.AtLeast) return cells[x + Variable.Max] < value;
    if (kind === Kind.AtMost) return cells[x + Variable.Min] > value;
    return this.holds(x, kind ^ 1, value);
  }

  /** The least value above `value`, or `END`. Values may be removed while one iterates. */
  next(x: Var, value: number): number {
    const cells = this.cells;
    if (value >= cells[x + Variable.Max]) return END;
    if (value < cells[x + Variable.Min]) return cells[x + Variable.Min];
    if (cells[x + Variable.Form] !== 0) return this.nextWide(x, value);
    const base = cells[x + Variable.Base];
    return base + lowestBit(cells[x + Variable.Word] & (-2 << (value - base)));
  }

  /** The greatest value below `value`, or `-END`. */
  previous(x: Var, value: number): number {
    const cells = this.cells;
    if (value <= cells[x + Variable.Min]) return -END;
    if (value > cells[x + Variable.Max]) return cells[x + Variable.Max];
    const form = cells[x + Variable.Form];
    if (form < 0) return skipHolesDown(this.holeLists[~form], value - 1);
    const base = cells[x + Variable.Base];
    const bit = value - 1 - base;
    if (form === 0) return base + highestBit(cells[x + Variable.Word] & bitRange(0, bit));
    let index = bit >> 5;
    let word = cells[form + index] & bitRange(0, bit & 31);
    while (word === 0) word = cells[form + --index];
    return base + (index << 5) + highestBit(word);
  }

  /** The end of the run of consecutive values that starts at `value`, which is in the domain. */
  runEnd(x: Var, value: number): number {
    const cells = this.cells;
    const max = cells[x + Variable.Max];
    if (cells[x + Variable.Size] === max - cells[x + Variable.Min] + 1) return max;
    const form = cells[x + Variable.Form];
    if (form < 0) {
      const holes = this.holeLists[~form];
      const at = findHole(holes, value);
      return at < holes.length ? Math.min(holes[at] - 1, max) : max;
    }
    for (let from = value; ; from += 32) {
      const missing = ~this.bits(x, from);
      if (missing !== 0) return from + lowestBit(missing) - 1;
    }
  }

  /** A word whose bit `i` tells whether `from + i` is in the domain. */
  bits(x: Var, from: number): number {
    const cells = this.cells;
    if (cells[x + Variable.Form] !== 0) return this.wideBits(x, from);
    const shift = from - cells[x + Variable.Base];
    if (shift >= 0) return shift < 32 ? (cells[x + Variable.Word] >>> shift) | 0 : 0;
    return shift > -32 ? cells[x + Variable.Word] << -shift : 0;
  }

  values(x: Var): number[] {
    const values: number[] = [];
    for (let value = this.min(x); value !== END; value = this.next(x, value)) values.push(value);
    return values;
  }

  /** How many values lie from `low` to `high`, both within the bounds of a wide domain. */
  protected countWide(x: Var, low: number, high: number): number {
    const cells = this.cells;
    if (cells[x + Variable.Size] === cells[x + Variable.Max] - cells[x + Variable.Min] + 1)
      return high - low + 1;
    const form = cells[x + Variable.Form];
    if (form < 0) return countOutsideHoles(this.holeLists[~form], low, high);
    const first = low - cells[x + Variable.Base];
    const last = high - cells[x + Variable.Base];
    let count = 0;
    let mask = -1 << first;
    for (let index = first >> 5; index < last >> 5; index++) {
      count += bitCount(cells[form + index] & mask);
      mask = -1;
    }
    return count + bitCount(cells[form + (last >> 5)] & mask & bitRange(0, last & 31));
  }

  private nextWide(x: Var, value: number): number {
    const cells = this.cells;
    const form = cells[x + Variable.Form];
    if (form < 0) return skipHolesUp(this.holeLists[~form], value + 1);
    const base = cells[x + Variable.Base];
    const bit = value + 1 - base;
    let index = bit >> 5;
    let word = cells[form + index] & (-1 << bit);
    while (word === 0) word = cells[form + ++index];
    return base + (index << 5) + lowestBit(word);
  }

  private wideBits(x: Var, from: number): number {
    const cells = this.cells;
    const low = Math.max(from, cells[x + Variable.Min]);
    const high = Math.min(from + 31, cells[x + Variable.Max]);
    if (low > high) return 0;
    let word = bitRange(low - from, high - from);
    const form = cells[x + Variable.Form];
    if (form > 0) {
      const bit = low - cells[x + Variable.Base];
      const at = form + (bit >> 5);
      const upper = (cells[at + 1] << 1) << ~bit;
      return word & (((cells[at] >>> bit) | upper) << (low - from));
    }
    const holes = this.holeLists[~form];
    for (let at = findHole(holes, low); at < holes.length && holes[at] <= high; at += 2) {
      word &= ~bitRange(Math.max(holes[at], low) - from, Math.min(holes[at + 1], high) - from);
    }
    return word;
  }

  private create(min: number, max: number, size: number, fill: number): Var {
    const x = this.allocate(Variable.Fields);
    const width = max - min + 1;
    let form = 0;
    if (width > WIDEST_BITSET || width > 32 * Math.max(FEW_WORDS, size)) {
      form = ~(this.holeLists.push([]) - 1);
    } else if (width > 32) {
      // One spare word lets `wideBits` read past the last.
      form = this.allocate((width >> 5) + 2, fill);
    }
    const cells = this.cells;
    cells[x + Variable.Min] = cells[x + Variable.Base] = min;
    cells[x + Variable.Max] = max;
    cells[x + Variable.Size] = size;
    cells[x + Variable.Form] = form;
    cells[x + Variable.SavedAt] = this.depth;
    if (form === 0) cells[x + Variable.Word] = fill & bitRange(0, width - 1);
    // Backtracking frees a variable made during a search, and its offset is used again.
    if (this.log.reader !== 0) this.conceal(x);
    else {
      cells[x + Variable.Index] = this.add(Header.VariableCount, 1) - 1;
      this.include(x);
    }
    return x;
  }
}
