/** The functions that post a plan: one for the restrictions, and one for each rule. */
import type { AnalysedGraph } from "../analysis/analyse.js";
import { allOf, forAll } from "../analysis/build.js";
import { normalise } from "../analysis/normalise.js";
import type { Binder, Condition } from "../check/definition.js";
import { force } from "../code/force.js";
import type { Scope } from "../code/scope.js";
import { countOf } from "../code/tables.js";
import type { ModuleContext } from "../code/unit.js";
import { fuseLoops } from "../passes/simplify.js";
import type { GraphPlan, Plan, Step } from "../rules/plan.js";
import { and, expr, isTrue, lines, must, stmts } from "../tree/index.js";
import type { Expr, Name, Stmts } from "../tree/index.js";
import { wordsOfGraph } from "./literal.js";
import { addFunction } from "./top-level.js";

/** A boolean that posts a graph without any rule, for the item at `index` if it has a `forEach`. */
export type StandIn = (graph: AnalysedGraph, index?: Name) => Expr;

export function addRestrictions(
  module: ModuleContext,
  restrictions: readonly Condition[],
  hint = "post restrictions",
): Name {
  const outline = { name: module.names.fresh(hint), returns: "boolean", hasStrength: true };
  return addFunction(
    module,
    outline,
    (scope) => stmts`
      ${fuseLoops(lines(restrictions.map((condition) => force(scope, condition))))}
      return true;`,
  );
}

/** A boolean that makes a call once, or for each item of a `forEach`. */
function forEachItem(scope: Scope, item: Binder | undefined, call: (index?: Name) => Expr): Expr {
  if (!item) return call();
  const index = scope.identifier(item.name);
  const step = call(index);
  return isTrue(step)
    ? step
    : expr`everyIndex(${countOf(scope, item.collection)}, (${index}) => ${step})`;
}

export class Posts {
  constructor(
    private readonly module: ModuleContext,
    private readonly plan: Plan,
    private readonly standIn: StandIn,
    private readonly verb = "post",
  ) {}

  /** The body of a function that posts the whole plan. */
  emit(scope: Scope): Stmts {
    const { definition, graphs, sequence } = this.plan;
    const isUnrolled = ({ graph }: GraphPlan): boolean => sequence?.graphs.includes(graph) ?? false;
    const restrictions = definition.restrictions.filter(
      (it) => !sequence?.restrictions.includes(it),
    );
    const own = this.parts(
      scope,
      restrictions,
      graphs.filter((plan) => !isUnrolled(plan)),
    );
    if (!sequence) return stmts`return ${own};`;
    const row = sequence.emit(this.module);
    const standIn = this.parts(
      scope,
      sequence.restrictions,
      graphs.filter(isUnrolled),
      "post row restrictions",
    );
    return stmts`
      ${must(own)}
      return postSequence(store, ${row}, full, () => ${standIn});`;
  }

  private parts(
    scope: Scope,
    restrictions: readonly Condition[],
    graphs: readonly GraphPlan[],
    hint?: string,
  ): Expr {
    const restrict =
      restrictions.length > 0
        ? expr`${addRestrictions(this.module, restrictions, hint)}(store, args, full)`
        : expr`true`;
    const steps = graphs.flatMap((plan) => [
      ...plan.steps.map((step) => this.step(scope, plan, step)),
      ...(plan.general ? [this.general(scope, plan.graph)] : []),
    ]);
    const assumptions = graphs.flatMap(({ graph: { assumptions, forEach } }) =>
      assumptions.map((condition) => forAll({ binders: forEach ? [forEach] : [] }, condition)),
    );
    const usual = scope.test(normalise(allOf(assumptions)));
    if (isTrue(usual)) return and(restrict, ...steps);
    const literal = and(...graphs.map(({ graph }) => this.general(scope, graph)));
    return and(restrict, expr`${usual} ? ${and(...steps)} : ${literal}`);
  }

  private general(scope: Scope, graph: AnalysedGraph): Expr {
    return forEachItem(scope, graph.forEach, (index) => this.standIn(graph, index));
  }

  private step(caller: Scope, { graph }: GraphPlan, step: Step): Expr {
    const name = this.module.names.fresh({
      hint: `${this.verb} ${step.name}`,
      details: wordsOfGraph(graph),
    });
    const item = step.takesForEach ? undefined : graph.forEach;
    const covered = this.plan.definition.graphs.filter((other) =>
      other.properties.some((p) => step.covers.includes(p)),
    );
    const doc = [`The ${step.shape} shape.`, ...step.facts].join(" ");
    addFunction(
      this.module,
      { name, returns: "boolean", doc, hasStrength: true, item },
      (scope) => {
        const general = (other: AnalysedGraph): Expr =>
          item && other === graph
            ? this.standIn(graph, scope.identifier(item.name))
            : this.general(scope, other);
        return step.emit(scope, () => and(...covered.map(general)));
      },
    );
    return forEachItem(caller, item, (index) => expr`${name}(store, args, full, ${index})`);
  }
}
