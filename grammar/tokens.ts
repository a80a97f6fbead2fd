import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import { infixSymbols, infixWords, misspellings, prefixSymbols, synonyms } from "./operators.js";
import type { Extent } from "./term.js";

const category = (name: string): TokenType => createToken({ name, pattern: Lexer.NA });

/** Chevrotain cannot analyse Unicode classes, so every pattern is handed over as a function. */
function token(
  name: string,
  pattern: RegExp,
  categories: TokenType[] = [],
  group?: string,
): TokenType {
  const sticky = new RegExp(pattern.source, "uy");
  const match = (text: string, offset: number): RegExpExecArray | null => {
    sticky.lastIndex = offset;
    return sticky.exec(text);
  };
  return createToken({
    name,
    pattern: match,
    line_breaks: false,
    categories,
    ...(group && { group }),
  });
}

function anyOf(symbols: readonly string[]): RegExp {
  const longestFirst = symbols.toSorted((a, b) => b.length - a.length);
  return new RegExp(longestFirst.map((text) => text.replace(/[\\^.*+|/]/g, "\\$&")).join("|"));
}

export const Atom = category("Atom");
export const Infix = category("Infix");
/** What may follow the last term of a sequence. */
export const Delimiter = category("Delimiter");

const Comment = token("Comment", /%[^\r\n]*|\/\*[^]*?\*\//, [], "comments");
export const OpenComment = token("OpenComment", /\/\*[^]*/);
export const Variable = token("Variable", /[\p{Lu}_][\p{L}\p{M}\d_]*/u);
export const Word = token("Word", /\p{L}[\p{L}\p{M}\d_]*/u, [Atom]);
const Quoted = token("Quoted", /'(?:[^'\\\r\n]|''|\\.)*'|‘[^‘’\r\n]*’/, [Atom]);
export const Text = token("Text", /["“”„][^"“”\r\n]*["“”]/);
export const OpenQuote = token("OpenQuote", /['"‘’“”][^\r\n]*/);
export const Fraction = token("Fraction", /\d+\.\d+(?:[eE][-+]?\d+)?|\d+[eE][-+]?\d+/);
export const Integer = token("Integer", /\d+/);
export const Operator = token(
  "Operator",
  anyOf([...infixSymbols, ...synonyms.keys(), ...misspellings.keys()]),
  [Infix],
);
export const FullStop = token("FullStop", /\.(?![\p{L}_'‘])/u);
export const Comma = token("Comma", /,/, [Delimiter]);
export const Semicolon = token("Semicolon", /;/, [Delimiter]);
export const OpenParen = token("OpenParen", /\(/);
export const CloseParen = token("CloseParen", /\)/, [Delimiter]);
export const OpenBracket = token("OpenBracket", /\[/);
export const CloseBracket = token("CloseBracket", /\]/, [Delimiter]);
export const OpenBrace = token("OpenBrace", /\{/);
export const CloseBrace = token("CloseBrace", /\}/, [Delimiter]);
/** A terminal's colour code is one mistake, and its bracket opens nothing. */
export const Stray = token("Stray", /\p{Cc}\[[\d;]*m|[^]/u);

export const allTokens = [
  token("Space", /[\s\u200b\u2060]+/, [], Lexer.SKIPPED),
  Comma,
  OpenParen,
  CloseParen,
  OpenBracket,
  CloseBracket,
  OpenBrace,
  CloseBrace,
  Semicolon,
  Variable,
  token("InfixWord", new RegExp(`(?:${infixWords.join("|")})(?![\\p{L}\\d_])`, "u"), [Atom, Infix]),
  Word,
  Fraction,
  Integer,
  Comment,
  OpenComment,
  // In `{op->}` the dash joins a pair, and is no part of an arrow.
  token("PairDash", /-(?=>=?\s*[,;)\]}])/, [Infix]),
  Operator,
  FullStop,
  token("Selector", /\./, [Infix]),
  Quoted,
  Text,
  OpenQuote,
  Stray,
  Atom,
  Infix,
  Delimiter,
];

const lexer = new Lexer(allTokens, { positionTracking: "onlyOffset", safeMode: true });

/** Never fails: what is not in the language becomes a token of its own kind. */
export function tokenize(text: string, within: Extent): { tokens: IToken[]; comments: IToken[] } {
  const { tokens, groups } = lexer.tokenize(text.slice(within.start, within.end));
  for (const each of tokens) each.startOffset += within.start;
  for (const each of groups.comments) each.startOffset += within.start;
  return { tokens, comments: groups.comments };
}

export function extentOf({ startOffset, image }: IToken): Extent {
  return { start: startOffset, end: startOffset + image.length };
}

/** The name that a token stands for: without its quotes, or in its plain spelling. */
export function nameOf({ image, tokenType }: IToken): string {
  if (tokenType !== Quoted)
    return synonyms.get(image) ?? misspellings.get(image) ?? image.normalize();
  return image.slice(1, -1).replace(/''|\\[\\']/g, (escape) => escape[1]);
}

export const isCloser = ({ tokenType }: IToken): boolean =>
  tokenType === CloseParen || tokenType === CloseBracket || tokenType === CloseBrace;

export const isOpener = ({ tokenType }: IToken): boolean =>
  tokenType === OpenParen || tokenType === OpenBracket || tokenType === OpenBrace;

export const isPrefix = (each: IToken): boolean => prefixSymbols.includes(nameOf(each));
