/** The direct propagator: posts a query's generated constraints, and prunes or labels. */
import { setImmediate } from "node:timers/promises";
import { IntVar, Model, describeProgress } from "../../runtime/index.js";
import type { Progress, Solution, Strength } from "../../runtime/index.js";
import { readQuery } from "../check/query.js";
import { printDomain, printValue, type Variable } from "../query/domains.js";
import { constraintsOf, declareAll } from "../query/model.js";
import { openProgram, refuse, requireSoundFiles } from "./diagnostics.js";
import { CommandError, FAILURE, SUCCESS, WRONG_USAGE } from "./terminal.js";
import { outputIsClosed, print, showProgress } from "./terminal.js";

export interface SolveOptions {
  readonly strength: Strength;
  readonly general?: boolean;
  readonly limit?: number;
  readonly minimize?: string;
  readonly maximize?: string;
  /** In seconds. */
  readonly timeLimit?: number;
}

function noSolution(): number {
  print("No solution.");
  return FAILURE;
}

function printDomains(model: Model, shown: readonly Variable[]): number {
  if (!model.propagate()) return noSolution();
  print(shown.map(printDomain).join("\n") || "Yes.");
  return SUCCESS;
}

function printSolution(solution: Solution, shown: readonly Variable[]): void {
  const values = shown.map((x) => (x instanceof IntVar ? solution.value(x) : solution.value(x)));
  print(shown.map((x, i) => `${x} = ${printValue(values[i])}`).join(", ") || "Yes.");
}

/** An interrupt ends the search, and the best solution so far is printed. */
async function printOptimum(
  model: Model,
  shown: readonly Variable[],
  options: SolveOptions,
): Promise<number> {
  const goal = options.minimize === undefined ? "maximize" : "minimize";
  const objective = shown.find(({ name }) => name === options[goal]);
  if (!(objective instanceof IntVar))
    throw new CommandError(
      `--${goal}: the query has no integer variable ${options[goal]}.`,
      WRONG_USAGE,
    );
  const interrupt = new AbortController();
  const stop = (): void => interrupt.abort();
  process.once("SIGINT", stop);
  const { status, solution, bound } = await model[`${goal}Async`](objective, {
    timeLimit: 1000 * (options.timeLimit ?? Infinity),
    solutionLimit: options.limit,
    signal: interrupt.signal,
    onProgress: (progress: Progress) => showProgress(describeProgress(progress)),
  });
  process.off("SIGINT", stop);
  if (!solution && status === "complete") return noSolution();
  if (solution) printSolution(solution, shown);
  print(
    status === "complete"
      ? "Optimal."
      : `Stopped early. No solution has ${objective} better than ${bound}.`,
  );
  return solution ? SUCCESS : FAILURE;
}

async function printSolutions(
  model: Model,
  vars: readonly Variable[],
  shown: readonly Variable[],
  solutionLimit?: number,
): Promise<number> {
  for (const solution of model.solutions({ vars, order: "input", solutionLimit })) {
    printSolution(solution, shown);
    // Only the event loop can tell that the reader of a pipe has gone.
    await setImmediate();
    if (outputIsClosed()) break;
  }
  return model.statistics.solutions > 0 ? SUCCESS : noSolution();
}

export async function solve(
  text: string,
  files: readonly string[],
  options: SolveOptions,
): Promise<number> {
  const program = openProgram(files);
  const { query, diagnostics } = readQuery({ name: "query", text }, program);
  if (!query) refuse(program, diagnostics);
  requireSoundFiles(
    program,
    query.posts.map(({ definition }) => definition),
  );

  const model = new Model();
  const variables = declareAll(model, query);
  if (!variables) return noSolution();
  for (const constraint of await constraintsOf(query, variables, options.general))
    model.post(constraint, { strength: options.strength });

  const shown = [...variables.values()].filter(({ name }) => name !== "_");
  if ((options.minimize ?? options.maximize) !== undefined)
    return printOptimum(model, shown, options);
  if (options.timeLimit !== undefined)
    throw new CommandError("--time-limit needs --minimize or --maximize.", WRONG_USAGE);
  if (!query.labeling) return printDomains(model, shown);
  const labelled = query.labeling.flatMap((variable) => variables.get(variable) ?? []);
  return printSolutions(model, labelled, shown, options.limit);
}
