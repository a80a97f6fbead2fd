/**
 * Measures how much of what could be pruned is pruned. It asks only queries that have a solution,
 * or lost their last one to a single step: any rule refutes most random arguments, and a share that
 * counted their values would be near 100% for a rule that prunes nothing.
 */
import { LimitError } from "../../runtime/index.js";
import type { Strength } from "../../runtime/index.js";
import { Dice, range } from "./dice.js";
import { Speller } from "./goal.js";
import { repeatsVariable } from "./instance.js";
import type { Domains, Instance } from "./instance.js";
import { bruteForce, countValues, supportedValues, within } from "./oracle.js";
import type { Assignment } from "./oracle.js";
import { Sandbox } from "./sandbox.js";
import { simplerInstances } from "./shrink.js";
import { STRENGTHS } from "./trial.js";
import type { Subject } from "./trial.js";

const NARROWINGS = 6;

/** A query on which `"full"` leaves a value that is in no solution. */
export interface WeakQuery {
  /** For `adlc solve`. */
  readonly goal: string;
  /** Such as "X2 = 3". */
  readonly value: string;
}

export class Gauge {
  /** The queries with something to remove, and those in which `"full"` left some of it. */
  readonly queries = { all: 0, weak: 0 };
  removable = 0;
  readonly removed = { full: 0, fast: 0, exhaustive: 0 };
  /** The query with the fewest values among those that `"full"` pruned weakly. */
  weakest: Instance | undefined;

  constructor(private readonly subject: Subject) {}

  /** No rule claims anything of a variable that occurs twice, so such an instance is left out. */
  measure(instance: Instance, solutions: readonly Assignment[]): void {
    if (solutions.length === 0 || repeatsVariable(instance)) return;
    const sandboxes = STRENGTHS.map((strength) => posted(this.subject, instance, strength));
    for (const domains of queriesOf(this.restricted(instance), solutions)) {
      const removable = countUnsupported(domains, solutions);
      if (removable === 0) continue;
      this.queries.all++;
      this.removable += removable;
      STRENGTHS.forEach((strength, i) =>
        sandboxes[i].narrow(domains, (left) => {
          const missed = left ? countUnsupported(left, solutions) : 0;
          this.removed[strength] += removable - missed;
          if (missed > 0 && strength === "full") this.noteWeak({ ...instance, domains });
        }),
      );
    }
  }

  /** Without the values that the restrictions alone rule out, which say nothing of the graphs. */
  private restricted(instance: Instance): Instance {
    const { definition } = this.subject;
    if (definition.graphs.length === 0 || definition.restrictions.every((it) => it.precondition))
      return instance;
    const truth = bruteForce({ ...definition, graphs: [] }, instance);
    return truth
      ? { ...instance, domains: supportedValues(truth.solutions, instance.domains) }
      : instance;
  }

  private noteWeak(query: Instance): void {
    this.queries.weak++;
    if (!this.weakest || countValues(query.domains) < countValues(this.weakest.domains))
      this.weakest = query;
  }
}

function posted({ constraint }: Subject, instance: Instance, strength: Strength): Sandbox {
  const sandbox = new Sandbox(instance, instance.domains);
  sandbox.model.post(sandbox.apply(constraint), { strength });
  return sandbox;
}

/** Domains without a solution count as one value: failing is a single inference. */
function countUnsupported(domains: Domains, solutions: readonly Assignment[]): number {
  const left = within(solutions, domains);
  return left.length === 0 ? 1 : countValues(domains) - countValues(supportedValues(left, domains));
}

/** The instance, and then steps that a search might take from its strongest fixpoint. */
function* queriesOf(instance: Instance, solutions: readonly Assignment[]): Generator<Domains> {
  yield instance.domains;
  const dice = new Dice(instance.seed);
  const supported = supportedValues(solutions, instance.domains);
  const open = [...supported.keys()].filter((i) => supported[i].length > 1);
  if (open.length === 0) return;
  for (const step of range(1, NARROWINGS)) {
    const domains = [...supported];
    for (const i of dice.shuffle(open).slice(0, Math.ceil(step / 2))) {
      const value = dice.pick(domains[i]);
      domains[i] = dice.chance(0.5) ? [value] : domains[i].filter((it) => it !== value);
    }
    yield domains;
  }
}

/** Simplifies a weakly pruned query for as long as it stays one. */
export function shrinkWeakQuery(subject: Subject, start: Instance): WeakQuery | undefined {
  let [instance, query] = [start, weakQuery(subject, start)];
  shrinking: for (;;) {
    for (const simpler of simplerInstances(instance)) {
      const found = weakQuery(subject, simpler);
      if (!found) continue;
      [instance, query] = [simpler, found];
      continue shrinking;
    }
    return query;
  }
}

function weakQuery(subject: Subject, instance: Instance): WeakQuery | undefined {
  const truth = bruteForce(subject.definition, instance);
  if (!truth) return undefined;
  let left: Domains | undefined;
  try {
    left = posted(subject, instance, "full").propagate();
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
  }
  const supported = supportedValues(truth.solutions, instance.domains);
  const speller = new Speller(subject.definition, instance);
  for (const [i, values] of (left ?? []).entries()) {
    const value = values.find((it) => !supported[i].includes(it));
    if (value !== undefined && values.length > 1)
      return { goal: speller.pruning(instance.domains), value: speller.value(i, value) };
  }
  return undefined;
}
