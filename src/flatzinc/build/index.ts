/** From a problem to a model. */
import { SolverError, implies, not, reify } from "../../../runtime/index.js";
import { Call, FlatZincError, type Problem } from "../problem.js";
import { Arguments } from "./arguments.js";
import { CONNECTIVES, FUNCTIONS, STATEMENTS } from "./builtins.js";
import { readCall, type Compiled } from "./calls.js";
import { LINEAR_FORMS } from "./comparisons.js";
import { Encoder, Sum, inputOf, type Formula } from "./encoder.js";
import { LookUps } from "./look-ups.js";
import { Presolve } from "./presolve.js";
import { Ranges } from "./ranges.js";
import { Variables } from "./variables.js";

/** The compiled definition that a predicate stands for, if any. */
export type Library = ReadonlyMap<string, Compiled>;

/** These are the predicates on arrays, with the result first, for two operands. */
const PAIRWISE = new Map([
  ["int_max", "array_int_maximum"],
  ["int_min", "array_int_minimum"],
]);

const SUFFIX = /_(reif|imp)$/;

/** The names that the library may be asked for. */
export function predicatesOf({ constraints }: Problem): Set<string> {
  const names = [...new Set(constraints.map(({ name }) => name))];
  return new Set(names.flatMap((name) => [PAIRWISE.get(name) ?? name, name.replace(SUFFIX, "")]));
}

export class Build {
  readonly encoder = new Encoder();
  readonly presolve: Presolve;
  readonly ranges: Ranges;
  readonly variables: Variables;

  constructor(
    readonly problem: Problem,
    private readonly library: Library,
  ) {
    this.presolve = new Presolve(problem);
    this.ranges = new Ranges(this.presolve);
    this.variables = new Variables(problem, this.presolve, this.ranges, this.encoder);
    const lookUps = new LookUps(this.presolve, this.variables, this.encoder);
    for (const call of this.presolve.constraints) {
      try {
        if (!lookUps.post(call)) this.post(call);
      } catch (thrown) {
        throw thrown instanceof SolverError ? new FlatZincError(thrown.message, call.at) : thrown;
      }
    }
    this.encoder.finish();
  }

  private post(call: Call): void {
    const { encoder, library } = this;
    const { name, at } = call;
    const args = new Arguments(call, this.variables);
    const suffix = library.has(name) ? undefined : SUFFIX.exec(name)?.[0];
    const stem = suffix ? name.slice(0, -suffix.length) : name;
    if (PAIRWISE.has(name)) {
      const [x, y, z] = [args.term(), args.term(), args.term()];
      this.post(new Call(PAIRWISE.get(name)!, [z, [x, y]], at));
    } else if (FUNCTIONS.has(name)) FUNCTIONS.get(name)!(encoder, args);
    else if (library.has(stem)) this.postCompiled(library.get(stem)!, suffix, args);
    else {
      const formula = this.formula(stem, args) ?? this.refuse(call);
      if (suffix === "_imp") formula(args.literal(), true);
      else if (suffix || (args.left > 0 && CONNECTIVES.test(name)))
        encoder.reify(args.literal(), formula);
      else formula(true, true);
    }
    args.finish();
  }

  private postCompiled(compiled: Compiled, suffix: string | undefined, args: Arguments): void {
    const { model } = this.encoder;
    const constraint = readCall(compiled, args);
    const truth = suffix ? inputOf(this.encoder.indicator(args.literal())) : 1;
    if (truth === 1) model.post(constraint);
    else if (suffix === "_reif")
      model.post(truth === 0 ? not(constraint) : reify(truth, constraint));
    else if (typeof truth !== "number") model.post(implies(truth.eq(1), constraint));
  }

  private formula(name: string, args: Arguments): Formula | undefined {
    const form = LINEAR_FORMS.get(name);
    if (!form) return STATEMENTS.get(name)?.(this.encoder, args);
    const coefficients = form.coefficients ?? args.array(args.constant);
    const terms = form.coefficients ? coefficients.map(() => args.term()) : args.array(args.term);
    if (terms.length !== coefficients.length)
      args.fail(`got ${coefficients.length} coefficients for ${terms.length} terms`);
    if (!form.coefficients) terms.push(args.term());
    const sum = new Sum().add(-1, form.rhs ?? 0);
    terms.forEach((term, i) => {
      const coefficient = coefficients[i] ?? -1;
      if (typeof term === "number") sum.add(coefficient, term);
      else this.variables.addTo(sum, coefficient, term);
    });
    return this.encoder.linear(sum, form.relation);
  }

  private refuse({ name, at }: Call): never {
    const advice = /float/.test(name)
      ? "adlc solves only for integers, Booleans and sets"
      : "flatten the model for this solver, and give its definitions to adlc minizinc";
    throw new FlatZincError(`unknown predicate ${name}; ${advice}`, at);
  }
}
