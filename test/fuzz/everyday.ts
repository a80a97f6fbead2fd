/** `if`, `truth`, aggregates over a bound item, slices, steps, and calls that adapt the callee. */
import { aggregators } from "../../src/check/aggregates.js";
import type { End } from "./declarations.js";
import { A, B, end } from "./properties.js";
import { Rarities } from "./rarities.js";

export class Everyday extends Rarities {
  protected readonly everydayRate = this.dice.pick([0, 0, 0.1, 0.3]);
  private depth = 0;

  /** One of the options, or nothing for another kind of piece. */
  private sometimes(...options: (() => string)[]): string | undefined {
    if (this.depth >= 2 || !this.dice.chance(this.everydayRate)) return undefined;
    return this.nested(() => this.oneOf(...options));
  }

  private nested(write: () => string): string {
    this.depth++;
    const text = write();
    this.depth--;
    return text;
  }

  override expression(ends: readonly End[], depth: number): string {
    return (
      this.sometimes(
        () => this.choice(ends),
        () => this.choice(ends),
        () => this.overItems(this.items("Xs", ends), ["Xs"], ends),
      ) ?? super.expression(ends, depth)
    );
  }

  override key(): (end: End) => string {
    const plain = super.key();
    if (!this.dice.chance(this.everydayRate / 2)) return plain;
    const [limit, otherwise] = [this.constant(), this.constant()];
    return this.dice.pick([
      (item: End) => `truth(${plain(item)} #> ${limit})`,
      (item: End) => `if(${this.at(item, "y")} #> ${limit}, ${plain(item)}, ${otherwise})`,
    ]);
  }

  override bound(collection = "Xs"): string {
    return (
      this.sometimes(
        () =>
          `if(${this.scalar("M")} #> ${this.constant()}, ${this.constant()}, ${super.bound(collection)})`,
        () => this.overItems(this.collection(collection), [collection], []),
      ) ?? super.bound(collection)
    );
  }

  override condition(ends: readonly End[], depth = 2): string {
    const number = (): string => this.expression(ends, 0);
    return (
      this.sometimes(
        () => this.compare(number(), this.operator(), this.choice(ends)),
        () => this.callOn(`${this.slice(this.collection("Xs", "x"), ends)}/x`),
        () => `some_within([${number()}, ${number()}], ${this.scalar("T")}, ${number()})`,
        () => `hits(${number()}, [${number()}], [${number()}, ${number()}])`,
        () => `weighs({var-${number()}, w-${number()}}, ${this.bound()})`,
        () => `weighs({var-${number()} ; var-${number()}}, ${this.bound()})`,
        () => `running_sums([${number()}, ${number()}], ${this.bound()})`,
      ) ?? super.condition(ends, depth)
    );
  }

  protected override aboutItems(
    name: string,
    collections: string[],
    others: readonly End[],
  ): string {
    const total = (): string => this.overItems(this.items(name, []), collections, others);
    return (
      this.sometimes(() => this.compare(total(), this.operator(), this.bound())) ??
      super.aboutItems(name, collections, others)
    );
  }

  /** A restriction that counts, or a graph with a step or a conditional weight. */
  protected everydaySection(): string {
    const { dice } = this;
    const xs = this.collection("Xs", "x");
    const step = (): string => (dice.chance(0.6) ? `${dice.between(2, 3)}` : this.scalar("L"));
    const arcs = (): string => (dice.chance(0.5) ? "narc = all" : this.bounded("narc"));
    const limited = (total: string): string => this.compare(total, this.operator(), this.bound());
    const inWindows = (generator: string): string =>
      `graph([${xs}], ${generator}, W => ${limited(this.overItems("W", ["Xs"], []))}, ${arcs()})`;
    const weighed = (generator: string, ends: End[]): string => {
      const total = `sum_weight_arc(${this.choice(ends)})`;
      const property = dice.chance(0.8) ? limited(total) : `(#\\ (${limited(total)}))`;
      const names = ends.map(({ name }) => name).join(";");
      return `graph([${xs}], ${generator}, {${names}} => ${this.condition(ends, 0)}, ${property})`;
    };
    return this.nested(() =>
      this.oneOf(
        () => `restrictions([${limited(this.overItems(xs, ["Xs"], []))}])`,
        () => {
          const values = this.collection("Vs", "c", "y");
          const count = `count(Q in ${xs}, Q.x ${dice.pick(["#=", "#=", "#<"])} ${values}.c)`;
          return `restrictions([${this.compare(count, this.operator(), `${values}.y`)}])`;
        },
        () => inWindows(`path(${this.constant().replace(/^(\(-.*\)|0|minint)$/, "2")})`),
        () => inWindows(`path(${dice.chance(0.5) ? "2" : this.scalar("K")}, ${step()})`),
        () => {
          const generator = dice.pick([`path(2, ${step()})`, `[path(2, ${step()}), loop]`]);
          const property = this.property({ inputs: ["Xs"], generator });
          return `graph([${xs}], ${generator}, {A;B} => ${this.condition([A, B], 1)}, ${property})`;
        },
        () => {
          const related = this.condition([A, B], 0);
          const total = `sum(B in ${xs}, if(${related}, ${this.expression([B], 0)}, 0))`;
          const said = dice.chance(0.7)
            ? limited(total)
            : `for_all(B in ${xs}, A.key >= B.key #\\/ ${related})`;
          return `restrictions([for_all(A in ${xs}, ${said})])`;
        },
        () => weighed("self", [A]),
        () => weighed(dice.pick(["path", "clique", "clique(<)", "cycle"]), [A, B]),
      ),
    );
  }

  private choice(ends: readonly End[]): string {
    const test = this.condition(ends, this.dice.pick([0, 0, 1]));
    const branch = (): string => this.expression(ends, this.dice.pick([0, 0, 1]));
    return this.oneOf(
      () => `truth(${test})`,
      () => `(${branch()} * truth(${test}))`,
      () => `if(${test}, ${branch()}, 0)`,
      () => `if(${test}, ${branch()}, ${branch()})`,
      () => `if(${test}, ${branch()}, ${branch()} / ${branch()})`,
    );
  }

  private items(collection: string, ends: readonly End[]): string {
    if (collection === "Xs") this.collection(collection);
    return this.dice.chance(0.3) ? this.slice(collection, ends) : collection;
  }

  private slice(collection: string, ends: readonly End[]): string {
    const position = (): string =>
      ends.length > 0 && this.dice.chance(0.5)
        ? this.at(this.dice.pick(ends), "key")
        : this.constant();
    return `slice(${collection}, ${position()}, ${position()})`;
  }

  /** An aggregate over `items`, which come from these collections. */
  private overItems(items: string, collections: string[], others: readonly End[]): string {
    const item = end(this.fresh("Q"), ...collections);
    const [binder, ends] = [`${item.name} in ${items}`, [item, item, ...others].slice(0, 3)];
    return this.oneOf(
      () => `count(${binder}, ${this.guard(item)})`,
      () => `count(${binder}, ${this.condition(ends, 1)})`,
      () => `sum(${binder}, ${this.choice(ends)})`,
      () => `${this.dice.pick([...aggregators.keys()])}(${binder}, ${this.expression(ends, 1)})`,
    );
  }
}
