/** Chooses the text of every name: its hint, unless that would hide a name that its scope reads. */
import { rewrite } from "../tree/fold.js";
import type { Name, Node, Stmts } from "../tree/nodes.js";
import { CHILDREN, isList } from "../tree/nodes.js";
import { walk, type Tree } from "../tree/walk.js";
import { declaredBy, declaredIn } from "./resolve.js";

const RESERVED = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
   export extends false finally for function if implements import in instanceof interface let new
   null package private protected public return static super switch this throw true try typeof
   undefined var void while with yield exports require module`.split(/\s+/),
);

const ORDINALS = "other third fourth fifth sixth seventh eighth ninth tenth".split(" ");

function camelCase(hint: string): string {
  const words = hint.match(/[A-Z]+(?![a-z])\d*|[A-Za-z][a-z]*\d*|\d+/g) ?? [];
  const name = words
    .map((word) => word.toLowerCase())
    .map((word, i) => (i === 0 ? word : word[0].toUpperCase() + word.slice(1)))
    .join("");
  return /^[a-z]/.test(name) ? name : `value${name}`;
}

export function stemOf({ id, hint = id, isMadeUp }: Name): string {
  return isMadeUp ? camelCase(hint) : hint;
}

/** The texts that would suit a name, the best first. `rivals` have its stem and its scope. */
function* choices(name: Name, rivals: readonly Name[]): Generator<string> {
  const stem = stemOf(name);
  const fuller = name.fuller && camelCase(name.fuller);
  const has = (it: Name, word: string): boolean => it.details?.includes(word) ?? false;
  const telling = (name.details ?? []).filter((word) => !rivals.every((it) => has(it, word)));
  const extended = telling
    .toSorted(
      (a, b) => rivals.filter((it) => has(it, a)).length - rivals.filter((it) => has(it, b)).length,
    )
    .map((word) => camelCase(`${stem} ${word}`));
  if (fuller && rivals.length > 0) yield fuller;
  yield* extended;
  yield stem;
  if (fuller) yield fuller;
  if (stem.length === 1) yield* "ijklmnpqrstuvw";
  if (RESERVED.has(stem)) yield `${stem}Value`;
  yield* ORDINALS.map((word) => camelCase(`${word} ${stem}`));
  for (let n = ORDINALS.length + 2; ; n++) yield `${stem}${/\d$/.test(stem) ? "_" : ""}${n}`;
}

/** Texts for names of one scope, which are added to `taken`. Inner scopes have `wanted` some. */
export function chooseTexts(
  names: readonly Name[],
  taken: Set<string>,
  wanted = new Set<string>(),
): string[] {
  const stems = names.map(stemOf);
  const texts: string[] = [];
  const order = [...names.keys()].sort(
    (a, b) => Number(!!names[a].isMadeUp) - Number(!!names[b].isMadeUp),
  );
  for (const i of order) {
    const rivals = names.filter((_, j) => j !== i && stems[j] === stems[i]);
    for (const text of choices(names[i], rivals)) {
      const givesWay = names[i].fuller && text === stems[i] && wanted.has(text);
      if (taken.has(text) || RESERVED.has(text) || givesWay) continue;
      taken.add((texts[i] = text));
      break;
    }
  }
  return texts;
}

/**
 * The module with every name spelt out. `fixed` has the text of the made-up names that it does not
 * declare, and `imported` the texts that its top level may not declare.
 */
export function spellNames(
  module: Stmts,
  fixed: ReadonlyMap<string, string>,
  imported: Set<string>,
): Stmts {
  const texts = new Map(fixed);
  const declare = (names: readonly Name[], scope: Tree, taken = new Set<string>()): void => {
    const own = names.filter(({ id }) => !texts.has(id));
    if (own.length === 0) return;
    const wanted = new Set<string>();
    walk(scope, (node) => {
      if (node.kind !== "name") return;
      taken.add(texts.get(node.id) ?? node.id);
      if (node.hint && !node.fuller && own.some((it) => it.fuller)) wanted.add(stemOf(node));
    });
    chooseTexts(own, taken, wanted).forEach((text, i) => texts.set(own[i].id, text));
  };
  const visit = (node: Node): void => {
    // A function's body may not declare the name of a parameter again.
    const body = "parameters" in node && "body" in node ? declaredIn(node.body) : [];
    declare([...declaredBy(node), ...body], node);
    for (const key of CHILDREN[node.kind]) {
      const slot = (node as unknown as Record<string, Tree | undefined>)[key];
      if (slot && isList(slot)) visitList(slot);
      else if (slot) visit(slot);
    }
  };
  const visitList = (list: readonly Node[]): void => {
    declare(declaredIn(list), list);
    list.forEach(visit);
  };
  declare(declaredIn(module), module, imported);
  module.forEach(visit);
  return rewrite(module, (node) => {
    const text = node.kind === "name" && texts.get(node.id);
    return text ? { kind: "name", id: text } : undefined;
  });
}
