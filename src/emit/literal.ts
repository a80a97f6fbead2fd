/**
 * The functions for a graph as it is written, which need no precondition: they give its status, and
 * stand in where no rule applies. Each is made when it is first asked for.
 */
import type { AnalysedGraph } from "../analysis/analyse.js";
import type { Scope } from "../code/scope.js";
import type { ModuleContext } from "../code/unit.js";
import { wordsFor } from "../code/words.js";
import { emitCountCheck, onlyBoundsArcs, variablesOfArc } from "../rules/count-check.js";
import { emitGeneralShape, emitGeneralStatus } from "../rules/general/index.js";
import type { Plan } from "../rules/plan.js";
import { expr, type Expr, type Name, type Stmts } from "../tree/index.js";
import { addFunction, type Outline } from "./top-level.js";

type Made = Map<AnalysedGraph, Name>;

export class LiteralGraphs {
  private readonly shapes: Made = new Map();
  private readonly checks: Made = new Map();

  constructor(
    private readonly module: ModuleContext,
    private readonly plan: Plan,
  ) {}

  /** A boolean: posts the graph, for the item at `index` if it has a `forEach`. */
  post(graph: AnalysedGraph, index?: Name): Expr {
    const isCount = onlyBoundsArcs(graph.literal) && variablesOfArc(graph.literal);
    if (isCount && !this.isPlanned(graph))
      return expr`postCounts(store, ${this.check(graph, index)})`;
    return expr`postShape(store, ${this.shapeOf(graph)}(store, args, full, ${index}))`;
  }

  /** A `Check`. It is asked for after every post, so that it can use a shape that is there anyway. */
  check(graph: AnalysedGraph, index?: Name): Expr {
    const isCount = onlyBoundsArcs(graph.literal);
    if (!isCount && this.shapes.has(graph)) {
      return expr`checkShape(${this.shapeOf(graph)}(store, args, true, ${index}))`;
    }
    const how = isCount ? "Counts the arcs" : "Bounds the final graph";
    const outline = { returns: "Check", doc: `${how}, to judge ${textsOf(graph)}.` };
    const name = this.once(this.checks, graph, "check graph", outline, (scope) =>
      (isCount ? emitCountCheck : emitGeneralStatus)(scope, graph.literal),
    );
    return expr`${name}(store, args, ${index})`;
  }

  private isPlanned(graph: AnalysedGraph): boolean {
    return this.plan.graphs.some((plan) => plan.graph === graph && plan.general);
  }

  private shapeOf(graph: AnalysedGraph): Name {
    const doc = `The general shape. Keeps a status for each arc, to judge ${textsOf(graph)}.`;
    const outline = { returns: "GeneralShape", doc, hasStrength: true };
    return this.once(this.shapes, graph, "general shape", outline, (scope) =>
      emitGeneralShape(scope, graph.literal, this.isPlanned(graph)),
    );
  }

  private once(
    made: Made,
    graph: AnalysedGraph,
    hint: string,
    outline: Omit<Outline, "name">,
    emit: (scope: Scope) => Stmts,
  ): Name {
    let name = made.get(graph);
    if (!name) {
      name = this.module.names.fresh({ hint, details: wordsOfGraph(graph) });
      made.set(graph, addFunction(this.module, { ...outline, name, item: graph.forEach }, emit));
    }
    return name;
  }
}

function textsOf({ literal }: AnalysedGraph): string {
  return [...new Set(literal.properties.map(({ text }) => `\`${text}\``))].join(", ");
}

/** What may tell the functions of one graph from those of another. */
export function wordsOfGraph({ literal: { generators, inputs, arc } }: AnalysedGraph): string[] {
  const names = inputs.flatMap((input) => input.name ?? []);
  return [
    ...generators.map(({ kind }) => `on ${kind}`),
    ...[...names, ...wordsFor(arc)].map((word) => `on ${word}`),
  ];
}
