/** What the names of a clause stand for, as far as its brackets tell. */
import { aggregators } from "../check/aggregates.js";
import { builtins } from "../check/conditions.js";
import { isLoneWord, isVariable, isWord, type Item, type Part } from "../format/brackets.js";
import { measuredParameters } from "../syntax/vocabulary.js";
import { itemsAround, type Outline, type Word } from "./outline.js";

export interface Binding {
  readonly name: Part;
  /** Of a declaration, `Name-Type`. */
  readonly type?: readonly Part[];
  /** Of an item or a set of items: the collections that it comes from. */
  readonly over?: readonly (readonly Part[])[];
}

/** `name-Value` */
function pairsIn(items: readonly Item[]): Binding[] {
  return items.flatMap(({ parts: [name, dash, ...type] }) =>
    isLoneWord(name) && dash?.name === "-" ? [{ name, type }] : [],
  );
}

function declarationsIn({ parts }: Outline, ofAttributes: boolean): Binding[] {
  return parts
    .filter(({ name }) => (name === "collection") === ofAttributes)
    .flatMap(({ items }) => pairsIn(items.filter(({ slot }) => slot === "declaration")));
}

/** Named types, arguments and derived collections. */
export const globalsOf = (clause: Outline): Binding[] => declarationsIn(clause, false);
export const everyAttribute = (clause: Outline): Binding[] => declarationsIn(clause, true);

function variablesIn(part?: Part): Part[] {
  return (part?.items ?? []).map(({ parts }) => parts[0]).filter(isVariable);
}

function inputsOf({ items }: Part): Part[][] {
  const list = items.find(({ slot }) => slot === "inputs")?.parts.at(0);
  return list?.items.map(({ parts }) => parts) ?? [];
}

/** The names that a call binds in its arguments. `inputs` are those of the graph around it. */
function boundBy(call: Part, inputs: readonly Part[][]): Binding[] {
  const [first, second, ...rest] = call.items[0].parts;
  if (isVariable(first) && second?.name === "in") return [{ name: first, over: [rest] }];
  if (call.name === "for_all") return variablesIn(first).map((name) => ({ name, over: inputs }));
  const [ends, arrow] = call.items.find(({ slot }) => slot === "arc")?.parts ?? [];
  if (arrow?.name !== "=>") return [];
  if (isVariable(ends)) return [{ name: ends, over: inputs }];
  return variablesIn(ends).map((name, at) => ({ name, over: [inputs[at] ?? inputs[0] ?? []] }));
}

/** The names in scope. No name may hide another, so the first of a spelling is the one meant. */
export function bindingsAt({ clause, part }: Word): Binding[] {
  const calls = itemsAround(part.parent).flatMap(({ parent }) => parent ?? []);
  const inputs = calls.map(inputsOf).findLast((found) => found.length > 0) ?? [];
  const head = variablesIn(headOf(clause)).map((name) => ({ name }));
  return [...globalsOf(clause), ...head, ...calls.reverse().flatMap((it) => boundBy(it, inputs))];
}

export function headOf({ parts }: Outline): Part | undefined {
  return parts.find(({ parent, token }) => parent.slot === "head" && isWord(token));
}

function named(bindings: readonly Binding[], { name }: Part): Binding | undefined {
  return bindings.find((binding) => binding.name.name === name);
}

/** Declarations may refer to each other in a circle while they are typed. */
const MAX_STEPS = 200;

/** The attributes of what a path stands for. None if that cannot be told. */
function attributesOfPath(path: readonly Part[], scope: readonly Binding[]): Binding[] {
  let steps = 0;
  const follow = ({ type, over }: Partial<Binding> = {}): Binding[] =>
    (type ? [type] : (over ?? [])).flatMap(attributesOf);

  function attributesOf(parts: readonly Part[]): Binding[] {
    const [base] = parts;
    if (!base || ++steps > MAX_STEPS) return [];
    let attributes = pairsIn(base.items);
    // `{A}`, `(Xs)` and `slice(Xs, 1, 2)` have the attributes of what comes first in them.
    if (attributes.length === 0)
      attributes = follow(base.open ? { type: base.items[0].parts } : named(scope, base));
    for (let at = 1; at + 1 < parts.length; at += 2)
      if (parts[at].name !== "@") attributes = follow(named(attributes, parts[at + 1]));
    return attributes;
  }
  return attributesOf(path);
}

/** The attributes that could stand where this part does, if it follows `.` or `/`. */
export function attributesAt(word: Word): Binding[] | undefined {
  const { parts } = word.part.parent;
  const selector = parts.indexOf(word.part) - 1;
  if (![".", "/"].includes(parts[selector]?.name)) return undefined;
  let start = selector - 1;
  while (start > 1 && [".", "/", "@"].includes(parts[start - 1].name)) start -= 2;
  const found = attributesOfPath(parts.slice(Math.max(start, 0), selector), bindingsAt(word));
  if (found.length > 0) return found;
  return parts[selector].name === "." ? everyAttribute(word.clause) : undefined;
}

export function bindingOf(word: Word): Binding | undefined {
  const { clause, part } = word;
  if (part.open) return undefined;
  const own = everyAttribute(clause).find(({ name }) => name === part);
  return own ?? named(attributesAt(word) ?? bindingsAt(word), part);
}

/** Whether a part names a constraint. A word of the language may be spelt like one. */
export function namesConstraint({ name, token, open, items, parent: item }: Part): boolean {
  if (!open || !isWord(token)) return false;
  if (item.slot === "head" || ["holds", "fails"].includes(item.parent?.name ?? "")) return true;
  if (item.slot === "properties" && measuredParameters.includes(name)) return false;
  const isBuiltIn = aggregators.has(name) || builtins.get(name)?.[1].includes(items.length);
  return !isBuiltIn && ["arc", "properties", "other"].includes(item.slot);
}
