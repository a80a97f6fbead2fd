import type { Var } from "../../kernel/constants.js";
import { AT_LEAST, fact, negation, type Fact } from "../../kernel/facts.js";
import { keysOf } from "../equivalence/keys.js";
import { Occurrences } from "../equivalence/occurrences.js";
import type { Gates } from "./gates.js";
import { valuesOf } from "./groups.js";
import { Selection } from "./selection.js";

/**
 * The blocks of values taken, where neighbours lie at most `gap` apart, each with the number of its
 * variables. A block counts at its last value. Undefined if the variables can have no values.
 */
export function blocksOf(gates: Gates, xs: Int32Array, gap: number): Selection | undefined {
  const { store } = gates;
  const blocks = new Selection(gates);
  const values = valuesOf(gates, xs);
  if (!gates.spend(values.length * Math.min(gap, values.length))) return blocks;
  const counts = Int32Array.from(values, () => store.variable(0, xs.length));
  if (!new Occurrences(store, keysOf(xs), Int32Array.from(values), counts).post()) return undefined;
  const taken = values.map((_, k) => fact(counts[k], AT_LEAST, 1));
  const near = (k: number, step: number): Fact => {
    const others: Fact[] = [];
    for (let at = k + step; Math.abs(values[at] - values[k]) <= gap; at += step)
      others.push(taken[at]);
    return gates.any(others);
  };
  let size: Var = store.constant(0);
  values.forEach((_, k) => {
    size = gates.sum([
      [1, counts[k]],
      [1, gates.choice(near(k, -1), size, 0)],
    ]);
    store.setMax(size, xs.length);
    blocks.add(gates.all([taken[k], negation(near(k, 1))]), size);
  });
  return blocks;
}
