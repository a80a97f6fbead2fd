/**
 * Costs that grow ever faster with the load of a key: equal pairs, or items that add no new key.
 * Filling the keys level by level gives a min-cost flow, and its residual graph gives what each
 * other choice adds (van Hoeve), which is domain consistent.
 */
import { reasonByRefuting, type Contrary } from "../../elementary/contrary.js";
import type { Var } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Assignment } from "./assignment.js";
import { Exchanges } from "./exchanges.js";
import { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { ABSENT } from "./numbering.js";
import { slotOfFixed, stateSlots } from "./premises.js";
import { leastOf, raiseAll, removeAbove } from "./rows.js";
import { filled, insert, NOTHING, sized } from "./slot-sets.js";

/** One more item on a key costs its load, or `steepest` if that is less. */
class ConvexCost {
  private readonly assignment: Assignment;
  private readonly exchanges: Exchanges;
  private capacity = NOTHING;
  /** What one more item costs on each slot; then the least of that over the slots it leads to. */
  private dearer = NOTHING;
  /** What the last item saves by leaving; then the most of that over the slots that lead there. */
  private cheaper = NOTHING;
  private dearest = 0;
  private dearSlots = NOTHING;
  private twin?: ConvexCost;

  constructor(
    readonly table: KeyTable,
    private readonly full: boolean,
    private readonly steepest: number,
    private readonly absentCost: number,
  ) {
    this.assignment = new Assignment(this.table);
    this.exchanges = new Exchanges(this.assignment);
  }

  /** The least cost or, if not `full`, that of each open item against the fixed ones alone. */
  least(): number {
    const { table, full } = this;
    const loads = full ? this.spread() : table.fixed[0];
    const dearer = (this.dearer = sized(this.dearer, table.slotCount));
    let cost = 0;
    this.dearest = 0;
    for (let slot = 0; slot < table.slotCount; slot++) {
      for (let load = 0; load < loads[slot]; load++) cost += this.step(slot, load);
      dearer[slot] = this.step(slot, loads[slot]);
      this.dearest = Math.max(this.dearest, dearer[slot]);
    }
    for (let row = 0; !full && row < table.rowCount; row++) cost += leastOf(table, row, dearer);
    return cost;
  }

  /** Removes the keys that add more than `slack` to that cost. */
  prune(slack: number): boolean {
    const { table, dearer, assignment, exchanges } = this;
    if (slack >= this.dearest) return true;
    if (this.full) this.followExchanges();
    for (let row = 0; row < table.rowCount; row++) {
      const slot = assignment.place[row];
      const { component } = exchanges;
      const kept = this.full
        ? removeAbove(table, row, dearer, this.cheaper[slot] + slack, component, component[slot])
        : removeAbove(table, row, dearer, leastOf(table, row, dearer) + slack);
      if (!kept) return false;
    }
    return true;
  }

  /**
   * Whether the cost is above `most`. The reason is the dual of the flow: each key has a price, as
   * low as can be, and each item is confined to the keys that cost as much as its own.
   */
  refute(contrary: Contrary, most: number): boolean {
    this.twin ??= new ConvexCost(this.table.twin(), true, this.steepest, this.absentCost);
    return this.twin.statePrices(contrary, most);
  }

  private statePrices(contrary: Contrary, most: number): boolean {
    const { table } = this;
    if (!table.load(contrary)) return false;
    const loads = this.spread();
    const { place } = this.assignment;
    const price = (this.cheaper = sized(this.cheaper, table.slotCount));
    let excess = -most - 1;
    for (let slot = 0; slot < table.slotCount; slot++) {
      for (let load = 0; load < loads[slot]; load++) excess += this.step(slot, load);
      price[slot] = this.step(slot, Math.max(0, loads[slot] - 1));
    }
    if (excess < 0) return false;
    for (let rose = true; rose;) {
      rose = false;
      for (let row = 0; row < table.rowCount; row++) {
        if (leastOf(table, row, price) === price[place[row]]) continue;
        raiseAll(table, row, price, price[place[row]]);
        rose = true;
      }
    }
    const { vars } = table.columns[0];
    for (let item = 0, row = 0; item < vars.length; item++) {
      const isFixed = contrary.isFixed(vars[item]);
      const own = price[isFixed ? slotOfFixed(contrary, table, item) : place[row++]];
      if (own === 0) continue;
      if (own <= excess && vars[item] !== contrary.x) {
        excess -= own;
        continue;
      }
      const dear = (this.dearSlots = filled(this.dearSlots, table.wordCount));
      for (let slot = 0; slot < table.slotCount; slot++) if (price[slot] >= own) insert(dear, slot);
      stateSlots(contrary, table, item, dear, true);
    }
    return true;
  }

  private step(slot: number, load: number): number {
    if (slot === ABSENT) return this.absentCost;
    return Math.min((load / this.table.numbering.width(slot)) | 0, this.steepest);
  }

  private spread(): Int32Array {
    const { assignment } = this;
    const { slotCount, itemCount, numbering } = this.table;
    const capacity = (this.capacity = sized(this.capacity, slotCount));
    assignment.clear();
    for (let level = 0; assignment.unplaced > 0; level++) {
      const share = level < this.steepest ? level + 1 : itemCount;
      capacity[ABSENT] = level < this.absentCost ? 0 : itemCount;
      for (let slot = 1; slot < slotCount; slot++) {
        capacity[slot] = Math.min(itemCount, share * numbering.width(slot));
      }
      assignment.fill(capacity);
    }
    return assignment.load;
  }

  private followExchanges(): void {
    const { table, dearer, exchanges } = this;
    const { load, first, next } = this.assignment;
    const cheaper = (this.cheaper = sized(this.cheaper, table.slotCount));
    exchanges.find(load, load);
    const { order, component } = exchanges;
    for (let from = 0, to = 0; from < table.slotCount; from = to) {
      let least = dearer[order[from]];
      for (; to < table.slotCount && component[order[to]] === component[order[from]]; to++) {
        const slot = order[to];
        cheaper[slot] = first[slot] < 0 ? 0 : this.step(slot, load[slot] - 1);
        for (let row = first[slot]; row >= 0; row = next[row]) {
          least = Math.min(least, leastOf(table, row, dearer));
        }
      }
      for (let at = from; at < to; at++) dearer[order[at]] = least;
    }
    for (let from = table.slotCount - 1, to = from; from >= 0; from = to) {
      let most = 0;
      for (; to >= 0 && component[order[to]] === component[order[from]]; to--) {
        most = Math.max(most, cheaper[order[to]]);
      }
      for (let at = from; at > to; at--) {
        for (let row = first[order[at]]; row >= 0; row = next[row]) {
          raiseAll(table, row, cheaper, most);
        }
      }
    }
  }
}

/** At most `limit` pairs of items share a key. */
export class PairsAtMost {
  readonly reason: Reason;
  private readonly cost: ConvexCost;

  constructor(
    private readonly store: Store,
    keys: Keys,
    private readonly limit: Var,
    full: boolean,
  ) {
    this.cost = new ConvexCost(new KeyTable(store, [keys]), full, keys.vars.length, 0);
    this.reason = reasonByRefuting(store, (contrary) => {
      if (!this.cost.refute(contrary, contrary.max(limit))) return false;
      contrary.atMost(limit, contrary.max(limit));
      return true;
    });
  }

  filter(): boolean {
    const { store, cost, limit } = this;
    if (!cost.table.load()) return true;
    const least = cost.least();
    return store.setMin(limit, least) && cost.prune(store.max(limit) - least);
  }
}

/** The items have at least `limit` different keys. */
export class ClassesAtLeast {
  readonly reason: Reason;
  private readonly cost: ConvexCost;

  constructor(
    private readonly store: Store,
    private readonly keys: Keys,
    private readonly limit: Var,
    full: boolean,
  ) {
    this.cost = new ConvexCost(new KeyTable(store, [keys]), full, 1, 1);
    this.reason = reasonByRefuting(store, (contrary) => {
      if (!this.cost.refute(contrary, keys.vars.length - contrary.min(limit))) return false;
      contrary.atLeast(limit, contrary.min(limit));
      return true;
    });
  }

  filter(): boolean {
    const { store, cost, limit } = this;
    if (this.hasPlenty() || !cost.table.load()) return true;
    const most = cost.table.itemCount - cost.least();
    return store.setMax(limit, most) && cost.prune(most - store.min(limit));
  }

  /** An item with more keys than were handed out can have a new one. */
  private hasPlenty(): boolean {
    const { store } = this;
    const { vars, absent } = this.keys;
    const wanted = store.max(this.limit) + 1;
    let count = 0;
    for (let i = 0; i < vars.length && count < wanted; i++) {
      if (store.size(vars[i]) > (store.has(vars[i], absent) ? count + 1 : count)) count++;
    }
    return count >= wanted;
  }
}
