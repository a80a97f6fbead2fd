/**
 * Reasons for limits on runs: a cut as in `sequence/cut.ts`, with the states of a layer as bits. It
 * names the few items around the change that a clause for that run would.
 */
import { FAILURE } from "../../kernel/facts.js";
import type { Why } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { Blame, Label, type Labelling } from "../sequence/blame.js";
import type { RunStates } from "./run-states.js";
import type { ValueClasses } from "./value-classes.js";

const FIRST_RADIUS = 3;

export class RunCut {
  private readonly blame: Blame;
  private readonly classes: Labelling;
  /** For each layer, the states from which the end of the window can be reached. */
  private readonly leading: Int32Array;
  private readonly current: Int32Array;
  private readonly stepped: Int32Array;

  /** With `open` ends, the first and the last run may be parts of longer ones. */
  constructor(
    store: Store,
    private readonly variables: Int32Array,
    { bounds, classOfSegment }: ValueClasses,
    private readonly states: RunStates,
    private readonly open: boolean,
  ) {
    const labelCount = states.firstStates.length - 1;
    this.classes = {
      bounds: Int32Array.from(bounds),
      labelOfSegment: Int32Array.from(classOfSegment),
      labelCount,
    };
    this.blame = new Blame(store, labelCount);
    this.leading = new Int32Array(variables.length * states.words);
    this.current = new Int32Array(states.words);
    this.stepped = new Int32Array(states.words);
  }

  explain(why: Why, layer: number): void {
    const last = this.variables.length - 1;
    const supposed = why.kind === FAILURE ? -1 : layer;
    for (let radius = FIRST_RADIUS; ; radius *= 2) {
      const to = Math.min(layer + radius, last);
      const from = this.findDeadEnd(why, supposed, Math.max(layer - 2 * radius, 0), to);
      if (from < 0 && radius <= last) continue;
      return this.separate(why, supposed, Math.max(from, 0), to);
    }
  }

  /** Goes back from `to` as far as the layer that has no state left, or gives −1. */
  private findDeadEnd(why: Why, supposed: number, from: number, to: number): number {
    const { states, current, stepped, leading } = this;
    const { words } = states;
    const closes = !this.open && to === this.variables.length - 1;
    for (let w = 0; w < words; w++) stepped[w] = closes ? states.ending[w] : -1;
    for (let i = to; i >= from; i--) {
      this.blame.read(why, this.variables[i], this.classes, i === supposed);
      let left = 0;
      for (let w = 0; w < words; w++) {
        leading[i * words + w] = stepped[w];
        current[w] = stepped[w] & this.statesOf(Label.Open, w);
        left |= i === 0 && !this.open ? current[w] & states.starting[w] : current[w];
      }
      if (left === 0) return i;
      states.stepBackward(current, 0, stepped);
    }
    return -1;
  }

  private separate(why: Why, supposed: number, from: number, to: number): void {
    const { states, blame, current, stepped, leading } = this;
    const { words, firstStates } = states;
    for (let w = 0; w < words; w++) stepped[w] = from === 0 && !this.open ? states.starting[w] : -1;
    for (let i = from, left = -1; i <= to && left !== 0; i++) {
      const x = this.variables[i];
      let blames = false;
      blame.read(why, x, this.classes, i === supposed);
      for (let c = 0; c < this.classes.labelCount; c++) {
        for (
          let w = firstStates[c] >> 5;
          blame.labels[c] === Label.Lost && 32 * w < firstStates[c + 1];
          w++
        ) {
          if ((stepped[w] & leading[i * words + w] & states.ofClass(c, w)) === 0) continue;
          blame.labels[c] = Label.Blamed;
          blames = true;
        }
      }
      if (blames) blame.state(why, x, this.classes);
      left = 0;
      for (let w = 0; w < words; w++) {
        left |= current[w] =
          stepped[w] & (this.statesOf(Label.Open, w) | this.statesOf(Label.Lost, w));
      }
      states.stepForward(current, 0, stepped);
    }
  }

  /** One word of the states of the classes that have this label in the layer just read. */
  private statesOf(label: Label, w: number): number {
    const { states } = this;
    let word = 0;
    for (
      let c = states.classOfState[32 * w];
      states.firstStates[c] < 32 * w + 32 && c < this.classes.labelCount;
      c++
    ) {
      if (this.blame.labels[c] === label) word |= states.ofClass(c, w);
    }
    return word;
  }
}
