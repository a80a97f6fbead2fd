/** One search of a problem, told as events. */
import { sum, type IntVar, type SearchOptions, type SetVar } from "../../runtime/index.js";
import type { SearchStatus, Solution } from "../../runtime/index.js";
import { Annotations } from "./annotations.js";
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

/** The variables of the model that give these values. */
function carriersOf({ variables }: Build, values: readonly Value[]): (IntVar | SetVar)[] {
  return values
    .flat()
    .filter((value) => value instanceof Variable)
    .flatMap((x): (IntVar | SetVar)[] => {
      if (x.type === "set") return [variables.set(x).variable!];
      return Array.from(variables.addTo(new Sum(), 1, x).terms.keys(), (it) => it.variable);
    });
}

/** An integer without bounds starts near 0, and not at an end of the solver's range. */
function modestValues({ variables }: Build): [IntVar, number][] {
  return variables.clipped
    .map((variable) => variables.integer(variable))
    .filter((x) => typeof x !== "number")
    .map(({ variable, domain }) => [variable, Math.min(Math.max(0, domain.min), domain.max)]);
}

function strategyOf(build: Build, flags: Flags, { warn }: Listener): SearchOptions {
  const { problem, variables } = build;
  const {
    phases,
    hint: given,
    restarts,
  } = new Annotations(problem.goal.annotations, variables, warn);
  const vars = carriersOf(
    build,
    problem.variables.filter(({ auxiliary }) => !auxiliary),
  );
  const hint = phases.length > 0 ? given : modestValues(build).concat(given);
  const common = { vars, seed: flags.seed, learning: true, hint: hint.length ? hint : undefined };
  if (phases.length === 0) return common;
  return { ...common, phases, free: flags.free, restarts: flags.free || restarts };
}

class Solver {
  private last: Solution | undefined;
  /** What the objective has beyond the sum that is optimised. */
  private offset = 0;
  private bound: number | undefined;
  /** The milliseconds of the search that passed before its first node. */
  private setup = 0;

  constructor(
    private readonly build: Build,
    private readonly flags: Flags,
    private readonly clock: Clock,
    private readonly listener: Listener,
  ) {}

  run(): void {
    const { build, flags, listener } = this;
    const unbounded = isObjectiveFree(build);
    const status = this.search(unbounded);
    this.tellProgress();
    if (unbounded && this.last) return listener.tell({ kind: "end", outcome: "unbounded" });
    const wantsOne = build.problem.goal.method === "satisfy" && flags.solutions === 1;
    const ended = status === "complete" && !(wantsOne && this.last);
    const warning = ended ? doubt(build, this.last) : undefined;
    if (warning) listener.warn(warning);
    listener.tell({ kind: "end", outcome: ended && !warning ? "complete" : "stopped" });
  }

  private search(unbounded: boolean): SearchStatus {
    const { build, flags } = this;
    const { model } = build.encoder;
    const { goal, outputs } = build.problem;
    const options: SearchOptions = {
      ...strategyOf(build, flags, this.listener),
      timeLimit: this.clock.remaining,
      inspect: () => (this.setup = model.statistics.milliseconds),
      onSolution: (solution) => this.tellSolution(solution),
      onProgress: ({ bound }) => {
        this.bound = bound;
        this.tellProgress();
      },
    };
    if (goal.method === "satisfy" && flags.solutions > 1) {
      // Solutions differ in what is printed.
      const vars = carriersOf(
        build,
        outputs.map(({ value }) => value),
      );
      return model.count({ ...options, vars, solutionLimit: flags.solutions }).status;
    }
    if (typeof goal.objective === "number" || unbounded) return model.solve(options).status;
    const { terms, constant } = build.variables.addTo(new Sum(), 1, goal.objective);
    const [first] = terms.keys();
    const isPlain = terms.size === 1 && terms.get(first) === 1;
    const total = isPlain
      ? first.variable
      : sum(Array.from(terms.keys(), inputOf), [...terms.values()]);
    this.offset = constant;
    const result =
      goal.method === "minimize" ? model.minimize(total, options) : model.maximize(total, options);
    this.bound = result.bound;
    return result.status;
  }

  private tellSolution(solution: Solution): void {
    const { problem, variables } = this.build;
    const { method, objective: x } = problem.goal;
    const text = printSolution(problem.outputs, variables, solution);
    const objective = typeof x === "number" ? x : variables.value(x, solution);
    this.last = solution;
    this.tellProgress();
    this.listener.tell({ kind: "solution", text, method, objective });
  }

  private tellProgress(): void {
    if (!this.flags.statistics) return;
    const { problem, encoder, variables } = this.build;
    const { milliseconds, solutions, ...counts } = encoder.model.statistics;
    const isProved = this.bound !== undefined && variables.clipped.length === 0;
    const statistics = {
      ...counts,
      nSolutions: solutions,
      variables: problem.variables.length,
      objectiveBound: isProved ? this.bound! + this.offset : undefined,
      initTime: Math.round(this.clock.elapsed + this.setup) / 1000,
      solveTime: Math.round(milliseconds - this.setup) / 1000,
    };
    this.listener.tell({ kind: "progress", statistics });
  }
}

export function solve(build: Build, flags: Flags, clock: Clock, listener: Listener): void {
  new Solver(build, flags, clock, listener).run();
}
