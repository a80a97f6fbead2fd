import { bitRange } from "../../kernel/bits.js";
import type { RunClass } from "./value-classes.js";

/** How many lengths of a class are told apart. Without an upper limit, the last means "or more". */
export function stateCount({ shortest, longest }: RunClass, n: number): number {
  return shortest > Math.min(longest, n) ? 1 : Math.max(1, longest >= n ? shortest : longest);
}

/** A state is a class with the length of its run so far. The next state is a run longer by one. */
export class RunStates {
  readonly words: number;
  /** Class `c` has the states from `firstStates[c]` up to `firstStates[c + 1]`. */
  readonly firstStates: number[] = [0];
  readonly classOfState: number[] = [];
  // Sets of states: where a run starts, where it may end, and where it may stay.
  readonly starting: Int32Array;
  readonly ending: Int32Array;
  readonly staying: Int32Array;

  /** For a sequence of `n` items. */
  constructor(classes: readonly RunClass[], loops: boolean, n: number) {
    classes.forEach((limits, c) => {
      for (let k = stateCount(limits, n); k > 0; k--) this.classOfState.push(c);
      this.firstStates.push(this.classOfState.length);
    });
    const words = (this.words = (this.classOfState.length + 31) >> 5);
    this.starting = new Int32Array(words);
    this.ending = new Int32Array(words);
    this.staying = new Int32Array(words);
    this.classOfState.forEach((c, state) => {
      const { shortest, longest } = classes[c];
      const length = state - this.firstStates[c] + 1;
      const fits = length >= shortest && length <= longest;
      if (length === 1) this.starting[state >> 5] |= 1 << state;
      if (fits || (length === 1 && !loops)) this.ending[state >> 5] |= 1 << state;
      if (fits && longest >= n) this.staying[state >> 5] |= 1 << state;
    });
  }

  /** The states of a class that lie in one word. */
  ofClass(c: number, w: number): number {
    const low = Math.max(this.firstStates[c] - 32 * w, 0);
    const high = Math.min(this.firstStates[c + 1] - 1 - 32 * w, 31);
    return low <= high ? bitRange(low, high) : 0;
  }
}
