/** The direct propagator: posts a query's generated constraints, and prunes or labels. */
import { setImmediate } from "node:timers/promises";
import { IntVar, Model, type ConstraintFunction, type Strength } from "../../runtime/index.js";
import type { Definition } from "../check/definition.js";
import type { Partly } from "../check/ground.js";
import { CATALOG } from "../check/program.js";
import { QueryVariable, readQuery } from "../check/query.js";
import { openProgram, refuse, requireSoundFiles } from "./diagnostics.js";
import { declare, printDomain, printValue, type Variable } from "./domains.js";
import { FAILURE, outputIsClosed, print, SUCCESS } from "./terminal.js";

export interface SolveOptions {
  readonly strength: Strength;
  readonly general?: boolean;
  readonly limit?: number;
}

type Variables = ReadonlyMap<QueryVariable, Variable>;
type Constraints = Record<string, ConstraintFunction<unknown[]>>;

/** The shipped constraints are compiled already; any other is compiled afresh. */
async function load(definition: Definition, general = false): Promise<Constraints[string]> {
  if (definition.importFrom === CATALOG && !general) {
    const { constraints } = await import("../../generated/index.js");
    return (constraints as unknown as Constraints)[definition.name];
  }
  const { loadConstraint } = await import("../verify/load.js");
  return await loadConstraint(definition, { general });
}

function fill(value: Partly<QueryVariable>, variables: Variables): unknown {
  if (value instanceof QueryVariable) return variables.get(value);
  if (typeof value !== "object") return value;
  return value.map((item) =>
    typeof item === "number"
      ? item
      : Object.fromEntries(
          Object.entries(item).map(([name, field]) => [name, fill(field, variables)]),
        ),
  );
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

async function printSolutions(
  model: Model,
  vars: readonly Variable[],
  shown: readonly Variable[],
  solutionLimit?: number,
): Promise<number> {
  for (const solution of model.solutions({ vars, order: "input", solutionLimit })) {
    const values = shown.map((x) => (x instanceof IntVar ? solution.value(x) : solution.value(x)));
    print(shown.map((x, i) => `${x} = ${printValue(values[i])}`).join(", ") || "Yes.");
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
  const variables = new Map<QueryVariable, Variable>();
  for (const variable of query.variables) {
    const declared = declare(model, variable);
    if (!declared) return noSolution();
    variables.set(variable, declared);
  }
  for (const post of query.posts) {
    const constraint = await load(post.definition, options.general);
    const inputs = post.arguments.map((value) => fill(value, variables));
    model.post(constraint(...inputs), { strength: options.strength });
  }

  const shown = [...variables.values()].filter(({ name }) => name !== "_");
  if (!query.labeling) return printDomains(model, shown);
  const labelled = query.labeling.flatMap((variable) => variables.get(variable) ?? []);
  return printSolutions(model, labelled, shown, options.limit);
}
