import { AT_LEAST, AT_MOST, DIFFERS, EQUALS, fact, type Fact } from "../kernel/facts.js";
import type { Program } from "./program.js";
import { WHOLE } from "./rows.js";

const INTEGRAL = 1e-4;

/** Decisions that cut the relaxation's optimum off, by how much each has raised it so far. */
export class Branching {
  /** For each column, the rise of the objective for each unit that a decision has moved it. */
  private readonly gains: Float64Array;
  private last = 0;
  private distance = 0;
  private before = 0;

  /** `value` is the simplex's solution. */
  constructor(
    private readonly program: Program,
    private readonly value: Float64Array,
  ) {
    this.gains = new Float64Array(program.variables.length).fill(1);
  }

  /** Rounds a fractional column or, failing that, holds one at its value. */
  decide(): Fact | undefined {
    const { program, value, gains } = this;
    let chosen = 0;
    let best = 0;
    for (let j = 1; j < gains.length; j++) {
      const part = value[j] - Math.floor(value[j]);
      const isFractional = part > INTEGRAL && part < 1 - INTEGRAL;
      if (program.variables[j] < 0 || (!isFractional && (best > 0 || value[j] < 0.5))) continue;
      if (value[j] <= program.min(j) + INTEGRAL || value[j] > program.max(j) + INTEGRAL) continue;
      const isBinary = program.upper[j] - program.lower[j] === 1;
      const score = isFractional ? 1 + part * (1 - part) * gains[j] * (isBinary ? 1 : 1e-3) : 0.5;
      if (score > best) [chosen, best] = [j, score];
    }
    if (chosen === 0) return undefined;
    const target = Math.round(value[chosen]);
    const isUp = target > value[chosen] - INTEGRAL;
    this.last = best < 1 ? 0 : chosen;
    this.distance = Math.abs(target - value[chosen]);
    this.before = value[0];
    const x = program.variables[chosen];
    const own = program.values[chosen];
    return own === WHOLE
      ? fact(x, isUp ? AT_LEAST : AT_MOST, target)
      : fact(x, isUp ? EQUALS : DIFFERS, own);
  }

  /** Tells what the objective came to after the last decision. */
  observe(after: number): void {
    const { gains, last } = this;
    if (last > 0) gains[last] += (Math.abs(after - this.before) / this.distance - gains[last]) / 2;
    this.last = 0;
  }
}
