/** Sums over sets, listed bins and items that lie apart, at the edges of what is recognised. */
import { A, B, V, Y } from "./properties.js";
import type { Properties, Sketch } from "./properties.js";

function guardsOn(words: Properties): string[] {
  if (words.dice.chance(0.5)) return [];
  const guard = words.guard(A);
  const ofB = guard.replaceAll("A.", "B.");
  return words.dice.pick([[guard, ofB], [guard, ofB], [guard], [ofB]]);
}

function sumOfSet(words: Properties, limit: string): string {
  const height = words.dice.pick(["c", "c", "z"] as const);
  words.restrict(`${words.collection("Xs", height)}.${height} >= 0`, 0.6);
  const operator = words.dice.chance(0.5) ? "#=<" : words.operator();
  const atom = operator === "Op" ? operator : operator.replace("#\\=", "=\\=").replace("#", "");
  return words.oneOf(
    () => words.compare(`sum(Set.${height})`, operator, limit),
    () => words.compare(`sum(Set.${height}) - 2 * size(Set)`, operator, limit),
    () => words.compare("size(Set)", operator, limit),
    () => `adds_up(Set/${height}, ${atom}, ${limit})`,
  );
}

export function summedSets(words: Properties): Sketch {
  const { dice } = words;
  const key = words.key();
  const running = (): string[] => {
    const length = words.at(B, dice.pick(["y", "d"]));
    const end = dice.chance(0.3) ? words.at(B, "y") : `${key(B)} + ${length}`;
    const moment = dice.chance(0.8)
      ? key(A)
      : `${end.replaceAll("B.", "A.")} - ${words.literal(0, 1)}`;
    return [
      words.compare(key(B), dice.pick(["#=<", "#=<", "#<"]), moment),
      words.compare(moment, dice.pick(["#<", "#<", "#=<"]), end),
    ];
  };
  const links = dice.chance(0.5) ? running() : [words.compare(key(A), "#=", key(B))];
  const frame = dice.pick([
    { inputs: ["Xs", "Xs"], generator: dice.pick(["product", "product", "product(=<)"]) },
    { inputs: ["Xs"], generator: dice.pick(["clique", "clique", "clique(>=)", "clique(=\\=)"]) },
  ]);
  const sets = dice.pick(["succ(P, Set)", "succ(P, Set)", "pred(P, Set)", "cc(Set)"]);
  const ofPivot = sets !== "cc(Set)" && dice.chance(0.15);
  const limit = ofPivot ? words.at({ ...A, name: "P" }, "y") : words.bound();
  const property = `for_all(${sets}, ${sumOfSet(words, limit)})`;
  return { ...frame, arc: [...links, ...guardsOn(words)], properties: [property] };
}

export function listedBins(words: Properties): Sketch {
  const { dice } = words;
  const room = dice.pick(["d", "y"] as const);
  const key = words.key()(A);
  if (dice.chance(0.5)) {
    const limit = words.at({ ...Y, name: "P" }, room);
    const arc = [words.compare(key, "#=", words.at(Y, dice.pick(["c", "key"])))];
    const properties = [`for_all(pred(P, Set), ${sumOfSet(words, limit)})`];
    return { inputs: ["Xs", "Ys"], generator: "product", arc, properties };
  }
  const weight = dice.pick(["d", "z"] as const);
  const load = `sum(${words.collection("Xs", weight)}.${weight})`;
  const arc = [words.compare(key, "#=", words.at(V, "c"))];
  const properties = [words.compare(load, words.operator(), words.at(V, room))];
  return { inputs: ["Xs"], generator: "self", arc, properties, forEach: "V in Vs" };
}

export function itemsApart(words: Properties): Sketch {
  const { dice } = words;
  const bothWays = (text: string): string[] => [
    text,
    text.replace(/\b[AB]\./g, (name) => (name === "A." ? "B." : "A.")),
  ];
  const length = words.at(A, dice.pick(["y", "d"]));
  words.restrict(`${length.replace("A", "Xs")} >= 0`, 0.6);
  const start = words.key();
  const end = dice.chance(0.25) ? length : `${start(A)} + ${length}`;
  const ways = bothWays(`${end} ${dice.pick(["#=<", "#=<", "#<"])} ${start(B)}`);
  const further = (): string[] =>
    words.oneOf(
      () => bothWays(`${length} ${dice.pick(["#=", "#=<"])} 0`),
      () => bothWays(words.guard(A)),
      () => [words.guard(B)],
      () => ["A.key #= B.key"],
      () => [`${words.at(A, "z")} #\\= B.z`],
      () => bothWays(`${words.at(A, "z")} + ${words.at(A, "c")} #=< B.z`),
    );
  for (let more = dice.between(0, 2); more > 0; more--) ways.push(...further());
  return {
    inputs: ["Xs"],
    generator: dice.pick(["clique(<)", "clique(<)", "clique(=\\=)", "clique"]),
    arc: [`(${ways.join(" #\\/ ")})`],
    properties: ["narc = all"],
  };
}

/** A gap that depends on both tasks, in the three ways to demand it. */
export function spacedTasks(words: Properties): Sketch {
  const { dice } = words;
  const mirror = (text: string): string =>
    text.replace(/\b[AB]\./g, (name) => (name === "A." ? "B." : "A."));
  const [kind, length] = [words.at(A, "c"), words.at(A, dice.pick(["d", "d", "y"]))];
  const gap = words.oneOf(
    () => `if(${kind} = B.c, 0, ${words.constant()})`,
    () => `abs(${kind} - B.c)`,
    () => `${words.scalar("List")}@(${kind} + B.c)`,
    () => words.constant(),
  );
  const before = `${words.at(A, "x")} + ${length} + ${gap} #=< B.x`;
  const excuses = words.oneOf<string[]>(
    () => [],
    () => [words.at(A, dice.pick(["z", "c"]))].map((key) => `${key} #\\= ${mirror(key)}`),
    () => [words.guard(A)].flatMap((guard) => [guard, mirror(guard)]),
  );
  const ways = dice.pick([
    [before, mirror(before)],
    [before, "A.x #> B.x"],
    [`abs(A.x - B.x) #>= ${gap}`],
  ]);
  return {
    inputs: ["Xs"],
    generator: dice.pick(["clique(<)", "clique(=\\=)"]),
    arc: [`(${[...ways, ...excuses].join(" #\\/ ")})`],
    properties: ["narc = all"],
  };
}

/** Sums over the items up to each item's time. */
export function levels(words: Properties): Sketch {
  const time = words.key();
  const upTo = words.compare(time(B), words.dice.pick(["#=<", "#=<", "#>=", "#<"]), time(A));
  return {
    inputs: ["Xs", "Xs"],
    generator: "product",
    arc: [upTo, ...guardsOn(words)],
    properties: [`for_all(succ(P, Set), ${sumOfSet(words, words.bound())})`],
  };
}
