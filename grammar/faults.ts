/** The faults that show in the tokens alone, where they are simpler to explain than in the parser. */
import type { IToken } from "chevrotain";
import { misspellings } from "./operators.js";
import type { SyntaxFault } from "./term.js";
import * as t from "./tokens.js";

/** Of brackets and of operators alike: every later stage recurses on a term. */
export const MAX_DEPTH = 200;

export const tooDeep = {
  message: `This is nested more than ${MAX_DEPTH} levels deep, which is the limit on nesting depth.`,
  hint: "Each operator of a chain is a level. Group a long chain with parentheses, or use a list.",
};

function describeCharacter(character: string): string {
  const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
  return /^[!-~]/.test(character) ? `\`${character}\`` : `U+${code}`;
}

const strayHints = new Map([
  ["|", "The size of a collection is `size(Collection)`."],
  ["!", "Negation is `#\\`."],
  ["\\", "Negation is `#\\`, and `=\\=` compares for difference."],
  ["&", "Conjunction is `#/\\`."],
  ["?", "A choice between two values is `if(Condition, Then, Else)`."],
  ["#", "A comment starts with `%`."],
  ["\x1b", "Remove the colour codes of the terminal."],
  ["\0", "Save the file as UTF-8 text."],
  ["\ufffd", "Save the file as UTF-8 text."],
]);

/** Whether a semicolon follows within the same brackets, as in Prolog's `(C -> A ; B)`. */
function hasElse(arrow: IToken, tokens: readonly IToken[]): boolean {
  let depth = 0;
  for (const token of tokens.slice(tokens.indexOf(arrow))) {
    depth += Number(t.isOpener(token)) - Number(t.isCloser(token));
    if (depth < 0 || (depth === 0 && token.image === ";")) return depth === 0;
  }
  return false;
}

export function tokenFault(token: IToken, tokens: readonly IToken[]): SyntaxFault | undefined {
  const { image, tokenType } = token;
  const fault = (message: string, hint?: string, length = image.length): SyntaxFault => ({
    message,
    hint,
    start: token.startOffset,
    end: token.startOffset + length,
  });
  switch (tokenType) {
    case t.OpenComment:
      return fault("This comment is never closed.", "End it with `*/`.", 2);
    case t.OpenQuote:
      return fault("This quote is not closed on its line.", "Write an atom as 'text'.", 1);
    case t.Text:
      return fault("The language has no strings.", "Write an atom in single quotes: 'text'.");
    case t.Fraction:
      return fault("Numbers are integers, written in digits.");
    case t.Stray:
      return fault(`Unexpected character ${describeCharacter(image)}.`, strayHints.get(image[0]));
    case t.Integer:
      if (Number.isSafeInteger(Number(image))) return undefined;
      return fault("This integer is beyond 2^53 − 1, which is the limit on integer range.");
    default: {
      const meant = misspellings.get(image);
      if (meant === "=>" && hasElse(token, tokens))
        return fault(`\`${image}\` is not an operator.`, "Write `if(Condition, Then, Else)`.");
      return meant ? fault(`\`${image}\` is not an operator.`, `Write \`${meant}\`.`) : undefined;
    }
  }
}

/** The meaning is plain, so the rest of the clause can still be checked. An arrow has several. */
export function isPlainSlip({ image, tokenType }: IToken): boolean {
  return tokenType === t.Operator && misspellings.get(image) !== "=>";
}

/** After these, the brackets of the clause cannot be trusted. */
export function swallowsText({ tokenType }: IToken): boolean {
  return tokenType === t.OpenComment || tokenType === t.OpenQuote;
}

const closerOf = (opener: IToken): string => ")]}"["([{".indexOf(opener.image)];

function unclosed(opener: IToken, where = ""): SyntaxFault {
  const hint = `Add \`${closerOf(opener)}\`${where}.`;
  return { message: `This \`${opener.image}\` is not closed.`, hint, ...t.extentOf(opener) };
}

/** Whether closers are too few or too many in all tells which bracket is to blame. */
export function bracketFault(tokens: readonly IToken[], oneTerm: boolean): SyntaxFault | undefined {
  const surplus = tokens.filter(t.isCloser).length - tokens.filter(t.isOpener).length;
  const open: IToken[] = [];
  for (const [position, token] of tokens.entries()) {
    const fault = (message: string): SyntaxFault => ({ message, ...t.extentOf(token) });
    if (t.isOpener(token) && open.push(token) > MAX_DEPTH)
      return { ...tooDeep, ...t.extentOf(token) };
    if (!t.isCloser(token)) continue;
    const opener = open.pop();
    if (opener && closerOf(opener) === token.image) {
      const early = open.length === 0 && tokens[position + 1]?.tokenType === t.Comma;
      if (oneTerm && surplus > 0 && early)
        return fault(`This \`${token.image}\` closes the clause too early.`);
    } else if (!opener || surplus > 0) {
      return fault(`This \`${token.image}\` closes nothing.`);
    } else if (surplus < 0) {
      return unclosed(opener, ` before the next \`${token.image}\``);
    } else {
      return fault(`Expected \`${closerOf(opener)}\` here, but found \`${token.image}\`.`);
    }
  }
  const opener = open.pop();
  return opener && unclosed(opener);
}
