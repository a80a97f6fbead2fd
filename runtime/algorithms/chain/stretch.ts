/**
 * Limits on the length of each run of a class of values. A state is a class with the length of its
 * run so far, and a layer keeps a bit for each state that lies on some solution. A longer run is
 * the next bit, so a step in either direction is a shift.
 */
import { highestBit, lowestBit } from "../../kernel/bits.js";
import { LINEAR, MAXINT, ON_DOMAIN, type Cell } from "../../kernel/constants.js";
import type { Store } from "../../kernel/store.js";
import { LiveStates } from "./live-states.js";
import { RunStates, stateCount } from "./run-states.js";
import { ValueClasses, type RunClass } from "./value-classes.js";
import { WordStretch } from "./word-stretch.js";

const MOST_WORDS = 2 ** 24;
const NO_CLASS = -1;
const SEVERAL_CLASSES = -2;

export interface StretchOptions {
  /** The first item follows the last. */
  readonly circular: boolean;
  /** Without loops, a lone item is no run and so breaks no limit. */
  readonly loops: boolean;
}

class Stretch extends LiveStates {
  private readonly words: number;
  private readonly allowed: Int32Array;
  private readonly alive: Cell;

  constructor(
    store: Store,
    variables: Int32Array,
    private readonly values: ValueClasses,
    private readonly states: RunStates,
  ) {
    super(store, variables);
    const words = (this.words = states.words);
    this.allowed = new Int32Array(words);
    this.alive = store.allocate(variables.length * words, -1);
  }

  protected closeEnds(last: number): void {
    this.keep(0, this.states.starting);
    this.keep(last, this.states.ending);
  }

  protected settle(): boolean {
    const layers = this.variables.length;
    for (let i = this.first; i <= this.last && i + 1 < layers; i++) this.stepForward(i);
    for (let i = this.last; i >= this.first && i > 0; i--) this.stepBackward(i);
    for (let i = this.first; i <= this.last; i++) if (!this.prune(i)) return false;
    return true;
  }

  private keep(layer: number, states: Int32Array): void {
    const { words } = this;
    for (let w = 0; w < words; w++) this.narrow(layer, this.alive + layer * words + w, states[w]);
  }

  protected readDomain(layer: number): void {
    const { values, allowed } = this;
    const { firstStates } = this.states;
    const x = this.variables[layer];
    for (let w = 0; w < this.words; w++) allowed[w] = 0;
    for (let s = values.nextSegment(x, -1); s >= 0; s = values.nextSegment(x, s)) {
      const c = values.classOfSegment[s];
      for (let w = firstStates[c] >> 5; 32 * w < firstStates[c + 1]; w++) {
        allowed[w] |= this.states.ofClass(c, w);
      }
    }
    this.keep(layer, allowed);
  }

  private prune(layer: number): boolean {
    const { store, values } = this;
    const { firstStates } = this.states;
    const x = this.variables[layer];
    const cell = this.alive + layer * this.words;
    for (let s = values.nextSegment(x, -1); s >= 0; s = values.nextSegment(x, s)) {
      const c = values.classOfSegment[s];
      let states = 0;
      for (let w = firstStates[c] >> 5; 32 * w < firstStates[c + 1]; w++) {
        states |= store.get(cell + w) & this.states.ofClass(c, w);
      }
      if (states !== 0) continue;
      if (!store.removeRange(x, values.bounds[s], values.bounds[s + 1] - 1)) return false;
    }
    return true;
  }

  /** The class of the layer's live states among these, if they have just one. */
  private soleClass(layer: number, states: Int32Array): number {
    const { store, words } = this;
    const { classOfState } = this.states;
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
    return sole === SEVERAL_CLASSES ? -1 : sole === NO_CLASS ? 0 : ~this.states.ofClass(sole, w);
  }

  private stepForward(layer: number): void {
    const { store, words, allowed } = this;
    const { starting } = this.states;
    const ended = this.soleClass(layer, this.states.ending);
    for (let w = 0, carry = 0; w < words; w++) {
      const word = store.get(this.alive + layer * words + w);
      const longer = ((word << 1) | carry) & ~starting[w];
      allowed[w] =
        longer | (word & this.states.staying[w]) | (starting[w] & this.apartFrom(ended, w));
      carry = word >>> 31;
    }
    this.keep(layer + 1, allowed);
  }

  private stepBackward(layer: number): void {
    const { store, words, allowed } = this;
    const { starting } = this.states;
    const started = this.soleClass(layer, starting);
    for (let w = words - 1, carry = 0; w >= 0; w--) {
      const word = store.get(this.alive + layer * words + w);
      const shorter = ((word & ~starting[w]) >>> 1) | carry;
      const finished = this.states.ending[w] & this.apartFrom(started, w);
      allowed[w] = shorter | (word & this.states.staying[w]) | finished;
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
  const states = new RunStates(classes, loops, n);
  const base = variables.reduce((least, x) => Math.min(least, store.min(x)), MAXINT);
  const stretch =
    words === 1 && variables.every((x) => store.max(x) < base + 32)
      ? new WordStretch(store, unrolled, values, states, base)
      : new Stretch(store, unrolled, values, states);
  const self = store.propagator(LINEAR, () => stretch.propagate(), true);
  store.watchEach(self, unrolled, ON_DOMAIN);
  return stretch.start(circular);
}
