import { ArgumentError } from "../errors.js";
import { MAXINT, MININT } from "../kernel/constants.js";

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

function show(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return "a function";
  if (isList(value)) return "an array";
  if (typeof value !== "object" || value === null) return String(value);
  const printsItself = value.toString && value.toString !== Object.prototype.toString;
  return printsItself ? String(value) : "an object";
}

/** The position that is being read in a call, so that a fault can be reported there. */
export class Place {
  readonly path: (string | number)[];

  constructor(
    readonly callee: string,
    ...path: string[]
  ) {
    this.path = path;
  }

  fail(problem: string): never {
    throw new ArgumentError(this.callee, this.path, problem);
  }

  expected(what: string, value: unknown): never {
    this.fail(`expected ${what}, got ${show(value)}`);
  }

  /** A value that a variable could take. */
  integer(value: unknown, what = "an integer"): number {
    const integer = this.exact(value, what);
    if (Math.abs(integer) > MAXINT) this.expected(`an integer within ${MININT}..${MAXINT}`, value);
    return integer | 0;
  }

  /** A coefficient or a constant term. */
  exact(value: unknown, what = "an integer"): number {
    if (typeof value !== "number" || !Number.isInteger(value)) this.expected(what, value);
    if (!Number.isSafeInteger(value)) this.expected("an integer below 2^53", value);
    return value + 0;
  }

  /** An object literal, which neither an array nor a constraint is. */
  options<Options>(value: Options, what: string): Options {
    const isLiteral = typeof value === "object" && value && !isList(value) && !("bind" in value);
    return isLiteral ? value : this.expected(what, value);
  }

  oneOf<Choice>(value: unknown, choices: readonly Choice[]): Choice {
    const choice = choices.find((candidate) => candidate === value);
    return choice ?? this.expected(`one of ${choices.map(show).join(", ")}`, value);
  }

  each<Item>(list: unknown, read: (item: unknown) => Item): Item[] {
    if (!isList(list)) this.expected("an array", list);
    const items: Item[] = [];
    const last = this.path.push(0) - 1;
    for (let i = 0; i < list.length; i++) {
      this.path[last] = i + 1;
      items.push(read(list[i]));
    }
    this.path.pop();
    return items;
  }

  /** Ascending and without repeats. */
  integerSet(list: unknown): Int32Array {
    return Int32Array.from(this.each(list, (value) => this.integer(value)))
      .sort()
      .filter((value, i, sorted) => i === 0 || value !== sorted[i - 1]);
  }
}
