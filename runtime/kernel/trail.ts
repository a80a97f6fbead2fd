import type { Cell } from "./constants.js";
import { deleteHole, type Holes } from "./holes.js";
import { Header, Variable } from "./layout.js";

const WIDE_RADIX = 2 ** 26;

/** How far each trail and each allocation had come at a choice point. */
const enum Mark {
  CellTrail,
  VariableTrail,
  HoleTrail,
  Cells,
  HoleLists,
  Fields,
}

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
  /** The first cell that is not in use. */
  top: number = Header.Fields;
  readonly holeLists: Holes[] = [];
  /** A variable, then its first five fields. */
  protected variableTrail: Int32Array = new Int32Array(96);
  protected variableTrailTop = 0;
  private cellTrail: Int32Array = new Int32Array(64);
  protected cellTrailTop = 0;
  private holeTrail: Int32Array = new Int32Array(2);
  protected holeTrailTop = 0;
  private marks: Int32Array = new Int32Array(4 * Mark.Fields);

  /** The first of `count` consecutive cells that hold `initial`. */
  allocate(count: number, initial = 0): Cell {
    const first = this.top;
    this.top += count;
    if (this.top > this.cells.length) this.cells = grown(this.cells, this.top);
    this.cells.fill(initial, first, this.top);
    return first;
  }

  get(cell: Cell): number {
    return this.cells[cell];
  }

  set(cell: Cell, value: number): void {
    if (this.cellTrailTop === this.cellTrail.length) this.makeRoom();
    const { cells, cellTrail, cellTrailTop } = this;
    cellTrail[cellTrailTop] = cell | 0;
    cellTrail[cellTrailTop + 1] = cells[cell];
    this.cellTrailTop = cellTrailTop + 2;
    cells[cell] = value | 0;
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
    const high = (value | 0) === value ? 0 : (value / WIDE_RADIX) | 0;
    const low = (value - high * WIDE_RADIX) | 0;
    if (low !== this.cells[cell]) this.set(cell, low);
    if (high !== this.cells[cell + 1]) this.set(cell + 1, high);
  }

  /** Whether a domain has changed since the last choice point. */
  get hasNarrowed(): boolean {
    return this.variableTrailTop > this.marks[(this.depth - 1) * Mark.Fields + Mark.VariableTrail];
  }

  /** The least size of an unfixed variable that changed since the last choice point, or `most`. */
  leastChangedSize(most: number): number {
    let least = most;
    const first = this.marks[(this.depth - 1) * Mark.Fields + Mark.VariableTrail];
    for (let i = first; i < this.variableTrailTop; i += 6) {
      const size = this.cells[this.variableTrail[i] + Variable.Size];
      if (size > 1 && size < least) least = size;
    }
    return least;
  }

  /** Whether a hole may grow, because the next undoing deletes it or nothing ever will. */
  protected isNewestHole(list: number, at: number): boolean {
    const { holeTrail, holeTrailTop: top, depth } = this;
    if (depth === 0) return true;
    const isNew = top > this.marks[(depth - 1) * Mark.Fields + Mark.HoleTrail];
    return isNew && holeTrail[top - 2] === list && holeTrail[top - 1] === at;
  }

  protected saveHole(list: number, at: number): void {
    if (this.depth === 0) return;
    if (this.holeTrailTop === this.holeTrail.length) this.holeTrail = grown(this.holeTrail, 0);
    this.holeTrail[this.holeTrailTop++] = list;
    this.holeTrail[this.holeTrailTop++] = at;
  }

  protected mark(): void {
    const at = this.depth++ * Mark.Fields;
    if (at === this.marks.length) this.marks = grown(this.marks, 0);
    // Room to save every variable, so that saving one needs no test.
    const room = this.variableTrailTop + this.top;
    if (room > this.variableTrail.length) this.variableTrail = grown(this.variableTrail, room);
    const marks = this.marks;
    marks[at + Mark.CellTrail] = this.cellTrailTop;
    marks[at + Mark.VariableTrail] = this.variableTrailTop;
    marks[at + Mark.HoleTrail] = this.holeTrailTop;
    marks[at + Mark.Cells] = this.top;
    marks[at + Mark.HoleLists] = this.holeLists.length;
  }

  protected undo(): void {
    const { cells, marks, variableTrail } = this;
    const at = --this.depth * Mark.Fields;
    this.undoCells(marks[at + Mark.CellTrail], marks[at + Mark.HoleTrail]);
    const variableMark = marks[at + Mark.VariableTrail];
    for (let i = this.variableTrailTop - 6; i >= variableMark; i -= 6) {
      const x = variableTrail[i];
      cells[x + Variable.Min] = variableTrail[i + 1];
      cells[x + Variable.Max] = variableTrail[i + 2];
      cells[x + Variable.Size] = variableTrail[i + 3];
      cells[x + Variable.Word] = variableTrail[i + 4];
      cells[x + Variable.SavedAt] = variableTrail[i + 5];
    }
    this.variableTrailTop = variableMark;
    if (this.top > marks[at + Mark.Cells]) {
      this.top = marks[at + Mark.Cells];
      this.holeLists.length = marks[at + Mark.HoleLists];
    }
  }

  protected undoCells(cellMark: number, holeMark: number): void {
    const { cells, cellTrail } = this;
    for (let i = this.cellTrailTop - 2; i >= cellMark; i -= 2)
      cells[cellTrail[i]] = cellTrail[i + 1];
    this.cellTrailTop = cellMark;
    if (this.holeTrailTop > holeMark) this.undoHoles(holeMark);
  }

  /** What was trailed at the root is never restored. Dropping it here spares `set` a test. */
  private makeRoom(): void {
    if (this.depth === 0) this.cellTrailTop = 0;
    else this.cellTrail = grown(this.cellTrail, 0);
  }

  private undoHoles(mark: number): void {
    const trail = this.holeTrail;
    for (let i = this.holeTrailTop - 2; i >= mark; i -= 2)
      deleteHole(this.holeLists[trail[i]], trail[i + 1]);
    this.holeTrailTop = mark;
  }
}
