import { END, type Var } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { grown } from "../../kernel/trail.js";

/** The values of a variable that were found to have a support. It costs by their number. */
export class Supports {
  private values: Int32Array = new Int32Array(32);
  private count = 0;
  private x: Var = 0;
  /** The least value of a domain that fits one word, else `END`. */
  private base = END;
  private word = 0;

  constructor(private readonly store: Store) {}

  begin(x: Var): void {
    const min = this.store.min(x);
    this.x = x;
    this.base = this.store.max(x) - min < 32 ? min : END;
    this.count = this.word = 0;
  }

  /** The value was in the domain at `begin`. */
  add(value: number): void {
    if (this.base !== END) this.word |= 1 << (value - this.base);
    else if (this.count === 0 || this.values[this.count - 1] !== value) {
      if (this.count === this.values.length) this.values = grown(this.values, 0);
      this.values[this.count++] = value;
    }
  }

  /** Removes every other value. */
  keep(): boolean {
    const { store, x, count, values } = this;
    if (this.base !== END) return store.keepBits(x, this.base, this.word);
    if (count === 0) return false;
    values.subarray(0, count).sort();
    if (!store.setRange(x, values[0], values[count - 1])) return false;
    for (let i = 1; i < count; i++) {
      if (!store.removeRange(x, values[i - 1] + 1, values[i] - 1)) return false;
    }
    return true;
  }
}
