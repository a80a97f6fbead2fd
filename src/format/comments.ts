/**
 * Comments stay between the same two tokens, on the same line as each or not, as they were
 * written. Printing keeps all that it reads from the layout, and so a second run changes nothing.
 */
import type { IToken } from "chevrotain";
import type { Doc } from "prettier";
import { builders } from "prettier/doc";
import type { Extent } from "../../grammar/term.js";
import { extentOf } from "../../grammar/tokens.js";

const { hardline, join, lineSuffix, literalline } = builders;

const LINE_BREAK = /\r\n|\r|\n/;

export function verbatim(text: string): Doc {
  return join(literalline, text.split(LINE_BREAK));
}

export class Comments {
  /** What lies before each token: where the previous one ends, and the comments since. */
  private readonly gaps = new Map<IToken, { from: number; comments: Extent[] }>();

  constructor(
    private readonly text: string,
    tokens: readonly IToken[],
    comments: readonly IToken[],
  ) {
    let [from, next] = [0, 0];
    for (const token of tokens) {
      const first = next;
      while (comments[next]?.startOffset < token.startOffset) next++;
      this.gaps.set(token, { from, comments: comments.slice(first, next).map(extentOf) });
      from = extentOf(token).end;
    }
  }

  standBefore(token: IToken): boolean {
    return this.gapBefore(token).comments.length > 0;
  }

  /** The comments before a token and the space after them, or else `plain`. */
  before(token: IToken, plain: Doc = ""): Doc {
    return this.standBefore(token) ? [this.alone(token), this.space(token)] : plain;
  }

  /** The comments before a token, each with the space before it. */
  alone(token: IToken): Doc {
    const { from, comments } = this.gapBefore(token);
    return comments.map((comment, i) => this.print(comment, comments[i - 1]?.end ?? from));
  }

  /** The space just before a token, as it was written. */
  space(token: IToken, withinLine: Doc = " "): Doc {
    const { from, comments } = this.gapBefore(token);
    return this.between(comments.at(-1)?.end ?? from, token.startOffset) ?? withinLine;
  }

  /** One line break, or two for any number of empty lines. */
  between(start: number, end: number): Doc | undefined {
    const lines = this.text.slice(start, end).split(LINE_BREAK, 3).length;
    return [undefined, hardline, [hardline, hardline]][lines - 1];
  }

  /** A comment with the space before it, which starts at `from`. */
  print({ start, end }: Extent, from?: number): Doc {
    const text = this.text.slice(start, end).trimEnd();
    const space = from === undefined ? "" : this.between(from, start);
    if (space !== undefined) return [space, verbatim(text)];
    // Code is not broken up to make room for the comment at its end.
    return text.startsWith("%") ? lineSuffix(` ${text}`) : [" ", verbatim(text)];
  }

  private gapBefore(token: IToken): { from: number; comments: Extent[] } {
    return this.gaps.get(token) ?? { from: token.startOffset, comments: [] };
  }
}
