/** How the start, length and end of a task are best read from its attributes. */
import type { AnalysedDefinition } from "../../analysis/analyse.js";
import { conjunctsOf } from "../../analysis/build.js";
import { add, differenceOf, fromLinear, linearise, scale } from "../../analysis/linear.js";
import type { Linear } from "../../analysis/linear.js";
import { soleGenerator } from "../../analysis/lower.js";
import { normalise } from "../../analysis/normalise.js";
import { forcedArc } from "../../analysis/properties.js";
import { substitute } from "../../analysis/substitute.js";
import { isPlainVariable, isVariable, renameItem, sameTerm } from "../../analysis/terms.js";
import type { Binder, Condition, Expression } from "../../check/definition.js";
import { analyseCallee } from "./inline.js";

/** It has a length, an end, or both, which the rest of the definition then ties together. */
export interface Timing {
  readonly start: Expression;
  readonly length?: Expression;
  readonly end?: Expression;
}

/** The restrictions on variables, and the graphs that only demand something of each item. */
function demandsOf({ graphs, restrictions }: AnalysedDefinition): Condition[] {
  const byGraphs = graphs.flatMap((graph): Condition[] => {
    const body = forcedArc(graph)?.arc;
    const onEach = soleGenerator(graph)?.kind === "self" && graph.ends.length === 1;
    const always = !graph.forEach && graph.assumptions.length === 0;
    return body && onEach && always ? [{ kind: "forall", binder: graph.ends[0], body }] : [];
  });
  return [...byGraphs, ...restrictions];
}

/** What a condition says, also through calls, of every item of these nested binders. */
function saidOf(condition: Condition, binders: readonly Binder[]): Condition[] {
  if (condition.kind === "and") return condition.operands.flatMap((c) => saidOf(c, binders));
  if (condition.kind === "call" && !condition.omits) {
    return substitute(demandsOf(analyseCallee(condition)), condition).flatMap((c) =>
      saidOf(c, binders),
    );
  }
  if (binders.length === 0) return [...conjunctsOf(normalise(condition))];
  const [{ name, collection }, ...inner] = binders;
  if (condition.kind !== "forall" || !sameTerm(condition.binder.collection, collection)) return [];
  return saidOf(renameItem(condition.body, condition.binder.name, name), inner);
}

/** Linear forms that are 0 for every item of these nested binders, each with both signs. */
export function identitiesOf(definition: AnalysedDefinition, ...binders: Binder[]): Linear[] {
  return saidOf({ kind: "and", operands: demandsOf(definition) }, binders).flatMap((condition) =>
    condition.kind === "compare" && condition.operator === "="
      ? [differenceOf(condition), scale(differenceOf(condition), -1)]
      : [],
  );
}

/** It needs no variable of its own. */
function isAtHand(expression: Expression): boolean {
  return isPlainVariable(expression) || !isVariable(expression);
}

export function timingOf(
  start: Expression,
  end: Expression,
  identities: readonly Linear[],
): Timing {
  const [written, ...others] = lengthsOf(start, end, identities);
  if (isAtHand(written)) return { start, length: written };
  const length = others.find(isAtHand);
  if (isPlainVariable(end)) return { start, length, end };
  return { start, length: length ?? written };
}

/** The ways to spell the length of a task. */
export function lengthsOf(
  start: Expression,
  end: Expression,
  identities: readonly Linear[],
): Expression[] {
  const span = add(linearise(end), scale(linearise(start), -1));
  return [span, ...identities.map((zero) => add(span, zero))].map(fromLinear);
}
