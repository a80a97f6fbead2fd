/** Compiles random definitions, runs the harness on each, and combines them in random models. */
import { loadConstraints, verifyDefinition } from "../../src/verify/index.js";
import { disagreements } from "../support/agreement.js";
import { checkedDefinitions } from "../support/compile.js";
import { checkRandomModel } from "./models.js";
import type { Compiled } from "./models.js";
import { randomDefinition } from "./random-definition.js";
import { CALLEES } from "./vocabulary.js";

export interface Outcome {
  readonly seed: number;
  readonly text: string;
  readonly faults: string[];
  readonly instances: number;
  readonly satisfiable: number;
}

/** The random models draw on the latest definitions. */
const POOL_SIZE = 12;

/** One definition and one model for each seed from `first` on. */
export async function* campaign(
  first: number,
  count: number,
  runs: number,
): AsyncGenerator<Outcome> {
  const pool: Compiled[] = [];
  for (let seed = first; seed < first + count; seed++) {
    const text = randomDefinition(seed);
    const outcome = { seed, text, faults: [] as string[], instances: 0, satisfiable: 0 };
    try {
      const [definition] = checkedDefinitions(
        [{ name: "random.adl", text }],
        [{ name: "callees.adl", text: CALLEES }],
      );
      const constraint = (await loadConstraints([definition]))[definition.name];
      const result = await verifyDefinition(definition, { runs, seed, constraint });
      Object.assign(outcome, {
        faults: disagreements(result),
        instances: result.instances,
        satisfiable: result.satisfiable,
      });
      if (result.passed) {
        if (pool.push({ definition, constraint }) > POOL_SIZE) pool.shift();
        checkRandomModel(pool, seed);
      }
    } catch (error) {
      outcome.faults.push(error instanceof Error ? (error.stack ?? error.message) : String(error));
    }
    yield outcome;
  }
}

export function describeFaults({ seed, text, faults }: Outcome): string {
  return `Seed ${seed}:\n${text}${faults.join("\n")}\n`;
}
