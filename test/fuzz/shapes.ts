/** Sketches of graphs in each of the compiler's shapes, worded at random. */
import { A, B, ONE_INPUT, Properties, SET_COMPARISONS, TWO_INPUTS, V, Y } from "./properties.js";
import type { Sketch } from "./properties.js";
import { TEMPLATES } from "./templates.js";
import type { End } from "./vocabulary.js";

export class Shapes extends Properties {
  protected sketch(): Sketch {
    const shapes = [
      this.forced,
      this.counted,
      this.chain,
      this.equivalence,
      this.matching,
      this.perValue,
      this.lookUp,
      this.successors,
      this.order,
      this.loadedSets,
      this.anything,
      this.anything,
    ];
    const templates = TEMPLATES.map((template) => () => template(this));
    return this.dice.pick([...shapes, ...templates]).call(this);
  }

  private anyFrame(): Pick<Sketch, "inputs" | "generator"> {
    if (this.dice.chance(0.7))
      return { inputs: ["Xs"], generator: this.dice.pick(["self", ...ONE_INPUT]) };
    return {
      inputs: ["Xs", this.dice.pick(["Ys", "Ys", "Xs"])],
      generator: this.dice.pick(TWO_INPUTS),
    };
  }

  private anything(): Sketch {
    const frame = this.anyFrame();
    const properties = Array.from({ length: this.dice.pick([1, 1, 2]) }, () =>
      this.property(frame),
    );
    return { ...frame, arc: [this.condition(this.endsOf(frame))], properties };
  }

  private forced(): Sketch {
    const frame = this.anyFrame();
    const n = "size(Xs)";
    const count = this.dice.pick([
      "all",
      "all",
      "all",
      "0",
      "0",
      "all - 1",
      n,
      `${n} - 1`,
      `${n} * (${n} - 1) / 2`,
      `${n} * ${n} - ${n}`,
    ]);
    const property = this.dice.chance(0.9)
      ? this.compare("narc", this.dice.pick(["#=", "#=", "#=", "#>=", "#=<"]), count)
      : "nvertex = 0";
    return { ...frame, arc: [this.condition(this.endsOf(frame))], properties: [property] };
  }

  private counted(): Sketch {
    const weight = (): string =>
      this.oneOf(
        () => `sum(${this.collection("Xs", "c")}.c)`,
        () => `sum(${this.collection("Xs", "x")}.x)`,
        () => `sum_weight_arc(${this.expression([A], 1)})`,
      );
    const properties = this.dice.chance(0.7)
      ? this.some("narc", "narc", "nvertex", "ncc")
      : this.some(weight());
    return this.oneOf<Sketch>(
      () => ({ inputs: ["Xs"], generator: "self", arc: [this.guard(A)], properties }),
      () => ({
        inputs: ["Xs"],
        generator: "self",
        arc: [this.dice.chance(0.3) ? "true" : this.condition([A])],
        properties,
      }),
      () => ({
        inputs: ["Xs", "Ys"],
        generator: "product(=)",
        arc: [this.condition([A, Y], 1)],
        properties,
      }),
      () => {
        this.restrict("distinct(Ys/c)", 0.8);
        const arc = [this.compare(this.key()(A), "#=", this.at(Y, "c"))];
        return { inputs: ["Xs", "Ys"], generator: "product", arc, properties };
      },
    );
  }

  private chain(): Sketch {
    const generator = this.dice.pick([
      "path",
      "path",
      "path",
      "circuit",
      "chain",
      "cycle",
      "[path, loop]",
      "[path, loop]",
      "[circuit, loop]",
    ]);
    const lengths = ["narc", "narc", "ncc", "min_ncc", "max_ncc", "nvertex", "nscc", "range_ncc"];
    if (this.dice.chance(0.25)) {
      this.restrict("distinct(Vs/c)", 0.8);
      const arc = [A, B].map((it) => this.compare(this.at(it, "x"), "#=", this.at(V, "c")));
      const properties = [
        `not_in(min_ncc, 1..${this.at(V, "d")} - 1)`,
        `max_ncc =< ${this.at(V, "index")}`,
      ];
      return { inputs: ["Xs"], generator, arc, properties, forEach: "V in Vs" };
    }
    const test = [this.operator(), this.constant()] as const;
    const arc = this.dice.chance(0.35)
      ? [A, B].map((it) => this.compare(this.at(it, "x"), ...test))
      : [this.condition([A, B], 1)];
    return { inputs: ["Xs"], generator, arc, properties: this.some(...lengths) };
  }

  private sameKey(first: End, second: End): string[] {
    const key = this.key();
    const arc = [
      this.compare(key(first), "#=", (this.dice.chance(0.9) ? key : this.key())(second)),
    ];
    if (this.dice.chance(0.3)) {
      const test = [this.dice.pick(["#\\=", "#\\=", "#>"]), this.constant()] as const;
      const attribute = this.dice.pick(["x", "x", "x", "y", "c"] as const);
      for (const it of this.dice.pick([[first], [second], [first, second]]))
        arc.push(this.compare(this.at(it, attribute), ...test));
    }
    return arc;
  }

  private equivalence(): Sketch {
    const generator = this.dice.pick([
      "clique",
      "clique",
      "clique",
      "clique(<)",
      "clique(=\\=)",
      "clique(=<)",
    ]);
    const properties = this.dice.chance(0.3)
      ? [
          this.dice.pick([
            "max_nscc =< 1",
            "max_nscc = 1",
            "max_ncc < 2",
            "narc = 0",
            "one_succ",
            "nscc = size(Xs)",
            "narc_no_loop = 0",
            "narc = size(Xs)",
          ]),
        ]
      : this.some(
          "nscc",
          "nscc",
          "ncc",
          "narc",
          "max_nscc",
          "min_nscc",
          "range_nscc",
          "max_ncc",
          "nvertex",
          "max_id",
        );
    return { inputs: ["Xs"], generator, arc: this.sameKey(A, B), properties };
  }

  private matching(): Sketch {
    const balance = `for_all(cc, nsource ${this.dice.pick(["=", ">=", "=<", ">"])} nsink)`;
    const covers = ["nsource = size(Xs)", "nsink = size(Ys)"].filter(() => this.dice.chance(0.75));
    this.restrict(`size(Xs) ${this.dice.pick(["=", ">="])} size(Ys)`, 0.5);
    const properties = this.dice.chance(0.5)
      ? [balance, ...covers]
      : this.some("nsource", "nsink", "nsink_nsource", "narc", "max_id", "max_ncc", "ncc");
    return { inputs: ["Xs", "Ys"], generator: "product", arc: this.sameKey(A, Y), properties };
  }

  private perValue(): Sketch {
    this.restrict("distinct(Vs/c)", 0.8);
    const count = this.dice.pick(["nvertex", "narc"]);
    const properties = this.oneOf(
      () => [this.compare(count, this.dice.chance(0.7) ? "#=" : this.operator(), this.at(V, "y"))],
      () => [`${count} >= ${this.at(V, "d")}`, `${count} =< ${this.at(V, "index")}`],
      () => [this.bounded(count)],
    );
    const arc = [this.compare(this.key()(A), "#=", this.at(V, "c"))];
    return { inputs: ["Xs"], generator: "self", arc, properties, forEach: "V in Vs" };
  }

  private lookUp(): Sketch {
    const row = this.dice.chance(0.7) ? "index" : "key";
    if (row === "index") this.numberItems("Ys");
    const cell = this.at(Y, this.dice.pick(["x", "c"]));
    const operator = this.dice.chance(0.6) ? "#=" : this.operator();
    if (this.dice.chance(0.4)) {
      const arc = [this.compare("A.i", "#=", this.at(Y, row)), this.compare("A.v", operator, cell)];
      const properties = [
        this.dice.pick(["narc = 1", "narc = 1", "narc >= 1", "nsink = 1", "narc = 0"]),
      ];
      return {
        inputs: [`{i-${this.scalar("N")}, v-${this.scalar("M")}}`, "Ys"],
        generator: "product",
        arc,
        properties,
      };
    }
    const arc = [
      this.compare(this.key()(A), "#=", this.at(Y, row)),
      this.compare(this.at(A, "y"), operator, cell),
    ];
    const property = this.dice.pick([
      "narc = size(Xs)",
      "narc = size(Xs)",
      "nsource = size(Xs)",
      "narc = 1",
      "nvertex = size(Xs) + size(Ys)",
    ]);
    if (property === "narc = 1") this.restrict("size(Xs) = 1", 0.8);
    return { inputs: ["Xs", "Ys"], generator: "product", arc, properties: [property] };
  }

  private successors(): Sketch {
    const { dice } = this;
    const label = dice.chance(0.7) ? "index" : "key";
    if (label === "index") this.numberItems("Xs");
    this.restrict("Xs.x >= 1", 0.85);
    this.restrict("Xs.x =< size(Xs)", 0.85);
    const arc = [
      this.compare(dice.chance(0.85) ? this.at(A, "x") : this.key()(A), "#=", this.at(B, label)),
    ];
    if (dice.chance(0.2))
      arc.push(this.compare(this.at(B, dice.pick(["x", "y"])), "#=", this.at(A, label)));
    if (dice.chance(0.15)) arc.push(this.compare(this.at(A, "x"), "#\\=", this.at(A, label)));
    const structure = [
      "one_succ",
      "ntree = 0",
      "max_nscc =< 1",
      "max_id =< 1",
      "max_id =< 2",
      "min_nscc = size(Xs)",
      "narc = size(Xs)",
      "ncc = 1",
      "nscc = 1",
      "no_loop",
      "acyclic",
      "symmetric",
    ];
    const properties = dice.shuffle(structure).slice(0, dice.between(1, 2));
    if (dice.chance(0.6))
      properties.push(
        this.bounded(
          dice.pick(["ncc", "ncc", "nscc", "range_ncc", "ntree", "max_ncc", "narc_no_loop"]),
        ),
      );
    return {
      inputs: ["Xs"],
      generator: dice.pick(["clique", "clique", "clique", "clique(=\\=)"]),
      arc,
      properties,
    };
  }

  private order(): Sketch {
    const key = this.key();
    const before = this.compare(key(A), this.dice.pick(["#<", "#>", "#<", "#>", "#=<"]), key(B));
    const arc = [this.dice.chance(0.85) ? `(A.key #= B.key #\\/ ${before})` : before];
    const attribute = this.dice.pick(["x", "x", "x", "index", "y"] as const);
    this.collection("Xs", attribute);
    const parameter = `order(${this.dice.pick(["0", "0", "0", "1"])}, ${this.dice.pick(["0", "MAXINT", "MININT"])}, ${attribute})`;
    return { inputs: ["Xs"], generator: "clique", arc, properties: [this.bounded(parameter)] };
  }

  private loadedSets(): Sketch {
    const { dice } = this;
    const [start, otherStart] = [this.at(A, "x"), this.at(B, "x")];
    const length = dice.pick(["y", "d"] as const);
    const overlap = (): string[] => {
      this.restrict(`Xs.${length} >= 0`, 0.8);
      return [
        this.compare(otherStart, dice.pick(["#=<", "#=<", "#=<", "#<"]), start),
        this.compare(
          start,
          dice.pick(["#<", "#<", "#<", "#=<"]),
          `${otherStart} + ${this.at(B, length)}`,
        ),
        ...(dice.chance(0.7) ? [`${this.at(A, length)} #> 0`] : []),
      ];
    };
    if (dice.chance(0.2)) {
      this.restrict(`Xs.${length} >= ${this.literal(0, 1)}`, 0.8);
      const apart = [
        `${start} + ${this.at(A, length)} #=< ${otherStart}`,
        `${otherStart} + ${this.at(B, length)} #=< ${start}`,
      ];
      if (dice.chance(0.5)) apart.push(`A.${length} #= 0`, `B.${length} #= 0`);
      return {
        inputs: ["Xs"],
        generator: "clique(<)",
        arc: [`(${apart.join(" #\\/ ")})`],
        properties: ["narc = all"],
      };
    }
    const height = dice.pick(["c", "c", "z"] as const);
    this.restrict(`${this.collection("Xs", height)}.${height} >= 0`, 0.75);
    const limit = this.scalar(dice.pick(["L", "L", "N"]));
    const sets = dice.pick(["succ", "succ", "succ", "pred"]);
    return {
      ...dice.pick([
        { inputs: ["Xs", "Xs"], generator: "product" },
        { inputs: ["Xs"], generator: "clique" },
      ]),
      arc: dice.chance(0.5) ? overlap() : this.sameKey(A, B),
      properties: [
        `for_all(${sets}(_, Set), adds_up(Set/${height}, ${dice.pick(SET_COMPARISONS)}, ${limit}))`,
      ],
    };
  }
}
