import { counted } from "./counted.js";
import { forced } from "./forced.js";
import type { Rule } from "./rule.js";

/** The most specific first: a property goes to the first rule that covers it. */
export const RULES: readonly Rule[] = [
  // equivalence

  // function and order

  // chain

  // loaded sets

  forced,
  counted,
];
