import { END } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { KeyTable } from "./key-table.js";
import type { Keys } from "./keys.js";
import { LoadFlow } from "./load-flow.js";
import { rangeOfKeys } from "./numbering.js";
import { filled } from "./slot-sets.js";
import { WordMatching } from "./word-matching.js";

class TableMatching {
  private readonly table: KeyTable;
  private readonly flow: LoadFlow;
  private readonly sizeCounts: Int32Array;

  constructor(
    private readonly store: Store,
    private readonly keys: Keys,
  ) {
    this.table = new KeyTable(store, [keys]);
    this.flow = new LoadFlow(this.table);
    this.sizeCounts = new Int32Array(keys.vars.length + 1);
  }

  filter(): boolean {
    if (!this.mayHaveHallSet() || !this.table.load()) return true;
    this.flow.allow(1);
    return this.flow.filter();
  }

  /** A set of k variables that uses up its values has none with more than k. */
  private mayHaveHallSet(): boolean {
    const { vars } = this.keys;
    const counts = filled(this.sizeCounts, vars.length + 1);
    for (let i = 0; i < vars.length; i++) counts[Math.min(this.store.size(vars[i]), vars.length)]++;
    for (let size = 2, small = 0; size < vars.length - counts[1]; size++) {
      small += counts[size];
      if (small >= size) return true;
    }
    return false;
  }
}

/** Domain consistency for distinct keys, once the keys of fixed items are gone from the others. */
export class DistinctMatching {
  private readonly matching: WordMatching | TableMatching;

  constructor(store: Store, keys: Keys) {
    const range = rangeOfKeys(store, [keys]);
    this.matching =
      range.width <= 32 && keys.absent === END
        ? new WordMatching(store, keys, range.first)
        : new TableMatching(store, keys);
  }

  filter(): boolean {
    return this.matching.filter();
  }
}
