/** The clauses of a text as nested brackets, which half-typed text has too. */
import { parseClauses } from "../../grammar/clauses.js";
import type { Extent } from "../../grammar/term.js";
import { extentOf, tokenize } from "../../grammar/tokens.js";
import { isWord, nest, type Item, type Part } from "../format/brackets.js";
import { CLAUSE_HEADS } from "../syntax/adl-reader.js";

export interface Outline extends Extent {
  /** At every depth. */
  readonly parts: readonly Part[];
}

function partsIn(root: Item): Part[] {
  const parts = [...root.parts];
  for (const { items } of parts)
    for (const item of items) for (const part of item.parts) parts.push(part);
  return parts.sort((a, b) => a.token.startOffset - b.token.startOffset);
}

export function outlineOf(text: string): Outline[] {
  return [...parseClauses(text, CLAUSE_HEADS)].map(({ start, end }) => ({
    start,
    end,
    parts: partsIn(nest(tokenize(text, { start, end }).tokens)),
  }));
}

export interface Word {
  readonly clause: Outline;
  readonly part: Part;
}

/** The name that the offset is in, or just after. */
export function wordAt(clauses: readonly Outline[], offset: number): Word | undefined {
  const clause = clauses.findLast(({ start }) => start <= offset);
  const part = clause?.parts.findLast(({ token }) => isWord(token) && token.startOffset <= offset);
  return clause && part && offset <= extentOf(part.token).end ? { clause, part } : undefined;
}

/** From the first part to the last, as far as they have been typed. */
export function extentOfParts(parts: readonly Part[]): Extent {
  const last = parts[parts.length - 1];
  return { start: parts[0].token.startOffset, end: extentOf(last.close ?? last.token).end };
}

/** The item, and those around it. */
export function itemsAround(item: Item): Item[] {
  const items = [item];
  for (const { parent } of items) if (parent) items.push(parent.parent);
  return items;
}
