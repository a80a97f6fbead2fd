/**
 * The fullest key in use has `spread` more items than the emptiest. Each floor that the loads could
 * have is tried by counting: the keys in use, and some number of new ones, must take all the items
 * between that floor and the floor plus the spread. What the floors allow bounds each key's load.
 */
import type { Var } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { LoadBounds } from "./class-sizes.js";
import type { Keys } from "./keys.js";
import { mayHaveSizes, reasonByLoads } from "./load-ranges.js";
import { ABSENT } from "./numbering.js";
import { filled } from "./slot-sets.js";

export class SizeSpread {
  readonly reason: Reason;
  private readonly loads: LoadBounds;
  /** The slots of the keys in use. */
  private readonly used: Int32Array;
  private usedCount = 0;
  /** For each load, how many new keys could reach it. */
  private readonly newKeys: Int32Array;
  private mostFixed = 0;
  /** No floor lies above this. */
  private highestFloor = 0;
  /** The least and the greatest load that a new key can have. */
  private newMin = 0;
  private newMax = 0;

  constructor(
    private readonly store: Store,
    keys: Keys,
    private readonly spread: Var,
    full: boolean,
  ) {
    this.loads = new LoadBounds(store, keys, full);
    this.used = new Int32Array(keys.vars.length);
    this.newKeys = new Int32Array(keys.vars.length + 2);
    const { length } = keys.vars;
    this.reason = reasonByLoads(
      store,
      this.loads.table,
      spread,
      (ranges) => !mayHaveSizes(ranges, length, [0, length], [ranges.min, ranges.max]),
    );
  }

  filter(): boolean {
    const { store, loads, spread, used } = this;
    if (!loads.load()) return true;
    const { table, possible } = loads;
    const { slotCount, itemCount, numbering } = table;
    const fixed = table.fixed[0];
    const newKeys = filled(this.newKeys, itemCount + 2);
    let usedCount = 0;
    let mostFixed = 0;
    let leastPossible = itemCount;
    let top = 0;
    let bottom = itemCount;
    for (let slot = 1; slot < slotCount; slot++) {
      if (possible[slot] === 0) continue;
      top = Math.max(top, possible[slot]);
      bottom = Math.min(bottom, Math.max(1, fixed[slot]));
      if (fixed[slot] === 0) {
        newKeys[possible[slot]] = Math.min(
          itemCount,
          newKeys[possible[slot]] + numbering.width(slot),
        );
      } else {
        used[usedCount++] = slot;
        mostFixed = Math.max(mostFixed, fixed[slot]);
        leastPossible = Math.min(leastPossible, possible[slot]);
      }
    }
    const present = itemCount - fixed[ABSENT];
    const widest = Math.max(0, Math.min(top - bottom, present - 2));
    if (!store.setRange(spread, Math.max(0, mostFixed - leastPossible), widest)) return false;
    if (possible[ABSENT] === itemCount) return true;
    for (let load = top - 1; load > 0; load--) {
      newKeys[load] = Math.min(itemCount, newKeys[load] + newKeys[load + 1]);
    }
    this.usedCount = usedCount;
    this.mostFixed = mostFixed;
    this.highestFloor = Math.min(leastPossible, top, (present / Math.max(1, usedCount)) | 0);
    while (!store.isFixed(spread) && !this.tryFloors(store.min(spread), false)) {
      store.setMin(spread, store.min(spread) + 1);
    }
    if (!this.boundLoads(store.max(spread))) return false;
    if (store.min(spread) > 0) this.keepApart(bottom + store.min(spread), top - store.min(spread));
    return loads.enforce();
  }

  private boundLoads(spread: number): boolean {
    const { table, possible, flow } = this.loads;
    const fixed = table.fixed[0];
    for (let at = 0; at < this.usedCount; at++) {
      flow.min[this.used[at]] = table.itemCount;
      flow.max[this.used[at]] = 0;
    }
    this.newMin = table.itemCount + 1;
    this.newMax = 0;
    if (!this.tryFloors(spread, true)) return false;
    for (let slot = 1; slot < table.slotCount; slot++) {
      if (fixed[slot] > 0) continue;
      const most = Math.min(table.itemCount, this.newMax * table.numbering.width(slot));
      flow.max[slot] = possible[slot] < this.newMin ? 0 : most;
    }
    return true;
  }

  /** Whether some floor suits this spread. With `widen`, the bounds take in what each one allows. */
  private tryFloors(spread: number, widen: boolean): boolean {
    const { used, usedCount } = this;
    const { table, possible, flow } = this.loads;
    const { min, max } = flow;
    const fixed = table.fixed[0];
    const fewest = table.itemCount - possible[ABSENT];
    const most = table.itemCount - fixed[ABSENT];
    let found = false;
    for (let floor = Math.max(1, this.mostFixed - spread); floor <= this.highestFloor; floor++) {
      const ceiling = floor + spread;
      let need = 0;
      let room = 0;
      for (let at = 0; at < usedCount; at++) {
        need += Math.max(floor, fixed[used[at]]);
        room += Math.min(ceiling, possible[used[at]]);
      }
      if (need > most) break;
      const fewestNew = room >= fewest ? 0 : ((fewest - room + ceiling - 1) / ceiling) | 0;
      const mostNew = Math.min(this.newKeys[floor], ((most - need) / floor) | 0);
      if (fewestNew > mostNew) continue;
      if (!widen) return true;
      found = true;
      const extra = most - need - fewestNew * floor;
      const excess = room + mostNew * ceiling - fewest;
      for (let at = 0; at < usedCount; at++) {
        const slot = used[at];
        min[slot] = Math.min(
          min[slot],
          Math.max(floor, Math.min(ceiling, possible[slot]) - excess),
        );
        max[slot] = Math.max(max[slot], Math.min(ceiling, Math.max(floor, fixed[slot]) + extra));
      }
      if (mostNew === 0) continue;
      this.newMin = Math.min(this.newMin, floor);
      this.newMax = ceiling;
    }
    return found;
  }

  /** Some key has at least `high` items and some key in use at most `low`: the only candidate does. */
  private keepApart(high: number, low: number): void {
    const { table, possible, flow } = this.loads;
    const fixed = table.fixed[0];
    let fullest = 0;
    let emptiest = 0;
    for (let slot = 1; slot < table.slotCount; slot++) {
      if (possible[slot] >= high) fullest = fullest === 0 ? slot : -1;
      if (possible[slot] > 0 && fixed[slot] <= low) emptiest = emptiest === 0 ? slot : -1;
    }
    if (fullest > 0) flow.min[fullest] = Math.max(flow.min[fullest], high);
    if (emptiest > 0 && fixed[emptiest] > 0) flow.max[emptiest] = Math.min(flow.max[emptiest], low);
  }
}
