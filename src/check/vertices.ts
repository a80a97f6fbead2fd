/** What the properties of a graph need to know about it. */
import type { Collection, CollectionType, Side, Vertex } from "./definition.js";
import { boundItem, type Scope, type TypedItem } from "./scope.js";
import { sameReference } from "./selection.js";

export interface GraphOutline {
  readonly inputs: readonly Collection[];
  readonly twins: boolean;
  /** Where the first and the second end of an arc come from. */
  readonly sides: readonly [Side, Side];
  /** No arc has more than two ends. */
  readonly binary: boolean;
  /** The scope of the arc constraint. */
  readonly arcScope: Scope;
  typeOn(side: Side): CollectionType;
}

export const anySide = ({ inputs }: GraphOutline): Side => (inputs.length === 1 ? 0 : "either");

/** Nothing if the collection is not an input; `whenBoth` if it is both. */
export function sideOf(
  collection: Collection,
  graph: GraphOutline,
  whenBoth: Side,
): Side | undefined {
  const [first, second] = graph.inputs.map((input) => sameReference(input, collection));
  return first && second ? whenBoth : first ? 0 : second ? 1 : undefined;
}

export function itemAt({ name, side }: Vertex, graph: GraphOutline): TypedItem {
  return boundItem(name, graph.typeOn(side));
}
