import { bitRange, highestBit, lowestBit } from "../../kernel/bits.js";
import type { RunClass } from "./value-classes.js";

const NO_CLASS = -1;
const SEVERAL_CLASSES = -2;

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

  /** Writes the states that can follow those in the words of `source` from `at` on. */
  stepForward(source: Int32Array, at: number, target: Int32Array): void {
    const { starting, staying } = this;
    const ended = this.soleClass(source, at, this.ending);
    for (let w = 0, carry = 0; w < this.words; w++) {
      const word = source[at + w];
      const longer = ((word << 1) | carry) & ~starting[w];
      target[w] = longer | (word & staying[w]) | (starting[w] & this.apartFrom(ended, w));
      carry = word >>> 31;
    }
  }

  /** Likewise the states that can come before them. */
  stepBackward(source: Int32Array, at: number, target: Int32Array): void {
    const { starting, ending, staying } = this;
    const started = this.soleClass(source, at, starting);
    for (let w = this.words - 1, carry = 0; w >= 0; w--) {
      const word = source[at + w];
      const shorter = ((word & ~starting[w]) >>> 1) | carry;
      target[w] = shorter | (word & staying[w]) | (ending[w] & this.apartFrom(started, w));
      carry = (word & ~starting[w]) << 31;
    }
  }

  /** The class of the source's states among these, if they have just one. */
  private soleClass(source: Int32Array, at: number, states: Int32Array): number {
    const { classOfState } = this;
    let sole = NO_CLASS;
    for (let w = 0; w < this.words; w++) {
      const word = source[at + w] & states[w];
      if (word === 0) continue;
      if (sole === NO_CLASS) sole = classOfState[32 * w + lowestBit(word)];
      if (sole !== classOfState[32 * w + highestBit(word)]) return SEVERAL_CLASSES;
    }
    return sole;
  }

  /** One word of the states in another class than some class found by `soleClass`. */
  private apartFrom(sole: number, w: number): number {
    return sole === SEVERAL_CLASSES ? -1 : sole === NO_CLASS ? 0 : ~this.ofClass(sole, w);
  }
}
