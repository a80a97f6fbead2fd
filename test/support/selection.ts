/** What the scripts here share: reading definitions from files, and choosing among them. */
import { InvalidArgumentError } from "commander";
import type { Definition } from "../../src/check/definition.js";
import { checkSources } from "../../src/check/index.js";
import { placeOf } from "../../src/syntax/render.js";
import { catalogSources, readSources } from "./compile.js";

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("It must be a whole number.");
  return Number(text);
}

export function commaList(text: string): string[] {
  return text.split(",");
}

/** Prints a line for each error, and gives the definitions that have none. */
export function readDefinitions(paths: string[]): Definition[] {
  const { definitions, diagnostics } = checkSources(readSources(...paths), catalogSources);
  for (const { severity, span, message } of diagnostics) {
    if (severity === "error") console.log(`${placeOf(span)}: ${message}`);
  }
  return definitions;
}

export interface Selection {
  readonly only?: string[];
  /** Such as "2/4": the second of every four. */
  readonly slice?: string;
}

export function select<T extends { name: string }>(
  all: T[],
  { only, slice = "1/1" }: Selection,
): T[] {
  const [part, parts] = slice.split("/").map(wholeNumber);
  return all
    .filter(({ name }) => !only || only.includes(name))
    .filter((_, i) => i % parts === part - 1);
}
