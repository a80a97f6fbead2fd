/** Builds the initial and the final graph of a description. */
import type { Collection, Ends, Graph } from "../check/definition.js";
import type { Scope } from "./data.js";
import { Digraph } from "./digraph.js";
import type { Arc, GraphVertex } from "./digraph.js";
import { initialArcs } from "./generators.js";
import { itemsOf, iterate } from "./terms.js";

export interface InitialGraph {
  readonly vertices: readonly GraphVertex[];
  readonly arcs: readonly Arc[];
}

export interface BuiltGraph {
  readonly description: Graph;
  /** It binds the item of `for_each`, if any. */
  readonly scope: Scope;
  readonly initial: InitialGraph;
  readonly final: Digraph;
  /** The final graph that `distance` compares with. */
  readonly twin?: Digraph;
}

/** One scope, or one for each item of a `for_each`. */
export function graphScopes({ forEach }: Graph, scope: Scope): Scope[] {
  return forEach ? iterate({ binders: [forEach] }, scope) : [scope];
}

export function buildGraphs(description: Graph, outer: Scope): BuiltGraph[] {
  const { inputs, twinInputs, arc: constraint, ends } = description;
  return graphScopes(description, outer).map((scope) => {
    const keep = ({ arcs }: InitialGraph): Digraph =>
      new Digraph(arcs.filter((arc) => bindEnds(ends, arc, scope).isTrue(constraint)));
    const initial = initialGraph(description, inputs, scope);
    const twin = twinInputs && keep(initialGraph(description, twinInputs, scope));
    return { description, scope, initial, final: keep(initial), twin };
  });
}

export function initialGraph(
  { generators }: Graph,
  collections: readonly Collection[],
  scope: Scope,
): InitialGraph {
  let id = 0;
  const inputs = collections.map((collection, side) =>
    itemsOf(collection, scope).map(({ key, fields }) => ({ key, fields, side, id: id++ })),
  );
  return {
    vertices: inputs[0].concat(inputs[1] ?? []),
    arcs: initialArcs(generators, inputs, scope),
  };
}

export function bindEnds(ends: Ends, arc: Arc, scope: Scope): Scope {
  if (ends.kind === "window") return bindVertices(ends.name, arc, scope);
  return ends.vertices.reduce(
    (inner, { name }, i) => inner.withItem(name, arc[i] ?? arc[0]),
    scope,
  );
}

/** Names some vertices as a collection of their own, with keys from 1. */
export function bindVertices(name: string, vertices: readonly GraphVertex[], scope: Scope): Scope {
  const items = vertices.map(({ fields }) => fields);
  return scope.withLocal(name, items);
}
