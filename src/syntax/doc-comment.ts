import type { Clause } from "../../grammar/clauses.js";

const LINE_BREAK = /\r\n|\r|\n/;

function linesOfBlock(comment: string): string[] {
  return comment
    .slice(3, -2)
    .split(LINE_BREAK)
    .map((line) => line.replace(/^\s*(\* ?)?/, ""));
}

/** The block comment with two stars, or the run of `%%` lines, that comes last before a clause. */
export function docComment(text: string, { comments }: Clause): string | undefined {
  let lines: string[] = [];
  let endOfRun: number | undefined;
  for (const { start, end } of comments) {
    const comment = text.slice(start, end);
    if (comment.startsWith("/**")) {
      [lines, endOfRun] = [linesOfBlock(comment), undefined];
    } else if (/^%%(?!%)/.test(comment)) {
      const adjacent =
        endOfRun !== undefined && text.slice(endOfRun, start).split(LINE_BREAK).length <= 2;
      if (!adjacent) lines = [];
      lines.push(comment.replace(/^%%\s?/, ""));
      endOfRun = end;
    }
  }
  const doc = lines.map((line) => line.replace(/\u00a0|(?!\t)\p{Cc}/gu, " ").trimEnd()).join("\n");
  return doc.trim().normalize() || undefined;
}
