/** Aggregates over groups, blocks of values, forbidden rows and costs on an assignment. */
import { A, B, Y } from "./properties.js";
import type { Properties, Sketch } from "./properties.js";

function saidOfSet(words: Properties, limit: () => string, depth = 1): string {
  const { dice } = words;
  const column = (): string => {
    const attribute = dice.pick(["c", "z", "y"] as const);
    words.collection("Xs", attribute);
    return `Set/${attribute}`;
  };
  const member = { ...A, name: "Member" };
  const aggregate = (): string =>
    words.oneOf(
      () => `nval(${column()})`,
      () => `${dice.pick(["nval", "min", "max", "range", "sum", "prod"])}(${column()})`,
      () => `nval(Member in Set, if(${words.guard(member)}, ${words.at(member, "c")}, 0))`,
      () => `count(Member in Set, ${words.guard(member)})`,
      () => "size(Set)",
    );
  return words.oneOf(
    () => words.compare(aggregate(), words.operator(), limit()),
    () => words.compare(`${aggregate()} - ${aggregate()}`, words.operator(), limit()),
    () => `${dice.pick(["exists", "for_all"])}(Member in Set, ${words.guard(member)})`,
    () => `few_values(${column()}, ${limit()})`,
    () => `all_apart(${column()})`,
    () =>
      depth === 0
        ? words.compare(aggregate(), "#=<", limit())
        : `(${saidOfSet(words, limit, 0)} ${dice.pick(["#\\/", "#/\\", "#=>"])} ${saidOfSet(words, limit, 0)})`,
  );
}

export function groupedSets(words: Properties): Sketch {
  const { dice } = words;
  const key = words.key();
  const link = words.compare(key(A), dice.pick(["#=", "#=", "#=", "#=<"]), key(B));
  const guard = words.guard(A);
  const guards = dice.pick([[], [], [guard, guard.replaceAll("A.", "B.")], [guard]]);
  const frame = dice.pick([
    { inputs: ["Xs", "Xs"], generator: dice.pick(["product", "product", "product(=<)"]) },
    { inputs: ["Xs"], generator: dice.pick(["clique", "clique", "clique(=\\=)"]) },
  ]);
  const sets = dice.pick(["succ(P, Set)", "succ(P, Set)", "pred(P, Set)", "cc(Set)"]);
  const limit = (): string =>
    sets !== "cc(Set)" && dice.chance(0.2) ? key({ ...A, name: "P" }) : words.bound();
  return {
    ...frame,
    arc: [link, ...guards],
    properties: [`for_all(${sets}, ${saidOfSet(words, limit)})`],
  };
}

export function nearValues(words: Properties): Sketch {
  const { dice } = words;
  const key = words.key();
  const gap = dice.chance(0.5) ? words.literal(0, 2) : words.constant();
  const arc = dice.chance(0.6)
    ? [words.compare(`abs(${key(A)} - (${key(B)}))`, dice.pick(["#=<", "#<"]), gap)]
    : [
        [A, B],
        [B, A],
      ].map(([a, b]) => words.compare(key(a), "#=<", `${key(b)} + ${gap}`));
  const properties = words.some("ncc", "nscc", "max_ncc", "min_nscc", "range_ncc");
  return {
    inputs: ["Xs"],
    generator: dice.pick(["clique", "clique", "clique", "clique(=\\=)"]),
    arc,
    properties,
  };
}

export function forbiddenRows(words: Properties): Sketch {
  const arc = [
    words.compare(words.at(A, "x"), "#=", words.at(Y, "c")),
    words.compare(
      words.at(A, words.dice.pick(["y", "y", "x"])),
      "#=",
      `${words.at(Y, "d")} + ${words.literal(0, 1)}`,
    ),
  ];
  if (words.dice.chance(0.3)) arc.push(words.guard(words.dice.pick([A, Y])));
  return { inputs: ["Xs", "Ys"], generator: "product", arc, properties: ["narc = 0"] };
}

export function assignmentCosts(words: Properties): Sketch {
  const [x, c] = [words.at(A, "x"), words.at(A, "c")];
  words.restrict("distinct(Xs/x)", 1);
  const total = (weight: string): string[] => [words.bounded(`sum_weight_arc(${weight})`)];
  if (words.dice.chance(0.5)) {
    const properties = total(words.dice.pick([`${c} * ${x}`, `abs(${x} - ${c})`, `${x} mod 3`]));
    return { inputs: ["Xs"], generator: "self", arc: ["true"], properties };
  }
  const arc = [words.compare(x, "#=", words.at(Y, "key"))];
  return {
    inputs: ["Xs", "Ys"],
    generator: "product",
    arc,
    properties: total(`${c} * ${words.at(Y, "d")} - 1`),
  };
}
