/**
 * The checking mode. A wrong reason gives a wrong "no solution", which nobody notices, so this
 * holds every reason and every nogood against solutions that were found without any.
 */
import { SolverError } from "../errors.js";
import { END, HOLDS, type Var } from "../kernel/constants.js";
import { fact, negatedValue } from "../kernel/facts.js";
import { Cause, Entry, Kind, Variable } from "../kernel/layout.js";
import { locate } from "../kernel/locate.js";
import type { IntList } from "../kernel/log.js";
import type { Store } from "../kernel/store.js";
import { Explainer } from "../learning/explainer.js";
import type { Learner } from "./learner.js";

const MOST_WITNESSES = 1000;
const MOST_NODES = 5000;
/** Of a removal, this many values are explained. */
const MOST_VALUES = 8;

/** A reason or a nogood that is wrong, or a broken contract of the kernel. */
export class ReasonError extends SolverError {
  override name = "ReasonError";
}

/** What the checking mode has seen. */
export interface Audit {
  reasons: number;
  /** How many of them were the fallback. */
  fallbacks: number;
  nogoods: number;
}

/** Whether the fact is true in a solution, in which some internal variables may be unfixed. */
function holdsIn(witness: Int32Array, x: Var, kind: number, value: number): boolean {
  const min = witness[x + Variable.Min];
  const max = witness[x + Variable.Max];
  if (kind === Kind.AtLeast) return min >= value;
  if (kind === Kind.AtMost) return max <= value;
  return kind === Kind.Equals ? min === value && max === value : value < min || value > max;
}

function failsIn(witness: Int32Array, x: Var, kind: number, value: number): boolean {
  return kind === Kind.Failure || holdsIn(witness, x, kind ^ 1, negatedValue(kind, value));
}

class Checker {
  private witnesses: Int32Array[] = [];
  private nodes = 0;
  private readonly store: Store;
  private readonly explainer: Explainer;
  private readonly checked = new Set<string>();

  constructor(
    private readonly learner: Learner,
    private readonly audit: Audit,
  ) {
    const { store, analysis, levels, briefing } = learner;
    this.store = store;
    this.explainer = new Explainer(store);
    const counts = { ...learner.counts };
    if (store.propagate()) this.collect([...briefing.turns.keys()]);
    else learner.require(fact(store.constant(0), Kind.AtLeast, 1));
    Object.assign(learner.counts, counts);
    learner.forgetValues();
    for (const explainer of [this.explainer, analysis.explainer, analysis.minimiser.explainer])
      explainer.onReason = (entry, from) => this.checkReason(explainer, entry, from);
    levels.onRewound = (entry) => this.explainAnyway(entry);
    learner.onNogood = (nogood) => this.checkNogood(nogood);
    store.log.onRootChange = (entry) => this.checkRootChange(entry);
  }

  /** Plain depth-first search, by halves and in a random order. */
  private collect(variables: readonly Var[]): void {
    const { store, learner, witnesses } = this;
    const x = variables.find((it) => !store.isFixed(it));
    if (x === undefined) {
      witnesses.push(store.cells.slice(0, store.log.root.length));
      return;
    }
    const middle = (store.min(x) + store.max(x)) >> 1;
    for (const kind of learner.random.shuffle([Kind.AtMost, Kind.AtLeast])) {
      if (witnesses.length >= MOST_WITNESSES || this.nodes++ >= MOST_NODES) return;
      learner.decide(x, kind, kind === Kind.AtMost ? middle : middle + 1);
      if (store.propagateFor(MOST_NODES) === HOLDS) this.collect(variables);
      learner.backtrack(store.log.level - 1);
    }
  }

  /** Explains a change that no conflict has asked about, as it was asserted and at its weakest. */
  private explainAnyway(entry: number): void {
    const { store } = this;
    const { entries } = store.log;
    const x = entries[entry + Entry.Variable];
    const kind = entries[entry + Entry.Kind];
    const first = entries[entry + Entry.First];
    if (entries[entry + Entry.Reason] === Cause.None || store.cells[x + Variable.Index] < 0) return;
    if (kind < Kind.Range) this.explain(entry, kind, first);
    if (kind === Kind.AtLeast) this.explain(entry, kind, store.min(x) + 1);
    if (kind === Kind.AtMost) this.explain(entry, kind, store.max(x) - 1);
    let left = kind < Kind.Range ? 0 : MOST_VALUES;
    const second = entries[entry + Entry.Second];
    const last = kind === Kind.Range ? second : first + 31;
    for (
      let value = store.next(x, first - 1);
      left > 0 && value <= last && value !== END;
      value = store.next(x, value)
    ) {
      if (kind === Kind.Bits && ((second >>> (value - first)) & 1) === 0) continue;
      this.explain(entry, Kind.Differs, value);
      left--;
    }
  }

  private explain(entry: number, kind: number, value: number): void {
    const { explainer } = this;
    explainer.begin(entry);
    explainer.reduce(kind, value);
    explainer.explain();
    if (this.store.log.top !== entry) throw new ReasonError("A reason changed a domain");
    explainer.facts.size = 0;
  }

  private checkReason({ premises, facts }: Explainer, entry: number, from: number): void {
    const { store } = this;
    const { variable, kind, value } = premises;
    if (kind !== Kind.Failure && store.cells[variable + Variable.Index] < 0) return;
    const listed = facts.items.slice(from, facts.size);
    const reason = store.log.entries[entry + Entry.Reason];
    const fail = (problem: string): never => {
      const source =
        store.log.explainers[reason - Cause.FirstRegistered] ??
        (reason === Cause.Stated ? "stated" : "the fallback");
      throw new ReasonError(
        `${problem}: ${this.printAll(listed, 2)} => ${this.print(variable, kind, value)}\nThe reason: ${source}`,
      );
    };
    this.audit.reasons++;
    if (premises.fellBack) this.audit.fallbacks++;
    for (let at = 0; at < listed.length; at += 2) {
      const [x, premiseKind, bound] = [listed[at] >> 2, listed[at] & 3, listed[at + 1]];
      if (!store.holds(x, premiseKind, bound) || locate(store, x, premiseKind, bound) >= entry)
        fail(`The premise ${this.print(x, premiseKind, bound)} was not true before the change`);
    }
    const text = `${listed.join()} ${variable} ${kind} ${value}`;
    if (this.checked.has(text)) return;
    this.checked.add(text);
    if (
      this.witnesses.some(
        (it) =>
          failsIn(it, variable, kind, value) &&
          this.meets(it, listed, 2, reason === this.learner.nogoods.reason),
      )
    )
      fail("A reason cuts off a solution");
  }

  private checkNogood(nogood: IntList): void {
    const facts = nogood.items.subarray(0, nogood.size);
    this.audit.nogoods++;
    if (this.witnesses.some((witness) => this.meets(witness, facts, 3, true)))
      throw new ReasonError(`A nogood cuts off a solution: ${this.printAll(facts, 3)}`);
  }

  /** What the search requires at the root, such as a better objective, rules solutions out. */
  private checkRootChange(entry: number): void {
    const { entries } = this.store.log;
    const x = entries[entry + Entry.Variable];
    const first = entries[entry + Entry.First];
    const asserted = entries[entry + Entry.Kind];
    const kind = asserted === Kind.Range ? Kind.Differs : asserted;
    if (asserted === Kind.Bits || (x !== 0 && this.store.cells[x + Variable.Index] < 0)) return;
    const left = this.witnesses.filter((witness) => !failsIn(witness, x, kind, first));
    if (left.length < this.witnesses.length && entries[entry + Entry.Reason] !== Cause.None)
      throw new ReasonError(
        `Propagation at the root cuts off a solution: ${this.print(x, kind, first)}`,
      );
    this.witnesses = left;
  }

  /** A nogood may hold only within the confines of the search. */
  private meets(witness: Int32Array, facts: Int32Array, stride: number, isLocal: boolean): boolean {
    for (let at = 0; at < facts.length; at += stride)
      if (!holdsIn(witness, facts[at] >> 2, facts[at] & 3, facts[at + 1])) return false;
    return (
      !isLocal ||
      this.learner.confines.every(({ variable, kind, value }) =>
        holdsIn(witness, variable, kind, value),
      )
    );
  }

  /** Variables are numbered from 1 as they were made. */
  private print(x: Var, kind: number, value: number): string {
    if (kind === Kind.Failure) return "failure";
    return `v${this.store.cells[x + Variable.Index] + 1} ${[">=", "<=", "=", "!="][kind]} ${value}`;
  }

  private printAll(facts: Int32Array, stride: number): string {
    const parts: string[] = [];
    for (let at = 0; at < facts.length; at += stride)
      parts.push(this.print(facts[at] >> 2, facts[at] & 3, facts[at + 1]));
    return parts.join(", ") || "true";
  }
}

/** Search options that turn learning on and check it. A fault throws a `ReasonError`. */
export function checking(audit: Audit = { reasons: 0, fallbacks: 0, nogoods: 0 }): {
  learning: true;
  inspect: (learner: Learner) => void;
} {
  return { learning: true, inspect: (learner) => void new Checker(learner, audit) };
}
