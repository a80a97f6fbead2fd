import type { Var } from "../kernel/constants.js";
import { Heap } from "../kernel/heap.js";
import { Variable } from "../kernel/layout.js";
import type { Store } from "../kernel/store.js";

/** When a variable is decided. */
export const enum Turn {
  Never,
  Early,
  /** After all the early ones. */
  Late,
}

const DECAY = 0.95;
const VAST = 2 ** 20;
const LARGEST_STEP = 1e100;

/** Picks the variable that took part in the most conflicts, the recent ones counting more. */
export class Activity {
  /** For each variable, the last fact on it that took part; a key of 0 if none has. */
  readonly lastKey: Int32Array;
  readonly lastValue: Int32Array;
  private readonly scores: Float64Array;
  private readonly turns: Uint8Array;
  private readonly variables: Int32Array;
  private readonly heaps: readonly Heap[];
  /** The conflict in which each variable last scored. */
  private readonly scoredAt: Int32Array;
  private conflict = 1;
  private step = 1;

  constructor(
    private readonly store: Store,
    variableCount: number,
    turns: ReadonlyMap<Var, Turn>,
  ) {
    this.lastKey = new Int32Array(variableCount);
    this.lastValue = new Int32Array(variableCount);
    this.scores = new Float64Array(variableCount);
    this.turns = new Uint8Array(variableCount);
    this.variables = new Int32Array(variableCount);
    this.scoredAt = new Int32Array(variableCount);
    this.heaps = [new Heap(this.scores), new Heap(this.scores)];
    turns.forEach((turn, x) => {
      const index = store.cells[x + Variable.Index];
      if (index < 0) return;
      this.variables[index] = x;
      this.turns[index] = turn;
      this.release(x);
    });
  }

  /** An unfixed variable, or 0. */
  pick(): Var {
    for (const heap of this.heaps) {
      for (; heap.size > 0; heap.removeFirst()) {
        const x = this.variables[heap.first];
        if (!this.store.isFixed(x)) return x;
      }
    }
    return 0;
  }

  /** In about how many of the recent conflicts the variable took part. */
  scoreOf(x: Var): number {
    return this.scores[this.store.cells[x + Variable.Index]] / this.step;
  }

  /** The variable may be unfixed again. */
  release(x: Var): void {
    const index = this.store.cells[x + Variable.Index];
    if (index >= 0 && this.turns[index] !== Turn.Never)
      this.heaps[this.turns[index] - 1].add(index);
  }

  tookPart(key: number, value: number): void {
    const index = this.store.cells[(key >> 2) + Variable.Index];
    this.lastKey[index] = key;
    this.lastValue[index] = value;
    if (this.scoredAt[index] === this.conflict) return;
    this.scoredAt[index] = this.conflict;
    // Deciding what else took part may show a circle, where deciding this one takes single steps.
    const isVast = this.store.log.root[(key >> 2) + Variable.Size] > VAST;
    this.scores[index] += isVast ? this.step / 2 : this.step;
    if (this.turns[index] !== Turn.Never) this.heaps[this.turns[index] - 1].lift(index);
  }

  endConflict(): void {
    this.conflict++;
    this.step /= DECAY;
    if (this.step < LARGEST_STEP) return;
    for (let i = 0; i < this.scores.length; i++) this.scores[i] /= LARGEST_STEP;
    this.step /= LARGEST_STEP;
  }

  /** A late variable whose decision led to a conflict did not follow from the others after all. */
  promote(x: Var): void {
    const index = this.store.cells[x + Variable.Index];
    if (this.turns[index] === Turn.Late) this.turns[index] = Turn.Early;
  }

  /** Replaces all scores by shares, from 0 to 1, of what one conflict gives. */
  reset(shareOf: (x: Var) => number): void {
    for (const heap of this.heaps) heap.clear();
    this.variables.forEach((x, index) => {
      if (x === 0) return;
      this.scores[index] = this.step * shareOf(x);
      this.release(x);
    });
  }
}
