/** The functions of a generated module: `violation`, `post`, `check` and those that they call. */
import type { AnalysedGraph } from "../analysis/analyse.js";
import { allOf, forAll } from "../analysis/build.js";
import { normalise } from "../analysis/normalise.js";
import type { Binder } from "../check/definition.js";
import { force } from "../code/force.js";
import { test } from "../code/ground.js";
import { Scope } from "../code/scope.js";
import { countOf, eachItem } from "../code/tables.js";
import { and, lines, must, type Code } from "../code/text.js";
import { Unit, type ModuleContext, type Parameter } from "../code/unit.js";
import { emitGeneralShape } from "../rules/general/index.js";
import { fragmentsOf, methodsOf } from "../rules/general/properties.js";
import { emitArcCount, onlyCountsArcs } from "../rules/general/recount.js";
import type { GraphPlan, Plan, Step } from "../rules/plan.js";
import { requireExactness } from "./exactness.js";
import { emitViolation } from "./violation.js";

interface Outline {
  readonly name: Code;
  readonly returns: Code;
  readonly doc?: string;
  /** Without it, the function has no `full` parameter. */
  readonly hasStrength?: boolean;
  /** The item of a `forEach`, whose position is the last parameter. */
  readonly item?: Binder;
}

class Functions {
  private readonly shapes = new Map<AnalysedGraph, Code>();

  constructor(
    private readonly module: ModuleContext,
    private readonly plan: Plan,
  ) {}

  addAll(): void {
    const { definition } = this.plan;
    this.add({ name: "violation", returns: "Violation | undefined" }, (scope) =>
      emitViolation(scope, definition.source),
    );
    const exact = requireExactness(this.scopeFor({}), definition) !== "";
    const start = exact ? "checkExactness(store, args);" : "";
    const steps = this.postSteps();
    this.add({ name: "post", returns: "boolean", hasStrength: true }, (scope) =>
      lines(start, steps(scope)),
    );
    this.add({ name: "check", returns: "Check" }, (scope) => lines(start, this.check(scope)));
    if (exact)
      this.add({ name: "checkExactness", returns: "void" }, (scope) =>
        requireExactness(scope, definition),
      );
  }

  private scopeFor({ hasStrength, item }: Partial<Outline>): Scope {
    const scope = new Scope(new Unit(this.module, hasStrength ? "full" : "true"));
    if (!item) return scope;
    const index = scope.identifier(item.name);
    return scope.bind(item.name, {
      kind: "item",
      collection: item.collection,
      index,
      ambient: true,
    });
  }

  private add(outline: Outline, emit: (scope: Scope) => Code): void {
    const { name, returns, doc, hasStrength, item } = outline;
    const scope = this.scopeFor(outline);
    const parameters: Parameter[] = [
      ["store", "Store"],
      ["args", "Arguments"],
    ];
    if (hasStrength) parameters.push(["full", "boolean"]);
    if (item) parameters.push([scope.identifier(item.name), "number"]);
    scope.unit.finish({ name, doc, parameters, returns, body: emit(scope) });
  }

  /** The function that builds the general shape of a graph. */
  private shapeOf(graph: AnalysedGraph): Code {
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
        (scope) => (counts ? emitArcCount : emitGeneralShape)(scope, graph.literal),
      );
    }
    return name;
  }

  private textsOf({ properties }: Pick<AnalysedGraph, "properties">): string {
    return [...new Set(properties.map(({ text }) => `\`${text}\``))].join(", ");
  }

  /** A boolean that makes a call once, or for each item of a `forEach`. */
  private forEachItem(scope: Scope, item: Binder | undefined, call: (rest: Code) => Code): Code {
    if (!item) return call("");
    const index = scope.identifier(item.name);
    return `everyIndex(${countOf(scope, item.collection)}, (${index}) => ${call(`, ${index}`)})`;
  }

  private postGeneral(scope: Scope, graph: AnalysedGraph): Code {
    const shape = this.shapeOf(graph);
    return this.forEachItem(
      scope,
      graph.forEach,
      (rest) => `postShape(store, ${shape}(store, args, full${rest}))`,
    );
  }

  private addStep({ graph }: GraphPlan, step: Step): (scope: Scope) => Code {
    const name = this.module.names.of(`step ${this.module.functions.length}`, `post ${step.name}`);
    const item = step.takesForEach ? undefined : graph.forEach;
    const covered = this.plan.definition.graphs.filter((other) =>
      other.properties.some((p) => step.covers.includes(p)),
    );
    const doc = [`The ${step.shape} shape.`, ...step.facts].join(" ");
    this.add({ name, returns: "boolean", doc, hasStrength: true, item }, (scope) => {
      const general = (other: AnalysedGraph): Code =>
        item && other === graph
          ? `postShape(store, ${this.shapeOf(graph)}(store, args, full, ${scope.identifier(item.name)}))`
          : this.postGeneral(scope, other);
      return step.emit(scope, () => and(...covered.map(general)));
    });
    return (scope) => this.forEachItem(scope, item, (rest) => `${name}(store, args, full${rest})`);
  }

  /** Adds a function for the restrictions and for each rule, and gives the body of `post`. */
  private postSteps(): (scope: Scope) => Code {
    const { definition, graphs } = this.plan;
    const restricts = definition.restrictions.length > 0;
    if (restricts) {
      this.add({ name: "postRestrictions", returns: "boolean", hasStrength: true }, (scope) =>
        lines(
          ...definition.restrictions.map((condition) => force(scope, condition)),
          "return true;",
        ),
      );
    }
    const steps = graphs.flatMap((plan) => [
      ...plan.steps.map((step) => this.addStep(plan, step)),
      ...(plan.general ? [(scope: Scope) => this.postGeneral(scope, plan.graph)] : []),
    ]);
    const assumptions = definition.graphs.flatMap(({ assumptions, forEach }) =>
      assumptions.map((condition) => forAll({ binders: forEach ? [forEach] : [] }, condition)),
    );
    return (scope) => {
      const usual = test(scope, normalise(allOf(assumptions)));
      const literal = (): Code =>
        and(...definition.graphs.map((graph) => this.postGeneral(scope, graph)));
      return lines(
        restricts && must("postRestrictions(store, args, full)"),
        usual !== "true" && `if (!(${usual})) return ${literal()};`,
        `return ${and(...steps.map((step) => step(scope)))};`,
      );
    };
  }

  private check(scope: Scope): Code {
    const { restrictions, graphs } = this.plan.definition;
    const condition = allOf(restrictions);
    const checks =
      restrictions.length === 0 ? [] : [`{\n${methodsOf(fragmentsOf(scope, condition))}\n}`];
    const checkOf = (graph: AnalysedGraph, rest = ""): Code =>
      `checkShape(${this.shapeOf(graph)}(store, args, true${rest}))`;
    for (const graph of graphs) {
      if (!graph.forEach) checks.push(checkOf(graph));
    }
    const loops = graphs.map(
      (graph) =>
        graph.forEach &&
        eachItem(
          scope,
          graph.forEach,
          (_, index) => `checks.push(${checkOf(graph, `, ${index}`)});`,
        ),
    );
    if (loops.some(Boolean))
      return lines(
        `const checks: Check[] = [${checks.join(", ")}];`,
        ...loops,
        "return checkAll(checks);",
      );
    return checks.length === 1
      ? `return ${checks[0]};`
      : `return checkAll([${checks.join(", ")}]);`;
  }
}

export function addFunctions(module: ModuleContext, plan: Plan): void {
  new Functions(module, plan).addAll();
}
