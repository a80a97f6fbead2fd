/** The functions of a generated module, and the object that hands them to the runtime. */
import type { Scope } from "../code/scope.js";
import type { ModuleContext } from "../code/unit.js";
import { onlyBoundsArcs } from "../rules/count-check.js";
import { planNegation, resultsOf } from "../rules/negation.js";
import type { Plan } from "../rules/plan.js";
import {
  expr,
  literal,
  name,
  objectOf,
  stmts,
  tsType,
  type Expr,
  type Name,
  type Stmts,
} from "../tree/index.js";
import { emitCheck } from "./check.js";
import { requireExactness } from "./exactness.js";
import { LiteralGraphs } from "./literal.js";
import { Posts } from "./posts.js";
import { shapeOf } from "./signature.js";
import { addFunction, topScope, type Outline } from "./top-level.js";
import { emitViolation } from "./violation.js";

/** Adds the functions to the module, and gives its `Module`. With `general`, no shape is used. */
export function addFunctions(module: ModuleContext, plan: Plan, general: boolean): Expr {
  const { definition } = plan;
  const { source } = definition;
  const add = (
    text: string,
    outline: Omit<Outline, "name">,
    emit: (scope: Scope) => Stmts,
  ): Name => {
    // Each comes before the functions that it calls.
    const position = module.functions.length;
    const added = addFunction(module, { ...outline, name: name(text) }, emit);
    module.functions.splice(position, 0, ...module.functions.splice(-1));
    return added;
  };

  const hasPreconditions = emitViolation(topScope(module), source).length > 0;
  const violation = hasPreconditions
    ? add(
        "violation",
        { returns: tsType`Violation | undefined`, argsFirst: true },
        (scope) => stmts`
          ${emitViolation(scope, source)}
          return undefined;`,
      )
    : undefined;
  const isRisky = requireExactness(topScope(module), definition).length > 0;
  const checkExactness = isRisky
    ? add("checkExactness", { returns: "void" }, (scope) => requireExactness(scope, definition))
    : undefined;

  const posting = { returns: "boolean", hasStrength: true };
  const literals = new LiteralGraphs(module, plan);
  const posts = new Posts(module, plan, (graph, index) => literals.post(graph, index));
  const post = add("post", posting, (scope) => posts.emit(scope));

  const results = resultsOf(plan);
  const isCount = definition.graphs.every((graph) => onlyBoundsArcs(graph.literal));
  const opposite = general || results || isCount ? undefined : planNegation(plan);
  // What its rules cannot handle is left to the check.
  const negations = opposite && new Posts(module, opposite, () => expr`true`, "refute by");
  const negation = negations && add("negation", posting, (scope) => negations.emit(scope));

  const check = add("check", { returns: "Check" }, (scope) =>
    emitCheck(scope, definition, literals),
  );
  return objectOf([
    ["name", literal(source.name)],
    ["parameters", shapeOf(source.arguments)],
    ["results", results && expr`[${results.map((it) => literal(it))}]`],
    ...Object.entries({ violation, checkExactness, post, negation, check }),
  ]);
}
