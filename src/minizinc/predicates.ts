/** Definitions as MiniZinc predicates. */
import type { Field } from "../../runtime/contract.js";
import type { Argument, Attribute, Definition } from "../check/definition.js";
import { subterms } from "../analysis/terms.js";
import { slotsOf, USER_PREFIX, type Slot } from "../flatzinc/convention.js";

const TYPES: Readonly<Record<Slot["type"], string>> = {
  int: "int",
  dvar: "var int",
  atom: "string",
  sint: "set of int",
  svar: "var set of int",
  sizes: "int",
};

const KEYWORDS = new Set(
  `ann annotation any array bool case constraint default diff div else elseif endif enum false float
  function if in include infinity int intersect let list maximize minimize mod not of op opt output
  par predicate record satisfy set solve string subset superset symdiff test then true tuple type
  union var variant_record where xor`.split(/\s+/),
);

interface Parameter extends Slot {
  readonly name: string;
}

/** `Days` for a collection with one attribute, else `Tasks_origin`. */
function parametersOf(fields: readonly Field[]): Parameter[] {
  const taken = new Set([...KEYWORDS, "holds"]);
  return slotsOf(fields).map((slot) => {
    const steps = slot.path.filter((_, i) => i === 0 || slot.path[i - 1].type.length > 1);
    const words = [...steps.map(({ name }) => name), ...(slot.type === "sizes" ? ["sizes"] : [])];
    let name = words
      .join("_")
      .replace(/\W/g, "_")
      .replace(/^(?=[_\d])/, "X");
    while (taken.has(name)) name += "_";
    taken.add(name);
    return { ...slot, name };
  });
}

function declare({ name, type }: Parameter, dimensions: number): string {
  const indices = Array(dimensions).fill("int").join(", ");
  return `${dimensions > 0 ? `array[${indices}] of ` : ""}${TYPES[type]}: ${name}`;
}

function head(name: string, parameters: readonly string[]): string {
  const line = `predicate ${name}(${parameters.join(", ")})`;
  return line.length < 98 ? line : `predicate ${name}(\n  ${parameters.join(",\n  ")}\n)`;
}

/** What the solver takes: the predicate on flat arrays, and its reified form. */
export function nativePredicates(name: string, fields: readonly Field[]): string {
  const flat = parametersOf(fields).map((it) => declare(it, Math.min(it.path.length - 1, 1)));
  return `${head(name, flat)};\n${head(`${name}_reif`, [...flat, "var bool: holds"])};\n`;
}

function fieldOf({ name, type, ...rest }: Argument | Attribute): Field {
  return {
    ...rest,
    name,
    type: type.kind === "collection" ? type.attributes.map(fieldOf) : type.kind,
  };
}

/** The sizes of the inner collections that a rectangular array stands for. */
function sizesIn({ name, path }: Parameter, depth: number): string {
  const size = (dimension: number): string =>
    `card(index_set_${dimension}of${path.length - 1}(${name}))`;
  const count = Array.from({ length: depth }, (_, i) => size(i + 1)).join(" * ");
  return `[${size(depth + 1)} | _ in 1..${count}]`;
}

/** Calls the native predicate with the `given` parameters, and empty arrays for the rest. */
function wrapper(name: string, all: readonly Parameter[], given: readonly Parameter[]): string {
  const args = all.map((parameter) => {
    const depth = parameter.path.length - 1;
    if (parameter.type === "sizes") {
      const inner = given.find(({ path }) => path[depth] === parameter.path[depth]);
      return inner ? sizesIn(inner, depth) : "[]";
    }
    if (!given.includes(parameter)) return "[]";
    return depth > 0 ? `array1d(${parameter.name})` : parameter.name;
  });
  const parameters = given.map((it) => declare(it, it.path.length - 1));
  const call = `${USER_PREFIX}${name}(${args.join(", ")})`;
  return `${head(KEYWORDS.has(name) ? `${name}_` : name, parameters)} =\n  ${call};\n`;
}

function docComment(text: string): string {
  const lines = text.replaceAll("*/", "* /").split("\n");
  return `/** ${lines.join("\n    ")} */\n`;
}

/** A definition for models to call. A second form leaves out the attributes that are optional. */
export function userPredicates({ name, doc, restrictions, ...rest }: Definition): string {
  const fields = rest.arguments.map(fieldOf);
  const all = parametersOf(fields);
  const full = all.filter(({ type }) => type !== "sizes");
  const short = full.filter(({ path }) => !path.some((field) => field.optional));
  const needsSome = restrictions
    .flatMap(({ condition }) => subterms(condition))
    .some((term) => term.kind === "given");
  const keepsArguments = fields.every((field) => short.some(({ path }) => path[0] === field));
  const forms = short.length < full.length && keepsArguments && !needsSome ? [full, short] : [full];
  return [
    ...forms.map((given) => (doc ? docComment(doc) : "") + wrapper(name, all, given)),
    nativePredicates(USER_PREFIX + name, fields),
  ].join("\n");
}
