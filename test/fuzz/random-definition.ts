/**
 * Random well-typed definitions. Most start from one of the compiler's shapes and are then nudged
 * to its edge, where a rule almost applies; the rest combine any generator, arc and properties.
 */
import { fileURLToPath } from "node:url";
import type { Source } from "../../src/syntax/source.js";
import { graphClasses } from "../../src/syntax/vocabulary.js";
import { Dice } from "../../src/verify/dice.js";
import { readSources } from "../support/compile.js";
import { withAwkwardNames } from "./awkward-names.js";
import { ATTRIBUTE_TYPES, type Attribute } from "./declarations.js";
import { Everyday } from "./everyday.js";
import { A, B, end, ONE_INPUT, TWO_INPUTS, V } from "./properties.js";
import type { Sketch } from "./properties.js";
import { callingGuard } from "./restated.js";

const KEY_COMPARISONS = ["=", "=\\=", "<", "=<", ">", ">="];
const INSIDE = ["void", "void", "loop", "path", "chain", "circuit", "cycle", "clique", "clique(<)"];
const XS = /\bXs\b/g;

class Author extends Everyday {
  write(name: string): string {
    const { dice } = this;
    const sections = [this.graph()];
    if (dice.chance(0.1)) sections.push(this.graph());
    if (dice.chance(0.2)) this.restrict(this.restriction());
    if (dice.chance(0.04)) sections.unshift(this.hideAttribute());
    else if (dice.chance(0.08)) sections[0] = this.readTwice(sections[0]);
    if (dice.chance(0.06)) return this.definition(name, this.deriveInput(sections));
    const isPlain = (section: string): boolean => section.startsWith("graph([Xs");
    if (dice.chance(0.94) || !sections.every(isPlain)) return this.definition(name, sections);
    const graphs = sections.join(", ").replace(XS, "G.items");
    return this.definition(name, [`for_each(G in Groups, [${graphs}])`], true);
  }

  private restriction(): string {
    const { dice } = this;
    const xs = this.collection("Xs", "x");
    return this.oneOf(
      () => `${xs}.x >= ${this.literal(0, 1)}`,
      () => `${xs}.x =< size(${xs})`,
      () => `size(${xs}) ${dice.pick([">", ">", "="])} ${this.literal(0, 2)}`,
      () => `${this.scalar("N")} =< ${dice.pick(["range", "sum", "maxval", "minval"])}(${xs}.x)`,
      () => this.callOn(`${xs}/x`),
      () => `${dice.pick(["distinct", "increasing_seq"])}(${xs}, x)`,
      () => `${dice.pick(["distinct", "increasing_seq"])}(${this.collection(xs, "c")}, [c, x])`,
      () =>
        `${dice.pick(["same_size", "non_increasing_size"])}(${this.collection(xs, "row")}, row)`,
      () => `in_attr(${xs}, x, ${this.collection("Vs", "x", "c")}, ${dice.pick(["x", "c"])})`,
      () => this.compare(this.scalar("S"), "#>=", this.bound()),
      () => this.compare(`${xs}.x`, this.operator(), `${this.collection("Vs", "c")}.c`),
      () => `for_all(A in ${xs}, ${this.condition([A], 1)})`,
      () => `for_all(A in ${xs}, ${this.condition([A], 1)})`,
    );
  }

  /** Makes a graph read one collection, attribute or variable where it read two. */
  private readTwice(graph: string): string {
    const pairs = [
      ["Ys", "Xs"],
      ["M", "N"],
      ["y", "x"],
      ["z", "x"],
      ["z", "y"],
    ];
    const word = (name: string): RegExp => new RegExp(`\\b${name}\\b(?!-)`, "g");
    const found = pairs.filter((pair) => pair.every((name) => word(name).test(graph)));
    if (found.length === 0) return graph;
    const [dropped, kept] = this.dice.pick(found);
    if (dropped === "Ys") this.alike(kept, dropped);
    const isAttribute = Object.hasOwn(ATTRIBUTE_TYPES, kept);
    for (const name of isAttribute ? this.collections.keys() : []) {
      if (this.attributesOf(name).includes(dropped as Attribute))
        this.collection(name, kept as Attribute);
    }
    return graph.replace(word(dropped), kept);
  }

  /** Lets items lack one of three attributes, and gives the graph that determines it. */
  private hideAttribute(): string {
    this.collection("Xs", "x", "y", "z");
    for (const attribute of ["x", "y", "z"]) this.optional.add(`Xs.${attribute}`);
    this.restrict("require_at_least(2, Xs, [x, y, z])");
    return "graph([Xs], self, {A} => A.x + A.y #= A.z, narc = all)";
  }

  /** Makes the graphs speak of a collection that is derived from `Xs`. */
  private deriveInput(sections: readonly string[]): string[] {
    const { dice } = this;
    const source = end(this.collection("Xs"), "Xs");
    const type = this.typeOf("Xs");
    const attributes = this.attributesOf("Xs");
    const pattern = (): string => {
      const fields = attributes.map((attribute) => {
        const own = this.at(source, attribute);
        if (dice.chance(0.5)) return `${attribute}-${own}`;
        if (ATTRIBUTE_TYPES[attribute] === "int")
          return `${attribute}-(${own} + ${this.constant()})`;
        const isVariable = ATTRIBUTE_TYPES[attribute] === "dvar";
        return `${attribute}-${isVariable ? `(${this.expression([source], 1)})` : own}`;
      });
      const item = `{${fields.join(", ")}}`;
      return attributes.length === 1 && dice.chance(0.3) ? `pairs(<, ${item})` : item;
    };
    const patterns = dice.chance(0.3) ? [pattern(), pattern()] : [pattern()];
    return [
      `derived(Ds-${type}, [${patterns.join(", ")}])`,
      ...sections.map((section) => section.replace(XS, "Ds")),
    ];
  }

  private graph(): string {
    if (this.dice.chance(this.everydayRate)) return this.everydaySection();
    if (this.dice.chance(0.14)) return this.unusualGraph();
    const sketch = this.sketch();
    if (this.dice.chance(0.4) && !sketch.ends) this.nudge(sketch);
    const { inputs, generator, arc, properties, forEach } = sketch;
    const ends = sketch.ends ?? (generator === "self" ? "{A}" : "{A;B}");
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
      () => {
        const ofXs = ends.filter(({ collections }) => collections.every((it) => it === "Xs"));
        sketch.arc.push(...ofXs.map(({ name }) => name).map(callingGuard(this)));
      },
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

  /** Windows, arcs of many ends, composite generators, twin graphs and derived collections. */
  private unusualGraph(): string {
    const { dice } = this;
    const xs = this.collection("Xs", "x");
    const count = (): string =>
      dice.chance(0.5)
        ? "narc = all"
        : this.bounded(dice.pick(["narc", "narc", "nvertex", "sum(Xs.x)", "range(Xs.x)"]));
    const anyOn = (
      inputs: string[],
      generator: string,
      ends = this.endsOf({ inputs, generator }),
    ) =>
      `graph([${inputs.map((it) => this.collection(it)).join(", ")}], ${generator}, {A;B} => ${this.condition(ends, 1)}, ${this.property({ inputs, generator })})`;
    const windows = (generator: string): string =>
      `graph([${xs}], ${generator}, W => ${this.aboutItems("W", ["Xs"], [])}, ${count()})`;
    return this.oneOf(
      () => windows(`path(${dice.chance(0.4) ? dice.between(1, 3) : this.scalar("K")})`),
      () => windows(dice.pick(["path_1", "path_n", "[path_1, path(2)]", "self"])),
      () => windows(dice.pick([...ONE_INPUT, "clique(<, 3)", "grid([2, 2])"])),
      () => windows(`path(${this.scalar("K")} + ${this.constant()})`),
      () => {
        const generator = dice.pick([
          "path",
          "path",
          "clique",
          `clique(${dice.pick(KEY_COMPARISONS)})`,
        ]);
        return `graph([${xs}], ${generator}, {A;B;C} => ${this.condition([A, B, end("C", "Xs")], 1)}, ${count()})`;
      },
      () => anyOn([xs], `grid([${this.constant()}, ${this.constant()}])`),
      () => anyOn([xs], `[${dice.pick(INSIDE)}, ${dice.pick(INSIDE)}]`),
      () => {
        const parts = [dice.pick(INSIDE), dice.pick(INSIDE), dice.pick(KEY_COMPARISONS)];
        const generator = `${dice.pick(["", "symmetric_"])}product(${parts.slice(0, dice.between(2, 3)).join(", ")})`;
        return anyOn([xs, dice.pick(["Xs", "Ys"])], generator);
      },
      () =>
        `for_each(V in ${this.collection("Vs")}, ${anyOn([xs], dice.pick(ONE_INPUT), [A, V, B])})`,
      () => `for_each(V in ${xs}, ${anyOn([xs], dice.pick(ONE_INPUT), [A, end("V", "Xs"), B])})`,
      () => {
        this.alike("Xs", "Ys");
        const arc = this.condition([A, B], 0);
        this.restrict(`size(Xs) = size(${this.collection("Ys", "x")})`, 0.8);
        return `graph([[Xs], [Ys]], ${dice.pick(["path", "clique(=\\=)"])}, {A;B} => ${arc}, ${this.bounded("distance")})`;
      },
      () => {
        const name = this.fresh("D");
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

/** What the random definitions may call. */
export const calleeSources = readSources(
  fileURLToPath(new URL("../fuzz/callees.adl", import.meta.url)),
);

/** A definition named `random_SEED`. */
export function randomSource(seed: number): Source {
  const dice = new Dice(seed);
  const text = new Author(dice).write(`random_${seed}`);
  return { name: `${seed}.adl`, text: dice.chance(0.1) ? withAwkwardNames(text, dice) : text };
}
