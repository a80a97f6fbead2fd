/** Bounds on the components and degrees of a function graph, exact once no node is open. */
import { Next, type Fragments } from "./fragments.js";
import { Span } from "./node-counts.js";

/**
 * What a list of sizes, one for each part of the final graph, can come to. Parts are told as
 * `sure`, which will be within some part of a size in that range, or as merely `possible`.
 */
abstract class Extremes {
  /** Each has the bounds of one parameter. */
  readonly count = new Span();
  readonly least = new Span();
  readonly greatest = new Span();
  readonly range = new Span();
  private hasSure = false;
  private hasPossible = false;

  constructor(protected readonly graph: Fragments) {}

  protected reset(): void {
    this.hasSure = this.hasPossible = false;
    this.count.min = this.count.max = this.greatest.min = this.greatest.max = 0;
  }

  protected possible(min: number, max: number): void {
    this.least.min = this.hasPossible ? Math.min(this.least.min, min) : min;
    this.greatest.max = Math.max(this.greatest.max, max);
    this.hasPossible = true;
  }

  protected sure(min: number, max: number): void {
    this.possible(min, max);
    this.least.max = this.hasSure ? Math.min(this.least.max, max) : max;
    this.greatest.min = Math.max(this.greatest.min, min);
    this.hasSure = true;
  }

  protected finish(): void {
    const { count, least, greatest, range } = this;
    range.max = this.hasPossible ? greatest.max - least.min : 0;
    if (this.hasSure) count.min = Math.max(count.min, 1);
    else {
      least.min = 0;
      least.max = greatest.max;
    }
    range.min = Math.max(0, greatest.min - least.max);
  }
}

/** A closed fragment is a component, and grows only by open ones. */
export class FunctionNcc extends Extremes {
  private readonly mayGrow = new Uint8Array(this.graph.count);

  update(): void {
    const { graph, mayGrow, count } = this;
    const { next, topOf, size } = graph;
    this.reset();
    mayGrow.fill(0);
    let loose = 0;
    for (let v = 0; v < graph.count; v++) {
      if (next[topOf[v]] === Next.Open) loose++;
      else if (graph.offersTo(v) > 0) mayGrow[topOf[v]] = 1;
    }
    let largestGrowing = 0;
    for (let top = 0; top < graph.count; top++) {
      if (topOf[top] !== top || next[top] === Next.Open || !graph.mayBePresent(top)) continue;
      if (mayGrow[top] === 1) largestGrowing = Math.max(largestGrowing, size[top]);
      if (graph.isSure[top] === 0) continue;
      count.min++;
      this.sure(size[top], size[top] + loose * mayGrow[top]);
    }
    count.max = count.min + graph.openCount;
    for (let top = 0; top < graph.count; top++) {
      if (next[top] !== Next.Open) continue;
      if (graph.isSure[top] === 1) this.sure(size[top], loose + largestGrowing);
      else this.possible(size[top], loose + largestGrowing);
    }
    this.finish();
  }
}

/** A strong component is a circuit or one node. A new circuit takes one path from each open fragment. */
export class FunctionNscc extends Extremes {
  update(): void {
    const { graph, count } = this;
    const { next, topOf, size, height, circuit, depth } = graph;
    this.reset();
    let longest = 0;
    for (let v = 0; v < graph.count; v++) if (next[v] === Next.Open) longest += height[v];
    let hasOpen = false;
    for (let v = 0; v < graph.count; v++) {
      if (!graph.mayBePresent(v)) continue;
      const top = topOf[v];
      const isSure = graph.isSure[v] === 1;
      if (circuit[top] > 0 && depth[v] === 0 && v !== top) continue;
      count.max++;
      if (next[top] !== Next.Open) {
        const nodes = v === top ? Math.max(circuit[top], 1) : 1;
        if (isSure) count.min++;
        if (isSure) this.sure(nodes, nodes);
        else this.possible(1, 1);
      } else if (v === top) {
        count.min += size[top] - height[top];
        hasOpen ||= isSure;
        if (size[top] > height[top]) this.sure(1, 1);
        if (isSure) this.sure(1, longest);
        else this.possible(1, longest);
      }
    }
    if (hasOpen) count.min++;
    this.finish();
  }
}

export class FunctionId extends Extremes {
  update(): void {
    const { graph } = this;
    this.reset();
    for (let v = 0; v < graph.count; v++) {
      const most = graph.entered[v] + graph.offersTo(v);
      if (graph.isSure[v] === 1) this.sure(graph.entered[v], most);
      else if (graph.mayBePresent(v)) this.possible(0, most);
    }
    this.finish();
  }
}
