/** Whether variables stay apart on their way from the arguments through derived collections. */
import { linearise } from "./linear.js";
import { isPlainVariable, isVariable } from "./terms.js";
import type { Binder, Collection, Expression, Item } from "../check/definition.js";

/** The collection whose items this stands for, each once. */
function collectionOf(item: Item, binders: readonly Binder[]): Collection | undefined {
  if (item.kind === "indexed") return item.index.kind === "key" ? item.collection : undefined;
  return binders.find(({ name }) => name === item.name)?.collection;
}

/** The arguments and attributes that the term copies, up to a sign and an offset, if that is all. */
function originsOf(term: Expression, binders: readonly Binder[]): (string | undefined)[] {
  const [first, ...others] = linearise(term).terms.filter(({ atom }) => isVariable(atom));
  if (!first) return [];
  const { factor, atom } = first;
  if (others.length > 0 || Math.abs(factor) !== 1 || !isPlainVariable(atom)) return [undefined];
  if (atom.kind !== "attribute") return [atom.name];
  const { item } = atom;
  const collection = collectionOf(item, binders);
  if (collection?.kind === "argument") return [`${collection.name}.${atom.name}`];
  if (collection?.kind !== "comprehension") return [undefined];
  const column = collection.type.attributes.findIndex(({ name }) => name === atom.name);
  return collection.parts.flatMap((part) => {
    const origins = originsOf(part.values[column] as Expression, part.binders);
    const copies =
      part.binders.length > 1 || (part.binders.length > 0 && !origins[0]?.includes("."));
    return copies && origins.length > 0 ? [undefined] : origins;
  });
}

/** Whether distinct variables in the arguments make these distinct, for all items of the binders. */
export function stayDistinct(
  variables: readonly Expression[],
  binders: readonly Binder[],
): boolean {
  const origins = variables.flatMap((x) => originsOf(x, binders));
  return !origins.includes(undefined) && new Set(origins).size === origins.length;
}
