/** The functions of a generated module: `violation`, `post`, `check` and those that they call. */
import type { AnalysedGraph } from "../analysis/analyse.js";
import { allOf, forAll } from "../analysis/build.js";
import { normalise } from "../analysis/normalise.js";
import type { Binder, Condition } from "../check/definition.js";
import { force } from "../code/force.js";
import { scopeOf } from "../code/fragments.js";
import type { Scope } from "../code/scope.js";
import { countOf, eachItem } from "../code/tables.js";
import { Unit, type ModuleContext, type Parameter } from "../code/unit.js";
import { emitGeneralShape } from "../rules/general/index.js";
import { fragmentsOf, methodsOf } from "../rules/general/properties.js";
import { emitArcCount, onlyCountsArcs } from "../rules/general/recount.js";
import type { GraphPlan, Plan, Step } from "../rules/plan.js";
import { and, expr, isTrue, lines, must, name, stmts, tsType } from "../tree/index.js";
import type { Expr, Name, Stmts, TypeNode } from "../tree/index.js";
import { requireExactness } from "./exactness.js";
import { emitViolation } from "./violation.js";

interface Outline {
  readonly name: Name;
  readonly returns: TypeNode | string;
  readonly doc?: string;
  /** Without it, the function has no `full` parameter. */
  readonly hasStrength?: boolean;
  /** The item of a `forEach`, whose position is the last parameter. */
  readonly item?: Binder;
}

class Functions {
  private readonly shapes = new Map<AnalysedGraph, Name>();

  constructor(
    private readonly module: ModuleContext,
    private readonly plan: Plan,
  ) {}

  addAll(): void {
    const { definition } = this.plan;
    this.add({ name: name("violation"), returns: tsType`Violation | undefined` }, (scope) =>
      emitViolation(scope, definition.source),
    );
    const exact = requireExactness(this.scopeFor({}), definition).length > 0;
    const start = exact && stmts`checkExactness(store, args);`;
    const steps = this.postSteps();
    this.add({ name: name("post"), returns: "boolean", hasStrength: true }, (scope) =>
      lines(start, steps(scope)),
    );
    this.add({ name: name("check"), returns: "Check" }, (scope) => lines(start, this.check(scope)));
    this.add({ name: name("checkExactness"), returns: "void" }, (scope) =>
      requireExactness(scope, definition),
    );
  }

  private scopeFor({ hasStrength, item }: Partial<Outline>): Scope {
    const scope = scopeOf(new Unit(this.module, hasStrength ? expr`full` : expr`true`));
    if (!item) return scope;
    const index = scope.identifier(item.name);
    return scope.bind(item.name, {
      kind: "item",
      collection: item.collection,
      index,
      ambient: true,
    });
  }

  private add(outline: Outline, emit: (scope: Scope) => Stmts): void {
    const { name, returns, doc, hasStrength, item } = outline;
    const scope = this.scopeFor(outline);
    const parameters: Parameter[] = [
      ["store", "Store"],
      ["args", "Arguments"],
    ];
    if (hasStrength) parameters.push(["full", "boolean"]);
    if (item) parameters.push([scope.identifier(item.name), "number"]);
    scope.unit.finish(name, { doc, parameters, returns, body: emit(scope) });
  }

  /** The function that builds the general shape of a graph. */
  private shapeOf(graph: AnalysedGraph): Name {
    let name = this.shapes.get(graph);
    if (name === undefined) {
      name = this.module.names.of(`shape ${this.shapes.size}`, "general shape");
      this.shapes.set(graph, name);
      const isPosted = this.plan.graphs.some((plan) => plan.graph === graph && plan.general);
      const counts = !isPosted && onlyCountsArcs(graph.literal);
      const how = counts ? "Counts the arcs anew each time" : "Keeps a status for each arc";
      const doc = `The general shape. ${how}, to judge ${this.textsOf(graph.literal)}.`;
      this.add(
        { name, returns: "GeneralShape", doc, hasStrength: true, item: graph.forEach },
        (scope) =>
          counts
            ? emitArcCount(scope, graph.literal)
            : emitGeneralShape(scope, graph.literal, isPosted),
      );
    }
    return name;
  }

  private textsOf({ properties }: Pick<AnalysedGraph, "properties">): string {
    return [...new Set(properties.map(({ text }) => `\`${text}\``))].join(", ");
  }

  /** A boolean that makes a call once, or for each item of a `forEach`. */
  private forEachItem(scope: Scope, item: Binder | undefined, call: (index?: Name) => Expr): Expr {
    if (!item) return call();
    const index = scope.identifier(item.name);
    return expr`everyIndex(${countOf(scope, item.collection)}, (${index}) => ${call(index)})`;
  }

  private postGeneral(scope: Scope, graph: AnalysedGraph): Expr {
    const shape = this.shapeOf(graph);
    return this.forEachItem(
      scope,
      graph.forEach,
      (index) => expr`postShape(store, ${shape}(store, args, full, ${index}))`,
    );
  }

  private addStep({ graph }: GraphPlan, step: Step): (scope: Scope) => Expr {
    const name = this.module.names.of(`step ${this.module.functions.length}`, `post ${step.name}`);
    const item = step.takesForEach ? undefined : graph.forEach;
    const covered = this.plan.definition.graphs.filter((other) =>
      other.properties.some((p) => step.covers.includes(p)),
    );
    const doc = [`The ${step.shape} shape.`, ...step.facts].join(" ");
    this.add({ name, returns: "boolean", doc, hasStrength: true, item }, (scope) => {
      const general = (other: AnalysedGraph): Expr =>
        item && other === graph
          ? expr`postShape(store, ${this.shapeOf(graph)}(store, args, full, ${scope.identifier(item.name)}))`
          : this.postGeneral(scope, other);
      return step.emit(scope, () => and(...covered.map(general)));
    });
    return (scope) =>
      this.forEachItem(scope, item, (index) => expr`${name}(store, args, full, ${index})`);
  }

  /** Adds a function for the restrictions and for each rule, and gives a boolean that calls them. */
  private postParts(
    restrictions: readonly Condition[],
    graphs: readonly GraphPlan[],
    restrict: Name,
  ): (scope: Scope) => Expr {
    if (restrictions.length > 0) {
      this.add(
        { name: restrict, returns: "boolean", hasStrength: true },
        (scope) =>
          stmts`
            ${restrictions.map((condition) => force(scope, condition))}
            return true;`,
      );
    }
    const steps = graphs.flatMap((plan) => [
      ...plan.steps.map((step) => this.addStep(plan, step)),
      ...(plan.general ? [(scope: Scope) => this.postGeneral(scope, plan.graph)] : []),
    ]);
    const assumptions = graphs.flatMap(({ graph: { assumptions, forEach } }) =>
      assumptions.map((condition) => forAll({ binders: forEach ? [forEach] : [] }, condition)),
    );
    return (scope) => {
      const usual = scope.test(normalise(allOf(assumptions)));
      const own = and(...steps.map((step) => step(scope)));
      const literal = (): Expr => and(...graphs.map(({ graph }) => this.postGeneral(scope, graph)));
      return and(
        restrictions.length > 0 ? expr`${restrict}(store, args, full)` : expr`true`,
        isTrue(usual) ? own : expr`${usual} ? ${own} : ${literal()}`,
      );
    };
  }

  /** The body of `post`. */
  private postSteps(): (scope: Scope) => Stmts {
    const { definition, graphs, sequence } = this.plan;
    const isUnrolled = ({ graph }: GraphPlan): boolean => sequence?.graphs.includes(graph) ?? false;
    const own = this.postParts(
      definition.restrictions.filter((condition) => !sequence?.restrictions.includes(condition)),
      graphs.filter((plan) => !isUnrolled(plan)),
      name("postRestrictions"),
    );
    if (!sequence) return (scope) => stmts`return ${own(scope)};`;
    const row = sequence.emit(this.module);
    const standIn = this.postParts(
      sequence.restrictions,
      graphs.filter(isUnrolled),
      name("postRowRestrictions"),
    );
    return (scope) => stmts`
      ${must(own(scope))}
      return postSequence(store, ${row}, full, () => ${standIn(scope)});`;
  }

  private check(scope: Scope): Stmts {
    const { restrictions, graphs } = this.plan.definition;
    const condition = allOf(restrictions);
    const checks = restrictions.length === 0 ? [] : [methodsOf(fragmentsOf(scope, condition))];
    const checkOf = (graph: AnalysedGraph, index?: Name): Expr =>
      expr`checkShape(${this.shapeOf(graph)}(store, args, true, ${index}))`;
    for (const graph of graphs) {
      if (!graph.forEach) checks.push(checkOf(graph));
    }
    const loops = graphs.map(
      (graph) =>
        graph.forEach &&
        eachItem(scope, graph.forEach, (_, index) => stmts`checks.push(${checkOf(graph, index)});`),
    );
    if (loops.some(Boolean))
      return stmts`
        const checks: Check[] = [${checks}];
        ${loops}
        return checkAll(checks);`;
    return checks.length === 1 ? stmts`return ${checks[0]};` : stmts`return checkAll([${checks}]);`;
  }
}

export function addFunctions(module: ModuleContext, plan: Plan): void {
  new Functions(module, plan).addAll();
}
