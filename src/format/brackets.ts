/**
 * A clause as nested brackets, with every token kept. Terms have lost their parentheses and
 * spellings, which the formatter needs, and half-typed text has no terms, which an editor needs.
 */
import { tokenMatcher, type IToken } from "chevrotain";
import * as t from "../../grammar/tokens.js";

/** What an item is for. The items of a list or a call have the slot of the whole. */
export type Slot =
  | "clause"
  | "head"
  | "section"
  | "declaration"
  | "type"
  | "inputs"
  | "generator"
  | "arc"
  | "properties"
  | "other";

/** What stands between two commas or semicolons. */
export interface Item {
  readonly parts: Part[];
  readonly slot: Slot;
  readonly parent?: Part;
  /** The comma or semicolon after it. */
  separator?: IToken;
}

/** A token, a pair of brackets, or a name with its arguments. */
export interface Part {
  readonly role: "operand" | "prefix" | "infix";
  /** The first one. */
  readonly token: IToken;
  /** In its plain spelling; of bare brackets, the opening one. */
  readonly name: string;
  readonly parent: Item;
  readonly open?: IToken;
  readonly items: Item[];
  close?: IToken;
}

const GRAPH: readonly Slot[] = ["inputs", "generator", "arc", "properties"];
const SLOTS = new Map<string, readonly Slot[]>([
  ["clause global", ["head", "declaration", "other", ...GRAPH]],
  ["clause constraint", ["head", "section"]],
  ["section types", ["declaration"]],
  ["section arguments", ["declaration"]],
  ["section formerly", ["declaration"]],
  ["section derived", ["declaration"]],
  ["section graph", GRAPH],
  ["section for_each", ["other", "section"]],
  ["declaration list", ["type"]],
  ["properties derived", ["type", "properties"]],
]);

function nextSlot({ name, parent: { slot }, items }: Part): Slot {
  if (name === "collection") return "declaration";
  const listed = SLOTS.get(`${slot} ${name}`);
  if (listed) return listed[items.length] ?? "other";
  return slot === "clause" || (slot === "section" && name !== "[") ? "other" : slot;
}

function startItem(parent: Part): Item {
  const item = { parts: [], slot: nextSlot(parent), parent };
  parent.items.push(item);
  return item;
}

export function isWord(token: IToken): boolean {
  return token.tokenType === t.Variable || tokenMatcher(token, t.Atom);
}

function roleOf(token: IToken, next: IToken | undefined, { parts }: Item): Part["role"] {
  // Inside a clause, a full stop is a selector whose attribute is yet to be typed.
  const joins = tokenMatcher(token, t.Infix) || token.tokenType === t.FullStop;
  if (joins && parts.at(-1)?.role === "operand") return "infix";
  const hasOperand = next !== undefined && !tokenMatcher(next, t.Delimiter);
  return token.tokenType === t.Operator && t.isPrefix(token) && hasOperand ? "prefix" : "operand";
}

/** Takes any tokens: brackets may be left open, and a closer that closes nothing is dropped. */
export function nest(tokens: readonly IToken[]): Item {
  const root: Item = { parts: [], slot: "clause" };
  let item = root;
  for (let at = 0; at < tokens.length; at++) {
    const [token, next] = [tokens[at], tokens.at(at + 1)];
    const { parent } = item;
    if (!tokenMatcher(token, t.Delimiter)) {
      const role = roleOf(token, next, item);
      const calls = role === "operand" && isWord(token) && next?.tokenType === t.OpenParen;
      const open = calls ? tokens[++at] : t.isOpener(token) ? token : undefined;
      const part = { role, token, name: t.nameOf(token), parent: item, open, items: [] };
      item.parts.push(part);
      if (open) item = startItem(part);
    } else if (parent && t.isCloser(token)) {
      parent.close = token;
      item = parent.parent;
    } else if (parent) {
      item.separator = token;
      item = startItem(parent);
    }
  }
  return root;
}

/** A name without arguments. */
export function isLoneWord(part?: Part): part is Part & { readonly open: undefined } {
  return part?.role === "operand" && !part.open && isWord(part.token);
}

export function isVariable(part?: Part): boolean {
  return isLoneWord(part) && part.token.tokenType === t.Variable;
}
