/** Type-checks the modules of random definitions. */
import { range } from "../../src/verify/dice.js";
import { checkedDefinitions } from "../support/compile.js";
import { typeErrors } from "../support/type-errors.js";
import { calleeSources, randomSource } from "./random-definition.js";

export function typeFaults(first: number, count: number): Promise<string[]> {
  const sources = range(first, first + count - 1).map(randomSource);
  return typeErrors(checkedDefinitions([...calleeSources, ...sources], []));
}
