/**
 * Limits on the length of each run of a class of values. A state is a class with the length of its
 * run so far, and a layer keeps a bit for each state that lies on some solution. A longer run is
 * the next bit, so a step in either direction is a shift.
 */
import { LINEAR, MAXINT, ON_DOMAIN, type Cell } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { offerRow } from "../sequence/swaps/offer.js";
import { LiveStates } from "./live-states.js";
import { giveRuns } from "./rows.js";
import { RunCut } from "./run-cut.js";
import { RunStates, stateCount } from "./run-states.js";
import { ValueClasses, type RunClass } from "./value-classes.js";
import { WordStretch } from "./word-stretch.js";

const MOST_WORDS = 2 ** 24;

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
    reason: Reason,
    private readonly values: ValueClasses,
    private readonly states: RunStates,
  ) {
    super(store, variables, reason);
    const words = (this.words = states.words);
    this.allowed = new Int32Array(words);
    this.alive = store.allocate(variables.length * words, -1);
  }

  protected closeEnds(last: number): void {
    this.keep(0, this.states.starting);
    this.keep(last, this.states.ending);
  }

  protected settle(): boolean {
    const { store, states, allowed, alive, words } = this;
    const layers = this.variables.length;
    for (let i = this.first; i <= this.last; i++) {
      if (this.isEmpty(i)) return store.fail(this.reason, i);
      if (i + 1 === layers) break;
      states.stepForward(store.cells, alive + i * words, allowed);
      this.keep(i + 1, allowed);
    }
    for (let i = this.last; i >= this.first && i > 0; i--) {
      states.stepBackward(store.cells, alive + i * words, allowed);
      this.keep(i - 1, allowed);
    }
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
      store.because(this.reason, layer);
      if (!store.removeRange(x, values.bounds[s], values.bounds[s + 1] - 1)) return false;
    }
    return true;
  }

  private isEmpty(layer: number): boolean {
    const { store, words } = this;
    for (let w = 0; w < words; w++)
      if (store.get(this.alive + layer * words + w) !== 0) return false;
    return true;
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
  let cut: RunCut | undefined;
  const reason = store.reason((why, layer) =>
    (cut ??= new RunCut(store, unrolled, values, states, circular)).explain(why, layer),
  );
  const stretch =
    words === 1 && variables.every((x) => store.max(x) < base + 32)
      ? new WordStretch(store, unrolled, reason, values, states, base)
      : new Stretch(store, unrolled, reason, values, states);
  const self = store.propagator(LINEAR, () => stretch.propagate(), true, reason);
  store.watchEach(self, unrolled, ON_DOMAIN);
  offerRow(store, variables, (rows) => {
    for (const own of listed)
      giveRuns(store, rows, variables, loops ? own : { ...own, shortest: 0 }, circular);
  });
  return stretch.start(circular);
}
