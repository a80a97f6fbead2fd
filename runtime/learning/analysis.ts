/** Conflict analysis: walks the log back to the first fact through which the failure passes. */
import { Cause, Entry } from "../kernel/layout.js";
import { locate } from "../kernel/locate.js";
import { IntList } from "../kernel/log.js";
import type { Store } from "../kernel/store.js";
import { Cut, Held } from "./cut.js";
import { Explainer } from "./explainer.js";
import type { Levels } from "./levels.js";
import { Minimiser } from "./minimiser.js";

export class Analysis {
  /** The key, value and level of each fact: the one to negate, and the others from the earliest on. */
  readonly nogood = new IntList();
  readonly explainer: Explainer;
  readonly minimiser: Minimiser;
  private readonly cut = new Cut();
  /** How many facts of the cut lie in the current level. */
  private open = 0;
  /** Levels up to this one are taken as given. */
  private floor = 0;

  constructor(
    private readonly store: Store,
    private readonly levels: Levels,
    variableCount: number,
    /** Told of each fact that takes part. */
    private readonly onFact: (key: number, value: number) => void,
  ) {
    this.explainer = new Explainer(store);
    this.minimiser = new Minimiser(store, this.cut, variableCount);
  }

  /** Makes the nogood of the failure that has just occurred. False if it lies at `floor` or below. */
  learn(floor: number): boolean {
    const { cut, explainer, levels, store } = this;
    this.startFromFailure(floor);
    for (let entry = store.log.top; ;) {
      if (this.open === 0) {
        if (!this.descend()) return false;
        entry = store.log.top;
      }
      do entry -= Entry.Fields;
      while (cut.first(entry) === 0);
      if (this.open === 1) {
        const at = cut.first(entry);
        cut.release(entry);
        return this.finish(cut.held.items[at + Held.Key], cut.held.items[at + Held.Value]);
      }
      levels.rewind(entry);
      this.reduce(entry);
      if (this.open === 0 && explainer.needsOne) return this.finishWithNeeded(entry);
      explainer.explain();
      this.absorb();
    }
  }

  /** The levels of the decisions from which the failure that has just occurred follows. */
  blameDecisions(): number[] {
    const { cut, explainer, levels } = this;
    const { log } = this.store;
    const blamed: number[] = [];
    this.startFromFailure(0);
    while (this.descend()) {
      for (let entry = log.top - Entry.Fields; this.open > 0; entry -= Entry.Fields) {
        if (cut.first(entry) === 0) continue;
        levels.rewind(entry);
        this.reduce(entry);
        if (log.entries[entry + Entry.Reason] === Cause.None) blamed.push(log.level);
        else explainer.explain();
        this.absorb();
      }
    }
    return blamed;
  }

  private startFromFailure(floor: number): void {
    const { explainer, store } = this;
    const { log } = store;
    const isOwn =
      log.reason >= Cause.FirstRegistered && log.takesFailures[log.reason - Cause.FirstRegistered];
    if (!log.failed) store.fail(isOwn ? log.reason : Cause.Fallback, log.payload);
    const entry = log.top;
    this.floor = floor;
    this.open = 0;
    this.cut.reset(entry);
    store.rewind(entry);
    explainer.begin(entry);
    explainer.reduceFailure();
    // A decision that fails is blamed on what it contradicts.
    if (log.entries[entry + Entry.Reason] !== Cause.None) explainer.explain();
    this.absorb();
  }

  /** Backtracks to the highest level in the cut. False if the cut is empty. */
  private descend(): boolean {
    const { cut, levels } = this;
    const { entries } = this.store.log;
    const { items } = cut.held;
    let level = 0;
    for (let i = 0; i < cut.entries.size; i++) {
      const entry = cut.entries.items[i];
      if (cut.first(entry) === 0 || entries[entry + Entry.Level] < level) continue;
      if (entries[entry + Entry.Level] > level) this.open = 0;
      level = entries[entry + Entry.Level];
      for (let at = cut.first(entry); at !== 0; at = items[at + Held.Next]) this.open++;
    }
    if (level > 0) levels.backtrack(level);
    return level > 0;
  }

  /** Takes an entry's facts out of the cut, and puts in what they need of earlier entries. */
  private reduce(entry: number): void {
    const { cut, explainer } = this;
    const { items } = cut.held;
    explainer.begin(entry);
    for (let at = cut.first(entry); at !== 0; at = items[at + Held.Next]) {
      explainer.reduce(items[at + Held.Key] & 3, items[at + Held.Value]);
      this.open--;
    }
    cut.release(entry);
    this.absorb();
  }

  private absorb(): void {
    const { store, cut, floor } = this;
    const { entries, level } = store.log;
    const { facts } = this.explainer;
    const { items } = facts;
    for (let at = 0; at < facts.size; at += 2) {
      const key = items[at];
      const value = items[at + 1];
      const entry = locate(store, key >> 2, key & 3, value);
      if (entry === 0 || entries[entry + Entry.Level] <= floor) continue;
      if (!cut.add(entry, key, value)) continue;
      if (entries[entry + Entry.Level] === level) this.open++;
      this.onFact(key, value);
    }
    facts.size = 0;
  }

  private finishWithNeeded(entry: number): boolean {
    const { premises, facts, needed, neededKind } = this.explainer;
    const x = this.store.log.entries[entry + Entry.Variable];
    premises.add(x, neededKind, needed.items[0]);
    facts.size = 0;
    return this.finish(facts.items[0], facts.items[1]);
  }

  private finish(key: number, value: number): boolean {
    const { nogood } = this;
    nogood.size = 0;
    nogood.push(key);
    nogood.push(value);
    nogood.push(this.store.log.level);
    this.minimiser.appendTo(nogood, this.floor);
    return true;
  }
}
