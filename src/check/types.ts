/** Questions about types, and what the uses of an attribute or an atom demand of its declaration. */
import type {
  Atom,
  Attribute,
  Collection,
  CollectionType,
  Comparison,
  Expression,
} from "./definition.js";
import type { IntegerSet, Type, Value } from "./definition.js";
import { isVariable } from "./variables.js";

const spellings: Record<Comparison, readonly string[]> = {
  "=": ["=", "=:=", "#="],
  "!=": ["=\\=", "#\\=", "\\=", "!="],
  "<": ["<", "#<"],
  "<=": ["=<", "#=<", "<="],
  ">": [">", "#>"],
  ">=": [">=", "#>="],
};

export const comparisons: readonly Comparison[] = ["=", "!=", "<", "<=", ">", ">="];

export function comparisonNamed(name: string): Comparison | undefined {
  return comparisons.find((comparison) => spellings[comparison].includes(name));
}

export function atomNamed(name: string): Atom {
  return { kind: "atom", text: comparisonNamed(name) ?? name };
}

export type Family = "integer" | "set" | "atom" | "collection";

const families = {
  int: "integer",
  dvar: "integer",
  sint: "set",
  svar: "set",
  atom: "atom",
  collection: "collection",
} as const;

export const familyOf = (type: Type): Family => families[type.kind];

export function describeType(type: Type): string {
  const nouns = {
    integer: "an integer",
    set: "a set",
    atom: "an atom",
    collection: "a collection",
  };
  return nouns[familyOf(type)];
}

/** The attributes or atom types from which one was made, and which share its obligations. */
const attributeOrigins = new WeakMap<Attribute, readonly Attribute[]>();
const atomOrigins = new WeakMap<Type, readonly Type[]>();
const literals = new WeakMap<Type, string>();
const applied = new WeakSet<Type>();

export function typeOf(value: Value): Type {
  // A constant at a variable index is a variable.
  if ("type" in value)
    return value.type.kind === "int" && isVariable(value) ? { kind: "dvar" } : value.type;
  if (value.kind === "set") return { kind: "sint" };
  if (value.kind !== "atom") return { kind: isVariable(value) ? "dvar" : "int" };
  const type: Type = { kind: "atom" };
  literals.set(type, value.text);
  return type;
}

function inFamily(value: Value, family: Family): boolean {
  if ("type" in value) return familyOf(value.type) === family;
  return family === (value.kind === "set" || value.kind === "atom" ? value.kind : "integer");
}

export const isExpression = (value: Value): value is Expression => inFamily(value, "integer");
export const isSet = (value: Value): value is IntegerSet => inFamily(value, "set");
export const isAtom = (value: Value): value is Atom => inFamily(value, "atom");
export const isCollection = (value: Value): boolean => inFamily(value, "collection");

export function asCollection(value: Value): Collection | undefined {
  return "type" in value && isCollection(value) ? value : undefined;
}

export function itemType({ type }: Collection): CollectionType {
  if (type.kind !== "collection") throw new TypeError("A collection has a scalar type.");
  return type;
}

export function attributeNamed(type: CollectionType, name: string): Attribute | undefined {
  return type.attributes.find((attribute) => attribute.name === name);
}

/** The attribute that a bare value stands for: the only one, or the only one that is required. */
export function soleAttribute({ attributes }: CollectionType): Attribute | undefined {
  const needed = attributes.length === 1 ? attributes : attributes.filter((it) => !it.optional);
  return needed.length === 1 ? needed[0] : undefined;
}

/** Every attribute starts optional, and stays so until a restriction or a use says otherwise. */
export function requireAttribute(attribute: Attribute): void {
  Object.assign(attribute, { optional: false });
  attributeOrigins.get(attribute)?.forEach(requireAttribute);
}

/** An unguarded read. An absent `dvar` can be read: it is a hidden variable. */
export function noteRead(attribute: Attribute): void {
  const origins = attributeOrigins.get(attribute);
  origins?.forEach(noteRead);
  if (attribute.type.kind === "dvar") return;
  Object.assign(attribute, { optional: origins?.some((origin) => origin.optional) ?? false });
}

/** Notes that an atom is applied as a comparison. Returns a literal among its origins that is none. */
export function noteApplied(type: Type): string | undefined {
  const literal = literals.get(type);
  if (literal !== undefined) return comparisonNamed(literal) ? undefined : literal;
  if (applied.has(type)) return undefined;
  const misfit = atomOrigins
    .get(type)
    ?.map(noteApplied)
    .find((each) => each !== undefined);
  if (misfit === undefined) applied.add(type);
  return misfit;
}

export const isApplied = (type: Type): boolean => applied.has(type);

/** The attributes that all the types have in the same family. */
export function commonAttributes(types: readonly CollectionType[]): CollectionType {
  const attributes = types[0].attributes.flatMap(({ name, type }) => {
    const origins = types
      .flatMap((each) => attributeNamed(each, name) ?? [])
      .filter((origin) => familyOf(origin.type) === familyOf(type));
    if (origins.length < types.length) return [];
    const optional = origins.some((origin) => origin.optional);
    const attribute = { name, type: commonType(origins.map((origin) => origin.type)), optional };
    attributeOrigins.set(attribute, origins);
    return [attribute];
  });
  return {
    kind: "collection",
    attributes,
    ...(types.every((type) => type.list) && { list: true }),
  };
}

/** The type that holds a value of any of these, which are of one family. */
export function commonType(types: readonly Type[]): Type {
  if (types.length === 1) return types[0];
  const collections = types.filter((type) => type.kind === "collection");
  if (collections.length > 0) return commonAttributes(collections);
  if (types[0].kind !== "atom")
    return types.find(({ kind }) => kind === "dvar" || kind === "svar") ?? types[0];
  const type: Type = { kind: "atom" };
  atomOrigins.set(type, types);
  return type;
}
