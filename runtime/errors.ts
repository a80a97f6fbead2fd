/** The base of every error that the library throws on purpose. */
export class SolverError extends Error {
  override name = "SolverError";
}

/** A model passes one of the documented limits. */
export class LimitError extends SolverError {
  override name = "LimitError";
}

/** A call that the state of the model does not allow, such as posting during a search. */
export class StateError extends SolverError {
  override name = "StateError";
}

/** Where in a call a fault lies: an argument's name, then item keys (from 1) and attribute names. */
export type Path = readonly (string | number)[];

/** An argument of the wrong kind. */
export class ArgumentError extends SolverError {
  override name = "ArgumentError";
  readonly argument: string | undefined;
  /** The keys of the items at fault, counted from 1. */
  readonly items: readonly number[];

  constructor(
    /** The constraint or method that was called. */
    readonly constraint: string,
    path: Path,
    problem: string,
  ) {
    const steps = path.map((step, i) => {
      if (typeof step === "number") return `item ${step}`;
      return `${i === 0 ? "argument" : "attribute"} ${step}`;
    });
    super(`${[constraint, ...steps].join(", ")}: ${problem}`);
    this.argument = typeof path[0] === "string" ? path[0] : undefined;
    this.items = path.filter((step) => typeof step === "number");
  }
}

/** Arguments that break a precondition of the constraint. */
export class RestrictionError extends ArgumentError {
  override name = "RestrictionError";

  constructor(
    constraint: string,
    path: Path,
    readonly restriction: string,
    readonly values: readonly (number | string)[] = [],
  ) {
    const by = values.length > 0 ? ` by ${values.join(", ")}` : "";
    super(constraint, path, `the restriction ${restriction} is broken${by}`);
  }
}
