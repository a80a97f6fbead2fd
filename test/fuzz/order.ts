/** Orders with guards, ties and any rank. */
import { A, B } from "./properties.js";
import type { Properties, Sketch } from "./properties.js";

export function guardedOrder(words: Properties): Sketch {
  const { dice } = words;
  const key = words.key();
  const position = dice.chance(0.7) ? "key" : "index";
  if (position === "index") words.numberItems("Xs");
  const byPosition = (...operators: string[]): string =>
    words.compare(words.at(A, position), dice.pick(operators), words.at(B, position));
  const before = words.compare(key(A), dice.pick(["#<", "#>"]), key(B));
  const tie = `(${key(A)} #= ${key(B)} #/\\ ${byPosition("#=<", "#>=", "#<", "#=")})`;
  const arc = [
    words.oneOf(
      () => `(${byPosition("#=")} #\\/ ${before})`,
      () => `(${byPosition("#=")} #\\/ ${before})`,
      () => `(${before} #\\/ ${tie})`,
      () => before,
      () => byPosition("#=<", "#>"),
    ),
  ];
  if (dice.chance(0.6)) {
    const guard = words.guard(A);
    const ofB = guard.replaceAll("A.", "B.");
    arc.push(...dice.pick([[guard, ofB], [guard, ofB], [guard], [ofB]]));
  }
  const attribute = dice.pick(["x", "x", "y", "c"] as const);
  words.collection("Xs", attribute);
  const rank = dice.chance(0.6) ? "0" : words.constant();
  const otherwise = dice.chance(0.2) ? words.scalar("M") : words.constant();
  return {
    inputs: ["Xs"],
    generator: dice.pick(["clique", "clique", "clique", "[loop, clique(=\\=)]", "clique(=<)"]),
    arc,
    properties: [words.bounded(`order(${rank}, ${otherwise}, ${attribute})`)],
  };
}
