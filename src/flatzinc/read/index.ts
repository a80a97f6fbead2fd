import type { Problem } from "../problem.js";
import { JsonReader } from "./json.js";
import { Scanner } from "./scanner.js";
import { TextReader } from "./text.js";

/** UTF-8, or the UTF-16 that a redirection in PowerShell makes of it. */
export function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0))
    return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0))
    return new TextDecoder("utf-16be").decode(bytes);
  return new TextDecoder().decode(bytes);
}

/** Reads either syntax, or throws a `FlatZincError`. */
export function readProblem(text: string): Problem {
  const scanner = new Scanner(text);
  return (scanner.sees("{") ? new JsonReader(scanner) : new TextReader(scanner)).read();
}

/** An offset as `line:column`, both from 1. */
export function placeOf(text: string, offset: number): string {
  let line = 1;
  let start = 0;
  for (const { index, 0: end } of text.slice(0, offset).matchAll(/\r\n?|\n/g)) {
    line++;
    start = index + end.length;
  }
  return `${line}:${offset - start + 1}`;
}
