/** Compares searches that learn, in checking mode, with plain ones on a random model. */
import { constraints } from "../../generated/index.js";
import { LimitError } from "../../runtime/index.js";
import { checking, type Audit } from "../../runtime/search/checker.js";
import { Dice } from "../../src/verify/dice.js";
import type { LoadedConstraint } from "../../src/verify/load.js";
import type { Sandbox } from "../../src/verify/sandbox.js";
import { catalogSources, checkedDefinitions } from "../support/compile.js";
import { MixedModel, sumOf } from "./mixed-model.js";
import type { Compiled } from "./models.js";

/** A model is tightened until plain search lists its solutions within these limits. */
const LIMITS = { solutionLimit: 30, nodeLimit: 1500 };
const MOST_TIGHTENINGS = 30;

export interface Tally extends Audit {
  models: number;
  satisfiable: number;
}

export function emptyTally(): Tally {
  return { models: 0, satisfiable: 0, reasons: 0, fallbacks: 0, nogoods: 0 };
}

export function shippedConstraints(): Compiled[] {
  const compiled = constraints as unknown as Record<string, LoadedConstraint>;
  return checkedDefinitions(catalogSources, [])
    .filter(({ name }) => name in compiled)
    .map((definition) => ({ definition, constraint: compiled[definition.name] }));
}

function plainSolutions(sandbox: Sandbox): number[][] | undefined {
  const { model, variables } = sandbox;
  const search = model.solutions({ vars: variables, order: "first-fail", ...LIMITS });
  const found = Array.from(search, (solution) => solution.values(variables));
  const isCut = found.length >= LIMITS.solutionLimit || model.statistics.nodes >= LIMITS.nodeLimit;
  return isCut ? undefined : found;
}

function requireSame(what: string, learnt: unknown, plain: unknown): void {
  if (learnt !== plain) throw new Error(`${what}: ${learnt} with learning, but ${plain} without.`);
}

function compare(
  drawn: MixedModel,
  { model, variables }: Sandbox,
  solutions: number[][],
  dice: Dice,
  tally: Tally,
): void {
  const options = { ...checking(tally), seed: dice.seed() };
  const spelt = (list: number[][]): string => list.map(String).sort().join(" ; ") || "none";
  const valueOrder = dice.pick([undefined, "max", "random"] as const);
  const search = model.solutions({ ...options, vars: dice.shuffle(variables), valueOrder });
  requireSame(
    "The solutions",
    spelt(Array.from(search, (it) => it.values(variables))),
    spelt(solutions),
  );

  const terms = drawn.terms();
  const costOf = (values: number[]): number =>
    terms.reduce((total, [factor, x]) => total + factor * values[x], 0);
  const { status, solution } = model.minimize(sumOf(terms, variables), options);
  const best = solution?.values(variables);
  const least = solutions.length > 0 ? Math.min(...solutions.map(costOf)) : undefined;
  requireSame("The status", status, "complete");
  requireSame(
    `The least of ${terms.map(([factor, x]) => `${factor}*X${x + 1}`).join(" + ")}`,
    best && costOf(best),
    least,
  );
  if (best)
    requireSame(
      `Whether ${best} is a solution`,
      true,
      solutions.some((it) => `${it}` === `${best}`),
    );
}

/** Gives a report if the model of this seed shows a fault. */
export function checkLearning(
  pool: readonly Compiled[],
  seed: number,
  tally: Tally,
): string | undefined {
  const dice = new Dice(seed);
  let drawn: MixedModel | undefined;
  try {
    drawn = new MixedModel(pool, dice);
    const sandbox = drawn.build();
    for (let round = 0; round < MOST_TIGHTENINGS; round++) {
      const solutions = plainSolutions(sandbox);
      if (solutions) {
        compare(drawn, sandbox, solutions, dice, tally);
        tally.models++;
        if (solutions.length > 0) tally.satisfiable++;
        break;
      }
      drawn.tighten(sandbox, round);
    }
    return undefined;
  } catch (error) {
    if (error instanceof LimitError) return undefined;
    return `Seed ${seed}:\n${drawn ?? ""}\n${(error as Error).stack}\n`;
  }
}
