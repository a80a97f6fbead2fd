/** The properties of a graph as terms of a formula. */
import type { NormalGraph } from "../../analysis/lower.js";
import { negate } from "../../analysis/normalise.js";
import { forcedArc } from "../../analysis/properties.js";
import * as terms from "../../analysis/terms.js";
import type { Condition, Expression, GraphParameter, Property } from "../../check/definition.js";
import { atArc, eachArc } from "../../code/arcs.js";
import type { Scope } from "../../code/scope.js";
import { countOf } from "../../code/tables.js";
import { expr, lines, plus, stmts, type Expr, type Name, type Stmts } from "../../tree/index.js";
import { countPairs } from "./pairs.js";
import { kindOf, neighboursOf, ofEachComponent } from "./parts.js";
import type { Speller } from "./spell.js";

const COMPONENT_METHODS: Record<string, string> = {
  ncc: "count",
  min_ncc: "shortest",
  max_ncc: "longest",
  range_ncc: "spread",
};

/** Gives statements that push what a graph says onto `conditions`. */
export class GraphSpeller {
  private readonly setup: Stmts[] = [];
  private readonly declared = new Map<string, Name>();

  constructor(
    private readonly speller: Speller,
    private readonly scope: Scope,
    private readonly graph: NormalGraph,
  ) {}

  statements(): Stmts {
    const { graph, scope, speller } = this;
    const forced = forcedArc(graph);
    const said = graph.properties.map((property) => {
      if (property !== forced?.property) return stmts`conditions.push(${this.property(property)});`;
      const breaches = countPairs(speller, scope, graph, negate(forced.arc));
      if (breaches) return stmts`conditions.push(f.equal(${breaches}, 0));`;
      return this.pushEach(expr`conditions`, (inner) => speller.condition(inner, forced.arc));
    });
    return lines(this.setup, said);
  }

  private property(property: Property): Expr {
    const within = ofEachComponent(property);
    if (within) return this.eachComponent(property, within);
    const { condition } = property as Property & { kind: "condition" };
    let scope = terms
      .parametersIn(condition)
      .reduce(
        (inner, parameter) => inner.measuring(parameter, this.measure(parameter)),
        this.scope,
      );
    if (terms.contains(condition, "initialArcs")) {
      scope = scope.assuming({ kind: "initialArcs" }, expr`${this.arcs()}.length`);
    }
    return this.speller.condition(scope, condition);
  }

  private declare(key: string, hint: string, make: (name: Name) => Stmts): Name {
    if (!this.declared.has(key)) {
      const name = this.scope.unit.temporary(hint);
      this.setup.push(make(name));
      this.declared.set(key, name);
    }
    return this.declared.get(key)!;
  }

  private pushEach(list: Expr, term: (scope: Scope) => Expr): Stmts {
    const { scope, graph } = this;
    return eachArc(scope, graph, (arc) => stmts`${list}.push(${term(atArc(scope, graph, arc))});`);
  }

  /** What an arc adds to a sum: its weight, or 1, if it holds. */
  private share(scope: Scope, weight?: Expression): Expr {
    const { speller } = this;
    const { arc } = this.graph;
    if (!weight) return speller.condition(scope, arc);
    if (arc.kind === "truth" && arc.value) return speller.value(scope, weight);
    return expr`f.choose(${speller.condition(scope, arc)}, ${speller.value(scope, weight)}, 0)`;
  }

  private arcs(weight?: Expression): Name {
    return this.declare(
      `arcs ${weight && terms.keyOf(weight)}`,
      weight ? "weights" : "arcs",
      (list) =>
        lines(
          stmts`const ${list}: Term[] = [];`,
          this.pushEach(list, (inner) => this.share(inner, weight)),
        ),
    );
  }

  /** The shares of the loop at item `i`, and of the arcs between it and the next. */
  private sharesAt(weight?: Expression): { loop?: Expr; onward: Expr[] } {
    const { scope, graph } = this;
    const neighbours = neighboursOf(graph)!;
    const i = expr`i`;
    const at = (a: Expr, b: Expr): Expr => this.share(scope.atEnds(graph.ends, a, b), weight);
    if (neighbours === "apart") return { loop: at(i, i), onward: [] };
    const next = neighbours.circular ? expr`(i + 1) % ${this.count()}` : expr`i + 1`;
    return {
      loop: neighbours.loops ? at(i, i) : undefined,
      onward: neighbours.twoWay ? [at(i, next), at(next, i)] : [at(i, next)],
    };
  }

  private count(): Expr {
    return countOf(this.scope, this.graph.inputs[0]);
  }

  private linkCount(): Expr {
    const neighbours = neighboursOf(this.graph);
    return neighbours !== "apart" && neighbours?.circular ? this.count() : plus(this.count(), -1);
  }

  private components(): Name {
    return this.declare("components", "components", (name) => {
      const { loop, onward } = this.sharesAt();
      const link = onward.length === 1 ? onward[0] : expr`f.any([${onward}])`;
      const links = expr`f.each(0, ${this.linkCount()}, (i) => ${link})`;
      return stmts`const ${name} = new Components(f, ${links}, f.each(0, ${this.count()}, (i) => ${loop ?? 0}));`;
    });
  }

  /** A function that gives what an item adds to a parameter, with the arcs that lead on from it. */
  private shareOfItem(parameter: GraphParameter): Expr | undefined {
    if (parameter.kind === "nvertex") return undefined;
    if (parameter.kind === "sum") {
      const vertex = { name: parameter.vertex.name, collection: this.graph.inputs[0] };
      return expr`(i) => ${this.speller.value(this.scope.at(vertex, "i"), parameter.value)}`;
    }
    const { loop, onward } = this.sharesAt(
      parameter.kind === "sum_weight_arc" ? parameter.weight : undefined,
    );
    return expr`(i) => f.sum([${loop}, i < ${this.linkCount()} ? f.sum([${onward}]) : 0])`;
  }

  private measure(parameter: GraphParameter): Expr {
    const { speller, scope, graph } = this;
    const kind = kindOf(graph, parameter);
    return this.declare(terms.keyOf(parameter), kind, (name) => {
      let term: Expr;
      if (parameter.kind === "sum_weight_arc") term = expr`f.sum(${this.arcs(parameter.weight)})`;
      else if (kind === "narc")
        term = countPairs(speller, scope, graph, graph.arc) ?? expr`f.sum(${this.arcs()})`;
      else if (kind === "nvertex" || kind === "sum")
        term = expr`${this.components()}.total(${this.shareOfItem(parameter)})`;
      else term = expr`${this.components()}.${COMPONENT_METHODS[kind]}()`;
      return stmts`const ${name} = ${term};`;
    });
  }

  private eachComponent(property: Property, condition: Condition): Expr {
    const components = this.components();
    const first = this.scope.identifier("component' first");
    const scope = terms.parametersIn(condition).reduce((inner, parameter) => {
      const sums = this.declare(
        `each ${terms.keyOf(parameter)}`,
        parameter.kind === "nvertex" ? "sizes" : "sums",
        (name) => stmts`const ${name} = ${components}.sums(${this.shareOfItem(parameter)});`,
      );
      return inner.measuring(parameter, expr`${sums}[${first}]`);
    }, this.scope);
    if (property.kind !== "eachSet" || !terms.mentions(condition, property.members.name)) {
      return expr`${components}.every((${first}) => ${this.speller.condition(scope, condition)})`;
    }
    const size = scope.identifier("component' size");
    const stretch = { kind: "window", collection: this.graph.inputs[0], first, size } as const;
    const holds = this.speller.condition(scope.bind(property.members.name, stretch), condition);
    return expr`${components}.everyStretch((${first}, ${size}) => ${holds})`;
  }
}
