/** Rules on a row: windows, runs, neighbours by key, pairs with a gap between, places and counters. */
import { A, B } from "./properties.js";
import type { Properties, Sketch } from "./properties.js";

const [C, D] = ["C", "D"].map((name) => ({ name, collections: ["Xs"] }));

function counted(words: Properties): string[] {
  return [
    words.dice.chance(0.5) ? words.dice.pick(["narc = all", "narc = 0"]) : words.bounded("narc"),
  ];
}

function windows(words: Properties): Sketch {
  const { dice } = words;
  const length = dice.chance(0.7) ? dice.between(1, 4) : words.scalar("K");
  const arc = words.oneOf(
    () => `exists(C in W, exists(D in W, D.key = C.key + 1 #/\\ ${words.condition([C, D], 1)}))`,
    () => `${dice.pick(["for_all", "exists"])}(C in W, ${words.condition([C], 1)})`,
    () => words.compare(`count(C in W, ${words.guard(C)})`, words.operator(), words.bound()),
    () => {
      const aggregate = dice.pick(["sum", "min", "max", "nval", "prod"]);
      return words.compare(
        `${aggregate}(C in W, ${words.expression([C], 1)})`,
        words.operator(),
        words.bound(),
      );
    },
  );
  const generator = dice.chance(0.7)
    ? `path(${length})`
    : dice.pick([`path(${length}, 2)`, "path_1"]);
  return {
    inputs: [words.collection("Xs", "x")],
    generator,
    ends: "W",
    arc: [arc],
    properties: counted(words),
  };
}

function runs(words: Properties): Sketch {
  const value = words.expression([C], 1);
  const property = (): string =>
    words.oneOf(
      () => words.bounded(words.dice.pick(["ncc", "nvertex", "min_ncc", "max_ncc", "range_ncc"])),
      () => words.bounded(`sum(${words.collection("Xs", "x")}.x)`),
      () => `for_all(cc, ${words.bounded(words.dice.pick(["nvertex", "narc"]))})`,
      () => `for_all(cc(Run), ${words.bounded(`sum(C in Run, ${value})`)})`,
      () => `for_all(cc(Run), size(Run) > 2 #\\/ exists(C in Run, ${words.guard(C)}))`,
    );
  return {
    inputs: ["Xs"],
    generator: words.dice.pick([
      "path",
      "chain",
      "circuit",
      "[path, loop]",
      "[chain, loop]",
      "[circuit, loop]",
    ]),
    arc: [words.condition([A, B], 1)],
    properties: words.dice.chance(0.6) ? [property()] : [property(), property()],
  };
}

function byKey(words: Properties): Sketch {
  const arc = words.oneOf(
    () =>
      words.compare(words.at(A, "x"), words.operator(), `Xs@(A.key + ${words.literal(-2, 2)}).x`),
    () =>
      `exists(C in slice(Xs, A.key - 1, A.key + ${words.constant()}), ${words.condition([A, C], 1)})`,
    () => `(${words.guard(A)} #=> exists(C in Xs, C.key < A.key #/\\ ${words.guard(C)}))`,
    () =>
      `(${words.guard(A)} #<=> exists(Y in ${words.collection("Ys", "x")}, A.key ${words.dice.pick(["#=", "#<", "#>="])} Y.x + ${words.literal()}))`,
  );
  return { inputs: ["Xs"], generator: "self", arc: [arc], properties: counted(words) };
}

function gaps(words: Properties): Sketch {
  const between = `for_all(C in Xs, (C.key > A.key #/\\ C.key < B.key) #=> ${words.guard(C)})`;
  return {
    inputs: ["Xs"],
    generator: "clique(<)",
    arc: [words.condition([A, B], 1), between],
    properties: counted(words),
  };
}

function counter(words: Properties): Sketch {
  const [before, after] = [A, B].map((end) => words.at(end, "y"));
  const step = `if(${words.guard(B)}, ${before} + 1, ${words.dice.pick([before, "0"])})`;
  return {
    inputs: ["Xs"],
    generator: "path",
    arc: [`${after} #= ${step}`],
    properties: ["narc = all"],
  };
}

export function rowRule(words: Properties): Sketch {
  return words.dice.pick([windows, windows, runs, runs, byKey, gaps, counter])(words);
}
