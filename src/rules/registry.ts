import { chain } from "./chain/index.js";
import { counted } from "./counted.js";
import { decomposed } from "./decomposed/index.js";
import { equivalence } from "./equivalence/index.js";
import { forced } from "./forced.js";
import { functional } from "./function/index.js";
import { loadedSets } from "./loaded/index.js";
import { order } from "./order/index.js";
import type { Rule } from "./rule.js";

/** The most specific first: a property goes to the first rule that covers it. */
export const RULES: readonly Rule[] = [
  equivalence,
  functional,
  order,
  chain,
  loadedSets,
  forced,
  counted,
  decomposed,
];
