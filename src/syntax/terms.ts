/** Taking terms apart and putting them together. */
import { applyInfix } from "../../grammar/operators.js";
import { children, type Compound, type Extent, type Name, type Term } from "../../grammar/term.js";
import { fail } from "./diagnostic.js";
import type { Source } from "./source.js";
import { plural } from "./suggest.js";

export type { Compound, Extent, Name, Term };

export function isName(term: Term): term is Name {
  return term.kind === "atom" || term.kind === "variable";
}

/** The arguments of `term`, if it is `name(...)` with that many. */
export function match(term: Term, name: string, arity?: number): readonly Term[] | undefined {
  if (term.kind !== "compound" || term.functor.name !== name) return undefined;
  return arity === undefined || term.args.length === arity ? term.args : undefined;
}

/** An atom is a compound without arguments. */
export function callable(term: Term): Compound | undefined {
  if (term.kind === "compound") return term;
  return isName(term) ? compound(term.name, [], term) : undefined;
}

export function compound(name: string, args: readonly Term[], { start, end }: Extent): Compound {
  const functor: Name = { kind: "atom", name, start, end };
  return { kind: "compound", functor, args, start, end };
}

export function variable(name: string, { start, end }: Extent): Name {
  return { kind: "variable", name, start, end };
}

export function list(items: readonly Term[], { start, end }: Extent): Term {
  return { kind: "list", items, start, end };
}

/** The arguments of a term that must be written like one of `forms`, such as `size(Collection)`. */
export function argumentsOf(term: Compound, ...forms: string[]): readonly Term[] {
  const arities = forms.map((form) => (form.includes("(") ? form.split(",").length : 0));
  if (arities.includes(term.args.length)) return term.args;
  return fail(
    term,
    `\`${term.functor.name}\` does not take ${plural(term.args.length, "argument")}.`,
    `Write ${forms.map((form) => `\`${form}\``).join(" or ")}.`,
  );
}

export function itemsOf(term: Term, what: string): readonly Term[] {
  if (term.kind === "list") return term.items;
  return fail(term, `Expected a list of ${what}.`, "A list stands in square brackets.");
}

export function oneOrMany(term: Term): readonly Term[] {
  return term.kind === "list" ? term.items : [term];
}

/** The parts of a list or a conjunction, at any depth. */
export function conjunctsOf(term: Term): readonly Term[] {
  const parts = term.kind === "list" ? term.items : (match(term, "#/\\") ?? match(term, ","));
  return parts ? parts.flatMap(conjunctsOf) : [term];
}

/** Splits `name-Value`. In `at-End - 1` the name lies at the far left of a chain of `+` and `-`. */
export function splitPair(term: Term): { name: Name; value: Term } | undefined {
  if (term.kind !== "compound" || term.args.length !== 2) return undefined;
  const { functor, args } = term;
  const [left, right] = args;
  if (functor.name === "-" && isName(left)) return { name: left, value: right };
  const inner = ["-", "+", ".."].includes(functor.name) ? splitPair(left) : undefined;
  return inner && { name: inner.name, value: applyInfix(functor, inner.value, right) };
}

export function namesIn(term: Term): Name[] {
  return isName(term) ? [term] : children(term).flatMap(namesIn);
}

/** The text of a term on one line, without comments. */
export function textOf(source: Source, { start, end }: Extent): string {
  return source.text
    .slice(start, end)
    .replace(
      /('(?:[^'\\]|\\.)*')|(?:\s|%[^\r\n]*|\/\*[^]*?\*\/)+/g,
      (_, quoted?: string) => quoted ?? " ",
    );
}

/** A term as messages quote it. */
export function quote(source: Source, at: Extent): string {
  const text = textOf(source, { start: at.start, end: Math.min(at.end, at.start + 1000) });
  return `\`${text.length > 60 ? `${text.slice(0, 59)}…` : text.replace(/^'(\w+)'$/, "$1")}\``;
}
