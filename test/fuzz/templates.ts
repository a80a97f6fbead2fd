/** Further wordings of the shapes, each family in a file of its own. */
import type { Properties, Sketch } from "./properties.js";

export type Template = (words: Properties) => Sketch;

export const TEMPLATES: readonly Template[] = [
  // equivalence

  // function

  // order

  // chain

  // loaded sets
];
