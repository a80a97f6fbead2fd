/** Follows the objective down through the rows that define its terms, to what each value costs. */
import type { Costs, Objective } from "../kernel/advice.js";
import type { Var } from "../kernel/constants.js";
import { WHOLE, type Statement } from "./rows.js";

/** Undefined if the numbers grow too large to be exact. */
export function expandObjective(
  statements: readonly Statement[],
  { variable, sign }: Objective,
): Costs | undefined {
  /** For each variable, the rows in which its coefficient is ±1, look-ups first. */
  const definitions = new Map<Var, [Statement, number][]>();
  for (const statement of statements) {
    const { terms } = statement;
    for (let at = 0; at < terms.length; at += 3) {
      if (terms[at + 2] !== WHOLE || Math.abs(terms[at]) !== 1) continue;
      const found = definitions.get(terms[at + 1]) ?? [];
      definitions.set(terms[at + 1], found);
      found[at === 0 && terms[5] !== WHOLE ? "unshift" : "push"]([statement, terms[at]]);
    }
  }
  const costs = new Map([[variable, new Map([[WHOLE, sign]])]]);
  const used = new Set<Statement>();
  let constant = 0;
  let magnitude = 0;
  for (const [x, own] of costs) {
    const cost = own.get(WHOLE) ?? 0;
    const sideOf = ([{ low, high }, unit]: [Statement, number]): number =>
      cost * unit > 0 ? low : high;
    const rows = definitions.get(x)?.filter((it) => !used.has(it[0]) && isFinite(sideOf(it))) ?? [];
    const chosen = rows.find(([{ low, high }]) => low === high) ?? (rows.length === 1 && rows[0]);
    if (cost === 0 || !chosen) continue;
    const [{ terms }, unit] = chosen;
    used.add(chosen[0]);
    constant += cost * unit * sideOf(chosen);
    magnitude += Math.abs(cost * sideOf(chosen));
    for (let at = 0; at < terms.length; at += 3) {
      const known = costs.get(terms[at + 1]) ?? new Map<number, number>();
      costs.set(terms[at + 1], known);
      known.set(terms[at + 2], (known.get(terms[at + 2]) ?? 0) - cost * unit * terms[at]);
      magnitude += Math.abs(cost * terms[at]);
    }
  }
  return magnitude < 2 ** 52 ? { variable, sign, costs, constant } : undefined;
}
