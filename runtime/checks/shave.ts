/** Pruning for a condition of which only the status is known. */
import { END, type Status, type Var } from "../kernel/constants.js";
import type { Store } from "../kernel/store.js";

/** Narrows `x` to what is left when the values that make the status `unwanted` are gone. */
export class Shaver {
  constructor(
    private readonly store: Store,
    private readonly status: () => Status,
  ) {}

  /** Tries each value of a domain of up to `most`, and else the ends by halving. */
  shave(x: Var, unwanted: Status, most: number): boolean {
    const { store } = this;
    if (store.size(x) > most)
      return this.shaveEnd(x, unwanted, 1) && this.shaveEnd(x, unwanted, -1);
    for (let v = store.min(x); v !== END; v = store.next(x, v)) {
      if (this.within(x, v, v) === unwanted && !store.remove(x, v)) return false;
    }
    return true;
  }

  private shaveEnd(x: Var, unwanted: Status, direction: number): boolean {
    const { store } = this;
    const [min, max] = [store.min(x), store.max(x)];
    // So many values at this end are known to go, and so many are not known to.
    let lost = 0;
    let doubted = max - min + 2;
    for (let count = 1; doubted - lost > 1; count = Math.floor((lost + doubted) / 2)) {
      const status =
        direction > 0 ? this.within(x, min, min + count - 1) : this.within(x, max - count + 1, max);
      if (status === unwanted) lost = count;
      else doubted = count;
    }
    return direction > 0 ? store.setMin(x, min + lost) : store.setMax(x, max - lost);
  }

  private within(x: Var, low: number, high: number): Status {
    const outer = this.store.beginTrial();
    this.store.setRange(x, low, high);
    const status = this.status();
    this.store.endTrial(outer);
    return status;
  }
}

const MOST_LAST_VALUES = 64;

/** Shaves the only variable that is not fixed, if there is just one. */
export function shaveLast(
  store: Store,
  shaver: Shaver,
  variables: readonly Var[],
  unwanted: Status,
): boolean {
  let open = 0;
  for (const x of variables) {
    if (store.isFixed(x) || x === open) continue;
    if (open !== 0) return true;
    open = x;
  }
  return open === 0 || shaver.shave(open, unwanted, MOST_LAST_VALUES);
}
