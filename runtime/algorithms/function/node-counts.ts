/** Bounds on counts of the nodes of a function graph, exact once no node is open. Each costs O(n). */
import { BoundedMeasure } from "../general/measure.js";
import { Next, type Fragments } from "./fragments.js";

/** It only bounds: arcs are removed by trying them, in `Fragments.shave`. */
export class Span extends BoundedMeasure {
  update(): void {}

  protected tighten(min: number, max: number): boolean {
    this.min = min;
    this.max = max;
    return true;
  }
}

/** The number of nodes that have some quality. */
abstract class NodeCount extends Span {
  constructor(private readonly graph: Fragments) {
    super();
  }

  override update(): void {
    this.min = this.max = 0;
    for (let v = 0; v < this.graph.count; v++) {
      if (this.must(this.graph, v)) this.min++;
      if (this.may(this.graph, v)) this.max++;
    }
  }

  protected abstract must(graph: Fragments, v: number): boolean;
  protected abstract may(graph: Fragments, v: number): boolean;
}

export class FunctionNarc extends NodeCount {
  protected must(graph: Fragments, v: number): boolean {
    return !graph.mayLack(v);
  }

  protected may(graph: Fragments, v: number): boolean {
    return graph.next[v] !== Next.None;
  }
}

export class FunctionNarcNoLoop extends NodeCount {
  protected must(graph: Fragments, v: number): boolean {
    return !graph.mayLack(v) && !graph.mayLoop(v);
  }

  protected may(graph: Fragments, v: number): boolean {
    return graph.next[v] !== Next.None && graph.next[v] !== v;
  }
}

export class FunctionNvertex extends NodeCount {
  protected must(graph: Fragments, v: number): boolean {
    return graph.isSure[v] === 1;
  }

  protected may(graph: Fragments, v: number): boolean {
    return graph.mayBePresent(v);
  }
}

export class FunctionNsource extends NodeCount {
  protected must(graph: Fragments, v: number): boolean {
    return graph.entered[v] + graph.offersTo(v) === 0 && !graph.mayLack(v) && !graph.mayLoop(v);
  }

  protected may(graph: Fragments, v: number): boolean {
    return graph.entered[v] === 0 && graph.next[v] !== Next.None && graph.next[v] !== v;
  }
}

export class FunctionNsink extends NodeCount {
  protected must(graph: Fragments, v: number): boolean {
    return graph.next[v] === Next.None && graph.entered[v] > 0;
  }

  protected may(graph: Fragments, v: number): boolean {
    return graph.mayLack(v) && graph.entered[v] + graph.offersTo(v) > 0;
  }
}

export class FunctionNtree extends NodeCount {
  protected must(graph: Fragments, v: number): boolean {
    return graph.depth[v] === 1 && graph.circuit[graph.topOf[v]] > 0;
  }

  protected may(graph: Fragments, v: number): boolean {
    return graph.next[graph.topOf[v]] === Next.Open || this.must(graph, v);
  }
}
