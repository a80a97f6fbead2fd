/** Drops the facts of a nogood that follow from its others, through timeless reasons or alone. */
import { END } from "../kernel/constants.js";
import { Entry, Kind, Variable } from "../kernel/layout.js";
import { locate } from "../kernel/locate.js";
import type { IntList } from "../kernel/log.js";
import type { Store } from "../kernel/store.js";
import { grown } from "../kernel/trail.js";
import { Held, type Cut } from "./cut.js";
import { Explainer } from "./explainer.js";

const DEEPEST = 24;

/** The bounds that the facts seen so far give a variable. */
const enum Known {
  Stamp,
  Min,
  Max,
  Fields,
}

/** The last fact of an entry that was tested. */
const enum Tested {
  /** Negated if the fact does not follow. */
  Stamp,
  Key,
  Value,
  Fields,
}

export class Minimiser {
  readonly explainer: Explainer;
  private readonly known: Int32Array;
  private tested: Int32Array = new Int32Array(64);
  private levels: Int32Array = new Int32Array(64);
  private stamp = 0;
  private floor = 0;

  constructor(
    private readonly store: Store,
    private readonly cut: Cut,
    variableCount: number,
  ) {
    this.explainer = new Explainer(store);
    this.known = new Int32Array(variableCount * Known.Fields);
  }

  /**
   * Adds to `nogood` the key, value and level of each fact in the cut that must stay, earliest
   * first. Entries up to the level `floor` are taken as given.
   */
  appendTo(nogood: IntList, floor: number): void {
    const { cut, store } = this;
    const { entries } = store.log;
    const { items } = cut.held;
    this.prepare(floor);
    const order = cut.entries.items.subarray(0, cut.entries.size).sort();
    for (const entry of order)
      if (cut.first(entry) !== 0) this.levels[entries[entry + Entry.Level]] = this.stamp;
    // A fact may only rest on earlier ones, or two could excuse each other.
    for (const entry of order) {
      for (let at = cut.first(entry); at !== 0; at = items[at + Held.Next]) {
        if (this.follows(entry, items[at + Held.Key], items[at + Held.Value], 0)) continue;
        nogood.push(items[at + Held.Key]);
        nogood.push(items[at + Held.Value]);
        nogood.push(entries[entry + Entry.Level]);
      }
      for (let at = cut.first(entry); at !== 0; at = items[at + Held.Next])
        this.learn(items[at + Held.Key], items[at + Held.Value]);
    }
    this.dropSubsumed(nogood);
  }

  private prepare(floor: number): void {
    const { top, level } = this.store.log;
    const needed = (top / Entry.Fields + 1) * Tested.Fields;
    if (needed > this.tested.length) this.tested = grown(this.tested, needed);
    if (level >= this.levels.length) this.levels = grown(this.levels, level + 1);
    this.floor = floor;
    this.stamp++;
  }

  /** The first fact is the latest, and the others follow from the earliest on. */
  private dropSubsumed(nogood: IntList): void {
    const { items } = nogood;
    this.stamp++;
    this.learn(items[0], items[1]);
    for (let at = nogood.size - 3; at > 0; at -= 3) {
      if (this.isKnown(items[at], items[at + 1])) items[at] = 0;
      else this.learn(items[at], items[at + 1]);
    }
    let size = 3;
    for (let at = 3; at < nogood.size; at += 3) {
      if (items[at] === 0) continue;
      for (let i = 0; i < 3; i++) items[size++] = items[at + i];
    }
    nogood.size = size;
  }

  private follows(entry: number, key: number, value: number, depth: number): boolean {
    const { explainer, store, tested } = this;
    const { entries } = store.log;
    const memo = ((entry / Entry.Fields) | 0) * Tested.Fields;
    if (tested[memo + Tested.Stamp] === -this.stamp) return false;
    if (tested[memo + Tested.Stamp] === this.stamp && tested[memo + Tested.Key] === key) {
      const margin = tested[memo + Tested.Value] - value;
      const kind = key & 3;
      if (margin === 0 || kind === (margin > 0 ? Kind.AtLeast : Kind.AtMost)) return true;
    }
    if (depth > DEEPEST || this.levels[entries[entry + Entry.Level]] !== this.stamp) return false;
    if (!explainer.isTimeless(entry, key & 3)) return false;
    const { facts } = explainer;
    const from = facts.size;
    explainer.begin(entry);
    explainer.reduce(key & 3, value);
    explainer.explain();
    let follows = true;
    for (let at = from, end = facts.size; follows && at < end; at += 2)
      follows = this.isCovered(facts.items[at], facts.items[at + 1], depth + 1);
    facts.size = from;
    tested[memo + Tested.Stamp] = follows ? this.stamp : -this.stamp;
    tested[memo + Tested.Key] = key;
    tested[memo + Tested.Value] = value;
    return follows;
  }

  private isCovered(key: number, value: number, depth: number): boolean {
    if (this.isKnown(key, value)) return true;
    const { store } = this;
    const entry = locate(store, key >> 2, key & 3, value);
    if (entry === 0 || store.log.entries[entry + Entry.Level] <= this.floor) return true;
    return this.cut.has(entry, key, value) || this.follows(entry, key, value, depth);
  }

  private isKnown(key: number, value: number): boolean {
    const { known } = this;
    const at = this.store.cells[(key >> 2) + Variable.Index] * Known.Fields;
    if (known[at + Known.Stamp] !== this.stamp) return false;
    const min = known[at + Known.Min];
    const max = known[at + Known.Max];
    const kind = key & 3;
    if (kind === Kind.AtLeast) return min >= value;
    if (kind === Kind.AtMost) return max <= value;
    return kind === Kind.Equals ? min === max : value < min || value > max;
  }

  private learn(key: number, value: number): void {
    const { known } = this;
    const kind = key & 3;
    if (kind === Kind.Differs) return;
    const at = this.store.cells[(key >> 2) + Variable.Index] * Known.Fields;
    if (known[at + Known.Stamp] !== this.stamp) {
      known[at + Known.Stamp] = this.stamp;
      known[at + Known.Min] = -END;
      known[at + Known.Max] = END;
    }
    if (kind !== Kind.AtMost && value > known[at + Known.Min]) known[at + Known.Min] = value;
    if (kind !== Kind.AtLeast && value < known[at + Known.Max]) known[at + Known.Max] = value;
  }
}
