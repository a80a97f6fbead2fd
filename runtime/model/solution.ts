import { Place } from "../constraint/place.js";
import { Scope, type Declared } from "../constraint/scope.js";
import { scratchSpace } from "../constraint/scratch.js";
import { Printable } from "../printable.js";
import { estimate, readTerm, type IntInput } from "./expression.js";
import { IntVar, type Owner } from "./int-var.js";
import { SetVar } from "./set-var.js";

interface Source extends Owner {
  readonly sets: readonly SetVar[];
}

/** A value for every variable. It stays valid whatever happens to the model later. */
export class Solution extends Printable {
  readonly #owner: Source;
  readonly #values: Int32Array;

  /** @internal */
  constructor(owner: Source) {
    super();
    const { variables, space } = owner;
    this.#owner = owner;
    this.#values = new Int32Array(variables.length);
    for (let i = 0; i < variables.length; i++)
      this.#values[i] = space.store.min(variables[i].offset);
  }

  value(x: IntInput): number;
  value(set: SetVar): number[];
  value(x: IntInput | SetVar): number | number[] {
    const place = new Place("value");
    if (x instanceof SetVar) return x.select((member) => this.read(member, place) === 1);
    if (x instanceof IntVar) return this.read(x, place);
    const space = scratchSpace((variable, store) => store.constant(this.read(variable, place)));
    const scope = new Scope(space, "value", false);
    const result = estimate(readTerm(x, place), scope).within(-Infinity, Infinity);
    if (!space.propagate() || !scope.excludeZeroDivisors()) place.fail(`${x} divides by zero`);
    return result.bounds()[0];
  }

  values(xs: readonly IntInput[]): number[] {
    return new Place("values").each(xs, (x) => this.value(x as IntInput));
  }

  /** Every integer variable, as `name = value`. */
  toString(): string {
    return Array.from(this.#values, (value, i) => `${this.#owner.variables[i]} = ${value}`).join(
      ", ",
    );
  }

  /** Each variable's value under its name, for `JSON.stringify`. A repeated name gets `#2` and so on. */
  toJSON(): Record<string, number | number[]> {
    const { variables, sets } = this.#owner;
    const setOf = new Map(sets.flatMap((set) => set.members.map((member) => [member, set])));
    const made = variables.slice(0, this.#values.length);
    const uses = new Map<string, number>();
    const entries = Array.from(new Set(made.map((x) => setOf.get(x) ?? x)), (x) => {
      const use = (uses.get(x.name) ?? 0) + 1;
      uses.set(x.name, use);
      const value = x instanceof SetVar ? this.value(x) : this.#values[x.index];
      return [use === 1 ? x.name : `${x.name}#${use}`, value];
    });
    return Object.fromEntries(entries);
  }

  /** @internal Each variable that it has, with its value. */
  entries(): [IntVar, number][] {
    return Array.from(this.#values, (value, i) => [this.#owner.variables[i], value]);
  }

  private read(x: Declared, place: Place): number {
    this.#owner.resolve(x, place);
    return (
      this.#values[(x as IntVar).index] ?? place.fail(`${x} was made after this solution was found`)
    );
  }
}
