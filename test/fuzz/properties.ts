/** Random properties of a graph, and the sketch of a graph that they belong to. */
import { countParameters, graphClasses } from "../../src/syntax/vocabulary.js";
import { Vocabulary } from "./vocabulary.js";
import type { End } from "./vocabulary.js";

export interface Sketch {
  inputs: string[];
  generator: string;
  /** The name of a window, in place of named ends. */
  ends?: string;
  /** The arc constraint, as conjuncts. */
  arc: string[];
  properties: string[];
  forEach?: string;
}

export const ONE_INPUT = [
  "path",
  "path",
  "clique",
  "clique",
  "clique(<)",
  "clique(=\\=)",
  "clique(>=)",
  "clique(>)",
  "loop",
  "chain",
  "circuit",
  "cycle",
  "[path, loop]",
  "[circuit, loop]",
  "[chain, loop]",
  "[path, clique(<)]",
  "grid([2, 3])",
];
export const TWO_INPUTS = [
  "product",
  "product",
  "product(=)",
  "product(<)",
  "product(=\\=)",
  "symmetric_product",
  "symmetric_product(=)",
  "product(path, void)",
  "product(clique, loop, =)",
];
const PARAMETERS = countParameters.filter((name) => name !== "distance");
export const SET_COMPARISONS = ["=<", "=<", "=<", "<", ">=", "="];

export const end = (name: string, ...collections: string[]): End => ({ name, collections });
export const [A, B, Y, V] = [end("A", "Xs"), end("B", "Xs"), end("B", "Ys"), end("V", "Vs")];

export class Properties extends Vocabulary {
  /** Ends that are safe under any generator of the sketch's inputs. */
  endsOf({ inputs, generator }: Pick<Sketch, "inputs" | "generator">): End[] {
    const [first, second = first] = inputs;
    if (generator === "self") return [A];
    if (first.startsWith("{")) return [end("B", second)];
    const mixed = /symmetric|,/.test(generator);
    return [end("A", first, mixed ? second : first), end("B", second, mixed ? first : second)];
  }

  bounded(parameter: string): string {
    return this.compare(parameter, this.dice.chance(0.4) ? "#=" : this.operator(), this.bound());
  }

  some(...parameters: string[]): string[] {
    const chosen = this.dice.shuffle(parameters).slice(0, this.dice.pick([1, 1, 1, 2, 3]));
    return chosen.map((parameter) => this.bounded(parameter));
  }

  property(sketch: Pick<Sketch, "inputs" | "generator">): string {
    const { dice } = this;
    const ends = this.endsOf(sketch);
    const inputs = sketch.inputs.filter((input) => !input.startsWith("{"));
    const everyInput = (attribute: "x" | "c" | "index"): string => {
      for (const input of inputs) this.collection(input, attribute);
      return attribute;
    };
    const plain = (): string => this.bounded(dice.pick(PARAMETERS));
    if (dice.chance(0.55) || inputs.length < sketch.inputs.length) return plain();
    return this.oneOf(
      () =>
        this.bounded(
          `${dice.pick(["sum", "prod", "range"])}(${inputs[0]}.${everyInput(dice.pick(["x", "c"]))})`,
        ),
      () => this.bounded(`sum_weight_arc(${this.expression(ends, 1)})`),
      () =>
        this.bounded(
          `order(${this.literal(0, 2)}, ${this.constant()}, ${everyInput(dice.pick(["x", "c"]))})`,
        ),
      () =>
        this.bounded(
          `path_from_to(${everyInput("index")}, ${this.literal(1, 2)}, ${this.constant()})`,
        ),
      () =>
        this.compare(
          dice.pick(PARAMETERS),
          this.operator(),
          `${dice.pick([...PARAMETERS, "all"])} + ${this.literal()}`,
        ),
      () => `(${plain()} ${dice.pick(["#\\/", "#=>", "#<=>"])} ${plain()})`,
      () => `for_all(cc, ${plain()})`,
      () => dice.pick(graphClasses),
      () => {
        const sets = dice.pick([
          "succ(_, Set)",
          "pred(_, Set)",
          "cc(Set)",
          "all_vertices(Set)",
          `path_length(${this.dice.between(1, 3)}, Set)`,
        ]);
        return `for_all(${sets}, ${this.callOn(`Set/${everyInput("x")}`)})`;
      },
    );
  }

  callOn(collection: string): string {
    return this.oneOf(
      () => `${this.dice.pick(["in_order", "all_apart"])}(${collection})`,
      () => `adds_up(${collection}, ${this.dice.pick(SET_COMPARISONS)}, ${this.bound()})`,
      () => `few_values(${collection}, ${this.bound()})`,
    );
  }
}
