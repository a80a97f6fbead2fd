/** Code that subscribes a propagator to the variables of a term. */
import { dependenciesOf, type Dependency } from "../analysis/dependencies.js";
import type { Term } from "../analysis/terms.js";
import { expr, lines, stmts, type Operand, type Stmts } from "../tree/index.js";
import type { Scope } from "./scope.js";
import { eachTuple, stored } from "./tables.js";

export interface WatchOptions {
  readonly tag?: Operand;
  /** By default `ON_BOUNDS` for a linear inequality and `ON_DOMAIN` for all else. */
  readonly events?: Operand;
}

export function watchDependency(
  scope: Scope,
  dependency: Dependency,
  propagator: Operand,
  options: WatchOptions = {},
): Stmts {
  const { reference, boundsOnly } = dependency;
  const { tag } = options;
  const events = options.events ?? (boundsOnly ? expr`ON_BOUNDS` : expr`ON_DOMAIN`);
  return eachTuple(scope, dependency, (inner) =>
    reference.type.kind === "svar"
      ? stmts`${stored(inner, reference)}.watch(${propagator}, ${tag});`
      : stmts`store.watch(${propagator}, ${stored(inner, reference)}, ${events}, ${tag});`,
  );
}

/** Statements. The variables inside a graph parameter are left out. */
export function watch(
  scope: Scope,
  term: Term,
  propagator: Operand,
  options?: WatchOptions,
): Stmts {
  return lines(
    dependenciesOf(scope.resolve(term)).map((d) => watchDependency(scope, d, propagator, options)),
  );
}
