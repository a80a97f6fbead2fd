/** The rows that logic gives to the linear relaxation. */
import type { Rows } from "../kernel/advice.js";
import type { Var } from "../kernel/constants.js";
import { AT_LEAST, DIFFERS, EQUALS, negation, type Fact } from "../kernel/facts.js";
import type { Store } from "../kernel/store.js";

/** A bound on a variable of up to this many values is a sum of facts `x = v`. */
const FEW_VALUES = 8;

interface Sum {
  readonly variables: readonly Var[];
  readonly coefficients: readonly number[];
  readonly rhs: number;
}

function isTerm(store: Store, { variable, kind }: Fact): boolean {
  return kind >= EQUALS || store.size(variable) <= FEW_VALUES;
}

/** Adds the truth of a fact that `isTerm`, less the constant that it gives. */
function addFact(store: Store, rows: Rows, times: number, { variable, kind, value }: Fact): number {
  if (kind >= EQUALS) rows.add(kind === EQUALS ? times : -times, variable, value);
  else {
    for (const own of store.values(variable))
      if (kind === AT_LEAST ? own >= value : own <= value) rows.add(times, variable, own);
  }
  return kind === DIFFERS ? times : 0;
}

/** `sign · sum ≤ sign · rhs + shift`, unless one of the facts holds. */
export function giveUnless(
  store: Store,
  rows: Rows,
  facts: readonly Fact[],
  { variables, coefficients, rhs }: Sum,
  sign = 1,
  shift = 0,
): void {
  if (!facts.every((it) => isTerm(store, it))) return;
  let most = sign * rhs + shift;
  let excess = -most;
  variables.forEach((x, i) => {
    const a = sign * coefficients[i];
    excess += a * (a > 0 ? store.max(x) : store.min(x));
    rows.add(a, x);
  });
  for (const it of facts) most -= addFact(store, rows, -Math.max(excess, 0), it);
  rows.end(-Infinity, most);
}

/** At least one of the facts holds. One of them may be a bound on a wide variable. */
export function giveClause(store: Store, rows: Rows, facts: readonly Fact[]): void {
  const wide = facts.find((it) => !isTerm(store, it));
  const others = facts.filter((it) => it !== wide);
  const sum = wide
    ? { variables: [wide.variable], coefficients: [1], rhs: wide.value }
    : { variables: [], coefficients: [], rhs: -1 };
  giveUnless(store, rows, others, sum, wide?.kind === AT_LEAST ? -1 : 1);
}

export function giveEquivalence(store: Store, rows: Rows, left: Fact, right: Fact): void {
  if (isTerm(store, left) && isTerm(store, right)) {
    rows.end(-addFact(store, rows, 1, left) - addFact(store, rows, -1, right));
  } else {
    giveClause(store, rows, [left, negation(right)]);
    giveClause(store, rows, [negation(left), right]);
  }
}
