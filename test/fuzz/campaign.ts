/** Compiles random definitions, runs the harness on each, and combines them in random models. */
import { createContext, runInContext } from "node:vm";
import type { Definition } from "../../src/check/definition.js";
import { checkSources } from "../../src/check/index.js";
import { planDefinition } from "../../src/rules/plan.js";
import { renderDiagnostic } from "../../src/syntax/render.js";
import { range } from "../../src/verify/dice.js";
import type { Limits } from "../../src/verify/draw.js";
import { loadConstraint, verifyDefinition } from "../../src/verify/index.js";
import { disagreements } from "../support/agreement.js";
import { checkRandomModel } from "./models.js";
import type { Compiled } from "./models.js";
import { calleeSources, randomSource } from "./random-definition.js";

export interface Outcome {
  readonly seed: number;
  readonly text: string;
  faults: string[];
  shapes: readonly string[];
  instances: number;
  satisfiable: number;
}

export interface CampaignOptions extends Limits {
  readonly seed: number;
  readonly count: number;
  /** Instances for each definition. */
  readonly runs: number;
  /** Seconds of CPU time after which a definition counts as hanging; by default, never. */
  readonly patience?: number;
}

/** The random models draw on the latest definitions. */
const POOL_SIZE = 12;
/** Definitions that are checked together share the compiled form of their callees. */
const BATCH_SIZE = 200;

const context = createContext();

/** Throws once a run has taken that much CPU time. On a busy machine, it starts over. */
function within<T>(seconds: number | undefined, run: () => T): T {
  if (seconds === undefined) return run();
  for (let timeout = 2000 * seconds; ; timeout *= 3) {
    const before = process.cpuUsage();
    try {
      return runInContext("run()", Object.assign(context, { run }), { timeout });
    } catch (error) {
      const isLate = (error as NodeJS.ErrnoException).code === "ERR_SCRIPT_EXECUTION_TIMEOUT";
      if (!isLate || process.cpuUsage(before).user > 1e6 * seconds) throw error;
    }
  }
}

/** One definition and one model for each seed from `seed` on. */
export async function* campaign(options: CampaignOptions): AsyncGenerator<Outcome> {
  const { seed: first, count, runs, assignments, items, patience } = options;
  const pool: Compiled[] = [];

  async function test(definition: Definition, outcome: Outcome): Promise<void> {
    const { seed } = outcome;
    outcome.shapes = planDefinition(definition).shapes;
    const constraint = await loadConstraint(definition);
    const result = await within(patience, () =>
      verifyDefinition(definition, {
        runs,
        seed,
        assignments,
        items,
        constraint,
        gauge: "nothing",
      }),
    );
    outcome.faults = disagreements(result);
    outcome.instances = result.instances;
    outcome.satisfiable = result.satisfiable;
    if (!result.passed) return;
    if (pool.push({ definition, constraint }) > POOL_SIZE) pool.shift();
    within(patience, () => checkRandomModel(pool, seed, items));
  }

  for (let start = first; start < first + count; start += BATCH_SIZE) {
    const seeds = range(start, Math.min(start + BATCH_SIZE, first + count) - 1);
    const sources = seeds.map(randomSource);
    const { definitions, diagnostics } = checkSources(sources, calleeSources);
    for (const [i, source] of sources.entries()) {
      const faults = diagnostics
        .filter(({ severity, span }) => severity === "error" && span.source === source)
        .map((diagnostic) => renderDiagnostic(diagnostic));
      const { text } = source;
      const outcome = { seed: seeds[i], text, faults, shapes: [], instances: 0, satisfiable: 0 };
      const definition = definitions.find(({ span }) => span.source === source);
      try {
        if (definition) await test(definition, outcome);
        else if (faults.length === 0) faults.push("It calls a definition that has errors.");
      } catch (error) {
        outcome.faults.push((error as Error).stack ?? String(error));
      }
      yield outcome;
    }
  }
}

export function describeFaults({ seed, text, shapes, faults }: Outcome): string {
  return `Seed ${seed} (${shapes.join(", ")}):\n${text}${faults.join("\n")}\n`;
}
