/** The arguments of a goal, as the library takes them. */
import { fail } from "../syntax/diagnostic.js";
import { isName, splitPair, type Compound, type Name, type Term } from "../syntax/terms.js";
import { checkArity } from "./calls.js";
import type { CollectionType, Ground, Type } from "./definition.js";
import { findAttribute } from "./paths.js";
import type { Signature } from "./signature.js";
import { comparisonNamed, familyOf } from "./types.js";
import { ascending, elementsOf } from "./values.js";
import { extremes } from "./integers.js";

/** A `Ground` in which a `Hole` may stand for a variable. */
export type Partly<Hole> = Hole | number | string | readonly number[] | readonly PartlyItem<Hole>[];

export interface PartlyItem<Hole> {
  readonly [attribute: string]: Partly<Hole>;
}

type ReadHole<Hole> = (name: Name, type: Type) => Hole;

export function integerIn(term: Term): number {
  if (term.kind === "integer") return term.value;
  const extreme = term.kind === "atom" ? extremes.get(term.name.toLowerCase()) : undefined;
  return extreme ?? fail(term, "Expected an integer.");
}

function readItem<Hole>(
  fields: readonly Term[],
  type: CollectionType,
  hole: ReadHole<Hole>,
): PartlyItem<Hole> {
  const item = new Map<string, Partly<Hole>>();
  for (const field of fields) {
    const { name, value } = splitPair(field) ?? fail(field, "Expected `attribute-Value`.");
    if (item.has(name.name)) fail(name, `The attribute \`${name.name}\` is given twice.`);
    item.set(name.name, readValue(value, findAttribute(type, name).type, hole));
  }
  return Object.fromEntries(item);
}

/** `{a-1 ; a-2}`, the catalog's `[[a-1], [a-2]]`, or `[1, 2]` where there is one attribute. */
function readItems<Hole>(
  term: Term,
  type: CollectionType,
  hole: ReadHole<Hole>,
): PartlyItem<Hole>[] {
  const [only, second] = type.attributes;
  if (term.kind === "braces") return term.rows.map((row) => readItem(row, type, hole));
  if (term.kind !== "list") {
    const fields = type.attributes.map(({ name }) => `${name}-...`).join(", ");
    fail(
      term,
      "Expected a collection.",
      second ? `Write \`{${fields} ; ...}\`.` : "Write a list, as in `[1, 2]`.",
    );
  }
  return term.items.map((item) => {
    const fields =
      item.kind === "list" && (second || splitPair(item.items.at(0) ?? item))
        ? item.items
        : undefined;
    if (fields) return readItem(fields, type, hole);
    if (second)
      fail(item, "Expected an item with its attributes.", "Write `{a-1, b-2 ; a-3, b-4}`.");
    return { [only.name]: readValue(item, only.type, hole) };
  });
}

function readValue<Hole>(term: Term, type: Type, hole: ReadHole<Hole>): Partly<Hole> {
  if (term.kind === "variable") return hole(term, type);
  if (type.kind === "collection") return readItems(term, type, hole);
  if (familyOf(type) === "integer") return integerIn(term);
  if (type.kind === "atom")
    return isName(term)
      ? (comparisonNamed(term.name) ?? term.name)
      : fail(term, "Expected an atom.");
  const elements = elementsOf(term) ?? fail(term, "Expected a set.", "Write `{1, 2}`.");
  return ascending(elements.map(integerIn));
}

export function readArguments<Hole>(
  goal: Compound,
  definition: Signature,
  hole: ReadHole<Hole>,
): Partly<Hole>[] {
  checkArity(goal, definition);
  return goal.args.map((term, position) =>
    readValue(term, definition.arguments[position].type, hole),
  );
}

export function groundArguments(goal: Compound, definition: Signature): Ground[] {
  return readArguments(goal, definition, (name) =>
    fail(name, `\`${name.name}\` is a variable, but a value is needed.`),
  );
}
