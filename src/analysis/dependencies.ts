/** The variables that a term depends on, as loops that reach each of them. */
import type { Binder, Collection, Reference } from "../check/definition.js";
import { attributeOf, bound } from "./build.js";
import { differenceOf } from "./linear.js";
import * as terms from "./terms.js";

export interface Dependency {
  /** Outermost first. Only the first one's collection may mention a free name. */
  readonly binders: readonly Binder[];
  readonly reference: Reference;
  /** Only its bounds matter. */
  readonly boundsOnly: boolean;
}

type Binders = ReadonlyMap<string, Collection>;

/** The loops that reach a reference, with each indexed item widened to every item. */
export function loopsTo(
  reference: Reference,
  inScope: Binders,
): { binders: Binder[]; reference: Reference } {
  if (reference.kind !== "attribute") return { binders: [], reference };
  const { item } = reference;
  const over = item.kind === "indexed" ? item.collection : inScope.get(item.name);
  if (!over) return { binders: [], reference };
  const outer = over.kind === "comprehension" ? undefined : loopsTo(over, inScope);
  const binders = outer?.binders ?? [];
  const name = `item'${binders.length}`;
  return {
    binders: [...binders, { name, collection: outer?.reference ?? over }],
    reference: { ...reference, item: bound(name) },
  };
}

export function withBindersOf(term: terms.Term, inScope: Binders): Binders {
  let binders: readonly Binder[] = [];
  if ("binder" in term) binders = [term.binder];
  else if ("binders" in term) binders = term.binders;
  else if (term.kind === "comprehension") binders = term.parts.flatMap((part) => part.binders);
  if (binders.length === 0) return inScope;
  return new Map([...inScope, ...binders.map((b) => [b.name, b.collection] as const)]);
}

function leaves(binders: Binder[], reference: Reference, boundsOnly: boolean): Dependency[] {
  if (!terms.hasVariables(reference.type)) return [];
  if (reference.type.kind !== "collection") return [{ binders, reference, boundsOnly }];
  const binder = { name: `item'${binders.length}`, collection: reference };
  return reference.type.attributes.flatMap(({ name }) =>
    leaves([...binders, binder], attributeOf(binder, name), false),
  );
}

function collect(term: terms.Term, inScope: Binders, boundsOnly: boolean): Dependency[] {
  if (!terms.isVariable(term) || term.kind === "parameter") return [];
  if (terms.isReference(term)) {
    const { binders, reference } = loopsTo(term, inScope);
    const root = binders[0]?.collection;
    // Such a collection is built anew at each use, from variables that outlast it.
    const fleeting = root?.kind === "comprehension" && terms.freeNames(root).length > 0;
    return [
      ...(fleeting ? collect(root, inScope, false) : leaves(binders, reference, boundsOnly)),
      ...(term.kind === "attribute" ? collect(term.item, inScope, false) : []),
    ];
  }
  if (term.kind === "comprehension") {
    return term.parts.flatMap((part) => {
      // Two parts may bind one name to different collections.
      const inner = withBindersOf({ ...term, parts: [part] }, inScope);
      return part.values.flatMap((value) => collect(value, inner, false));
    });
  }
  if (term.kind === "conditional") {
    // A condition is decided value by value, so holes matter to it.
    return terms
      .partsOf(term)
      .flatMap((part) => collect(part, inScope, false))
      .map((found) => ({ ...found, boundsOnly: false }));
  }
  const linearOrder =
    term.kind === "compare" &&
    term.operator === "<=" &&
    differenceOf(term).terms.every(
      ({ atom }) =>
        !terms.isVariable(atom) || terms.isPlainVariable(atom) || atom.kind === "parameter",
    );
  const inner = withBindersOf(term, inScope);
  return terms
    .partsOf(term, ["collection"])
    .flatMap((part) => collect(part, inner, boundsOnly || linearOrder));
}

export function dependenciesOf(term: terms.Term): Dependency[] {
  // A connective is decided value by value, so holes matter to it even where bounds are compared.
  const holesMatter = term.kind !== "compare";
  const byKey = new Map<string, Dependency>();
  for (const found of collect(term, new Map(), false)) {
    const key = [...found.binders.map((b) => b.collection), found.reference]
      .map(terms.keyOf)
      .join();
    const boundsOnly = !holesMatter && found.boundsOnly && byKey.get(key)?.boundsOnly !== false;
    byKey.set(key, { ...found, boundsOnly });
  }
  return [...byKey.values()];
}

/** The free name, such as an end of an arc, that a dependency is reached from. */
export function rootOf({ binders, reference }: Dependency): string | undefined {
  return terms.freeNames(binders[0]?.collection ?? reference)[0];
}
