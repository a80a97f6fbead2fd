import type { Store } from "./store.js";

const LONGEST_PAUSE = 256;

/**
 * Under learning, a costly filter that only adds to other propagators runs less often while it
 * prunes nothing. Near the root it always runs.
 */
export class Backoff {
  private pause = 0;
  private skipped = 0;

  constructor(
    private readonly store: Store,
    private readonly filter: () => boolean,
  ) {}

  run(): boolean {
    const { learning, log } = this.store;
    if (!learning || log.level <= 1) return this.filter();
    if (this.skipped++ < this.pause) return true;
    this.skipped = 0;
    const { top } = log;
    const possible = this.filter();
    if (!possible) this.pause >>= 2;
    else if (log.top > top) this.pause -= this.pause >> 3;
    else this.pause = Math.min(this.pause + 1, LONGEST_PAUSE);
    return possible;
  }
}
