/**
 * A clause as a document for prettier's printer. It has the clause's own tokens in their order.
 *
 * Closing brackets and commas stay on the line of what they follow. They travel inward as the
 * `tail`, so that the printer counts them when it asks whether the last word of a line fits.
 */
import type { IToken } from "chevrotain";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import { strengthOfInfix } from "../../grammar/operators.js";
import { isVariable, type Item, type Part } from "./brackets.js";
import type { Comments } from "./comments.js";
import { isTight, keepApart } from "./spacing.js";

const { align, fill, group, hardline, indent, line, softline } = builders;

/** Whether a piece starts its line when it is broken. Only then can later lines align with it. */
type Place = "flush" | "inside";
type Print = (tail: Doc) => Doc;
/** Prints the inside of brackets, and then the closing one. */
type Closing = (inside: Print) => Doc;

const CONJUNCTION = strengthOfInfix("#/\\");

const lastToken = (part: Part): IToken => part.close ?? part.token;

function isList({ parts }: Item): boolean {
  return parts.length === 1 && parts[0].token.image === "[";
}

/** The lists that make up a definition are set off by spaces: `restrictions([ N >= 0 ])`. */
function isPadded({ token, parent: item }: Part): boolean {
  const owner = item.parent;
  if (token.image !== "[" || !owner || !isList(item)) return false;
  const { slot } = owner.parent;
  return slot === "clause" || (slot === "section" && owner.name !== "graph" && owner.name !== "[");
}

function isSectionList({ token, parent, items }: Part): boolean {
  const inClause = parent.parent?.parent.slot === "clause";
  return token.image === "[" && items[0].slot === "section" && inClause;
}

/** The first argument names what the others speak of. */
function startsWithSubject({ name, items }: Part): boolean {
  const [first, second] = items[0].parts;
  return name === "for_all" || name === "derived" || (isVariable(first) && second?.name === "in");
}

export class Layout {
  constructor(private readonly comments: Comments) {}

  clause({ parts }: Item, fullStop: IToken): Doc {
    return this.thenToken((tail) => this.row(parts, "inside", tail), fullStop, "");
  }

  /** Something, and then a token that hangs on to it unless a comment is in the way. */
  private thenToken(print: Print, token: IToken, tail: Doc, space = ""): Doc {
    if (!this.comments.standBefore(token)) return print([space, token.image, tail]);
    return [print(""), this.comments.before(token), token.image, tail];
  }

  /** Operands and operators. It breaks before the loosest operators first. */
  private row(parts: readonly Part[], place: Place, tail: Doc): Doc {
    const spaced = [...parts.keys()].filter(
      (at) => parts[at].role === "infix" && !isTight(parts, at),
    );
    if (spaced.length === 0) return this.word(parts, place, tail);
    const strengthAt = (at: number): number => strengthOfInfix(parts[at].name);
    const loosest = Math.min(...spaced.map(strengthAt));
    const cuts = spaced.filter((at) => strengthAt(at) === loosest);
    const operands = [-1, ...cuts].map((cut, i) => {
      const last = i === cuts.length;
      return this.row(parts.slice(cut + 1, cuts[i]), i === 0 ? place : "inside", last ? tail : "");
    });
    const isArrow = parts[cuts[0]].name === "=>";
    const links = cuts.flatMap((cut, i) => {
      const { token } = parts[cut];
      const gap = indent(this.comments.before(parts[cut + 1].token, " "));
      const operand = isArrow ? operands[i + 1] : indent(operands[i + 1]);
      return [
        indent(this.comments.before(token, isArrow ? " " : line)),
        [token.image, gap, operand],
      ];
    });
    if (isArrow || loosest > CONJUNCTION) return group(fill([operands[0], ...links]));
    // A connective to a line. One that binds more tightly must not line up with it.
    const nested = spaced.some((at) => at < cuts[0] && strengthAt(at) <= CONJUNCTION);
    return group([nested ? indent(operands[0]) : operands[0], ...links]);
  }

  /** Parts with no place to break between them, such as `-Xs@(N).a`. */
  private word(parts: readonly Part[], place: Place, tail: Doc): Doc {
    return group(
      parts.map((part, at) => {
        const own = this.part(
          part,
          at === 0 ? place : "inside",
          at === parts.length - 1 ? tail : "",
        );
        if (at === 0) return own;
        const previous = parts[at - 1];
        const loose = previous.role === "prefix" && !isTight(parts, at - 1);
        const space = loose ? " " : keepApart(lastToken(previous), part.token);
        return [indent(this.comments.before(part.token, space)), own];
      }),
    );
  }

  private part(part: Part, place: Place, tail: Doc): Doc {
    const { token, open, close, items } = part;
    if (!open || !close) return [token.image, tail];
    const opening =
      token === open ? open.image : [token.image, indent(this.comments.before(open)), open.image];
    if (items[0].parts.length === 0)
      return group([opening, this.thenToken((rest) => rest, close, tail)]);
    if (isSectionList(part))
      return group([opening, this.sections(items, close), close.image, tail]);
    const space = isPadded(part) ? " " : "";
    const closing: Closing = (inside) => this.thenToken(inside, close, tail, space);
    if (token === open) return group([opening, this.bracketed(part, place, space, closing)]);
    if (part.parent.slot === "clause") return group([opening, this.definition(part, closing)]);
    return group([opening, this.call(part, place, closing)]);
  }

  /** One to a line, with the empty lines that the author left between them. */
  private sections(items: readonly Item[], close: IToken): Doc {
    const lines = items.map((item, i) => {
      const { token } = item.parts[0];
      const space = i === 0 ? hardline : this.comments.space(token, hardline);
      return [this.comments.before(token, space), this.item(item, "flush", "")];
    });
    return [indent([lines, this.comments.alone(close)]), hardline];
  }

  private bracketed({ name, items }: Part, place: Place, space: string, closing: Closing): Doc {
    const inside = closing((tail) => this.filled(items, tail));
    if (place === "flush" || name === "(")
      return align(1 + space.length, [this.gap(items[0], space), inside]);
    return indent([this.gap(items[0], space ? line : softline), inside]);
  }

  /** The arguments of `global` and of `constraint`. */
  private definition({ name, items: [head, ...rest] }: Part, closing: Closing): Doc {
    if (name === "global")
      return [this.attached(head), indent(closing((tail) => this.each(rest, hardline, tail)))];
    return [this.attached(head), closing((tail) => this.attached(rest[0], tail, " "))];
  }

  private call(part: Part, place: Place, closing: Closing): Doc {
    const { items, token } = part;
    const [first, ...rest] = items;
    const aligned = (inside: Doc): Doc => align(token.image.length + 1, inside);
    if (first.slot === "inputs" && rest[0]?.slot === "generator") {
      const pattern = group([this.each([first], ""), this.each([rest[0]], line)]);
      return aligned([pattern, closing((tail) => this.each(rest.slice(1), line, tail))]);
    }
    if (rest.length === 0 && first.parts.length === 1 && first.parts[0].open) {
      return place === "flush" && isList(first)
        ? aligned(closing((tail) => this.each(items, "", tail)))
        : closing((tail) => this.attached(first, tail));
    }
    const hanging = (some: readonly Item[], space: Doc): Doc =>
      indent([this.gap(some[0], space), closing((tail) => this.filled(some, tail))]);
    return rest.length > 0 && startsWithSubject(part)
      ? [this.attached(first), hanging(rest, line)]
      : hanging(items, softline);
  }

  /** An item that starts on the line of what precedes it. */
  private attached(item: Item, tail: Doc = "", space = ""): Doc {
    return [indent(this.gap(item, space)), this.item(item, "inside", tail)];
  }

  private each(items: readonly Item[], space: Doc, tail: Doc = ""): Doc {
    return items.map((item) => [
      this.gap(item, space),
      this.item(item, "flush", item.separator ? "" : tail),
    ]);
  }

  /** As many to a line as fit. The rows of `{a, b ; c, d}` are kept whole where they can be. */
  private filled(items: readonly Item[], tail: Doc): Doc {
    const areEnds = items.every(
      ({ parts, separator, parent }) =>
        parent?.name === "{" && parts.length === 1 && separator?.image !== ",",
    );
    const rows: Item[][] = [[]];
    for (const item of items) {
      rows[rows.length - 1].push(item);
      if (item.separator?.image === ";") rows.push([]);
    }
    const printRow = (row: readonly Item[]): Doc =>
      group(
        fill(
          row.flatMap((item, i) => [
            ...(i > 0 ? [this.gap(item, line)] : []),
            this.item(item, "flush", item.separator ? "" : tail, areEnds ? "" : " "),
          ]),
        ),
      );
    return fill(
      rows.flatMap((row, i) => [
        ...(i > 0 ? [this.gap(row[0], areEnds ? softline : line)] : []),
        printRow(row),
      ]),
    );
  }

  private item({ parts, separator }: Item, place: Place, tail: Doc, beforeSemicolon = " "): Doc {
    const print: Print = (rest) => this.row(parts, place, rest);
    if (!separator) return print(tail);
    return group(
      this.thenToken(print, separator, tail, separator.image === ";" ? beforeSemicolon : ""),
    );
  }

  private gap({ parts }: Item, plain: Doc): Doc {
    return this.comments.before(parts[0].token, plain);
  }
}
