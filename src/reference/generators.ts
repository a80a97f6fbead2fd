/** The arcs of an initial graph. */
import type { Generator } from "../check/definition.js";
import { compare } from "./arithmetic.js";
import { EvaluationError } from "./data.js";
import type { Scope } from "./data.js";
import type { Arc, GraphVertex } from "./digraph.js";
import { allDefined, integerOf } from "./terms.js";

/** The reference stores every arc, so it refuses a graph whose arcs have more ends in all. */
const MAX_ARC_ENDS = 2_000_000;

type Input = readonly GraphVertex[];
type AddArc = (arc: Arc) => void;

export function initialArcs(
  generators: readonly Generator[],
  inputs: readonly Input[],
  scope: Scope,
): Arc[] {
  const arcs: Arc[] = [];
  const [first] = generators;
  const mayRepeat =
    generators.length > 1 || (first && (first.kind === "cycle" || "within" in first));
  const seen = new Set<string>();
  let ends = 0;
  const add: AddArc = (arc) => {
    ends += arc.length;
    if (ends > MAX_ARC_ENDS) {
      throw new EvaluationError(
        `The initial graph passes the relation checker's limit of ${MAX_ARC_ENDS} arc ends.`,
      );
    }
    if (!mayRepeat || seen.size < seen.add(arcName(arc)).size) arcs.push(arc);
  };
  for (const generator of generators) {
    if (generator.kind === "product") product(generator, inputs, scope, add);
    else for (const input of inputs) generate(generator, input, scope, add);
  }
  return arcs;
}

/** The same for arcs that join the same positions, also in two graphs. */
export function arcName(arc: Arc): string {
  let name = "";
  for (const { side, key } of arc) name += `${side === 0 ? key : -key} `;
  return name;
}

function product(
  { comparison, symmetric, within }: Extract<Generator, { kind: "product" }>,
  inputs: readonly Input[],
  scope: Scope,
  add: AddArc,
): void {
  for (const a of inputs[0]) {
    for (const b of inputs[1]) {
      if (comparison && !compare(comparison, a.key, b.key)) continue;
      add([a, b]);
      if (symmetric) add([b, a]);
    }
  }
  within?.forEach((generator, side) => generate(generator, inputs[side], scope, add));
}

function generate(generator: Generator, input: Input, scope: Scope, add: AddArc): void {
  const addBothWays: AddArc = ([a, b]) => {
    add([a, b]);
    add([b, a]);
  };
  const ring = [...input, ...input.slice(0, 1)];
  switch (generator.kind) {
    case "void":
      return;
    case "self":
      return windows(input, 1, add);
    case "loop":
      return input.forEach((vertex) => add([vertex, vertex]));
    case "path":
      return windows(input, integerOf(generator.arity, scope) ?? 0, add);
    case "stride": {
      const [length = 0, step = 0] = [generator.arity, generator.step].map((it) =>
        integerOf(it, scope),
      );
      return windows(input, length, add, step);
    }
    case "chain":
      return windows(input, 2, addBothWays);
    case "circuit":
      return windows(ring, 2, add);
    case "cycle":
      return windows(ring, 2, addBothWays);
    case "path_1":
      return input.forEach((_, last) => add(input.slice(0, last + 1)));
    case "path_n":
      return input.forEach((_, extra) => windows(input, extra + 1, add));
    case "clique":
      return clique(generator, input, [], add);
    case "grid": {
      const dimensions = generator.dimensions.map((dimension) => integerOf(dimension, scope));
      if (allDefined(dimensions)) grid(dimensions, input, addBothWays);
      return;
    }
    case "product":
      throw new Error("The checker let a product stand inside one input.");
  }
}

function windows(input: Input, length: number, add: AddArc, step = 1): void {
  if (length < 1 || step < 1) return;
  for (let start = 0; start + length <= input.length; start += step) {
    add(input.slice(start, start + length));
  }
}

function clique(
  generator: Extract<Generator, { kind: "clique" }>,
  input: Input,
  prefix: Arc,
  add: AddArc,
): void {
  if (prefix.length === generator.arity) return add(prefix);
  const last = prefix.at(-1);
  for (const next of input) {
    if (last && generator.comparison && !compare(generator.comparison, last.key, next.key))
      continue;
    clique(generator, input, [...prefix, next], add);
  }
}

/** Items fill the cells in order; items or cells that are left over have no neighbour. */
function grid(dimensions: readonly number[], input: Input, add: AddArc): void {
  if (dimensions.some((extent) => extent < 1)) return;
  const cells = Math.min(
    input.length,
    dimensions.reduce((a, b) => a * b, 1),
  );
  let stride = 1;
  for (const extent of dimensions) {
    for (let cell = 0; cell + stride < cells; cell++) {
      if (Math.floor(cell / stride) % extent < extent - 1) add([input[cell], input[cell + stride]]);
    }
    stride *= extent;
  }
}
