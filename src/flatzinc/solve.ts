/** One search of a problem, told as events. */
import { sum, type IntVar, type SearchOptions, type SetVar } from "../../runtime/index.js";
import type { Solution, SolveResult } from "../../runtime/index.js";
import { Sum, inputOf } from "./build/encoder.js";
import type { Build } from "./build/index.js";
import { doubt, isObjectiveFree } from "./limits.js";
import { printSolution } from "./output.js";
import { Variable, type FlatZincError, type Value } from "./problem.js";
import type { Event, Flags } from "./report.js";

export interface Listener {
  tell(event: Event): void;
  warn(warning: FlatZincError): void;
}

export interface Clock {
  /** Milliseconds since the solver started. */
  readonly elapsed: number;
  readonly remaining: number;
}

/** Solutions are distinct on what is printed. */
function printedVariables({ problem, variables }: Build): (IntVar | SetVar)[] {
  return problem.outputs
    .flatMap(({ value }): Value | readonly Value[] => value)
    .filter((value) => value instanceof Variable)
    .flatMap((x): (IntVar | SetVar)[] => {
      if (x.type === "set") return [variables.set(x).variable!];
      return Array.from(variables.addTo(new Sum(), 1, x).terms.keys(), (it) => it.variable);
    });
}

export function solve(build: Build, flags: Flags, clock: Clock, listener: Listener): void {
  const { problem, variables } = build;
  const { model } = build.encoder;
  const { method, objective } = problem.goal;
  let last: Solution | undefined;
  const tellProgress = (): void => {
    if (!flags.statistics) return;
    const { milliseconds, solutions, ...counts } = model.statistics;
    const statistics = {
      ...counts,
      nSolutions: solutions,
      variables: problem.variables.length,
      initTime: Math.round(clock.elapsed) / 1000,
      solveTime: Math.round(milliseconds) / 1000,
    };
    listener.tell({ kind: "progress", statistics });
  };
  const options: SearchOptions = {
    seed: flags.seed,
    timeLimit: clock.remaining,
    onProgress: tellProgress,
    onSolution(solution) {
      last = solution;
      const text = printSolution(problem.outputs, variables, solution);
      const value = typeof objective === "number" ? objective : variables.value(objective, solution);
      tellProgress();
      listener.tell({ kind: "solution", text, method, objective: value });
    },
  };

  const unbounded = isObjectiveFree(build);
  let status: SolveResult["status"];
  if (method === "satisfy" && flags.solutions > 1) {
    const vars = printedVariables(build);
    ({ status } = model.count({ ...options, vars, solutionLimit: flags.solutions }));
  } else if (typeof objective === "number" || unbounded) ({ status } = model.solve(options));
  else {
    const { terms } = variables.addTo(new Sum(), 1, objective);
    const [first] = terms.keys();
    const isPlain = terms.size === 1 && terms.get(first) === 1;
    const total = sum(Array.from(terms.keys(), inputOf), [...terms.values()]);
    const optimise = method === "minimize" ? model.minimize : model.maximize;
    ({ status } = optimise.call(model, isPlain ? first.variable : total, options));
  }
  tellProgress();

  if (unbounded && last) return listener.tell({ kind: "end", outcome: "unbounded" });
  const ended = status === "complete" && !(last && method === "satisfy" && flags.solutions === 1);
  const warning = ended ? doubt(build, last) : undefined;
  if (warning) listener.warn(warning);
  listener.tell({ kind: "end", outcome: ended && !warning ? "complete" : "stopped" });
}
