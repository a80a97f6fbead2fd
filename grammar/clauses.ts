/** Text to terms. A fault costs only its own clause: parsing resumes at the next one. */
import { EOF, tokenMatcher, type IToken } from "chevrotain";
import {
  bracketFault,
  isPlainSlip,
  MAX_DEPTH,
  swallowsText,
  tokenFault,
  tooDeep,
} from "./faults.js";
import { TermParser } from "./parser.js";
import { children, type Extent, type SyntaxFault, type Term } from "./term.js";
import * as t from "./tokens.js";

export interface Clause extends Extent {
  /** The terms between its commas; none if a fault leaves them in doubt. */
  readonly terms: readonly Term[];
  readonly faults: readonly SyntaxFault[];
  /** Its first few atoms, which tell what a faulty clause was meant to be. */
  readonly firstAtoms: readonly string[];
  /** The comments between the previous clause and this one. */
  readonly comments: readonly Extent[];
}

let sharedParser: TermParser | undefined;

function depthFault(terms: readonly Term[]): SyntaxFault | undefined {
  let level = terms;
  for (let depth = 0; depth < MAX_DEPTH && level.length > 0; depth++)
    level = level.flatMap(children);
  return level.length > 0 ? { ...tooDeep, start: level[0].start, end: level[0].end } : undefined;
}

function unexpected(token: IToken, tokens: readonly IToken[]): SyntaxFault {
  if (token.tokenType === EOF) {
    const last = tokens[tokens.length - 1];
    return { message: `Expected a term after \`${last.image}\`.`, ...t.extentOf(last) };
  }
  const previous = tokens[tokens.indexOf(token) - 1] as IToken | undefined;
  if (previous?.tokenType === t.Comma && tokenMatcher(token, t.Delimiter)) {
    return { message: "No term follows this comma.", hint: "Remove it.", ...t.extentOf(previous) };
  }
  const hints = new Map([
    [";", "`;` stands only in braces or parentheses. Elsewhere, write `,` or `#\\/`."],
    ["//", "A comment starts with `%`."],
    [".", "A full stop ends a clause. Did you mean a comma?"],
  ]);
  const message = `Unexpected \`${token.image}\`.`;
  return { message, hint: hints.get(token.image), ...t.extentOf(token) };
}

export const MAX_TOKENS = 50_000;
/** More would be of no use to a reader, and a binary file has one at every byte. */
const MOST_FAULTS = 200;

function tokenFaults(tokens: readonly IToken[]): { faults: SyntaxFault[]; plain: boolean } {
  const faults: SyntaxFault[] = [];
  let [plain, straySeen] = [true, false];
  for (const token of tokens) {
    const stray = token.tokenType === t.Stray;
    const fault =
      (stray && straySeen) || faults.length > MOST_FAULTS ? undefined : tokenFault(token, tokens);
    if (!fault) continue;
    faults.push(fault);
    straySeen ||= stray;
    plain &&= isPlainSlip(token) && faults.length <= MOST_FAULTS;
  }
  return { faults, plain };
}

function parseTokens(tokens: IToken[], oneTerm: boolean): { terms: Term[]; faults: SyntaxFault[] } {
  if (tokens.length === 0) return { terms: [], faults: [] };
  if (tokens.length > MAX_TOKENS) {
    const message = `This clause has more than ${MAX_TOKENS.toLocaleString("en")} tokens, which is the limit on clause size.`;
    return { terms: [], faults: [{ message, ...t.extentOf(tokens[0]) }] };
  }
  if (tokens[0].image === "//") return { terms: [], faults: [unexpected(tokens[0], tokens)] };
  const { faults, plain } = tokenFaults(tokens);
  const brackets = tokens.some(swallowsText) ? undefined : bracketFault(tokens, oneTerm);
  if (brackets || !plain) return { terms: [], faults: brackets ? [...faults, brackets] : faults };

  const parser = (sharedParser ??= new TermParser({ validate: false }));
  parser.input = tokens;
  parser.missingCommas = [];
  const terms = parser.sequence();
  const fatal =
    parser.errors.length > 0 ? unexpected(parser.errors[0].token, tokens) : depthFault(terms);
  const stumbles = parser.missingCommas
    .slice(0, MOST_FAULTS)
    .filter(({ start }) => start !== fatal?.start);
  if (!fatal && stumbles.length === 0) return { terms, faults };
  const fresh = fatal && !faults.some(({ start }) => start === fatal.start) ? [fatal] : [];
  return { terms: [], faults: [...faults, ...stumbles, ...fresh] };
}

/** Parses terms between commas, with or without a final full stop. */
export function parseTerms(
  text: string,
  within: Extent = { start: 0, end: text.length },
): Pick<Clause, "terms" | "faults"> {
  const { tokens } = t.tokenize(text, within);
  if (tokens.at(-1)?.tokenType === t.FullStop) tokens.pop();
  const { terms, faults } = parseTokens(tokens, false);
  // The library spells two comparison atoms in its own way, and a goal may do the same.
  const isAtom = ({ start, end }: Extent): boolean =>
    /^[<!]=\s*[,;)\]}]/.test(text.slice(start, end + 10));
  return { terms, faults: terms.length > 0 ? faults.filter((fault) => !isAtom(fault)) : faults };
}

/** Where the clause that starts at `from` ends: after its full stop, or before the next head. */
function endOfClause(tokens: IToken[], from: number, isHead: (at: number) => boolean): number {
  let depth = 0;
  for (let at = from; at < tokens.length; at++) {
    if (at > from && isHead(at)) return at;
    if (t.isOpener(tokens[at])) depth++;
    if (t.isCloser(tokens[at])) depth--;
    // A full stop inside brackets is a slip, unless a head follows it.
    if (tokens[at].tokenType === t.FullStop && depth === 0) return at + 1;
  }
  return tokens.length;
}

/** `heads` are the atoms that start a clause, so that a lost full stop spoils nothing after it. */
export function* parseClauses(text: string, heads: readonly string[]): Generator<Clause> {
  const { tokens, comments } = t.tokenize(text, { start: 0, end: text.length });
  const isHead = (at: number): boolean =>
    heads.includes(tokens[at].image) &&
    ["(", ":"].includes(tokens[at + 1]?.image) &&
    tokens[at - 1].image !== ":" &&
    (/[.)]/.test(tokens[at - 1].image) || /[\r\n]/.test(text[tokens[at].startOffset - 1]));
  let nextComment = 0;
  const commentsBefore = (offset: number): Extent[] => {
    const from = nextComment;
    while (comments[nextComment]?.startOffset < offset) nextComment++;
    return comments.slice(from, nextComment).map(t.extentOf);
  };
  for (let from = 0; from < tokens.length;) {
    const own = tokens.slice(from, endOfClause(tokens, from, isHead));
    from += own.length;
    const last = own[own.length - 1];
    const extent = { start: own[0].startOffset, end: t.extentOf(last).end };
    const leading = commentsBefore(extent.start);
    commentsBefore(extent.end);
    const stopped = last.tokenType === t.FullStop;
    // A directive speaks to a Prolog system that loads the same file.
    if (stopped && text.startsWith(":-", extent.start)) continue;
    const { terms, faults } = parseTokens(stopped && own.length > 1 ? own.slice(0, -1) : own, true);
    if (!stopped && terms.length > 0) {
      const hint = "End the clause with `.`.";
      faults.push({
        message: "A full stop is missing after this clause.",
        hint,
        ...t.extentOf(last),
      });
    }
    const firstAtoms = own
      .slice(0, 8)
      .filter((token) => tokenMatcher(token, t.Atom))
      .map(t.nameOf);
    yield { terms, faults, firstAtoms, comments: leading, ...extent };
  }
}
