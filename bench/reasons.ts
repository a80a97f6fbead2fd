/** Compiled reasons against the fallback: conflicts and CPU time, summed over a few seeds. */
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { compile } from "adl-compiler";
import { constraints } from "adl-compiler/catalog";
import { Model, type ConstraintFunction } from "adl-compiler/runtime";
import { defineConstraint, type Store } from "adl-compiler/runtime/v1";
import { Command } from "commander";
import { inProject } from "./measure.js";
import { Random } from "./random.js";
import { reasonModels, type ReasonModel } from "./reason-models.js";

type Rule = ConstraintFunction<unknown[]>;

const WARM_UP_NODES = 1000;

async function compileOwn(): Promise<Record<string, Rule>> {
  const { modules } = await compile(readFileSync(inProject("bench/reasons.adl"), "utf8"));
  const { transform } = await import("sucrase");
  const folder = inProject("bench/dist/reasons");
  mkdirSync(folder, { recursive: true });
  for (const { fileName, text } of modules) {
    const { code } = transform(text, { transforms: ["typescript"], disableESTransforms: true });
    writeFileSync(`${folder}/${fileName.replace(/ts$/, "js")}`, code);
  }
  return (await import(pathToFileURL(`${folder}/index.js`).href)).constraints;
}

/** Runs code whose propagators, also those of its advice, are made without a reason. */
function unexplained<T>(store: Store, run: () => T): T {
  const { propagator, advise } = store;
  store.propagator = (priority, body, idempotent) =>
    propagator.call(store, priority, body, idempotent);
  store.advise = (advice) =>
    advise.call(store, (advisor) => unexplained(store, () => advice(advisor)));
  const result = run();
  Object.assign(store, { propagator, advise });
  return result;
}

/** The same propagators and the same advice, with the fallback for each pruning. */
function withFallback({ implementation }: Rule): Rule {
  return defineConstraint({
    ...implementation,
    post: (store, args, full) => unexplained(store, () => implementation.post(store, args, full)),
  });
}

function measure({ build }: ReasonModel, rule: Rule, seeds: number, nodeLimit: number): string[] {
  let conflicts = 0;
  let unfinished = 0;
  const before = process.cpuUsage();
  for (let seed = 1; seed <= seeds; seed++) {
    const model = new Model();
    const objective = build(model, rule, new Random(seed));
    const { status } = objective
      ? model.minimize(objective, { nodeLimit })
      : model.solve({ nodeLimit });
    conflicts += model.statistics.failures;
    if (status !== "complete") unfinished++;
  }
  const seconds = (process.cpuUsage(before).user / 1e6).toFixed(2);
  const cells = [conflicts.toLocaleString("en"), `${seconds} s`];
  return unfinished > 0 ? cells.map((cell) => `> ${cell}`) : cells;
}

const { seeds, nodes, only } = new Command("npm run bench:reasons --")
  .option("--seeds <n>", "instances of each model", Number, 5)
  .option(
    "--nodes <n>",
    "the limit on each search; `>` marks a sum that it cut short",
    Number,
    200_000,
  )
  .option("--only <constraints...>", "the models of these constraints")
  .parse()
  .opts<{ seeds: number; nodes: number; only?: string[] }>();

const rules = { ...(constraints as unknown as Record<string, Rule>), ...(await compileOwn()) };
console.log("| shape | constraint | model | conflicts | time | with the fallback | time |");
console.log("| --- | --- | --- | --- | --- | --- | --- |");
for (const model of reasonModels.filter(({ constraint }) => only?.includes(constraint) ?? true)) {
  const rule = rules[model.constraint];
  const sides = [rule, withFallback(rule)];
  for (const side of sides) measure(model, side, 1, WARM_UP_NODES);
  const figures = sides.flatMap((it) => measure(model, it, seeds, nodes));
  console.log(
    `| ${[model.shape, `\`${model.constraint}\``, model.about, ...figures].join(" | ")} |`,
  );
}
