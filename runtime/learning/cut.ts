import { Entry, Kind } from "../kernel/layout.js";
import { IntList } from "../kernel/log.js";
import { grown } from "../kernel/trail.js";

/** A fact in a cut. */
export const enum Held {
  Key,
  Value,
  /** The next of the same entry, or 0. */
  Next,
  Fields,
}

/** The facts of a nogood in the making, each filed under the entry that made it true. */
export class Cut {
  readonly held = new IntList();
  /** The entries that have had facts. */
  readonly entries = new IntList();
  private heads: Int32Array = new Int32Array(64);

  /** Empties it, for a log that ends at `top`. */
  reset(top: number): void {
    const { entries } = this;
    for (let i = 0; i < entries.size; i++) this.release(entries.items[i]);
    if (top / Entry.Fields >= this.heads.length)
      this.heads = grown(this.heads, top / Entry.Fields + 1);
    entries.size = 0;
    this.held.size = 1;
  }

  /** Where `held` has the first fact of this entry, or 0. */
  first(entry: number): number {
    return this.heads[(entry / Entry.Fields) | 0];
  }

  release(entry: number): void {
    this.heads[(entry / Entry.Fields) | 0] = 0;
  }

  /** Gives false if the fact has only met one that was there, or made it stronger. */
  add(entry: number, key: number, value: number): boolean {
    const { held } = this;
    const { items } = held;
    const head = this.first(entry);
    const kind = key & 3;
    for (let at = head; at !== 0; at = items[at + Held.Next]) {
      if (items[at + Held.Key] !== key) continue;
      const old = items[at + Held.Value];
      if (kind === Kind.Differs && old !== value) continue;
      items[at + Held.Value] = kind === Kind.AtLeast ? Math.max(old, value) : Math.min(old, value);
      return false;
    }
    if (head === 0) this.entries.push(entry);
    this.heads[(entry / Entry.Fields) | 0] = held.size;
    held.push(key);
    held.push(value);
    held.push(head);
    return true;
  }

  has(entry: number, key: number, value: number): boolean {
    const { items } = this.held;
    for (let at = this.first(entry); at !== 0; at = items[at + Held.Next])
      if (items[at + Held.Key] === key && items[at + Held.Value] === value) return true;
    return false;
  }
}
