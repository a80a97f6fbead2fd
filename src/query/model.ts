/** From a query to the variables and the constraints of a model. */
import type { Constraint, ConstraintFunction, Model } from "../../runtime/index.js";
import type { Definition } from "../check/definition.js";
import type { Partly } from "../check/ground.js";
import { CATALOG } from "../check/program.js";
import { QueryVariable, type Query } from "../check/query.js";
import { declare, type Variable } from "./domains.js";

export type Variables = ReadonlyMap<QueryVariable, Variable>;
type Constraints = Record<string, ConstraintFunction<unknown[]>>;

/** The shipped constraints are compiled already; any other is compiled afresh. */
async function load(definition: Definition, general: boolean): Promise<Constraints[string]> {
  if (definition.importFrom === CATALOG && !general) {
    const { constraints } = await import("../../generated/index.js");
    return (constraints as unknown as Constraints)[definition.name];
  }
  const { loadConstraint } = await import("../verify/load.js");
  return await loadConstraint(definition, { general });
}

/** An argument with each of its variables replaced. */
export function fill(
  value: Partly<QueryVariable>,
  replace: (variable: QueryVariable) => unknown,
): unknown {
  if (value instanceof QueryVariable) return replace(value);
  if (typeof value !== "object") return value;
  return value.map((item) =>
    typeof item === "number"
      ? item
      : Object.fromEntries(
          Object.entries(item).map(([name, field]) => [name, fill(field, replace)]),
        ),
  );
}

/** Nothing if some domain is empty. */
export function declareAll(model: Model, query: Query): Variables | undefined {
  const variables = new Map<QueryVariable, Variable>();
  for (const variable of query.variables) {
    const declared = declare(model, variable);
    if (!declared) return undefined;
    variables.set(variable, declared);
  }
  return variables;
}

export async function constraintsOf(
  query: Query,
  variables: Variables,
  general = false,
): Promise<Constraint[]> {
  const constraints: Constraint[] = [];
  for (const post of query.posts) {
    const constraint = await load(post.definition, general);
    constraints.push(
      constraint(...post.arguments.map((value) => fill(value, (x) => variables.get(x)))),
    );
  }
  return constraints;
}
