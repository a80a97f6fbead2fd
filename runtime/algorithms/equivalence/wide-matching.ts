import { lowestBit } from "../../kernel/bits.js";
import { END } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { grown } from "../../kernel/trail.js";
import type { Keys } from "./keys.js";
import { contains, erase, filled, insert, NOTHING, sized } from "./slot-sets.js";

/**
 * Régin's matching for distinct keys of any range. Only items with few keys can be in a Hall set, a
 * set that uses up its keys, so only they are matched. Keys are numbered by windows of 32: all that
 * lie in the range if it is narrow, else those that the matched items meet.
 */
export class WideMatching {
  /** The window that each word of a set stands for, as its first key divided by 32. */
  private readonly windows: number[] = [];
  private readonly wordOf: Map<number, number> | undefined;
  /** The items to match. Each one's keys are the entries from its start to its end. */
  private readonly rows: Int32Array;
  private readonly start: Int32Array;
  private readonly end: Int32Array;
  private wordAt: Int32Array = new Int32Array(16);
  private bitsAt: Int32Array = new Int32Array(16);
  private readonly slotOf: Int32Array;
  private readonly lastKey: Int32Array;
  private owner = NOTHING;
  private taken = NOTHING;
  private unseen = NOTHING;
  private hall = NOTHING;
  /** By item: the one that reached it in a search, and its place on `stack`. */
  private readonly parent: Int32Array;
  private readonly position: Int32Array;
  private readonly stack: Int32Array;
  private readonly boundaries: Int32Array;

  constructor(
    private readonly store: Store,
    private readonly keys: Keys,
    min: number,
    max: number,
  ) {
    const perItem = (): Int32Array => new Int32Array(keys.vars.length + 1);
    this.rows = perItem();
    this.start = perItem();
    this.end = perItem();
    this.slotOf = perItem();
    this.lastKey = perItem();
    this.parent = perItem();
    this.position = perItem();
    this.stack = perItem();
    this.boundaries = perItem();
    this.wordOf = max - min > 1024 + 4 * keys.vars.length ? new Map() : undefined;
    for (let at = min >> 5; !this.wordOf && at <= max >> 5; at++) this.windows.push(at);
  }

  filter(): boolean {
    const { store, rows, slotOf, windows } = this;
    const { vars, offsets, absent } = this.keys;
    const count = this.read(this.largestHallSet());
    if (count === 0) return true;
    const taken = (this.taken = filled(this.taken, windows.length));
    const hall = (this.hall = filled(this.hall, windows.length));
    const owner = (this.owner = sized(this.owner, 32 * windows.length));
    this.unseen = sized(this.unseen, windows.length);
    for (let row = 0; row < count; row++) {
      const item = rows[row];
      if (slotOf[item] < 0 || contains(taken, slotOf[item])) slotOf[item] = -1;
      else {
        owner[slotOf[item]] = item;
        insert(taken, slotOf[item]);
      }
    }
    for (let row = 0; row < count; row++) {
      if (slotOf[rows[row]] < 0 && !this.augment(rows[row])) return false;
    }
    this.forgetSeen();
    for (let row = 0; row < count; row++) {
      if (contains(this.unseen, slotOf[rows[row]]) && !this.findHallSets(rows[row])) return false;
    }
    for (let word = 0; word < windows.length; word++) {
      for (let item = 0; hall[word] !== 0 && item < vars.length; item++) {
        if (store.isFixed(vars[item]) || (slotOf[item] >= 0 && contains(hall, slotOf[item])))
          continue;
        const from = 32 * windows[word] - offsets[item];
        const spared = absent >= from && absent < from + 32 ? 1 << (absent - from) : 0;
        if (!store.removeBits(vars[item], from, hall[word] & ~spared)) return false;
      }
    }
    return true;
  }

  /** The greatest k, below the number of open items, for which k of them have at most k keys. */
  private largestHallSet(): number {
    const { vars } = this.keys;
    const counts = filled(this.stack, vars.length + 1);
    for (let i = 0; i < vars.length; i++) counts[Math.min(this.store.size(vars[i]), vars.length)]++;
    let largest = 0;
    for (let size = 2, small = 0; size < vars.length - counts[1]; size++) {
      if ((small += counts[size]) >= size) largest = size;
    }
    return largest;
  }

  /** Makes a row of each open item with at most so many keys, on its last key if it still has it. */
  private read(most: number): number {
    const { store, windows, wordOf, slotOf, lastKey } = this;
    const { vars, offsets, absent } = this.keys;
    if (wordOf) {
      wordOf.clear();
      windows.length = 0;
    }
    let count = 0;
    for (let item = 0, entry = 0; most > 0 && item < vars.length; item++) {
      const x = vars[item];
      slotOf[item] = -1;
      if (store.isFixed(x) || store.size(x) > most || store.has(x, absent)) continue;
      this.rows[count++] = item;
      this.start[item] = entry;
      for (let value = store.min(x); value !== END; entry++) {
        const window = (value + offsets[item]) >> 5;
        const from = 32 * window - offsets[item];
        if (wordOf?.has(window) === false) wordOf.set(window, windows.push(window) - 1);
        if (entry === this.wordAt.length) {
          this.wordAt = grown(this.wordAt, 0);
          this.bitsAt = grown(this.bitsAt, 0);
        }
        const word = (this.wordAt[entry] = wordOf?.get(window) ?? window - windows[0]);
        const bits = (this.bitsAt[entry] = store.bits(x, from));
        if (lastKey[item] >> 5 === window && ((bits >> lastKey[item]) & 1) !== 0) {
          slotOf[item] = 32 * word + (lastKey[item] & 31);
        }
        value = store.next(x, from + 31);
      }
      this.end[item] = entry;
    }
    return count;
  }

  private forgetSeen(): void {
    for (let word = 0; word < this.windows.length; word++) this.unseen[word] = this.taken[word];
  }

  private augment(root: number): boolean {
    const { start, end, wordAt, bitsAt, taken, unseen, owner, slotOf, parent, stack: queue } = this;
    this.forgetSeen();
    queue[0] = root;
    for (let head = 0, tail = 1; head < tail; head++) {
      let item = queue[head];
      for (let entry = start[item]; entry < end[item]; entry++) {
        const word = wordAt[entry];
        const free = bitsAt[entry] & ~taken[word];
        if (free !== 0) {
          taken[word] |= free & -free;
          for (let slot = 32 * word + lowestBit(free); slot >= 0; item = parent[item]) {
            const old = slotOf[item];
            owner[(slotOf[item] = slot)] = item;
            this.lastKey[item] = 32 * this.windows[slot >> 5] + (slot & 31);
            slot = old;
          }
          return true;
        }
        for (let bits = bitsAt[entry] & unseen[word]; bits !== 0; bits &= bits - 1) {
          parent[(queue[tail++] = owner[32 * word + lowestBit(bits)])] = item;
        }
        unseen[word] &= ~bitsAt[entry];
      }
    }
    return false;
  }

  /**
   * Gabow's search for strong components, where an item leads to the owners of its keys. What can
   * reach a free key frees its own. Any other component is a Hall set with those found before it.
   */
  private findHallSets(root: number): boolean {
    const { start, end, wordAt, bitsAt, taken, unseen, hall, owner, slotOf } = this;
    const { parent, position, stack, boundaries } = this;
    let size = 0;
    let depth = 0;
    parent[root] = -1;
    for (let item = root; item >= 0;) {
      if (contains(unseen, slotOf[item])) {
        erase(unseen, slotOf[item]);
        position[item] = boundaries[depth++] = size;
        stack[size++] = item;
        for (let entry = start[item]; entry < end[item]; entry++) {
          const word = wordAt[entry];
          if ((bitsAt[entry] & ~taken[word]) !== 0) {
            while (size > 0) erase(taken, slotOf[stack[--size]]);
            return true;
          }
          let bits = bitsAt[entry] & ~unseen[word] & ~hall[word];
          for (; bits !== 0 && depth > 1; bits &= bits - 1) {
            const other = position[owner[32 * word + lowestBit(bits)]];
            while (boundaries[depth - 1] > other) depth--;
          }
        }
      }
      let entry = start[item];
      while (entry < end[item] && (bitsAt[entry] & unseen[wordAt[entry]]) === 0) entry++;
      if (entry < end[item]) {
        const next = owner[32 * wordAt[entry] + lowestBit(bitsAt[entry] & unseen[wordAt[entry]])];
        parent[next] = item;
        item = next;
        continue;
      }
      if (boundaries[depth - 1] === position[item]) {
        depth--;
        for (let at = position[item]; at < size; at++) if (!this.leaveHall(stack[at])) return false;
        while (size > position[item]) insert(hall, slotOf[stack[--size]]);
      }
      item = parent[item];
    }
    return true;
  }

  private leaveHall(item: number): boolean {
    const { wordAt, bitsAt, hall, keys } = this;
    for (let entry = this.start[item]; entry < this.end[item]; entry++) {
      const lost = bitsAt[entry] & hall[wordAt[entry]];
      const from = 32 * this.windows[wordAt[entry]] - keys.offsets[item];
      if (lost !== 0 && !this.store.removeBits(keys.vars[item], from, lost)) return false;
    }
    return true;
  }
}
