/** Posting and first propagation: at large sizes, and from n to 10n. */
import type { LargeCase } from "../large-cases.js";
import { generalCatalog, repeat, runJob, type Settings } from "../measure.js";
import type { Failed, GrowthRow, PostRow, Propagated, Strength } from "../results.js";

type Case = [constraint: LargeCase, strength: Strength, size: number];

const LIMIT_MS = 30_000;

const LARGE: Case[] = [
  ["alldifferent", "fast", 10_000],
  ["alldifferent", "full", 1000],
  ["change", "full", 100_000],
  ["among", "full", 100_000],
  ["element", "full", 100_000],
  ["cumulative", "full", 1000],
  ["circuit", "full", 500],
];

/** For each shape, a case and the cost of one run of its rules. */
const GROWING: Record<string, [...Case, cost: string]> = {
  forced: ["increasing", "full", 20_000, "n"],
  counted: ["among", "full", 20_000, "n"],
  chain: ["change", "full", 20_000, "n"],
  equivalence: ["alldifferent", "full", 500, "n²"],
  function: ["element", "full", 20_000, "n log n"],
  order: ["minimum", "full", 20_000, "n"],
  "loaded sets": ["cumulative", "full", 500, "n²"],
  general: ["nvalue", "full", 50, "n²"],
};

function measure(
  [constraint, strength, size]: Case,
  runs: number,
  catalog?: string,
): Propagated | Failed {
  return repeat(runs, () =>
    runJob({ kind: "post", constraint, strength, size, catalog }, LIMIT_MS),
  );
}

export function* largePosts({ runs, selects }: Settings): Generator<PostRow> {
  for (const large of LARGE) {
    const [constraint, strength, size] = large;
    if (selects(constraint))
      yield { name: `${constraint}, ${strength}`, size, result: measure(large, runs) };
  }
}

export function* growth({ runs, selects }: Settings): Generator<GrowthRow> {
  for (const [shape, [name, strength, size, cost]] of Object.entries(GROWING)) {
    if (!selects(name)) continue;
    const catalog = shape === "general" ? generalCatalog() : undefined;
    const [small, large] = [size, 10 * size].map((n) =>
      measure([name, strength, n], runs, catalog),
    );
    yield { name, shape, cost, size, small, large };
  }
}
