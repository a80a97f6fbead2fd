/** Small changes to the text of a definition, of the kinds that decide which shape it has. */
import { children } from "../../grammar/term.js";
import type { Definition } from "../check/definition.js";
import type { Declaration, GraphNode } from "../syntax/ast.js";
import { isName, match, namesIn, textOf } from "../syntax/terms.js";
import type { Extent, Term } from "../syntax/terms.js";

export interface Edit {
  readonly at: Extent;
  readonly text: string;
  /** What to do, as a sentence without its full stop. */
  readonly advice: string;
  /** It refuses some arguments, and changes nothing for the others. */
  readonly narrows?: boolean;
}

/** The words of a row may stand for one another in some definitions. */
const NEIGHBOURS = [
  ["clique", "clique(<)", "clique(=\\=)"],
  ["path", "chain", "[path, loop]"],
  ["product", "symmetric_product"],
  ...["", "min_", "max_", "range_"].map((prefix) =>
    prefix === "" ? ["ncc", "nscc"] : [`${prefix}ncc`, `${prefix}nscc`],
  ),
  ["narc", "narc_no_loop", "nvertex"],
  ["max_id", "max_od"],
  ["min_id", "min_od"],
];
const STRICTNESS = [
  ["#<", "#=<"],
  ["#>", "#>="],
  ["<", "=<"],
  [">", ">="],
];

function within(term: Term): Term[] {
  return [term, ...children(term).flatMap(within)];
}

function operandsOf(term: Term, connective: string): Term[] {
  return match(term, connective, 2)?.flatMap((it) => operandsOf(it, connective)) ?? [term];
}

export class Editor {
  constructor(
    private readonly declaration: Declaration,
    private readonly definition: Definition,
  ) {}

  /** The least intrusive first. */
  *edits(): Generator<Edit> {
    const { graphs } = this.declaration;
    yield* this.addedRestrictions();
    for (const graph of graphs) yield* this.swappedWords(graph);
    for (const graph of graphs) yield* this.mirroredGuards(graph);
    yield* this.constants();
    for (const graph of graphs) yield* this.droppedParts(graph);
  }

  /** The whole clause, changed. */
  apply({ at, text }: Edit): string {
    const { source, at: clause } = this.declaration;
    return source.text.slice(clause.start, at.start) + text + source.text.slice(at.end, clause.end);
  }

  private text(at: Extent): string {
    return textOf(this.declaration.source, at);
  }

  private replaced(at: Extent, text: string): Edit {
    return { at, text, advice: `Write \`${text}\` for \`${this.text(at)}\`` };
  }

  private *addedRestrictions(): Generator<Edit> {
    const last = this.declaration.restrictions.at(-1);
    if (!last) return;
    const collections = this.definition.arguments.flatMap(({ name, type }) =>
      type.kind === "collection" ? [{ name, type }] : [],
    );
    const additions = collections.flatMap(({ name, type }, i) => [
      ...collections.slice(0, i).map((other) => `size(${name}) = size(${other.name})`),
      ...(type.list ? [] : type.attributes).flatMap(({ name: attribute, type: { kind } }) => {
        const [cell, distinct] = [`${name}.${attribute}`, `distinct(${name}/${attribute})`];
        const numbering = `${distinct}, ${cell} >= 1, ${cell} =< size(${name})`;
        if (kind === "int") return [distinct, numbering, `${cell} >= 0`, `${cell} > 0`];
        return kind === "dvar" ? [`${cell} >= 0`] : [];
      }),
    ]);
    for (const added of additions) {
      const advice = `Add \`${added}\` to the restrictions`;
      yield { at: { start: last.end, end: last.end }, text: `, ${added}`, advice, narrows: true };
    }
  }

  private *swappedWords({ generators, arc, properties }: GraphNode): Generator<Edit> {
    const words = [...generators, ...properties.flatMap(namesIn)];
    const operators = within(arc).flatMap((it) => (it.kind === "compound" ? [it] : []));
    for (const word of words) {
      const own = this.text(word).replaceAll(" ", "");
      const others = NEIGHBOURS.find((row) => row.includes(own)) ?? [];
      for (const other of others) if (other !== own) yield this.replaced(word, other);
    }
    for (const { functor, args, ...at } of operators) {
      const other = STRICTNESS.find((row) => row.includes(functor.name))?.find(
        (it) => it !== functor.name,
      );
      if (other && args.length === 2)
        yield this.replaced(at, args.map((it) => this.text(it)).join(` ${other} `));
    }
  }

  /** A condition on one end of an arc, put on the other too. */
  private *mirroredGuards({ ends, arc }: GraphNode): Generator<Edit> {
    const names = namesIn(ends).map(({ name }) => name);
    if (names.length !== 2) return;
    for (const guard of operandsOf(arc, "#/\\")) {
      const own = names.filter((end) => namesIn(guard).some(({ name }) => name === end));
      if (own.length !== 1) continue;
      const other = names[1 - names.indexOf(own[0])];
      const mirrored = this.text(guard).replace(new RegExp(`\\b${own[0]}\\b`, "g"), other);
      yield this.replaced(guard, `(${this.text(guard)}) #/\\ (${mirrored})`);
    }
  }

  private *constants(): Generator<Edit> {
    const { types, arguments: declared } = this.declaration;
    for (const { name, type } of [...types, ...declared]) {
      const pairs = within(type).flatMap((it) => [match(it, "-", 2) ?? []]);
      for (const [owner, kind] of [[name, type], ...pairs]) {
        if (!kind || !isName(kind) || kind.name !== "dvar") continue;
        const advice = `Declare \`${this.text(owner)}\` as an \`int\``;
        yield { at: kind, text: "int", advice, narrows: true };
      }
    }
  }

  private *droppedParts({ arc }: GraphNode): Generator<Edit> {
    for (const [connective, neutral] of [
      ["#/\\", "true"],
      ["#\\/", "false"],
    ]) {
      const parts = operandsOf(arc, connective);
      for (const at of parts.length > 1 ? parts : [])
        yield { at, text: neutral, advice: `Leave \`${this.text(at)}\` out of the arc constraint` };
    }
  }
}
