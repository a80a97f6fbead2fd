import { lowestBit } from "../../kernel/bits.js";
import type { Cell } from "../../kernel/constants.js";
import type { Reason } from "../../kernel/reasons.js";
import type { Store } from "../../kernel/store.js";
import { LiveStates } from "./live-states.js";
import type { RunStates } from "./run-states.js";
import type { ValueClasses } from "./value-classes.js";

/** Limits on runs where both the states and the values fit one word, with each set as a number. */
export class WordStretch extends LiveStates {
  private readonly starting: number;
  private readonly ending: number;
  private readonly staying: number;
  /** The states and the values of the class that a state, or a value, belongs to. */
  private readonly statesOfState: Int32Array;
  private readonly valuesOfState: Int32Array;
  private readonly statesOfValue = new Int32Array(32);
  private readonly alive: Cell;

  /** Bit `i` of a set of values is `base + i`. */
  constructor(
    store: Store,
    variables: Int32Array,
    reason: Reason,
    values: ValueClasses,
    states: RunStates,
    private readonly base: number,
  ) {
    super(store, variables, reason);
    [this.starting] = states.starting;
    [this.ending] = states.ending;
    [this.staying] = states.staying;
    this.statesOfState = Int32Array.from(states.classOfState, (c) => states.ofClass(c, 0));
    this.valuesOfState = new Int32Array(states.classOfState.length);
    for (let bit = 0; bit < 32; bit++) {
      const own = values.classOfSegment[values.segmentOf(base + bit)];
      this.statesOfValue[bit] = states.ofClass(own, 0);
      states.classOfState.forEach((c, state) => {
        if (c === own) this.valuesOfState[state] |= 1 << bit;
      });
    }
    this.alive = store.allocate(variables.length, -1);
  }

  protected closeEnds(last: number): void {
    this.keep(0, this.starting);
    this.keep(last, this.ending);
  }

  protected settle(): boolean {
    const { store, variables, alive, starting, ending, staying } = this;
    for (let i = this.first; i <= this.last; i++) {
      const word = store.get(alive + i);
      if (word === 0) return store.fail(this.reason, i);
      if (i + 1 === variables.length) break;
      const fresh = starting & this.apartFrom(word & ending);
      this.keep(i + 1, ((word << 1) & ~starting) | (word & staying) | fresh);
    }
    for (let i = this.last; i >= this.first && i > 0; i--) {
      const word = store.get(alive + i);
      const finished = ending & this.apartFrom(word & starting);
      this.keep(i - 1, ((word & ~starting) >>> 1) | (word & staying) | finished);
    }
    for (let i = this.first; i <= this.last; i++) {
      let values = 0;
      for (let rest = store.get(alive + i); rest !== 0;) {
        const state = lowestBit(rest);
        values |= this.valuesOfState[state];
        rest &= ~this.statesOfState[state];
      }
      if (!this.keepValues(i, values)) return false;
    }
    return true;
  }

  private keepValues(layer: number, values: number): boolean {
    const { store, base } = this;
    const x = this.variables[layer];
    if (store.learning) {
      store.because(this.reason, layer);
      // One reason for the value that is left serves better than one for each that goes.
      const left = values & store.bits(x, base);
      if (left !== 0 && (left & (left - 1)) === 0) return store.fix(x, base + lowestBit(left));
    }
    return store.keepBits(x, base, values);
  }

  /** The states whose class differs from that of one of these. */
  private apartFrom(states: number): number {
    if (states === 0) return 0;
    const others = ~this.statesOfState[lowestBit(states)];
    return (states & others) === 0 ? others : -1;
  }

  protected readDomain(layer: number): void {
    let states = 0;
    let values = this.store.bits(this.variables[layer], this.base);
    for (; values !== 0; values &= values - 1) states |= this.statesOfValue[lowestBit(values)];
    this.keep(layer, states);
  }

  private keep(layer: number, states: number): void {
    this.narrow(layer, this.alive + layer, states);
  }
}
