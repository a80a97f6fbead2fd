/** The twenty models, against Gecode and against the general shape. */
import type { Instance } from "../builder.js";
import { solveWithGecode } from "../gecode.js";
import { generalCatalog, median, repeat, runJob, type Settings } from "../measure.js";
import { groupOf } from "../models.js";
import { failed, type Failed, type GecodeRow, type GeneralRow } from "../results.js";
import type { SolvedHere, Strength } from "../results.js";

const LIMIT_MS = 20_000;
const GENERAL_LIMIT_MS = 8000;

function solve(
  instance: Instance,
  strength: Strength,
  limitMs: number,
  catalog?: string,
): SolvedHere | Failed {
  const outcome = runJob({ kind: "solve", instance, strength, catalog }, limitMs);
  if (failed(outcome) || outcome.answer === instance.answer) return outcome;
  return { error: `wrong answer ${outcome.answer} at ${strength}` };
}

/** Tries both strengths, then measures the faster. A fault at either is the outcome. */
function solveAtBestStrength(instance: Instance, runs: number): SolvedHere | Failed {
  const full = solve(instance, "full", LIMIT_MS);
  const fast = solve(instance, "fast", failed(full) ? LIMIT_MS : 2000 + 2 * full.ms);
  const trials = [full, fast];
  const fault = trials.find((trial) => failed(trial) && !trial.limitMs);
  const finished = trials.filter((trial): trial is SolvedHere => !failed(trial));
  if (fault || finished.length === 0) return fault ?? full;
  const [best] = finished.sort((a, b) => a.ms - b.ms);
  return runs === 1 ? best : repeat(runs, () => solve(instance, best.strength, LIMIT_MS));
}

/** Both suites show these times, and each is measured once. */
const solved = new Map<Instance, SolvedHere | Failed>();

function specialised(instance: Instance, runs: number): SolvedHere | Failed {
  const outcome = solved.get(instance) ?? solveAtBestStrength(instance, runs);
  solved.set(instance, outcome);
  return outcome;
}

export function* againstGecode({ instances, runs }: Settings): Generator<GecodeRow> {
  for (const instance of instances) {
    const gecode = median(Array.from({ length: runs }, () => solveWithGecode(instance)));
    const group = instance.aside ? "aside" : groupOf(instance.model);
    yield { instance, group, gecode, here: specialised(instance, runs) };
  }
}

export function* againstGeneral({ instances, runs }: Settings): Generator<GeneralRow> {
  for (const instance of instances.filter(({ aside }) => !aside)) {
    yield {
      name: instance.model,
      specialised: specialised(instance, runs),
      general: solve(instance, "full", GENERAL_LIMIT_MS, generalCatalog()),
    };
  }
}
