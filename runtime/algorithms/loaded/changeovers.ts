/**
 * An overload check that counts set-ups. Tasks that need none between them form a family, and the
 * tasks within a window need at least the cheapest way through all their families. It costs O(n²).
 */
import { Backoff } from "../../kernel/backoff.js";
import { COSTLY, HOLDS } from "../../kernel/constants.js";
import { FALLBACK } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import type { Tasks } from "./tasks.js";
import { Windows } from "./windows.js";

/** The time that must pass between the end of one task and the start of a later one. */
export type SetUp = (i: number, j: number) => number;

/** The table of cheapest ways has an entry for each set of families. */
const MOST_FAMILIES = 12;

function familiesOf(count: number, setUp: SetUp): number[] {
  const family = new Array<number>(count).fill(-1);
  for (let first = 0, families = 0; first < count; first++) {
    if (family[first] >= 0) continue;
    family[first] = families;
    const reached = [first];
    for (const i of reached) {
      for (let j = 0; j < count; j++) {
        if (family[j] >= 0 || setUp(i, j) > 0 || setUp(j, i) > 0) continue;
        family[j] = families;
        reached.push(j);
      }
    }
    families++;
  }
  return family;
}

/** From each family to each other, also by way of others. */
function leastSetUps(family: readonly number[], families: number, setUp: SetUp): number[][] {
  const least = Array.from({ length: families }, () => new Array<number>(families).fill(Infinity));
  family.forEach((f, i) =>
    family.forEach((g, j) => (least[f][g] = f === g ? 0 : Math.min(least[f][g], setUp(i, j)))),
  );
  for (let via = 0; via < families; via++) {
    for (const row of least)
      row.forEach((_, g) => (row[g] = Math.min(row[g], row[via] + least[via][g])));
  }
  return least;
}

/** For each set of families as bits, the least set-ups of a sequence that meets them all. */
function cheapestWays(least: readonly (readonly number[])[]): Float64Array {
  const families = least.length;
  const cheapest = new Float64Array(1 << families).fill(Infinity);
  const endingAt = new Float64Array(families << families).fill(Infinity);
  for (let f = 0; f < families; f++) endingAt[(1 << f) * families + f] = 0;
  for (let set = 1; set < cheapest.length; set++) {
    for (let f = 0; f < families; f++) {
      const cost = endingAt[set * families + f];
      cheapest[set] = Math.min(cheapest[set], cost);
      for (let g = 0; g < families && cost < Infinity; g++) {
        const next = (set | (1 << g)) * families + g;
        if (((set >> g) & 1) === 0) endingAt[next] = Math.min(endingAt[next], cost + least[f][g]);
      }
    }
  }
  return cheapest;
}

export function postChangeovers(store: Store, tasks: Tasks, setUp: SetUp): void {
  const family = familiesOf(tasks.count, setUp);
  const families = Math.max(...family) + 1;
  if (families < 2 || families > MOST_FAMILIES) return;
  const cheapest = cheapestWays(leastSetUps(family, families, setUp));
  const windows = new Windows(tasks, false);
  const lengths = new Float64Array(tasks.count);
  const { from, to, length, task } = windows;

  const overloaded = (start: number, deadline: number, end: number): false => {
    if (!store.learning) return false;
    const why = store.state();
    for (let k = 0; k < windows.count; k++) {
      if (from[k] >= start && to[k] <= deadline) windows.within(why, k, start, end - 1);
    }
    return store.failAsStated();
  };

  const check = (): boolean => {
    tasks.read();
    for (let i = 0; i < tasks.count; i++)
      lengths[i] = tasks.presence[i] === HOLDS ? tasks.shortest[i] : 0;
    windows.read(lengths);
    const { count } = windows;
    const byFrom = windows.byFrom.sort(count);
    const byTo = windows.byTo.sort(count);
    for (let last = 0; last < count; last++) {
      const deadline = to[byTo[last]];
      if (last + 1 < count && to[byTo[last + 1]] === deadline) continue;
      for (let at = count - 1, work = 0, met = 0; at >= 0; at--) {
        const k = byFrom[at];
        if (to[k] > deadline) continue;
        work += length[k];
        met |= 1 << family[task[k]];
        const end = from[k] + work + cheapest[met];
        if (end > deadline) return overloaded(from[k], deadline, end);
      }
    }
    return true;
  };
  const backoff = new Backoff(store, check);
  tasks.watch(store.propagator(COSTLY, () => backoff.run(), false, FALLBACK));
}
