/** Type-checks ground arguments, in any form that the library takes, and reads them as data. */
import type { CollectionType, Comparison, Definition, Type } from "../check/definition.js";
import { Hidden, MAXINT, MININT, Scope } from "./data.js";
import type { Datum, Fields } from "./data.js";
import { isTrue } from "./conditions.js";

const SPELLINGS: readonly (readonly [Comparison, ...string[]])[] = [
  ["=", "#=", "=:="],
  ["!=", "#\\=", "=\\=", "\\="],
  ["<", "#<"],
  ["<=", "#=<", "=<"],
  [">", "#>"],
  [">=", "#>="],
];

/** Says where a value stands, if a message needs it. */
type Place = () => string;

export interface ReadArguments {
  readonly scope: Scope;
  readonly hidden: readonly Hidden[];
  /** A sentence for each value of the wrong type. `scope` is of no use unless this is empty. */
  readonly faults: readonly string[];
}

export function readArguments(definition: Definition, values: readonly unknown[]): ReadArguments {
  const hidden: Hidden[] = [];
  const faults: string[] = [];

  function refuse(place: Place, expected: string, value: unknown): undefined {
    faults.push(`${place()} must be ${expected}, but it is ${describe(value)}.`);
    return undefined;
  }

  function readValue(value: unknown, type: Type, place: Place): Datum {
    switch (type.kind) {
      case "int":
      case "dvar":
        if (isInteger(value)) return value + 0; // never −0
        return refuse(place, Number.isInteger(value) ? `within ±${MAXINT}` : "an integer", value);
      case "atom":
        if (typeof value !== "string") return refuse(place, "an atom", value);
        return SPELLINGS.find((spellings) => spellings.includes(value))?.[0] ?? value;
      case "sint":
      case "svar":
        if (Array.isArray(value) && value.every(isInteger)) {
          return new Set(value.toSorted((a, b) => a - b));
        }
        return refuse(place, `a set of integers within ±${MAXINT}`, value);
      case "collection":
        if (!Array.isArray(value))
          return refuse(place, type.list ? "a list" : "a collection", value);
        return value.map((item, i) => readItem(item, type, () => `item ${i + 1} of ${place()}`));
    }
  }

  function readItem(item: unknown, { attributes }: CollectionType, place: Place): Fields {
    const fields = new Map<string, Datum>();
    if (typeof item !== "object" || item === null || Array.isArray(item)) {
      const [only, ...others] = attributes;
      if (only && others.length === 0) fields.set(only.name, readValue(item, only.type, place));
      else refuse(place, `an item with ${attributes.map(({ name }) => name).join(", ")}`, item);
      return fields;
    }
    for (const { name, type, optional } of attributes) {
      const value: unknown = Object.hasOwn(item, name) ? Reflect.get(item, name) : undefined;
      const inner = (): string => `${name} in ${place()}`;
      if (value !== undefined) {
        fields.set(name, readValue(value, type, inner));
      } else if (!optional) {
        faults.push(`${place()} lacks the required attribute ${name}.`);
      } else if (type.kind === "dvar") {
        hidden.push(new Hidden(inner()));
        fields.set(name, hidden.at(-1));
      }
    }
    return fields;
  }

  const data = new Map<string, Datum>();
  const expected = definition.arguments.length;
  if (values.length === expected) {
    definition.arguments.forEach(({ name, type }, i) =>
      data.set(
        name,
        readValue(values[i], type, () => name),
      ),
    );
  } else {
    const noun = expected === 1 ? "argument" : "arguments";
    faults.push(`${definition.name} takes ${expected} ${noun}, not ${values.length}.`);
  }
  return { scope: new Scope(data, isTrue), hidden, faults };
}

function isInteger(value: unknown): value is number {
  return typeof value === "number" && Number.isInteger(value) && MININT <= value && value <= MAXINT;
}

function describe(value: unknown): string {
  if (typeof value === "string") return `the atom ${value}`;
  if (Array.isArray(value))
    return value.every(Number.isFinite) ? `[${value.join(",")}]` : "a collection";
  return typeof value === "object" && value !== null ? "an item" : String(value);
}
