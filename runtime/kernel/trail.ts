import type { Cell, Var } from "./constants.js";
import { deleteHole, type Holes } from "./holes.js";
import { Variable } from "./layout.js";

const WIDE_RADIX = 2 ** 26;
const MARK_FIELDS = 5;

export function grown(array: Int32Array, needed: number): Int32Array {
  const larger = new Int32Array(Math.max(needed, 2 * array.length));
  larger.set(array);
  return larger;
}

/**
 * Backtrackable memory: one array of cells, and trails of what they held.
 * Cells allocated below a choice point are given back when it is undone.
 */
export class Trail {
  /** Replaced when it grows, so never keep it across a call that may allocate. */
  cells: Int32Array = new Int32Array(256);
  depth = 0;
  protected holeLists: Holes[] = [];
  /** Offset 0 is never handed out: it ends the linked lists. */
  private top = 1;
  private cellTrail: Int32Array = new Int32Array(64);
  private cellTrailTop = 0;
  private variableTrail: Int32Array = new Int32Array(96);
  private variableTrailTop = 0;
  private holeTrail: number[] = [];
  private marks: Int32Array = new Int32Array(16 * MARK_FIELDS);

  /** The first of `count` consecutive cells that hold `initial`. */
  allocate(count: number, initial = 0): Cell {
    const first = this.top;
    this.top += count;
    if (this.top > this.cells.length) this.cells = grown(this.cells, this.top);
    const cells = this.cells;
    for (let cell = first; cell < this.top; cell++) cells[cell] = initial;
    return first;
  }

  get(cell: Cell): number {
    return this.cells[cell];
  }

  set(cell: Cell, value: number): void {
    const cells = this.cells;
    if (this.depth > 0) {
      const top = this.cellTrailTop;
      if (top === this.cellTrail.length) this.cellTrail = grown(this.cellTrail, 0);
      const trail = this.cellTrail;
      trail[top] = cell;
      trail[top + 1] = cells[cell];
      this.cellTrailTop = top + 2;
    }
    cells[cell] = value;
  }

  /** Adds to a cell and gives its new value. */
  add(cell: Cell, amount: number): number {
    const value = this.cells[cell] + amount;
    this.set(cell, value);
    return value;
  }

  /** Reads an integer of up to 53 bits from two consecutive cells. */
  getWide(cell: Cell): number {
    return this.cells[cell] + this.cells[cell + 1] * WIDE_RADIX;
  }

  setWide(cell: Cell, value: number): void {
    const high = (value / WIDE_RADIX) | 0;
    const low = (value - high * WIDE_RADIX) | 0;
    if (low !== this.cells[cell]) this.set(cell, low);
    if (high !== this.cells[cell + 1]) this.set(cell + 1, high);
  }

  /** Saves a variable's bounds, size and word, once per choice point. */
  protected save(x: Var): void {
    const cells = this.cells;
    if (cells[x + Variable.SavedAt] === this.depth) return;
    const top = this.variableTrailTop;
    if (top === this.variableTrail.length) this.variableTrail = grown(this.variableTrail, 0);
    const trail = this.variableTrail;
    trail[top] = x;
    trail[top + 1] = cells[x + Variable.Min];
    trail[top + 2] = cells[x + Variable.Max];
    trail[top + 3] = cells[x + Variable.Size];
    trail[top + 4] = cells[x + Variable.Word];
    trail[top + 5] = cells[x + Variable.SavedAt];
    this.variableTrailTop = top + 6;
    cells[x + Variable.SavedAt] = this.depth;
  }

  protected saveHole(list: number, at: number): void {
    if (this.depth > 0) this.holeTrail.push(list, at);
  }

  protected mark(): void {
    const at = this.depth++ * MARK_FIELDS;
    if (at === this.marks.length) this.marks = grown(this.marks, 0);
    const marks = this.marks;
    marks[at] = this.cellTrailTop;
    marks[at + 1] = this.variableTrailTop;
    marks[at + 2] = this.holeTrail.length;
    marks[at + 3] = this.top;
    marks[at + 4] = this.holeLists.length;
  }

  protected undo(): void {
    const { cells, marks, cellTrail, variableTrail } = this;
    const at = --this.depth * MARK_FIELDS;
    const cellMark = marks[at];
    for (let i = this.cellTrailTop - 2; i >= cellMark; i -= 2)
      cells[cellTrail[i]] = cellTrail[i + 1];
    this.cellTrailTop = cellMark;
    const variableMark = marks[at + 1];
    for (let i = this.variableTrailTop - 6; i >= variableMark; i -= 6) {
      const x = variableTrail[i];
      cells[x + Variable.Min] = variableTrail[i + 1];
      cells[x + Variable.Max] = variableTrail[i + 2];
      cells[x + Variable.Size] = variableTrail[i + 3];
      cells[x + Variable.Word] = variableTrail[i + 4];
      cells[x + Variable.SavedAt] = variableTrail[i + 5];
    }
    this.variableTrailTop = variableMark;
    if (this.holeTrail.length > marks[at + 2]) this.undoHoles(marks[at + 2]);
    if (this.top > marks[at + 3]) {
      this.top = marks[at + 3];
      this.holeLists.length = marks[at + 4];
    }
  }

  private undoHoles(mark: number): void {
    const trail = this.holeTrail;
    for (let i = trail.length - 2; i >= mark; i -= 2) {
      deleteHole(this.holeLists[trail[i]], trail[i + 1]);
      trail.pop();
      trail.pop();
    }
  }
}
