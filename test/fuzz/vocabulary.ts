/** Random expressions and conditions of the kinds that most definitions are made of. */
import { Declarations } from "./declarations.js";
import type { End } from "./declarations.js";

export type { Attribute, End } from "./declarations.js";

export const COMPARISONS = ["#=", "#\\=", "#<", "#=<", "#>", "#>="];
const MIRRORED = ["#=", "#\\=", "#>", "#>=", "#<", "#=<"];
const NEGATED = ["#\\=", "#=", "#>=", "#>", "#=<", "#<"];

export class Vocabulary extends Declarations {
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
}
