/** Random pieces of a definition. Whatever they mention is declared when the text is put together. */
import type { Dice } from "../../src/verify/dice.js";

const ATTRIBUTE_TYPES = {
  x: "dvar",
  y: "dvar",
  z: "dvar",
  c: "int",
  d: "int",
  index: "int",
  s: "svar",
  t: "sint",
};
const SCALAR_TYPES = { N: "dvar", M: "dvar", K: "int", L: "int", Op: "atom", S: "svar" };

export type Attribute = keyof typeof ATTRIBUTE_TYPES;

/** The end of an arc, or another name for an item, with the collections that it may come from. */
export interface End {
  readonly name: string;
  readonly collections: readonly string[];
}

export const COMPARISONS = ["#=", "#\\=", "#<", "#=<", "#>", "#>="];
const MIRRORED = ["#=", "#\\=", "#>", "#>=", "#<", "#=<"];
const NEGATED = ["#\\=", "#=", "#>=", "#>", "#=<", "#<"];

export class Vocabulary {
  private readonly collections = new Map<string, Set<Attribute>>();
  private readonly scalars = new Set<keyof typeof SCALAR_TYPES>();
  private readonly restrictions = new Set<string>();

  constructor(readonly dice: Dice) {}

  /** Runs one of the options. */
  oneOf<T>(...options: (() => T)[]): T {
    return this.dice.pick(options)();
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

  /** The restrictions that number a collection's items 1..n, of which one may be missing. */
  numberItems(collection: string): void {
    this.collection(collection, "index");
    this.restrict(`distinct(${collection}/index)`, 0.93);
    this.restrict(`${collection}.index >= 1`, 0.9);
    this.restrict(`${collection}.index =< size(${collection})`, 0.9);
  }

  literal(low = -2, high = 3): string {
    const value = this.dice.between(low, high);
    return value < 0 ? `(${value})` : String(value);
  }

  constant(): string {
    return this.dice.chance(0.6) ? this.literal() : this.scalar(this.dice.pick(["K", "L"]));
  }

  divisor(): string {
    if (this.dice.chance(0.5)) return this.dice.pick(["2", "2", "3", "(-2)", "1"]);
    this.restrict(`${this.scalar("K")} > 0`, 0.7);
    return "K";
  }

  /** What a parameter is compared with. */
  bound(collection = "Xs"): string {
    const size = `size(${this.collection(collection)})`;
    return this.oneOf(
      () => this.scalar("N"),
      () => this.scalar("N"),
      () => this.scalar(this.dice.pick(["N", "M"])),
      () => this.literal(0, 3),
      () => this.scalar("L"),
      () => this.dice.pick([size, `${size} - 1`]),
      () =>
        this.oneOf(
          () => `${size} - ${this.scalar("N")}`,
          () => `${this.scalar("N")} + ${this.literal()}`,
          () => `2 * ${this.scalar("N")}`,
          () => `${this.scalar("N")} * ${this.scalar(this.dice.pick(["N", "M"]))}`,
          () => `${this.scalar("N")} / ${this.divisor()}`,
        ),
    );
  }

  /** A comparison, in one of the spellings that mean the same. */
  compare(left: string, operator: string, right: string): string {
    const position = COMPARISONS.indexOf(operator);
    if (position < 0) return `${operator}(${left}, ${right})`;
    if (this.dice.chance(0.6)) return `${left} ${operator} ${right}`;
    return this.dice.pick([
      `${right} ${MIRRORED[position]} ${left}`,
      `${right} ${MIRRORED[position]} ${left}`,
      `(#\\ (${left} ${NEGATED[position]} ${right}))`,
      `${left} - (${right}) ${operator} 0`,
    ]);
  }

  operator(): string {
    return this.dice.chance(0.12) ? this.scalar("Op") : this.dice.pick(COMPARISONS);
  }

  /** A function of an item's `x`, to apply to either end. */
  key(): (end: End) => string {
    const x = (end: End): string => this.at(end, "x");
    if (this.dice.chance(0.55)) return x;
    const withDivisor = (spell: (end: End, divisor: string) => string) => () => {
      const divisor = this.divisor();
      return (end: End) => spell(end, divisor);
    };
    return this.oneOf<(end: End) => string>(
      () => (end) => `(${x(end)} + ${this.at(end, "c")})`,
      () => (end) => `(${x(end)} - ${this.at(end, "key")})`,
      () => (end) => `(${this.at(end, "c")} - ${x(end)})`,
      () => (end) => `(${x(end)} * ${this.at(end, "c")})`,
      () => (end) => `(${x(end)} + ${this.at(end, "y")})`,
      () => (end) => `abs(${x(end)})`,
      () => (end) => `(2 * ${x(end)})`,
      () => (end) => `(${x(end)} / ${this.at(end, "c")})`,
      () => (end) => `(${this.collection("Vs", "c")}@(${x(end)}).c)`,
      withDivisor((end, divisor) => `(${x(end)} / ${divisor})`),
      withDivisor((end, divisor) => `(${x(end)} mod ${divisor})`),
      withDivisor((end, divisor) => `((${x(end)} + ${this.at(end, "c")}) rem ${divisor})`),
    );
  }

  expression(ends: readonly End[], depth: number): string {
    if (depth === 0 || this.dice.chance(0.35)) {
      if (this.dice.chance(0.15)) return this.dice.chance(0.2) ? this.scalar("M") : this.constant();
      return this.at(this.dice.pick(ends), this.dice.pick(["x", "x", "x", "x", "y", "c", "key"]));
    }
    const operand = (): string => this.expression(ends, depth - 1);
    return this.oneOf(
      () => `(${operand()} ${this.dice.pick(["+", "-"])} ${operand()})`,
      () => `(${operand()} ${this.dice.pick(["+", "-"])} ${operand()})`,
      () => `(${operand()} ${this.dice.pick(["*", "*", "/", "mod", "rem"])} ${operand()})`,
      () => `${this.dice.pick(["min", "max"])}(${operand()}, ${operand()})`,
      () => `${this.dice.pick(["abs", "abs", "sign", "-"])}(${operand()})`,
      () => this.key()(this.dice.pick(ends)),
      () => (this.dice.chance(0.5) ? `${this.collection("Ys", "x")}@(${operand()}).x` : operand()),
    );
  }

  /** A condition on one end. */
  guard(end: End): string {
    const x = this.at(end, "x");
    return this.oneOf(
      () => this.compare(x, "#\\=", this.constant()),
      () => this.compare(x, this.operator(), this.constant()),
      () => this.compare(this.key()(end), this.operator(), this.constant()),
      () =>
        this.oneOf(
          () => `${x} in ${this.collection("Vs", "c")}.c`,
          () => `${x} in ${this.literal(-1, 1)}..${this.literal(0, 3)}`,
          () => `not_in(${x}, [0, 2])`,
          () => `${x} in ${this.at(end, "t")}`,
        ),
      () =>
        this.oneOf(
          () => `${this.at(end, "key")} in ${this.scalar("S")}`,
          () => this.compare(this.at(end, "y"), this.operator(), this.constant()),
          () => this.compare(this.at(end, "c"), this.operator(), this.constant()),
          () => this.compare(x, this.operator(), this.scalar(this.dice.pick(["N", "M"]))),
        ),
    );
  }

  condition(ends: readonly End[], depth = 2): string {
    const [first, last] = [ends[0], ends[ends.length - 1]];
    if (depth > 0 && this.dice.chance(0.35)) {
      const connective = this.dice.pick(["#/\\", "#/\\", "#\\/", "#\\/", "#=>", "#<=>"]);
      return `(${this.condition(ends, depth - 1)} ${connective} ${this.condition(ends, depth - 1)})`;
    }
    return this.oneOf(
      () => this.guard(this.dice.pick(ends)),
      () =>
        this.compare(
          this.at(first, "x"),
          this.operator(),
          this.at(last, first === last ? "y" : "x"),
        ),
      () => this.compare(this.key()(first), this.operator(), this.key()(last)),
      () => this.compare(this.expression(ends, 2), this.operator(), this.expression(ends, 1)),
      () => this.compare(this.expression([first], 1), this.operator(), this.expression([last], 1)),
      () =>
        this.oneOf(
          () =>
            `abs(${this.at(first, "x")} - ${this.at(last, "x")}) ${this.dice.pick(COMPARISONS)} ${this.constant()}`,
          () => `${this.at(last, this.dice.pick(["key", "x"]))} in ${this.at(first, "s")}`,
          () =>
            `in_order({var-${this.at(first, "x")} ; var-${this.expression(ends, 1)} ; var-${this.at(last, "x")}})`,
        ),
    );
  }

  /** The definition that has these sections, and the arguments and restrictions that they need. */
  definition(name: string, sections: readonly string[]): string {
    const declared = [...this.scalars].map((scalar) => `${scalar}-${SCALAR_TYPES[scalar]}`);
    const required: string[] = [];
    for (const [collection, used] of this.collections) {
      const attributes: Attribute[] = used.size > 0 ? [...used] : ["x"];
      declared.push(
        `${collection}-collection(${attributes.map((it) => `${it}-${ATTRIBUTE_TYPES[it]}`).join(", ")})`,
      );
      required.push(`required(${collection}, [${attributes.join(", ")}])`);
    }
    const lines = [
      `arguments([${declared.join(", ")}])`,
      `restrictions([${[...required, ...this.restrictions].join(", ")}])`,
      ...sections,
    ];
    const head = `${name}(${[...this.scalars, ...this.collections.keys()].join(", ")})`;
    return `constraint(${head}, [\n    ${lines.join(",\n    ")}\n]).\n`;
  }
}

/** What the random definitions may call. */
export const CALLEES = `
global(in_order(Xs), [Xs-collection(var-dvar)], [required(Xs.var)],
    [Xs], path, {A;B} => A.var #=< B.var, narc = all).
global(adds_up(Xs, Op, Total), [Xs-collection(var-dvar), Op-atom, Total-dvar],
    [required(Xs.var), in_list(Op, [=, =\\=, <, >=, >, =<])],
    [Xs], self, {A} => true, Op(sum(Xs.var), Total)).
global(all_apart(Xs), [Xs-collection(var-dvar)], [required(Xs.var)],
    [Xs], clique(<), {A;B} => A.var #\\= B.var, narc = all).
global(few_values(Xs, Most), [Xs-collection(var-dvar), Most-dvar], [required(Xs.var)],
    [Xs], clique, {A;B} => A.var #= B.var, nscc =< Most).
`;
