/** Orders with guards, ties and any rank, and bands. */
import { A, B } from "./properties.js";
import type { Properties, Sketch } from "./properties.js";
import type { End } from "./vocabulary.js";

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

/** Values that must stay near each other, said of pairs or of their extremes. */
export function band(words: Properties): Sketch {
  const { dice } = words;
  const value = dice.chance(0.5)
    ? words.key()
    : (end: End) => `(${words.at(end, "x")} + ${words.at(end, "c")})`;
  const width = words.bound();
  const [a, b] = [value(A), value(B)];
  const over = (operator: string): string => `${operator}(A in Xs, ${a})`;
  if (dice.chance(0.4)) {
    const spread = dice.chance(0.6) ? `${over("max")} - ${over("min")}` : "range(Xs.x)";
    words.restrict(words.compare(spread, dice.pick(["#=<", "#=<", "#<", "#="]), width));
    return { inputs: ["Xs"], generator: "self", arc: [words.guard(A)], properties: ["narc = all"] };
  }
  const isForbidden = dice.chance(0.3);
  const gap = dice.pick([`abs(${a} - ${b})`, `${a} - ${b}`]);
  return {
    inputs: ["Xs"],
    generator: dice.pick(["clique", "clique(<)", "clique(=\\=)", "clique(>=)"]),
    arc: [words.compare(gap, isForbidden ? "#>" : "#=<", width)],
    properties: [isForbidden ? "narc = 0" : "narc = all"],
  };
}
