/** The arguments and restrictions of a random definition: whatever its pieces mention. */
import type { Dice } from "../../src/verify/dice.js";

export const ATTRIBUTE_TYPES = {
  x: "dvar",
  y: "dvar",
  z: "dvar",
  c: "int",
  d: "int",
  index: "int",
  s: "svar",
  t: "sint",
  op: "atom",
  row: "collection(x-dvar)",
};
const SCALAR_TYPES = {
  N: "dvar",
  M: "dvar",
  K: "int",
  L: "int",
  Op: "atom",
  S: "svar",
  T: "sint",
  List: "list(int)",
};

export type Attribute = keyof typeof ATTRIBUTE_TYPES;

/** The end of an arc, or another name for an item, with the collections that it may come from. */
export interface End {
  readonly name: string;
  readonly collections: readonly string[];
}

export class Declarations {
  protected readonly collections = new Map<string, Set<Attribute>>();
  protected readonly restrictions = new Set<string>();
  /** Such as "Xs.y": items may lack it. */
  protected readonly optional = new Set<string>();
  private readonly scalars = new Set<keyof typeof SCALAR_TYPES>();
  private names = 0;

  constructor(readonly dice: Dice) {}

  /** Runs one of the options. */
  oneOf<T>(...options: (() => T)[]): T {
    return this.dice.pick(options)();
  }

  /** A name that the definition does not have yet. */
  fresh(stem: string): string {
    return `${stem}${++this.names}`;
  }

  scalar(name: keyof typeof SCALAR_TYPES): string {
    this.scalars.add(name);
    if (name === "Op") this.restrict("in_list(Op, [=, =\\=, <, >=, >, =<])");
    return name;
  }

  collection(name: string, ...attributes: Attribute[]): string {
    const used = this.collections.get(name) ?? new Set();
    for (const attribute of attributes) used.add(attribute);
    this.collections.set(name, used);
    return name;
  }

  /** From now on both collections have the same attributes. */
  alike(first: string, second: string): void {
    this.collection(first, ...(this.collections.get(second) ?? []));
    this.collections.set(second, this.collections.get(first)!);
  }

  at(end: End, attribute: Attribute | "key"): string {
    if (attribute !== "key") for (const name of end.collections) this.collection(name, attribute);
    return `${end.name}.${attribute}`;
  }

  restrict(text: string, probability = 1): void {
    if (this.dice.chance(probability)) this.restrictions.add(text);
  }

  attributesOf(collection: string): Attribute[] {
    const used = this.collections.get(collection);
    return used?.size ? [...used] : ["x"];
  }

  typeOf(collection: string): string {
    const fields = this.attributesOf(collection).map((it) => `${it}-${ATTRIBUTE_TYPES[it]}`);
    return `collection(${fields.join(", ")})`;
  }

  /**
   * The definition that has these sections, and the arguments and restrictions that they need.
   * With `nested`, `Xs` is the type of the attribute `items` of an argument `Groups`.
   */
  definition(name: string, sections: readonly string[], nested = false): string {
    const types = new Map([...this.scalars].map((it) => [it as string, SCALAR_TYPES[it]]));
    const required: string[] = [];
    for (const collection of this.collections.keys()) {
      if (nested && collection === "Xs") types.set("Groups", "collection(items-Xs)");
      else types.set(collection, this.typeOf(collection));
      const paths = this.attributesOf(collection).map((it) => `${collection}.${it}`);
      required.push(...paths.filter((path) => !this.optional.has(path)));
      if (paths.includes(`${collection}.row`)) required.push(`${collection}.row.x`);
    }
    const restrictions = [...required.map((path) => `required(${path})`), ...this.restrictions];
    const lines = [
      ...(nested ? [`types([Xs-${this.typeOf("Xs")}])`] : []),
      `arguments([${[...types].map((it) => it.join("-")).join(", ")}])`,
      `restrictions([${restrictions.join(", ")}])`,
      ...sections,
    ];
    const head = `${name}(${[...types.keys()].join(", ")})`;
    return `constraint(${head}, [\n    ${lines.join(",\n    ")}\n]).\n`;
  }
}
