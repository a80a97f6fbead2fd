/**
 * Unrolls a rule layer by layer. A state is what the values so far leave of the rule, so nothing
 * need be known of its wording: the last few values, a hidden state and a count so far all show in
 * what is left, and only as far as they still matter.
 */
import { END } from "../../kernel/constants.js";
import { valueFrom, valuesWithin, type Layout, type Runs } from "./layout.js";
import { firstOf, Kind, TooLarge, type Node, type Term } from "./nodes.js";
import type { Terms } from "./terms.js";

/** At most this many pairs of a state and a value, or a range of values, are tried in a layer. */
const MOST_TRIES = 2 ** 14;
/** And at most this many if all the layers ahead were to take as many. */
const MOST_TRIES_AHEAD = 2 ** 20;

/** The values of the layer from `from` up to `until`, which is the next value or `END`. */
export interface Move {
  readonly from: number;
  until: number;
  readonly head: number;
  readonly weight: number;
}

/** For each state of a layer, its moves in ascending order. */
export type Moves = readonly (readonly Move[])[];

/** The value that a conjunct of the condition gives the variable of the layer. */
function pinnedValue(condition: Term, layer: number): number | undefined {
  for (let rest = condition; typeof rest !== "number" && rest.first === layer; rest = rest.b) {
    const isList = rest.kind === Kind.Least;
    const { kind, k, a } = isList ? (rest.a as Node) : rest;
    if (kind === Kind.Equals && (a as Node).kind === Kind.Read) return k;
    if (!isList) break;
  }
  return undefined;
}

function idOf(term: Term): number {
  return typeof term === "number" ? 0 : term.id;
}

/** The states of one layer: what is left of the condition and of the total. */
class States {
  readonly conditions: Term[] = [];
  readonly totals: Term[] = [];
  private readonly numbers = new Map<number, number>();

  add(condition: Term, total: Term): number {
    const key = idOf(condition) + 2 ** 26 * idOf(total);
    let number = this.numbers.get(key);
    if (number === undefined) {
      this.numbers.set(key, (number = this.conditions.push(condition) - 1));
      this.totals.push(total);
    }
    return number;
  }
}

class Step {
  readonly next = new States();
  readonly moves: Move[][];

  constructor(
    private readonly terms: Terms,
    private readonly layer: number,
    private readonly domain: Runs,
    private readonly states: States,
    private triesLeft: number,
  ) {
    this.moves = states.conditions.map(() => []);
    const free: number[] = [];
    const pinned = new Map<number, number[]>();
    states.conditions.forEach((condition, state) => {
      const value = pinnedValue(condition, layer);
      if (value === undefined) free.push(state);
      else if (pinned.has(value)) pinned.get(value)!.push(state);
      else if (valueFrom(domain, value) === value) pinned.set(value, [state]);
    });
    for (const [value, own] of pinned) this.tryRange(own, value, value);
    if (free.length > 0) this.tryAll(free);
  }

  /** Values between the same thresholds go together, unless a state tells them apart. */
  private tryAll(free: readonly number[]): void {
    const { domain, states } = this;
    const left = free.flatMap((state) => [states.conditions[state], states.totals[state]]);
    const last = domain[domain.length - 1] - 1;
    let low = domain[0];
    for (const threshold of [...this.terms.thresholds(left, this.layer), END]) {
      if (threshold <= low || low === END) continue;
      const high = Math.min(threshold - 1, last);
      const fussy = this.tryRange(free, low, high);
      if (fussy.length > 0) {
        for (const value of valuesWithin(domain, low, high)) this.tryRange(fussy, value, value);
      }
      low = valueFrom(domain, high + 1);
    }
  }

  /** Gives the states whose move depends on the value within the range. */
  private tryRange(tried: readonly number[], low: number, high: number): number[] {
    const { terms, layer, states } = this;
    if ((this.triesLeft -= tried.length) < 0) throw new TooLarge();
    terms.spend(tried.length);
    terms.assign(layer, low, high);
    const until = valueFrom(this.domain, high + 1);
    const fussy: number[] = [];
    for (const state of tried) {
      const condition = terms.residual(states.conditions[state]);
      if (condition === 0) continue;
      let total = terms.residual(states.totals[state]);
      if (firstOf(condition) === layer || firstOf(total) === layer) {
        fussy.push(state);
        continue;
      }
      let weight = 0;
      if (typeof total === "number") [weight, total] = [total, 0];
      else if (total.kind === Kind.Sum && typeof total.a === "number") {
        [weight, total] = [total.a, terms.list(Kind.Sum, [total.b])];
      }
      this.moves[state].push({ from: low, until, head: this.next.add(condition, total), weight });
    }
    return fussy;
  }
}

/** The moves of each layer from `layout.start` on. They weigh `total` along each path. */
export function unroll(terms: Terms, layout: Layout, condition: Term, total: Term): Moves[] {
  const layers: Moves[] = [];
  let states = new States();
  if (condition !== 0) states.add(condition, total);
  for (let layer = layout.start; layer < layout.domains.length; layer++) {
    const tries = Math.min(MOST_TRIES, MOST_TRIES_AHEAD / (layout.domains.length - layer));
    const step = new Step(terms, layer, layout.domains[layer], states, tries);
    layers.push(step.moves);
    states = step.next;
    terms.forget(layer);
  }
  return layers;
}
