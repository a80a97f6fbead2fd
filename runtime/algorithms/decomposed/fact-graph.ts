import { postClause } from "../../arithmetic/clause.js";
import type { Var } from "../../kernel/constants.js";
import { negation, type Fact } from "../../kernel/facts.js";
import type { Gates } from "./gates.js";
import { Selection } from "./selection.js";

/** A graph with a fact for each arc, that it stays, and from those its vertices and their degrees. */
export class FactGraph {
  /** For each vertex, its arcs by their other end. */
  private readonly leaving: Map<number, Fact>[];
  private readonly entering: Map<number, Fact>[];
  private readonly vertices: Fact[] = [];

  constructor(
    private readonly gates: Gates,
    vertexCount: number,
  ) {
    this.leaving = Array.from({ length: vertexCount }, () => new Map());
    this.entering = Array.from({ length: vertexCount }, () => new Map());
  }

  add(tail: number, head: number, stays: Fact): void {
    this.leaving[tail].set(head, stays);
    this.entering[head].set(tail, stays);
  }

  vertex(v: number): Fact {
    const arcs = [...this.leaving[v].values(), ...this.entering[v].values()];
    return (this.vertices[v] ??= this.gates.any(arcs));
  }

  source(v: number): Fact {
    return this.onlyOneWay(this.leaving[v], this.entering[v]);
  }

  sink(v: number): Fact {
    return this.onlyOneWay(this.entering[v], this.leaving[v]);
  }

  inDegree(v: number): Var {
    return this.degree(v, this.entering[v]);
  }

  outDegree(v: number): Var {
    return this.degree(v, this.leaving[v]);
  }

  /** Posts that the reverse of each arc that stays does too. */
  symmetric(): boolean {
    const { gates, leaving } = this;
    return leaving.every((arcs, tail) =>
      [...arcs].every(([head, stays]) =>
        postClause(gates.store, [
          negation(stays),
          leaving[head].get(tail) ?? gates.constant(false),
        ]),
      ),
    );
  }

  private onlyOneWay(used: Map<number, Fact>, unused: Map<number, Fact>): Fact {
    const { gates } = this;
    return gates.all([gates.any([...used.values()]), ...[...unused.values()].map(negation)]);
  }

  private degree(v: number, arcs: Map<number, Fact>): Var {
    const others = new Selection(this.gates);
    for (const [other, stays] of arcs) if (other !== v) others.add(stays);
    return others.count();
  }
}
