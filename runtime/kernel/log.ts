import type { Propagator, Var } from "./constants.js";
import type { Holes } from "./holes.js";
import { Cause, Entry, Variable } from "./layout.js";
import type { Explain, Reason } from "./reasons.js";
import { grown } from "./trail.js";

/** A list of integers that is cut back, not shortened, so that it soon stops allocating. */
export class IntList {
  items: Int32Array = new Int32Array(16);
  size = 0;

  push(item: number): void {
    if (this.size === this.items.length) this.items = grown(this.items, 0);
    this.items[this.size++] = item;
  }
}

/**
 * Every change since the root of a search that learns, in order and with its cause. An entry is
 * named by its offset, so a smaller one is earlier, and 0 stands for the root.
 */
export class Log {
  entries: Int32Array = new Int32Array(0);
  /** Where the next entry goes. A change that failed is written here too. */
  top: number = Entry.Fields;
  /** Whether the entry at `top` is a change that failed. */
  failed = false;
  level = 0;
  /** The propagator that every change wakes; 0 while no search learns. */
  reader: Propagator = 0;
  /** A copy of the cells in which each variable has its domain at the root. */
  root: Int32Array = this.entries;
  /** And of the hole lists, as they are at the root. */
  rootHoles: Holes[] = [];
  /** Conditions, and lists of stated premises: where the list ends, then keys and values. */
  readonly notes = new IntList();
  /** For the checking mode: called with each entry of the root before its change is made. */
  onRootChange: ((entry: number) => void) | undefined = undefined;

  readonly explainers: Explain[] = [];
  readonly timeless: boolean[] = [];
  readonly takesFailures: boolean[] = [];
  readonly births: number[] = [];

  // The cause of the next change.
  reason: Reason = Cause.None;
  payload = 0;
  trusted = true;
  private given = 0;
  private propagator: Propagator = 0;
  private statement = 0;

  start(reader: Propagator, root: Int32Array, holeLists: readonly Holes[]): void {
    this.reader = reader;
    this.root = root;
    this.rootHoles = holeLists.map((holes) => holes.slice());
    this.entries = new Int32Array(64 * Entry.Fields);
    this.top = Entry.Fields;
    this.level = 0;
    this.notes.size = 1;
  }

  /** Lets go of the memory. The entries must have been dropped. */
  stop(): void {
    this.reader = this.level = 0;
    this.entries = this.root = new Int32Array(0);
    this.rootHoles = [];
    this.onRootChange = undefined;
  }

  /** What is made now may rest on any entry before this one. */
  birth(): number {
    return this.level === 0 ? 0 : this.top;
  }

  register(reason: Reason, explain: Explain, timeless: boolean, takesFailures: boolean): void {
    const at = reason - Cause.FirstRegistered;
    this.explainers[at] = explain;
    this.timeless[at] = timeless;
    this.takesFailures[at] = takesFailures;
    this.births[at] = this.birth();
  }

  /** A propagator begins a run, or with 0 the search makes a change of its own. */
  enter(propagator: Propagator, reason: Reason): void {
    this.propagator = propagator;
    this.trusted = reason !== Cause.None || propagator === 0;
    this.reason = reason;
    this.payload = this.given = this.statement = 0;
    this.failed = false;
  }

  attempt(
    cells: Int32Array,
    x: Var,
    kind: number,
    first: number,
    second: number,
    cellTrail: number,
    holeTrail: number,
  ): void {
    const at = this.top;
    if (at === this.entries.length) this.entries = grown(this.entries, 0);
    const { entries, trusted } = this;
    if (this.statement !== 0) this.closeStatement();
    entries[at + Entry.Variable] = x;
    entries[at + Entry.Kind] = kind;
    entries[at + Entry.First] = first;
    entries[at + Entry.Second] = second;
    entries[at + Entry.OldMin] = cells[x + Variable.Min];
    entries[at + Entry.OldMax] = cells[x + Variable.Max];
    entries[at + Entry.OldSize] = cells[x + Variable.Size];
    entries[at + Entry.OldWord] = cells[x + Variable.Word];
    entries[at + Entry.Previous] = cells[x + Variable.LastEntry];
    entries[at + Entry.CellTrail] = cellTrail;
    entries[at + Entry.HoleTrail] = holeTrail;
    entries[at + Entry.Reason] = trusted ? this.reason : Cause.Fallback;
    entries[at + Entry.Payload] = this.payload;
    entries[at + Entry.Given] = trusted ? this.given : 0;
    entries[at + Entry.Propagator] = this.propagator;
    entries[at + Entry.Level] = this.level;
    this.failed = true;
    if (this.level === 0) this.onRootChange?.(at);
  }

  /** The change that was attempted has been made. */
  commit(cells: Int32Array, x: Var): void {
    cells[x + Variable.LastEntry] = this.top;
    if (cells[x + Variable.Size] === 1) cells[x + Variable.LastValue] = cells[x + Variable.Min];
    this.top += Entry.Fields;
    this.failed = false;
  }

  /** Forgets the entries from this one on, and leaves the domains to the trail. */
  drop(cells: Int32Array, entry: number): void {
    const { entries } = this;
    for (let at = this.top - Entry.Fields; at >= entry; at -= Entry.Fields)
      cells[entries[at + Entry.Variable] + Variable.LastEntry] = entries[at + Entry.Previous];
    this.top = entry;
  }

  /** Forgets them, and gives their variables the bounds that they had before. */
  restore(cells: Int32Array, entry: number): void {
    const { entries } = this;
    for (let at = this.top - Entry.Fields; at >= entry; at -= Entry.Fields) {
      const x = entries[at + Entry.Variable];
      cells[x + Variable.Min] = entries[at + Entry.OldMin];
      cells[x + Variable.Max] = entries[at + Entry.OldMax];
      cells[x + Variable.Size] = entries[at + Entry.OldSize];
      cells[x + Variable.Word] = entries[at + Entry.OldWord];
      cells[x + Variable.LastEntry] = entries[at + Entry.Previous];
    }
    this.top = entry;
  }

  openStatement(): number {
    if (this.statement !== 0) this.closeStatement();
    this.statement = this.notes.size;
    this.notes.push(0);
    return this.statement;
  }

  openGiven(reason: Reason, payload: number): void {
    const { notes, given } = this;
    if (this.statement !== 0) this.closeStatement();
    this.given = notes.size;
    notes.push(reason);
    notes.push(payload);
    notes.push(given);
  }

  private closeStatement(): void {
    this.notes.items[this.statement] = this.notes.size;
    this.statement = 0;
  }
}
