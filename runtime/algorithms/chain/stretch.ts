/**
 * Limits on the length of each run of a class of values. A state is a class with the length of its
 * run so far, and a layer keeps a bit for each state that lies on some solution. A longer run is
 * the next bit, so a step in either direction is a shift.
 */
import { bitRange, highestBit, lowestBit } from "../../kernel/bits.js";
import { LINEAR, ON_DOMAIN, type Cell } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { ValueClasses, type RunClass } from "./value-classes.js";

const MOST_WORDS = 2 ** 24;
const NO_CLASS = -1;
const SEVERAL_CLASSES = -2;

export interface StretchOptions {
  /** The first item follows the last. */
  readonly circular: boolean;
  /** Without loops, a lone item is no run and so breaks no limit. */
  readonly loops: boolean;
}

/** How many lengths of a class are told apart. Without an upper limit, the last means "or more". */
function stateCount({ shortest, longest }: RunClass, n: number): number {
  return shortest > Math.min(longest, n) ? 1 : Math.max(1, longest >= n ? shortest : longest);
}

class Stretch {
  private readonly words: number;
  /** Class `c` has the states from `firstStates[c]` up to `firstStates[c + 1]`. */
  private readonly firstStates: number[] = [0];
  private readonly classOfState: number[] = [];
  // Sets of states: where a run starts, where it may end, and where it may stay.
  private readonly starting: Int32Array;
  private readonly ending: Int32Array;
  private readonly staying: Int32Array;
  private readonly allowed: Int32Array;
  private readonly alive: Cell;
  /** The layers whose states have changed in this run. */
  private first = 0;
  private last = 0;

  constructor(
    private readonly store: Store,
    private readonly variables: Int32Array,
    private readonly values: ValueClasses,
    classes: readonly RunClass[],
    loops: boolean,
    n: number,
  ) {
    classes.forEach((limits, c) => {
      for (let k = stateCount(limits, n); k > 0; k--) this.classOfState.push(c);
      this.firstStates.push(this.classOfState.length);
    });
    const words = (this.words = (this.classOfState.length + 31) >> 5);
    this.starting = new Int32Array(words);
    this.ending = new Int32Array(words);
    this.staying = new Int32Array(words);
    this.allowed = new Int32Array(words);
    this.classOfState.forEach((c, state) => {
      const { shortest, longest } = classes[c];
      const length = state - this.firstStates[c] + 1;
      const fits = length >= shortest && length <= longest;
      if (length === 1) this.starting[state >> 5] |= 1 << state;
      if (fits || (length === 1 && !loops)) this.ending[state >> 5] |= 1 << state;
      if (fits && longest >= n) this.staying[state >> 5] |= 1 << state;
    });
    this.alive = store.allocate(variables.length * words, -1);
  }

  /** With `open` ends, the first and the last run may be parts of longer ones. */
  start(open: boolean): boolean {
    const last = this.variables.length - 1;
    for (let layer = 0; layer <= last; layer++) this.readDomain(layer);
    if (!open) {
      this.keep(0, this.starting);
      this.keep(last, this.ending);
    }
    this.first = 0;
    this.last = last;
    return this.settle();
  }

  propagate(): boolean {
    const { store } = this;
    this.first = this.variables.length;
    this.last = -1;
    for (let layer = store.nextChange(); layer >= 0; layer = store.nextChange()) {
      this.readDomain(layer);
    }
    return this.settle();
  }

  private settle(): boolean {
    const layers = this.variables.length;
    for (let i = this.first; i <= this.last && i + 1 < layers; i++) this.stepForward(i);
    for (let i = this.last; i >= this.first && i > 0; i--) this.stepBackward(i);
    for (let i = this.first; i <= this.last; i++) if (!this.prune(i)) return false;
    return true;
  }

  private keep(layer: number, states: Int32Array): void {
    const { store, words } = this;
    for (let w = 0, cell = this.alive + layer * words; w < words; w++, cell++) {
      const word = store.get(cell);
      if ((word & ~states[w]) === 0) continue;
      store.set(cell, word & states[w]);
      if (layer < this.first) this.first = layer;
      if (layer > this.last) this.last = layer;
    }
  }

  /** The states of a class that lie in one word. */
  private statesOf(c: number, w: number): number {
    const low = Math.max(this.firstStates[c] - 32 * w, 0);
    const high = Math.min(this.firstStates[c + 1] - 1 - 32 * w, 31);
    return low <= high ? bitRange(low, high) : 0;
  }

  private readDomain(layer: number): void {
    const { values, allowed, firstStates } = this;
    const x = this.variables[layer];
    for (let w = 0; w < this.words; w++) allowed[w] = 0;
    for (let s = values.nextSegment(x, -1); s >= 0; s = values.nextSegment(x, s)) {
      const c = values.classOfSegment[s];
      for (let w = firstStates[c] >> 5; 32 * w < firstStates[c + 1]; w++) {
        allowed[w] |= this.statesOf(c, w);
      }
    }
    this.keep(layer, allowed);
  }

  private prune(layer: number): boolean {
    const { store, values, firstStates } = this;
    const x = this.variables[layer];
    const cell = this.alive + layer * this.words;
    for (let s = values.nextSegment(x, -1); s >= 0; s = values.nextSegment(x, s)) {
      const c = values.classOfSegment[s];
      let states = 0;
      for (let w = firstStates[c] >> 5; 32 * w < firstStates[c + 1]; w++) {
        states |= store.get(cell + w) & this.statesOf(c, w);
      }
      if (states !== 0) continue;
      if (!store.removeRange(x, values.bounds[s], values.bounds[s + 1] - 1)) return false;
    }
    return true;
  }

  /** The class of the layer's live states among these, if they have just one. */
  private soleClass(layer: number, states: Int32Array): number {
    const { store, words, classOfState } = this;
    let sole = NO_CLASS;
    for (let w = 0; w < words; w++) {
      const word = store.get(this.alive + layer * words + w) & states[w];
      if (word === 0) continue;
      if (sole === NO_CLASS) sole = classOfState[32 * w + lowestBit(word)];
      if (sole !== classOfState[32 * w + highestBit(word)]) return SEVERAL_CLASSES;
    }
    return sole;
  }

  /** One word of the states in another class than some class found by `soleClass`. */
  private apartFrom(sole: number, w: number): number {
    return sole === SEVERAL_CLASSES ? -1 : sole === NO_CLASS ? 0 : ~this.statesOf(sole, w);
  }

  private stepForward(layer: number): void {
    const { store, words, starting, allowed } = this;
    const ended = this.soleClass(layer, this.ending);
    for (let w = 0, carry = 0; w < words; w++) {
      const word = store.get(this.alive + layer * words + w);
      const longer = ((word << 1) | carry) & ~starting[w];
      allowed[w] = longer | (word & this.staying[w]) | (starting[w] & this.apartFrom(ended, w));
      carry = word >>> 31;
    }
    this.keep(layer + 1, allowed);
  }

  private stepBackward(layer: number): void {
    const { store, words, starting, allowed } = this;
    const started = this.soleClass(layer, starting);
    for (let w = words - 1, carry = 0; w >= 0; w--) {
      const word = store.get(this.alive + layer * words + w);
      const shorter = ((word & ~starting[w]) >>> 1) | carry;
      const finished = this.ending[w] & this.apartFrom(started, w);
      allowed[w] = shorter | (word & this.staying[w]) | finished;
      carry = (word & ~starting[w]) << 31;
    }
    this.keep(layer - 1, allowed);
  }
}

/**
 * Gives undefined, with nothing posted, if classes overlap or the tables would be too large.
 * A circuit is unrolled far enough for every run to be seen whole, or seen to be too long.
 */
export function postStretch(
  store: Store,
  variables: Int32Array,
  listed: readonly RunClass[],
  { circular, loops }: StretchOptions,
): boolean | undefined {
  const n = variables.length;
  // Where there is no run, the longest counts as 0.
  if (listed.some(({ longest }) => longest < 0)) return false;
  if (n === 0) return true;
  const values = new ValueClasses(store, listed);
  const classes = [...listed, { ranges: [], shortest: 0, longest: n }];
  const counts = classes.map((limits) => stateCount(limits, n));
  const deepest = counts.reduce((a, b) => Math.max(a, b));
  const layers = circular ? n + Math.min(n + 1, 2 * deepest + 2) : n;
  const words = Math.ceil(counts.reduce((a, b) => a + b) / 32);
  if (values.overlap || layers * words > MOST_WORDS) return undefined;
  const unrolled = Int32Array.from({ length: layers }, (_, layer) => variables[layer % n]);
  const stretch = new Stretch(store, unrolled, values, classes, loops, n);
  const self = store.propagator(LINEAR, () => stretch.propagate(), true);
  store.watchEach(self, unrolled, ON_DOMAIN);
  return stretch.start(circular);
}
