/** Code that subscribes a propagator to the variables of a term. */
import { dependenciesOf, type Dependency } from "../analysis/dependencies.js";
import type { Term } from "../analysis/terms.js";
import type { Scope } from "./scope.js";
import { eachTuple, stored } from "./tables.js";
import { lines, type Code } from "./text.js";

export interface WatchOptions {
  readonly tag?: Code;
  /** By default `ON_BOUNDS` for a linear inequality and `ON_DOMAIN` for all else. */
  readonly events?: Code;
}

export function watchDependency(
  scope: Scope,
  dependency: Dependency,
  propagator: Code,
  options: WatchOptions = {},
): Code {
  const { reference, boundsOnly } = dependency;
  const tag = options.tag ? `, ${options.tag}` : "";
  const events = options.events ?? (boundsOnly ? "ON_BOUNDS" : "ON_DOMAIN");
  return eachTuple(scope, dependency, (inner) =>
    reference.type.kind === "svar"
      ? `${stored(inner, reference)}.watch(${propagator}${tag});`
      : `store.watch(${propagator}, ${stored(inner, reference)}, ${events}${tag});`,
  );
}

/** Statements. The variables inside a graph parameter are left out. */
export function watch(scope: Scope, term: Term, propagator: Code, options?: WatchOptions): Code {
  return lines(
    ...dependenciesOf(scope.resolve(term)).map((d) =>
      watchDependency(scope, d, propagator, options),
    ),
  );
}
