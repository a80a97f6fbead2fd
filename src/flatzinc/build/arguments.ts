/** Reads the arguments of one constraint, and names the one that is of the wrong kind. */
import { MAXINT, MININT } from "../../../runtime/index.js";
import { IntSet } from "../int-set.js";
import { FLOAT, FlatZincError, Variable, isArray, type Call, type Value } from "../problem.js";
import type { Integer, Literal } from "./literals.js";
import type { SetTerm, Variables } from "./variables.js";

const TYPE_NAMES = { bool: "Boolean", int: "integer", set: "set" };

function describe(value: Value): string {
  if (value instanceof Variable) return `the ${TYPE_NAMES[value.type]} variable ${value.name}`;
  if (value === FLOAT) return "a float";
  if (typeof value !== "object") return typeof value === "string" ? "a string" : `${value}`;
  return isArray(value) ? "an array" : value instanceof IntSet ? "a set" : value.name;
}

/** Each reader takes the next argument, or the element of it that it is given. */
export class Arguments {
  private position = 0;

  constructor(
    private readonly call: Call,
    private readonly variables: Variables,
  ) {}

  fail(problem: string): never {
    throw new FlatZincError(`${this.call.name}: ${problem}`, this.call.at);
  }

  next(): Value {
    const { args } = this.call;
    return args[this.position++] ?? this.fail(`argument ${this.position} is missing`);
  }

  get left(): number {
    return this.call.args.length - this.position;
  }

  finish(): void {
    if (this.left > 0)
      this.fail(`expected ${this.position} arguments, got ${this.call.args.length}`);
  }

  array<Element>(read: (element: Value) => Element): Element[] {
    const value = this.next();
    return isArray(value) ? value.map((it) => read(it)) : this.expected("an array", value);
  }

  readonly constant = (value = this.next()): number => {
    if (typeof value !== "number") this.expected("a constant integer", value);
    return Number.isSafeInteger(value) ? value : this.expected("an integer below 2^53", value);
  };

  /** A term of a sum. A Boolean counts as 0 or 1. */
  readonly term = (value = this.next()): Variable | number => {
    if (value instanceof Variable && value.type !== "set") return value;
    if (typeof value === "boolean") return Number(value);
    return typeof value === "number" ? this.constant(value) : this.expected("an integer", value);
  };

  readonly integer = (value = this.next()): Integer | number => {
    const term = this.term(value);
    if (typeof term !== "number") return this.variables.integer(term);
    if (Math.abs(term) > MAXINT) this.expected(`an integer within ${MININT}..${MAXINT}`, value);
    return term;
  };

  readonly literal = (value = this.next()): Literal => {
    if (typeof value === "boolean") return value;
    if (value instanceof Variable && value.type === "bool") return this.variables.literal(value);
    return this.expected("a Boolean", value);
  };

  readonly set = (value = this.next()): SetTerm => {
    if (value instanceof IntSet) return { possible: value, has: (element) => value.has(element) };
    if (value instanceof Variable && value.type === "set") return this.variables.set(value);
    return this.expected("a set", value);
  };

  expected(what: string, value: Value): never {
    return this.fail(`argument ${this.position}: expected ${what}, got ${describe(value)}`);
  }
}
