import { postRedundant, reasonByRefuting } from "../../elementary/contrary.js";
import { END, ON_DOMAIN } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { adviseDistinct } from "./advice.js";
import { HallSets } from "./hall-sets.js";
import type { Keys } from "./keys.js";
import { WideMatching } from "./wide-matching.js";
import { WordMatching } from "./word-matching.js";

/**
 * Domain consistency for distinct keys, once the keys of fixed items are gone from the others. It
 * does without the flows of this folder, which are slower at one item per key, and larger to ship.
 */
export class DistinctMatching {
  readonly reason: Reason;
  private readonly matching: WordMatching | WideMatching;

  constructor(
    private readonly store: Store,
    private readonly keys: Keys,
  ) {
    let min = Infinity;
    let max = -Infinity;
    keys.vars.forEach((x, item) => {
      if (store.isFixed(x)) return;
      min = Math.min(min, store.min(x) + keys.offsets[item]);
      max = Math.max(max, store.max(x) + keys.offsets[item]);
    });
    this.matching =
      max < min || (max - min < 32 && keys.absent === END)
        ? new WordMatching(store, keys, min)
        : new WideMatching(store, keys, min, max);
    let sets: HallSets | undefined;
    this.reason = reasonByRefuting(store, (contrary) =>
      (sets ??= new HallSets(keys)).refute(contrary),
    );
  }

  post(): void {
    const { store, keys } = this;
    store.watchAll(postRedundant(store, this, true), keys.vars, ON_DOMAIN);
    adviseDistinct(store, keys);
  }

  filter(): boolean {
    return this.matching.filter();
  }
}
