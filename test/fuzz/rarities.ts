/** The rest of the language, mixed into the common pieces at a rate of the definition's own. */
import { aggregators } from "../../src/check/aggregates.js";
import type { End } from "./declarations.js";
import { end } from "./properties.js";
import type { Sketch } from "./properties.js";
import { Shapes } from "./shapes.js";

/** Around the range of variables, and where 32 bits wrap to a small number. */
const LARGE = ["maxint", "minint", "65536", "1073741824", "2147483647", "2147483648"].concat([
  "(-2147483648)",
  "4294967295",
  "4294967296",
  "4294967297",
  "4294967298",
  "(-4294967296)",
]);
const MAX_NESTING = 2;

export class Rarities extends Shapes {
  private readonly rate = this.dice.pick([0, 0, 0, 0.1, 0.2, 0.4]);
  private readonly largeRate = this.dice.chance(0.08) ? 0.35 : 0;
  private nesting = 0;

  /** One of the options, or nothing for the common kind of piece. */
  private rarely(...options: (() => string)[]): string | undefined {
    if (this.nesting >= MAX_NESTING || !this.dice.chance(this.rate)) return undefined;
    this.nesting++;
    const text = this.oneOf(...options);
    this.nesting--;
    return text;
  }

  override literal(low?: number, high?: number): string {
    return this.dice.chance(this.largeRate) ? this.dice.pick(LARGE) : super.literal(low, high);
  }

  override constant(): string {
    const xs = (): string => this.collection("Xs", "c");
    return (
      this.rarely(
        () => this.dice.pick(LARGE),
        () => `size(${xs()})`,
        () => `${this.aggregator()}(${xs()}/c)`,
        () => `${xs()}@(${this.constant()}).c`,
        () => `${this.scalar("List")}@(${this.literal(1, 2)})`,
        () => `card(${this.scalar("T")})`,
        () => `(${this.constant()} ${this.dice.pick(["+", "*", "/", "mod"])} ${this.constant()})`,
      ) ?? super.constant()
    );
  }

  override divisor(): string {
    return this.dice.chance(this.largeRate) ? this.dice.pick(LARGE) : super.divisor();
  }

  override bound(collection = "Xs"): string {
    return (
      this.rarely(
        () => this.constant(),
        () => `card(${this.scalar("S")})`,
        () => `${this.aggregator()}(${this.collection(collection, "x")}/x)`,
        () => `${this.collection(collection, "x")}@(${this.scalar("M")}).x`,
        () => `abs(${this.scalar("N")} - ${this.constant()})`,
        () => `(${this.constant()} ${this.dice.pick(["/", "mod", "rem"])} ${this.scalar("N")})`,
      ) ?? super.bound(collection)
    );
  }

  override expression(ends: readonly End[], depth: number): string {
    const operand = (): string => this.expression(ends, Math.max(0, depth - 1));
    const own = (): End => this.dice.pick(ends);
    return (
      this.rarely(
        () => `${this.aggregator()}(${this.integers(ends)})`,
        () => `${this.aggregator()}(${this.integers(ends)})`,
        () => `sum(${this.collection("Vs", "x", "c")}.x * Vs.c)`,
        () => this.dice.pick([`size(${this.collection("Xs", "x")}, x)`, "size(Xs/x)"]),
        () => `size(${this.at(own(), "row")})`,
        () => `card(${this.set(ends)})`,
        () => `${this.at(own(), "row")}@(${operand()}).x`,
        () => `${this.collection("Xs", "x", "c")}@(${operand()}).${this.dice.pick(["x", "c"])}`,
        () => `${this.collection("Vs", "row")}@(${this.constant()}).row@(${operand()}).x`,
        () => `${this.scalar("List")}@(${operand()})`,
        () => `${this.writtenList(ends)}@(${this.oneOf(operand, () => this.constant())})`,
        () =>
          `${this.at(own(), this.dice.pick(["x", "c"]))}(${this.collection("Vs", "c", "d")}, d, c)`,
        () => `${this.dice.pick(["min", "max"])}(${operand()}, ${operand()}, ${operand()})`,
        () => `(${this.constant()} * ${operand()})`,
        () => this.scalar(this.dice.pick(["N", "M"])),
      ) ?? super.expression(ends, depth)
    );
  }

  override guard(item: End): string {
    return this.rarely(() => this.condition([item], 0)) ?? super.guard(item);
  }

  override condition(ends: readonly End[], depth = 2): string {
    const { dice } = this;
    const number = (): string => this.expression(ends, dice.pick([0, 0, 1]));
    const inner = (...more: End[]): string =>
      this.condition([...more, ...ends].slice(0, 3), Math.max(0, depth - 1));
    const atom = (): string => this.at(dice.pick(ends), "op");
    return (
      this.rarely(
        () => `${dice.pick(["in_set", "not_in"])}(${number()}, ${this.set(ends)})`,
        () => `${number()} in ${this.integers(ends)}`,
        () => `${number()} in ${number()}..${number()} \\/ {${this.constant()}, 1}`,
        () => `not_in(${number()}, ${this.constant()}, ${number()})`,
        () => `${this.set(ends)} ${dice.pick(["=", "\\="])} ${this.set(ends)}`,
        () => `(#\\ (${inner()}))`,
        () => `((${inner()}) ${dice.pick(["#\\", "#<="])} (${inner()}))`,
        () => {
          const item = end(this.fresh("Q"), this.collection(dice.pick(["Xs", "Vs"])));
          const over = `${item.name} in ${item.collections[0]}`;
          return `${dice.pick(["for_all", "exists"])}(${over}, ${inner(item)})`;
        },
        () => {
          const [name, row] = [this.fresh("Q"), this.at(dice.pick(ends), "row")];
          const body = this.compare(`${name}.x`, this.operator(), number());
          return `${dice.pick(["for_all", "exists"])}(${name} in ${row}, ${body})`;
        },
        () => {
          const name = this.fresh("Q");
          const items = [number, number].map((x) => `x-(${x()}), c-${this.constant()}`).join(" ; ");
          const own = `${name}.x ${dice.pick(["+", "*", "mod"])} ${name}.${dice.pick(["c", "key"])}`;
          const body = this.compare(own, this.operator(), number());
          return `${dice.pick(["for_all", "exists"])}(${name} in {${items}}, ${body})`;
        },
        () => `${dice.pick(["distinct", "increasing_seq"])}(${this.integers(ends)})`,
        () => `${atom()}(${number()}, ${number()})`,
        () => `${atom()} = ${dice.chance(0.5) ? atom() : "(<)"}`,
        () => dice.pick(["true", "false"]),
        () => this.callOn(this.integers(ends)),
        () => this.call(ends),
        () => this.call(ends),
      ) ?? super.condition(ends, depth)
    );
  }

  override callOn(collection: string): string {
    const aggregate = (): string => `${this.aggregator()}(${collection})`;
    return (
      this.rarely(
        () => this.compare(aggregate(), this.operator(), this.bound()),
        () => `${this.bound()} in ${collection}`,
        () => `distinct(${collection})`,
        () => `few_peaks(${collection}, ${this.bound()})`,
        () => `(#\\ ${super.callOn(collection)})`,
        () => `(${super.callOn(collection)} #\\/ ${aggregate()} #> ${this.constant()})`,
      ) ?? super.callOn(collection)
    );
  }

  override property(sketch: Pick<Sketch, "inputs" | "generator">): string {
    if (sketch.inputs.some((input) => input.startsWith("{"))) return super.property(sketch);
    const { dice } = this;
    const input = dice.pick(sketch.inputs);
    const [everyInput, selector] = [end("P", ...sketch.inputs), end(input, input)];
    const label = (name: "c" | "d" | "t"): string => this.at(everyInput, name).slice(2);
    const labels = (): string =>
      this.oneOf(
        () => label(dice.pick(["c", "d", "t"])),
        () => this.scalar("T"),
        () => this.constant(),
      );
    const count = (): string => dice.pick(["narc", "nvertex", "ncc", "nscc", "nsink", "max_od"]);
    return (
      this.rarely(
        () =>
          this.bounded(
            `order(${this.constant()}, ${this.bound()}, ${this.at(selector, dice.pick(["x", "c"]))})`,
          ),
        () => this.bounded(`path_from_to(${label("c")}, ${labels()}, ${labels()})`),
        () =>
          this.bounded(
            `${dice.pick(["sum", "prod", "range"])}(${this.at(selector, "x")} ${dice.pick(["*", "/", "-"])} ${this.at(selector, dice.pick(["y", "c"]))})`,
          ),
        () => this.bounded(`(${count()} ${dice.pick(["*", "/", "mod", "-"])} ${count()})`),
        () => this.bounded(`${dice.pick(["min", "max"])}(${count()}, abs(${count()} - 2))`),
        () => `${count()} in ${this.dice.chance(0.5) ? this.set([]) : this.integers([])}`,
        () => `(#\\ (${this.bounded(count())}))`,
        () => `in_order([${this.scalar("N")}, ${this.bound()}])`,
        () => `for_all(cc, ${this.bounded(`sum(${this.at(selector, "x")})`)})`,
        () => this.eachSet(sketch.inputs),
        () => this.eachSet(sketch.inputs),
      ) ?? super.property(sketch)
    );
  }

  /** A condition on a window or on a set of vertices, whose items come from these collections. */
  protected aboutItems(name: string, collections: string[], others: readonly End[]): string {
    const { dice } = this;
    const item = end(this.fresh("Q"), ...collections);
    this.at(item, "x");
    const nth = (): End =>
      end(`${name}@(${dice.pick(["1", "2", `size(${name})`])})`, ...collections);
    const patterns = (): string =>
      dice.pick([`{var-${name}.x + ${name}.key}`, `pairs(<, {var-${name}.x - ${name}.x})`]);
    return this.oneOf(
      () => this.callOn(`${name}/x`),
      () => this.compare(`size(${name})`, this.operator(), this.bound()),
      () => this.compare(`${name}@(${this.scalar("M")}).x`, this.operator(), this.bound()),
      () => this.condition([nth(), ...others, nth()], 1),
      () =>
        `${dice.pick(["for_all", "exists"])}(${item.name} in ${name}, ${this.condition([item, ...others], 1)})`,
      () => super.callOn(`derived(collection(var-dvar), [${patterns()}])`),
    );
  }

  private eachSet(inputs: string[]): string {
    const { dice } = this;
    const set = inputs.length > 1 && dice.chance(0.3) ? `Set in ${dice.pick(inputs)}` : "Set";
    if (dice.chance(0.5)) {
      const about = this.aboutItems("Set", inputs, [end("P", ...inputs)]);
      return `for_all(${dice.pick(["succ", "pred"])}(P, ${set}), ${about})`;
    }
    const sets = this.oneOf(
      () => `${dice.pick(["cc", "all_vertices"])}(${set})`,
      () => `path_length(${this.constant()}, ${set})`,
    );
    return `for_all(${sets}, ${this.aboutItems("Set", inputs, [])})`;
  }

  private aggregator(): string {
    return this.dice.pick(["sum", ...aggregators.keys()]);
  }

  private set(ends: readonly End[]): string {
    if (ends.length === 0 || this.dice.chance(0.4)) return this.scalar(this.dice.pick(["S", "T"]));
    return this.at(this.dice.pick(ends), this.dice.pick(["s", "s", "t"]));
  }

  private column(): string {
    const attribute = this.dice.pick(["x", "x", "c"] as const);
    return `${this.collection(this.dice.pick(["Xs", "Vs"]), attribute)}/${attribute}`;
  }

  private writtenList(ends: readonly End[]): string {
    const number = (): string => this.expression(ends, this.dice.pick([0, 0, 1]));
    return this.oneOf(
      () => `[${number()}, ${number()}]`,
      () => `[${number()}, ${number()}, ${number()}]`,
      () => `[${this.dice.shuffle([number(), this.column()]).join(", ")}]`,
    );
  }

  /** A designator, or a list of expressions. */
  private integers(ends: readonly End[]): string {
    if (ends.length === 0) return this.column();
    if (this.dice.chance(0.5)) return this.writtenList(ends);
    return this.oneOf(
      () => this.column(),
      () => `${this.at(this.dice.pick(ends), "row")}/x`,
      () => `${this.collection("Vs", "row")}/row/x`,
    );
  }

  private call(ends: readonly End[]): string {
    const number = (): string => this.expression(ends, this.dice.pick([0, 0, 1]));
    const row = (): string => `row-${this.integers(ends)}`;
    return this.oneOf(
      () => `hits(${number()}, ${this.integers(ends)}, ${this.collection("Vs", "c")}/c)`,
      () => `picks(${number()}, ${this.collection("Xs", "c", "x")}, ${number()})`,
      () => `some_within(${this.integers(ends)}, ${this.set(ends)}, ${this.constant()})`,
      () => `rows_apart({${row()} ; ${row()}})`,
      () => `rows_apart(${this.collection("Vs", "row")})`,
    );
  }
}
