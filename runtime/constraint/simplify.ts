/**
 * What the linear constraints of a model say together, and their propagators cannot see one by one.
 * All that is posted here is redundant, and ends with the search.
 */
import { Creep } from "../arithmetic/creep.js";
import { Linear } from "../arithmetic/linear.js";
import { postLinear } from "../arithmetic/post.js";
import { Terms, factorOf, ifExact } from "../arithmetic/terms.js";
import type { Var } from "../kernel/constants.js";
import type { Objective } from "../search/plan.js";
import type { Space } from "./scope.js";

// Neither step can be paused, so each handles only so many terms.
const MOST_ELIMINATED = 10_000;
const MOST_COMPARED = 2 ** 21;

/** Whether those on wide variables contradict each other, which a search would find value by value. */
export function areContradictory({ store, linears }: Space): boolean {
  const creep = new Creep(store, MOST_ELIMINATED);
  for (const { coefficients, variables, relation, rhs } of linears)
    if (relation !== "!=")
      creep.note(coefficients, variables, relation === "=" ? rhs : -Infinity, rhs);
  return !creep.deduce();
}

function post(space: Space, row: Linear): void {
  const { store } = space;
  store.openGroup();
  for (const x of row.variables) store.include(x);
  space.require(postLinear(row, true));
  store.group = 0;
}

/** Writes each constraint on one variable of every linked pair. Posts those in which terms merge. */
function mergeLinked(space: Space): Linear[] {
  /** For a variable, an equation that gives it in terms of one other. */
  const links = new Map<Var, Linear>();
  const merge = (row: Linear): Linear => {
    if (!row.variables.some((x) => links.has(x))) return row;
    const terms = new Terms(space.store, "").addRow(1, row);
    const { size } = terms.coefficients;
    for (const [x, coefficient] of terms.coefficients) {
      const link = links.get(x);
      if (link) terms.addRow(-coefficient * factorOf(link, x), link);
    }
    const merged = new Linear(terms, row.relation);
    if (merged.variables.length < size) post(space, merged);
    return merged;
  };
  const others = space.linears.filter((row) => {
    if (row.relation !== "=" || row.variables.length > 2) return true;
    const link = merge(row);
    const x = Math.max(...link.variables.filter((it) => Math.abs(factorOf(link, it)) === 1));
    return x < 0 || !links.set(x, link);
  });
  return others.map(merge);
}

/** The multiple of the row that takes `x` out of `terms ≤ 0` and leaves fewer terms, or else 0. */
function cancellingFactor({ coefficients }: Terms, row: Linear, x: Var): number {
  const factor = -coefficients.get(x)! / factorOf(row, x);
  let saved = 0;
  row.variables.forEach((y, i) => {
    const own = coefficients.get(y);
    saved += own === undefined ? -1 : Number(own === -factor * row.coefficients[i]);
  });
  return saved > 0 && factor % 1 === 0 && (factor > 0 || row.relation === "=") ? factor : 0;
}

/**
 * Follows each objective down the sums that define it. Where other constraints limit whole parts of
 * such a sum, it posts the sum with those limits in place of the parts.
 */
function shareSums(space: Space, rows: Linear[], objectives: readonly Objective[]): void {
  const rowsOn = new Map<Var, Linear[]>();
  // Of two limits on one sum, the tighter comes first.
  for (const row of rows.sort((a, b) => b.variables.length - a.variables.length || a.rhs - b.rhs)) {
    for (const x of row.relation === "!=" ? [] : row.variables)
      (rowsOn.get(x) ?? rowsOn.set(x, []).get(x)!).push(row);
  }
  let credit = MOST_COMPARED;
  const followed = new Set<Linear>();
  /** Each total, with 1 if it should be small and −1 if large. */
  const totals = new Map(objectives.map(({ variable, sign }) => [variable, sign]));
  for (const [total, sign] of totals) {
    for (const sum of rowsOn.get(total) ?? []) {
      if (sum.relation !== "=" || followed.has(sum)) continue;
      followed.add(sum);
      const terms = new Terms(space.store, "").addRow(-Math.sign(sign * factorOf(sum, total)), sum);
      const { coefficients } = terms;
      const { size } = coefficients;
      const tried = new Set([sum]);
      for (const x of coefficients.keys()) {
        for (const row of x === total || credit < 0 ? [] : (rowsOn.get(x) ?? [])) {
          if (coefficients.has(x) && row.variables.length < 2 * size && !tried.has(row)) {
            tried.add(row);
            credit -= row.variables.length;
            terms.addRow(cancellingFactor(terms, row, x), row);
          }
        }
      }
      if (coefficients.size < size) post(space, new Linear(terms, "<="));
      for (const [x, coefficient] of coefficients)
        if (space.store.size(x) > 2 && !totals.has(x)) totals.set(x, Math.sign(coefficient));
    }
  }
}

export function simplify(space: Space, objectives: readonly Objective[]): void {
  ifExact(() => shareSums(space, mergeLinked(space), objectives));
}
