/** What the properties of a graph need to know about it. */
import { isName, type Term } from "../syntax/terms.js";
import type { Collection, CollectionType, Side, Vertex } from "./definition.js";
import { boundItem, type Scope, type TypedItem } from "./scope.js";
import { sameReference } from "./selection.js";
import { attributeNamed, itemType } from "./types.js";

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

/** The input that has the attribute, if only one of two does. */
export function sideWith(attribute: Term, graph: GraphOutline): Side {
  const [first, second] = graph.inputs.map(
    (input) => isName(attribute) && attributeNamed(itemType(input), attribute.name) !== undefined,
  );
  return first === second || second === undefined ? anySide(graph) : first ? 0 : 1;
}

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
