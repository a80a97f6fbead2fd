/** Terms that stand for a type. */
import { AlreadyReported, fail } from "../syntax/diagnostic.js";
import { MAX_DEFINITION_SIZE, MAX_NESTING } from "../syntax/limits.js";
import { suggest } from "../syntax/suggest.js";
import {
  argumentsOf,
  callable,
  splitPair,
  type Compound,
  type Name,
  type Term,
} from "../syntax/terms.js";
import { oneOf } from "../syntax/vocabulary.js";
import type { Attribute, Type } from "./definition.js";
import { checkWidth, failTooLarge } from "./size.js";
import { checkIdentifier } from "./namer.js";

export const SCALARS = ["int", "dvar", "atom", "sint", "svar"] as const;

/** Each use of a named type is a copy of its own, since uses differ in what they require. */
export class NamedTypes {
  /** Nothing for a type whose declaration is faulty. */
  readonly terms = new Map<string, Term | undefined>();
  /** The names under which each copy was made. */
  readonly namesOf = new Map<Type, string[]>();
  written = 0;
}

function readAttributes(
  { args }: Compound,
  types: NamedTypes,
  within: readonly string[],
): Attribute[] {
  checkWidth(args, "attributes");
  const names = new Set<string>();
  return args.map((term) => {
    const { name, value } =
      splitPair(term) ??
      fail(term, "Expected an attribute and its type.", "Write `name-Type`, as in `var-dvar`.");
    if (name.kind === "variable")
      fail(name, "The name of an attribute starts with a small letter.");
    if (name.name === "key") fail(name, "Every item has `key` already: its position.");
    if (names.has(name.name)) fail(name, `The attribute \`${name.name}\` is declared twice.`);
    names.add(name.name);
    return {
      name: checkIdentifier(name),
      type: readType(value, types, [...within, ""]),
      optional: true,
    };
  });
}

function readNamedType(name: Name, types: NamedTypes, within: readonly string[]): Type {
  if (within.includes(name.name)) fail(name, "A type cannot contain itself.");
  const term = types.terms.get(name.name);
  if (!term) throw new AlreadyReported();
  const type = readType(term, types, [...within, name.name]);
  types.namesOf.set(type, [...(types.namesOf.get(type) ?? []), name.name]);
  return type;
}

/** `within` has an entry for each enclosing type: its name, if it has one. */
export function readType(term: Term, types: NamedTypes, within: readonly string[] = []): Type {
  if (within.length > MAX_NESTING) {
    fail(
      term,
      `Types are nested more than ${MAX_NESTING} deep here, which is the limit on nesting.`,
    );
  }
  if (++types.written > MAX_DEFINITION_SIZE) failTooLarge(term);
  const form = callable(term) ?? fail(term, "Expected a type, such as `int` or `dvar`.");
  const { name } = form.functor;
  if (form.args.length === 0 && types.terms.has(name))
    return readNamedType(form.functor, types, within);
  if (name === "collection") {
    if (form.args.length === 0) argumentsOf(form, "collection(attribute-Type, ...)");
    return { kind: "collection", attributes: readAttributes(form, types, within) };
  }
  if (name === "list") {
    const [element] = argumentsOf(form, "list(Type)", "list");
    const type: Type = element ? readType(element, types, [...within, ""]) : { kind: "int" };
    return {
      kind: "collection",
      list: true,
      attributes: [{ name: "value", type, optional: false }],
    };
  }
  const known = [...SCALARS, "list", "collection", ...types.terms.keys()];
  const kind =
    oneOf(SCALARS, name) ??
    fail(form.functor, `Unknown type \`${name}\`.`, suggest(name, known, "The types are"));
  argumentsOf(form, kind);
  return { kind };
}
