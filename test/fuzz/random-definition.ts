/**
 * Random well-typed definitions. Most start from one of the compiler's shapes and are then nudged
 * to its edge, where a rule almost applies; the rest combine any generator, arc and properties.
 */
import { graphClasses } from "../../src/syntax/vocabulary.js";
import { Dice } from "../../src/verify/dice.js";
import { A, B, end, ONE_INPUT, TWO_INPUTS } from "./properties.js";
import type { Sketch } from "./properties.js";
import { Shapes } from "./shapes.js";

class Author extends Shapes {
  write(name: string): string {
    const sections = [this.graph()];
    if (this.dice.chance(0.1)) sections.push(this.graph());
    if (this.dice.chance(0.15)) this.restrict(this.restriction());
    return this.definition(name, sections);
  }

  private restriction(): string {
    const xs = this.collection("Xs", "x");
    return this.oneOf(
      () => `${xs}.x >= ${this.literal(0, 1)}`,
      () => `${xs}.x =< size(${xs})`,
      () => `size(${xs}) > ${this.literal(0, 1)}`,
      () =>
        `${this.scalar("N")} =< ${this.dice.pick(["range", "sum", "maxval", "minval"])}(${xs}.x)`,
      () => `${this.dice.pick(["in_order", "all_apart"])}(${xs}/x)`,
      () => `${this.dice.pick(["distinct", "increasing_seq"])}(${xs}, x)`,
    );
  }

  private graph(): string {
    if (this.dice.chance(0.08)) return this.unusualGraph();
    const sketch = this.sketch();
    if (this.dice.chance(0.4)) this.nudge(sketch);
    const { inputs, generator, arc, properties, forEach } = sketch;
    const ends = generator === "self" ? "{A}" : "{A;B}";
    const names = inputs.map((input) => (input.startsWith("{") ? input : this.collection(input)));
    const conjuncts = this.dice.shuffle(arc).join(" #/\\ ");
    const graph = `graph([${names.join(", ")}], ${generator}, ${ends} => ${conjuncts}, [${properties.join(", ")}])`;
    return forEach ? `for_each(${forEach}, ${graph})` : graph;
  }

  private nudge(sketch: Sketch): void {
    const { dice } = this;
    const ends = this.endsOf(sketch);
    this.oneOf<unknown>(
      () => sketch.arc.push(this.guard(dice.pick(ends))),
      () => sketch.arc.push(this.condition(ends, 0)),
      () => (sketch.arc = [`(${sketch.arc.join(" #/\\ ")} #\\/ ${this.condition(ends, 0)})`]),
      () => (sketch.arc = [`(#\\ (${sketch.arc.join(" #/\\ ")}))`]),
      () => sketch.properties.push(this.property(sketch)),
      () => sketch.properties.push(dice.pick(graphClasses)),
      () =>
        sketch.properties.splice(
          dice.between(0, sketch.properties.length - 1),
          1,
          this.property(sketch),
        ),
      () => {
        if (sketch.generator === "self") return;
        sketch.generator = dice.pick(
          sketch.inputs.length === 1 ? ONE_INPUT : TWO_INPUTS.slice(0, 5),
        );
      },
    );
  }

  /** Windows, arcs of three ends, derived collections and twin graphs. */
  private unusualGraph(): string {
    const { dice } = this;
    const xs = this.collection("Xs", "x");
    const count = (): string =>
      dice.chance(0.6) ? "narc = all" : this.bounded(dice.pick(["narc", "nvertex"]));
    return this.oneOf(
      () =>
        `graph([${xs}], path(${this.oneOf(
          () => this.literal(1, 3),
          () => this.divisor().replace("(-2)", "2"),
        )}), W => ${this.callOn("W/x")}, ${count()})`,
      () =>
        `graph([${xs}], ${dice.pick(["path_1", "path_n"])}, W => ${this.callOn("W/x")}, ${count()})`,
      () =>
        `graph([${xs}], ${dice.pick(["path", "clique(<)"])}, {A;B;C} => ${this.condition([A, B, end("C", "Xs")], 1)}, ${count()})`,
      () => {
        this.alike("Xs", "Ys");
        const arc = this.condition([A, B], 0);
        this.restrict(`size(Xs) = size(${this.collection("Ys", "x")})`, 0.8);
        return `graph([[Xs], [Ys]], ${dice.pick(["path", "clique(=\\=)"])}, {A;B} => ${arc}, ${this.bounded("distance")})`;
      },
      () => {
        const name = `D${dice.seed()}`;
        const items = dice.pick([
          "{v-Xs.x}, {v-Xs.x + 1}",
          "{v-Xs.x * Xs.key}",
          `{v-Xs.x}, {v-${this.scalar("M")}}`,
        ]);
        const derived = `derived(${name}-collection(v-dvar), [${items}])`;
        return `${derived},\n    graph([${name}], ${dice.pick(ONE_INPUT)}, {A;B} => ${this.compare("A.v", this.operator(), "B.v")}, ${this.bounded(dice.pick(["narc", "nscc", "max_nscc"]))})`;
      },
    );
  }
}

/** The text of a definition named `random_SEED`, which may call those of `CALLEES`. */
export function randomDefinition(seed: number): string {
  return new Author(new Dice(seed)).write(`random_${seed}`);
}
