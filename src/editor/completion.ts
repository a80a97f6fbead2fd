/** The names that may stand at a place. The editor filters them by what has been typed. */
import type { Extent } from "../../grammar/term.js";
import { extentOf } from "../../grammar/tokens.js";
import { aggregators } from "../check/aggregates.js";
import { builtins } from "../check/conditions.js";
import { SCALARS } from "../check/declared-types.js";
import type { Part } from "../format/brackets.js";
import { FORMS, SECTIONS } from "../syntax/adl-reader.js";
import type { Source } from "../syntax/source.js";
import * as words from "../syntax/vocabulary.js";
import { declaredSignature, describeBinding } from "./describe.js";
import { attributesAt, bindingsAt, everyAttribute, globalsOf, headOf } from "./names.js";
import type { Binding } from "./names.js";
import type { OpenFile } from "./open-file.js";
import { itemsAround, outlineOf, wordAt, type Word } from "./outline.js";

export interface Completion {
  readonly label: string;
  readonly kind:
    | "keyword"
    | "type"
    | "name"
    | "attribute"
    | "generator"
    | "parameter"
    | "function"
    | "constraint";
  readonly detail?: string;
  readonly doc?: string;
}

/** The extent is that of the word which a choice replaces. The likeliest come first. */
export interface Completions extends Extent {
  readonly items: readonly Completion[];
}

const KEY: Completion = { label: "key", kind: "attribute", detail: "the position, from 1" };

function listed(kind: Completion["kind"], detail: string, labels: Iterable<string>): Completion[] {
  return [...labels].map((label) => ({ label, kind, detail }));
}

function bound(kind: Completion["kind"], source: Source, all: readonly Binding[]): Completion[] {
  return all.map((it) => ({ label: it.name.name, kind, detail: describeBinding(source, it) }));
}

function types(source: Source, { clause }: Word): Completion[] {
  const isType = ({ name }: Binding): boolean =>
    itemsAround(name.parent).some(({ parent }) => parent?.name === "types");
  return [
    ...listed("type", "type", [...SCALARS, "collection", "list"]),
    ...bound("type", source, globalsOf(clause).filter(isType)),
  ];
}

function graphWords(): Completion[] {
  const parameters = [...words.countParameters, ...words.measuredParameters, "all"];
  return [
    ...listed("parameter", "graph parameter", parameters),
    ...listed("parameter", "graph class", words.graphClasses),
    ...listed("generator", "set generator", words.setGenerators),
  ];
}

function callables(file: OpenFile): Completion[] {
  const constraints = [...file.declarations].map(([label, it]): Completion => ({
    label,
    kind: "constraint",
    detail: declaredSignature(it),
    doc: it.doc,
  }));
  return [
    ...listed("function", "function", [...words.functions, ...aggregators.keys()]),
    ...listed("function", "condition", [...builtins.keys(), "for_all", "exists"]),
    ...listed("keyword", "constant", words.constants),
    ...constraints.sort((a, b) => (a.label < b.label ? -1 : 1)),
  ];
}

function isExample({ parent }: Part): boolean {
  return ["holds", "fails"].includes(parent.parent?.name ?? "");
}

function candidates(file: OpenFile, source: Source, word: Word): Completion[] {
  const { clause, part } = word;
  const { slot, parts, parent } = part.parent;
  const starts = parts[0] === part;
  const names = (): Completion[] =>
    bound(
      "name",
      source,
      bindingsAt(word).filter(({ name }) => name !== part),
    );
  if (slot === "clause")
    return parts[parts.indexOf(part) - 1]?.name === "." ? [] : listed("keyword", "clause", FORMS);
  const attributes = attributesAt(word);
  if (attributes) return [...bound("attribute", source, attributes), KEY];
  if (isExample(part)) return listed("constraint", "example", [headOf(clause)?.name ?? []].flat());
  switch (slot) {
    case "head":
      return [];
    case "section":
      return listed("keyword", "section", SECTIONS);
    case "declaration":
      if (starts) return parent?.name === "collection" ? [] : names();
      return types(source, word);
    case "type":
      return types(source, word);
    case "generator":
      return [...listed("generator", "arc generator", words.generators), ...names()];
    case "inputs":
    case "arc":
    case "properties":
    case "other":
      return [
        ...(slot === "properties" ? graphWords() : []),
        ...names(),
        // As in `required(Xs, [a, b])` and `{a-1}`.
        ...bound("attribute", source, everyAttribute(clause)).map((it) => ({
          ...it,
          kind: "name" as const,
        })),
        ...callables(file),
      ];
  }
}

export function complete(file: OpenFile, offset: number): Completions {
  const none = { start: offset, end: offset, items: [] };
  if (!file.isAdl) return none;
  // With a letter typed at the offset, there is a word whose place can be told.
  const { name, text } = file.source;
  const source = { name, text: `${text.slice(0, offset)}x${text.slice(offset)}` };
  const word = wordAt(outlineOf(source.text), offset + 1);
  const token = word?.part.token;
  if (!token || token.startOffset > offset || !/^[\p{L}_]/u.test(token.image)) return none;
  const byLabel = new Map<string, Completion>();
  for (const item of candidates(file, source, word))
    if (!byLabel.has(item.label)) byLabel.set(item.label, item);
  return { start: token.startOffset, end: extentOf(token).end - 1, items: [...byLabel.values()] };
}
