/** Graphs that the analysis restates as others, and guards that call on computed arguments. */
import { A, B } from "./properties.js";
import type { Properties, Sketch } from "./properties.js";

export function restated(words: Properties): Sketch {
  const { dice } = words;
  const key = words.key();
  const count = (): string =>
    dice.chance(0.5) ? `narc = ${dice.pick(["0", "size(Xs)"])}` : words.bounded("narc");
  return words.oneOf<Sketch>(
    () => ({
      inputs: ["Xs", "Xs"],
      generator: dice.pick(["product", "product(<)", "product(=\\=)", "product(>=)"]),
      arc: [words.compare(key(A), dice.pick(["#=", "#=", "#\\=", "#<"]), key(B))],
      properties: [count()],
    }),
    () => ({
      inputs: ["Xs"],
      generator: dice.pick(["clique", "clique(<)"]),
      arc: [`(${key(A)} - (${key(B)})) ${dice.pick(["mod", "rem"])} (${words.constant()}) #= 0`],
      properties: [dice.chance(0.5) ? count() : words.bounded("nscc")],
    }),
    () => ({
      inputs: ["Xs"],
      generator: "self",
      arc: [
        words.compare(words.scalar("N"), "#=", words.at(A, dice.pick(["key", "c"]))),
        words.compare(words.scalar("M"), words.operator(), key(A)),
      ],
      properties: [dice.pick(["narc = 1", "narc >= 1", "nvertex > 0", "narc =< 1"])],
    }),
    () => ({
      inputs: ["Xs"],
      generator: dice.pick(["self", "path"]),
      arc: [words.guard(A)],
      properties: [words.bounded(dice.pick(["(narc mod 2)", "(2 * narc)", "abs(narc - all)"]))],
    }),
  );
}

/** A guard on one end that makes a call, as a function of the end's name. */
export function callingGuard(words: Properties): (end: string) => string {
  const [x, y] = [words.at(A, "x"), words.at(A, "y")];
  const guard = words.callOn(`{var-${x} ; var-(${y} + ${words.literal()})}`);
  return (end) => guard.replaceAll("A.", `${end}.`);
}
