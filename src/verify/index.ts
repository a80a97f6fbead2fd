/** The harness: tests a generated constraint against its definition, from the definition alone. */
import fc from "fast-check";
import { LimitError, SolverError } from "../../runtime/index.js";
import type { Strength } from "../../runtime/index.js";
import type { Audit } from "../../runtime/search/checker.js";
import { mentions, subterms } from "../analysis/terms.js";
import type { Definition, Example } from "../check/definition.js";
import { EvaluationError, holds } from "../reference/index.js";
import { planDefinition, type Plan } from "../rules/plan.js";
import { Dice } from "./dice.js";
import { InstanceDrawer, type Limits } from "./draw.js";
import { Gauge, shrinkWeakQuery } from "./gauge.js";
import type { WeakQuery } from "./gauge.js";
import { spellGoal } from "./goal.js";
import { ground } from "./instance.js";
import type { Instance } from "./instance.js";
import { loadConstraint } from "./load.js";
import type { LoadedConstraint } from "./load.js";
import { calleesOf } from "./mentions.js";
import { bruteForce } from "./oracle.js";
import { probe } from "./sandbox.js";
import { simplerInstances } from "./shrink.js";
import { Disagreement, Trial } from "./trial.js";
import type { Subject } from "./trial.js";

export { loadConstraint } from "./load.js";
export type { LoadedConstraint } from "./load.js";

const DEFAULT_RUNS = 100;

export interface VerifyOptions extends Limits {
  /** How many instances to draw. */
  readonly runs?: number;
  readonly seed?: number;
  /** Tests the general shape in place of the chosen rules. */
  readonly general?: boolean;
  /** The compiled form, if it is loaded already. */
  readonly constraint?: LoadedConstraint;
  /** The consistency to check, in place of what the chosen rules claim. */
  readonly consistency?: Subject["consistency"];
  /** How far to measure the strength of pruning: by default its shares, but no weak query. */
  readonly gauge?: "nothing" | "shares" | "weakest";
}

export interface ExampleResult {
  readonly example: Example;
  readonly goal: string;
  /** The definition gives the verdict that the example states. */
  readonly definitionAgrees: boolean;
  /** The generated code gives the verdict of the definition. */
  readonly codeAgrees: boolean;
}

export interface Failure {
  /** A sentence: what was tried, and how the generated code differs. */
  readonly message: string;
  /** A small query for `adlc solve`. */
  readonly goal: string;
  /** Absent if the fault is in `holds`. */
  readonly strength?: Strength;
  readonly seed: number;
}

export interface Verification {
  /** Every example came out as stated, and there is no failure. */
  readonly passed: boolean;
  readonly examples: readonly ExampleResult[];
  readonly failure?: Failure;
  /** The instances compared. None means that no arguments could be drawn that meet the restrictions. */
  readonly instances: number;
  /** Those of them with a solution. */
  readonly satisfiable: number;
  /** What the checking mode saw in the searches that learn. */
  readonly audit: Audit;
  /** The queries that measure strength, and how many of them `"full"` pruned weakly. */
  readonly queries: { readonly all: number; readonly weak: number };
  /** Their values that are part of no solution. */
  readonly removable: number;
  /** How many of them propagation removed. */
  readonly removed: Readonly<Record<Strength, number>>;
  /** The smallest query seen that `"full"` prunes weakly, if that was asked for. */
  readonly weakest?: WeakQuery;
}

function mostKeyParts({ graphs }: Plan): number {
  const counts = graphs
    .filter(({ steps }) => steps.some(({ shape }) => shape === "equivalence"))
    .map(({ graph: { arc, ends } }) => {
      const comparisons = subterms(arc).filter(({ kind }) => kind === "compare");
      return comparisons.filter((term) => ends.every(({ name }) => mentions(term, name))).length;
    });
  return Math.max(1, ...counts);
}

/** Whether what it posts, or what a callee does, depends on the domains at the post. */
function isLaidOut(definition: Definition, general: boolean): boolean {
  const { graphs, sequence } = planDefinition(definition, general);
  const rules = [...graphs.flatMap(({ steps }) => steps), ...(sequence ? [sequence] : [])];
  return (
    rules.some(({ algorithms }) => algorithms.some((it) => it.isLaidOut)) ||
    [...calleesOf(definition)].some((callee) => isLaidOut(callee, general))
  );
}

export async function verifyDefinition(
  definition: Definition,
  options: VerifyOptions = {},
): Promise<Verification> {
  const { runs = DEFAULT_RUNS, seed = 1, general = false, gauge: extent = "shares" } = options;
  const constraint = options.constraint ?? (await loadConstraint(definition, { general }));
  const plan = planDefinition(definition, general);
  const consistency =
    options.consistency ?? (general ? { full: "none", fast: "none" } : plan.consistency);
  const subject: Subject = {
    definition,
    constraint,
    consistency,
    keyParts: mostKeyParts(plan),
    isLaidOut: isLaidOut(definition, general),
  };
  const examples = definition.examples.map((example) => runExample(subject, example));

  const audit = { reasons: 0, fallbacks: 0, nogoods: 0 };
  const gauge = new Gauge(subject);
  const counts = { instances: 0, satisfiable: 0 };
  const property = fc.property(new Instances(subject, options), (instance) => {
    const truth = instance && bruteForce(definition, instance);
    if (!truth) return;
    try {
      new Trial(subject, instance, truth, audit).run();
      if (extent !== "nothing") gauge.measure(instance, truth.solutions);
    } catch (error) {
      if (error instanceof LimitError) return;
      throw error;
    }
    counts.instances++;
    if (truth.solutions.length > 0) counts.satisfiable++;
  });
  const { failed, errorInstance } = fc.check(property, { numRuns: runs, seed });
  const { queries, removable, removed } = gauge;
  const tally = { ...counts, audit, queries, removable, removed };
  if (!failed) {
    const passed = examples.every((it) => it.definitionAgrees && it.codeAgrees);
    const weak = extent === "weakest" ? gauge.weakest : undefined;
    return { passed, examples, ...tally, weakest: weak && shrinkWeakQuery(subject, weak) };
  }
  if (!(errorInstance instanceof Disagreement)) throw errorInstance;
  const { message, goal, strength } = errorInstance;
  return { passed: false, examples, failure: { message, goal, strength, seed }, ...tally };
}

function runExample({ definition, constraint }: Subject, example: Example): ExampleResult {
  const [meant, compiled] = [
    () => holds(definition, example.arguments),
    () => constraint.holds(...example.arguments),
  ].map((verdict) => {
    try {
      return verdict();
    } catch (error) {
      if (error instanceof SolverError || error instanceof EvaluationError) return false;
      throw error;
    }
  });
  const goal = spellGoal(definition, example.arguments);
  return {
    example,
    goal,
    definitionAgrees: meant === example.holds,
    codeAgrees: compiled === meant,
  };
}

/** A draw is undefined if no arguments were found that meet the preconditions. */
class Instances extends fc.Arbitrary<Instance | undefined> {
  private readonly drawer: InstanceDrawer;

  constructor({ definition, constraint }: Subject, limits: Limits) {
    super();
    this.drawer = new InstanceDrawer(definition, (instance) => probe(constraint, instance), limits);
  }

  generate(random: fc.Random): fc.Value<Instance | undefined> {
    return new fc.Value(this.drawer.draw(new Dice(random.nextInt())), undefined);
  }

  canShrinkWithoutContext(value: unknown): value is Instance {
    return value !== undefined;
  }

  shrink(instance: Instance | undefined): fc.Stream<fc.Value<Instance | undefined>> {
    if (!instance) return fc.Stream.nil();
    return fc
      .stream(simplerInstances(instance))
      .filter((it) =>
        this.drawer.admits(
          ground(
            it.arguments,
            it.domains.map(([least]) => least),
          ),
        ),
      )
      .map((simpler) => new fc.Value(simpler, undefined));
  }
}
