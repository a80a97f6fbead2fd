import { LimitError, RestrictionError } from "../errors.js";
import { bindArgument, printArgument, readArgument } from "./arguments.js";
import { Constraint } from "../constraint/constraint.js";
import type { Implementation } from "../contract.js";
import type { Var } from "../kernel/constants.js";
import type { Fact } from "../kernel/facts.js";
import { Place } from "../constraint/place.js";
import { reifiedByResults } from "../constraint/results.js";
import type { Bound, Reifier, Scope } from "../constraint/scope.js";
import { completer, scratchSpace } from "../constraint/scratch.js";

/** A compiled definition: call it to make a constraint. */
export interface ConstraintFunction<Inputs extends unknown[], Arguments = unknown> {
  (...inputs: Inputs): Constraint;
  /** Whether the relation holds on ground arguments. */
  holds(...inputs: Inputs): boolean;
  /** For generated modules that call this definition. */
  readonly implementation: Implementation<Arguments>;
}

function holds(constraint: Constraint): boolean {
  const space = scratchSpace((x, store, place) =>
    x.isFixed() ? store.constant(x.value()) : place.fail(`${x} is not fixed`),
  );
  space.post(constraint, false);
  return space.propagate() && completer(space)();
}

/** The algorithms that meet a limit do not know which constraint they serve. */
function naming<T>(name: string, run: () => T): T {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof LimitError) || error.message.startsWith(`${name}:`)) throw error;
    throw new LimitError(`${name}: ${error.message}`);
  }
}

export function defineConstraint<Inputs extends unknown[], Arguments>(
  implementation: Implementation<Arguments>,
): ConstraintFunction<Inputs, Arguments> {
  const { name, parameters } = implementation;

  function call(...inputs: Inputs): Constraint {
    if (inputs.length !== parameters.length) {
      const names = parameters.map((parameter) => parameter.name).join(", ");
      new Place(name).fail(`expected the arguments (${names}), got ${inputs.length}`);
    }
    const copies = parameters.map((parameter, i) =>
      readArgument(parameter.type, inputs[i], new Place(name, parameter.name)),
    );

    function bind(scope: Scope): Bound {
      const { store, place } = scope;
      const entries = parameters.map((parameter, i) => {
        place.path[0] = parameter.name;
        return [parameter.name, bindArgument(parameter.type, copies[i], scope)];
      });
      const args: Arguments = Object.fromEntries(entries);
      const violation = naming(name, () => implementation.violation(store, args));
      if (violation) {
        const { argument, items = [], restriction, values } = violation;
        const path = argument === undefined ? items : [argument, ...items];
        throw new RestrictionError(name, path, restriction, values);
      }
      const { negation, results } = implementation;
      const postOn = (own: Arguments): boolean =>
        naming(name, () => implementation.post(store, own, scope.full));
      const post = (): boolean => postOn(args);
      const literal = (reify: Reifier): Fact => {
        if (results && scope.hidden.length === 0) {
          const given = results.map((result) => (args as Record<string, Var>)[result]);
          return reifiedByResults(scope, given, (own) =>
            postOn({
              ...args,
              ...Object.fromEntries(results.map((result, i) => [result, own[i]])),
            }),
          );
        }
        return reify(scope, {
          constraint: { name, bind },
          post,
          check: () => naming(name, () => implementation.check(store, args)),
          negation: negation && (() => naming(name, () => negation(store, args, scope.full))),
        });
      };
      return { post, literal };
    }

    return new Constraint(name, bind, () => `${name}(${copies.map(printArgument).join(", ")})`);
  }

  return Object.assign(call, {
    holds: (...inputs: Inputs) => holds(call(...inputs)),
    implementation,
  });
}
