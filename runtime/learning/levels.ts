import type { Var } from "../kernel/constants.js";
import { Entry, Variable } from "../kernel/layout.js";
import { IntList } from "../kernel/log.js";
import type { Store } from "../kernel/store.js";

/** The decision levels of a search that learns. Trials also raise the store's depth, but not these. */
export class Levels {
  /** For the checking mode: called with each entry once the store is rewound to it. */
  onRewound: ((entry: number) => void) | undefined = undefined;
  /** Entries taken back, as a measure of work. */
  undone = 0;
  /** For each level, where the log and the notes stood before it. */
  private readonly starts = new IntList();

  constructor(
    private readonly store: Store,
    /** Told of each variable that may become unfixed. */
    private readonly onUndo: (x: Var) => void,
  ) {}

  /** The first entry of a level from 1 on. */
  start(level: number): number {
    return this.starts.items[2 * level - 2];
  }

  /** The store must be at a fixpoint. */
  open(): void {
    const { store, starts } = this;
    const { log } = store;
    if (log.level === 0) this.settleRoot();
    starts.push(log.top);
    starts.push(log.notes.size);
    store.push();
    log.level++;
  }

  /** Takes back the changes of the current level from this entry on. */
  rewind(entry: number): void {
    const { store, onRewound } = this;
    this.announce(entry);
    if (onRewound === undefined) return store.rewind(entry);
    for (let at = store.log.top - Entry.Fields; at >= entry; at -= Entry.Fields) {
      store.rewind(at);
      onRewound(at);
    }
  }

  backtrack(level: number): void {
    const { store, starts } = this;
    const { log } = store;
    while (log.level > level) {
      const start = this.start(log.level);
      if (this.onRewound !== undefined) this.rewind(start);
      this.announce(start);
      log.drop(store.cells, start);
      store.pop();
      log.notes.size = starts.items[starts.size - 1];
      starts.size -= 2;
      log.level--;
    }
  }

  /** What holds at the root needs no reason, so its entries go, and the copy of the root follows. */
  settleRoot(): void {
    const { cells, log } = this.store;
    const { entries, root } = log;
    for (let at: number = Entry.Fields; at < log.top; at += Entry.Fields) {
      const x = entries[at + Entry.Variable];
      if (x >= root.length || cells[x + Variable.LastEntry] !== at) continue;
      for (let field = Variable.Min; field <= Variable.Word; field++)
        root[x + field] = cells[x + field];
      const form = cells[x + Variable.Form];
      const words = ((cells[x + Variable.Max] - cells[x + Variable.Base]) >> 5) + 1;
      if (form < 0) log.rootHoles[~form] = this.store.holeLists[~form].slice();
      if (form > 0) for (let i = form; i < form + words; i++) root[i] = cells[i];
    }
    log.drop(cells, Entry.Fields);
    log.notes.size = 1;
  }

  private announce(from: number): void {
    const { entries, top } = this.store.log;
    this.undone += (top - from) / Entry.Fields;
    for (let at = from; at < top; at += Entry.Fields) this.onUndo(entries[at + Entry.Variable]);
  }
}
