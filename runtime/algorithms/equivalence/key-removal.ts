/**
 * Takes the key of each fixed item from the open ones. Keys that are fixed together go a word at a
 * time, so that an item changes, and wakes its watchers, once for them all.
 */
import { CHEAP, ON_FIXED, URGENT } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import type { Keys } from "./keys.js";
import { OpenItems, repeatsKey } from "./open-items.js";

/** The keys of one batch lie in at most so many words. */
const MOST_WORDS = 4;

class KeyRemoval {
  readonly open: OpenItems;
  /** The first key of each word of the batch, and its keys. */
  private readonly starts = new Int32Array(MOST_WORDS);
  private readonly masks = new Int32Array(MOST_WORDS);

  constructor(
    private readonly store: Store,
    private readonly keys: Keys,
  ) {
    this.open = new OpenItems(store, keys);
  }

  oneByOne(): boolean {
    const { store, open } = this;
    const { vars, offsets, absent } = this.keys;
    for (let i = open.nextFixed(); i >= 0; i = open.nextFixed()) {
      if (store.min(vars[i]) === absent) continue;
      const key = store.min(vars[i]) + offsets[i];
      const { items, count } = open;
      for (let at = 0; at < count; at++) {
        const value = key - offsets[items[at]];
        if (value !== absent && !store.remove(vars[items[at]], value)) return false;
      }
    }
    return true;
  }

  inBatches(): boolean {
    const { store, open, starts, masks } = this;
    const { vars, offsets, absent } = this.keys;
    for (let i = open.nextFixed(); i >= 0; i = open.nextFixed()) {
      let words = 0;
      for (; i >= 0; i = words < MOST_WORDS ? open.nextFixed() : -1) {
        if (store.min(vars[i]) === absent) continue;
        const key = store.min(vars[i]) + offsets[i];
        let word = 0;
        while (word < words && starts[word] !== (key & -32)) word++;
        if (word === words) {
          starts[words] = key & -32;
          masks[words++] = 0;
        }
        if ((masks[word] & (1 << key)) !== 0) return false;
        masks[word] |= 1 << key;
      }
      for (let word = 0; word < words; word++)
        if (!this.remove(starts[word], masks[word])) return false;
    }
    return true;
  }

  private remove(start: number, mask: number): boolean {
    const { store } = this;
    const { vars, offsets, absent } = this.keys;
    const { items, count } = this.open;
    for (let at = 0; at < count; at++) {
      const from = start - offsets[items[at]];
      const spared = absent >= from && absent < from + 32 ? 1 << (absent - from) : 0;
      if (!store.removeBits(vars[items[at]], from, mask & ~spared)) return false;
    }
    return true;
  }
}

export function postKeyRemoval(store: Store, keys: Keys): boolean {
  if (repeatsKey(store, keys)) return false;
  const removal = new KeyRemoval(store, keys);
  // With many more keys than items, it is other constraints that fix items, and several at once.
  const isSparse = keys.vars.some((x) => store.size(x) > Math.max(32, keys.vars.length));
  const run = (): boolean =>
    isSparse && !store.learning ? removal.inBatches() : removal.oneByOne();
  const p = store.propagator(isSparse ? CHEAP : URGENT, run, true, removal.open.reason);
  store.watchEach(p, keys.vars, ON_FIXED);
  return true;
}
