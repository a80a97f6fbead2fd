/** Successor graphs with costs, accumulations, totals over components, and nodes left out. */
import { A, B } from "./properties.js";
import type { Properties, Sketch } from "./properties.js";

/** The arc by which `x` names a successor. */
function pointer(words: Properties): string {
  const { dice } = words;
  const label = dice.chance(0.6) ? "key" : "index";
  if (label === "index") words.numberItems("Xs");
  const [tail, head] = dice.chance(0.85) ? [A, B] : [B, A];
  const arc = words.compare(words.at(tail, "x"), "#=", words.at(head, label));
  words.restrict("Xs.x >= 1", 0.9);
  words.restrict("Xs.x =< size(Xs)", 0.9);
  words.restrict("distinct(Xs/x)", 0.2);
  return arc;
}

function stepOf(words: Properties): string {
  return words.oneOf(
    () => words.at(B, "c"),
    () => words.constant(),
    () => `abs(${words.at(A, "c")} - ${words.at(B, "c")})`,
    () => `${words.scalar("List")}@(B.key)`,
  );
}

function form(words: Properties): string[] {
  return words.dice.pick([
    [],
    ["narc = size(Xs)"],
    ["ntree = 0"],
    ["nscc = 1", "nvertex = size(Xs)"],
    ["nsink = 0", "nvertex = size(Xs)"],
  ]);
}

function accumulation(words: Properties): string {
  const { dice } = words;
  const [tail, head] = [words.at(A, "y"), words.at(B, "y")];
  const operator = (): string => dice.pick(["#=<", "#=<", "#<", "#>=", "#="]);
  const step = words.compare(`${tail} + ${stepOf(words)}`, operator(), head);
  const limit = words.compare(dice.pick([tail, head]), operator(), stepOf(words));
  const resets = dice.pick(["B.key = 1", "A.key = 1", `${words.at(B, "d")} > 0`]);
  return dice.pick([
    step,
    `(${resets} #\\/ ${step})`,
    `(${resets} #\\/ ${step}) #/\\ ${limit}`,
    `((${resets} #/\\ ${limit}) #\\/ (#\\ (${resets}) #/\\ ${step}))`,
    `${head} #>= if(${resets}, 0, ${tail}) + ${stepOf(words)}`,
  ]);
}

function componentTotal(words: Properties): string {
  const attribute = words.dice.pick(["c", "c", "y"] as const);
  words.collection("Xs", attribute);
  const limited = (total: string): string =>
    words.compare(total, words.dice.pick(["#=<", "#=<", "#>=", "#="]), words.bound());
  return words.oneOf(
    () => `for_all(cc(Route), ${limited(`sum(Route/${attribute})`)})`,
    () => `for_all(cc(Route), ${limited(`nval(Route/${attribute})`)})`,
    () => `for_all(cc(Route), ${limited(`count(R in Route, R.${attribute} > 0)`)})`,
    () => `for_all(cc, ${limited(`sum(Xs.${attribute})`)})`,
    () => `for_all(cc, ${limited(`sum_weight_arc(${stepOf(words)})`)})`,
    () => limited(words.dice.pick(["max_ncc", "min_ncc", "max_nscc", "min_nscc"])),
  );
}

export function routes(words: Properties): Sketch {
  const arc = [pointer(words)];
  const frame = { inputs: ["Xs"], generator: "clique", arc };
  const cost = (): string => words.bounded(`sum_weight_arc(${stepOf(words)})`);
  return words.oneOf<Sketch>(
    () => ({ ...frame, properties: [...form(words), cost()] }),
    () => ({ ...frame, properties: [...form(words), componentTotal(words)] }),
    () => ({
      ...frame,
      arc: [...arc, accumulation(words)],
      properties: ["narc = size(Xs)", ...form(words)],
    }),
    () => ({
      ...frame,
      generator: "clique(=\\=)",
      properties: [
        ...words.dice.pick([[], ["nsource = 0"], ["nscc =< 1"], ["ntree = 0", "nsink = 0"]]),
        ...(words.dice.chance(0.7) ? words.some("ncc", "nscc", "ntree") : [cost()]),
      ],
    }),
  );
}
