import { EmbeddedActionsParser, EOF, tokenMatcher, type IToken } from "chevrotain";
import { groupByPrecedence, misspeltWords, type Operator } from "./operators.js";
import type { Extent, Name, SyntaxFault, Term } from "./term.js";
import * as t from "./tokens.js";

const INDEXING = "To index a collection, write `Collection@(Position)`.";

function nameFrom(token: IToken): Name {
  const kind = token.tokenType === t.Variable ? "variable" : "atom";
  return { kind, name: t.nameOf(token), ...t.extentOf(token) };
}

function between(first: IToken, last: IToken): Extent {
  return { start: first.startOffset, end: t.extentOf(last).end };
}

/** `(A, B ; C)` is read as in Prolog: `;` of `,`, each with any number of operands. */
function joined(name: string, args: Term[]): Term {
  if (args.length === 1) return args[0];
  const extent = { start: args[0].start, end: args[args.length - 1].end };
  return { kind: "compound", functor: { kind: "atom", name, ...extent }, args, ...extent };
}

/** Parses the tokens of one clause, without its full stop, as terms between commas. */
export class TermParser extends EmbeddedActionsParser {
  /** The parser carries on after these, as if the comma were there. */
  missingCommas: SyntaxFault[] = [];

  constructor(options: { validate: boolean }) {
    super(t.allTokens, { maxLookahead: 1, skipValidations: !options.validate });
    this.performSelfAnalysis();
  }

  readonly sequence = this.RULE("sequence", (): Term[] => {
    const terms = [this.SUBRULE(this.term)];
    this.MANY(() => {
      const comma = this.OPTION(() => this.CONSUME(t.Comma));
      const next = this.LA(1);
      this.ACTION(() => comma ?? this.noteMissingComma(next, terms[terms.length - 1]));
      terms.push(this.SUBRULE2(this.term));
    });
    return terms;
  });

  private readonly rows = this.RULE("rows", (): Term[][] => {
    const rows: Term[][] = [];
    this.AT_LEAST_ONE_SEP({ SEP: t.Semicolon, DEF: () => rows.push(this.SUBRULE(this.sequence)) });
    return rows;
  });

  private readonly term = this.RULE("term", (): Term => {
    const row: (Term | Operator)[] = [];
    this.SUBRULE(this.operand, { ARGS: [row] });
    this.MANY(() => {
      const operator = this.CONSUME(t.Infix);
      this.ACTION(() => row.push({ kind: "infix", functor: nameFrom(operator) }));
      this.SUBRULE2(this.operand, { ARGS: [row] });
    });
    return this.ACTION(() => groupByPrecedence(row));
  });

  private readonly operand = this.RULE("operand", (row: (Term | Operator)[]): void => {
    this.MANY({
      GATE: () => t.isPrefix(this.LA(1)) && !this.standsAlone(),
      DEF: () => {
        const operator = this.CONSUME(t.Operator);
        this.ACTION(() => row.push({ kind: "prefix", functor: nameFrom(operator) }));
      },
    });
    const primary = this.OR<Term>([
      { ALT: () => this.SUBRULE(this.named) },
      { ALT: () => this.SUBRULE(this.integer) },
      { ALT: () => this.SUBRULE(this.list) },
      { ALT: () => this.SUBRULE(this.braces) },
      { ALT: () => this.SUBRULE(this.parenthesized) },
      {
        GATE: () => this.standsAlone(),
        ALT: () => {
          const operator = this.CONSUME2(t.Operator);
          return this.ACTION(() => nameFrom(operator));
        },
      },
    ]);
    this.ACTION(() => row.push(primary));
  });

  private readonly named = this.RULE("named", (): Term => {
    const first = this.OR([
      { ALT: () => this.CONSUME(t.Atom) },
      { ALT: () => this.CONSUME(t.Variable) },
    ]);
    const name = this.ACTION(() => nameFrom(first));
    const compound = this.OPTION((): Term => {
      this.CONSUME(t.OpenParen);
      const args = this.SUBRULE(this.sequence);
      const last = this.CONSUME(t.CloseParen);
      return this.ACTION(() => ({
        kind: "compound",
        functor: name,
        args,
        ...between(first, last),
      }));
    });
    return compound ?? name;
  });

  private readonly integer = this.RULE("integer", (): Term => {
    const digits = this.CONSUME(t.Integer);
    return this.ACTION(() => ({
      kind: "integer",
      value: Number(digits.image),
      ...t.extentOf(digits),
    }));
  });

  private readonly list = this.RULE("list", (): Term => {
    const first = this.CONSUME(t.OpenBracket);
    const items = this.OPTION(() => this.SUBRULE(this.sequence)) ?? [];
    const last = this.CONSUME(t.CloseBracket);
    return this.ACTION(() => ({ kind: "list", items, ...between(first, last) }));
  });

  private readonly braces = this.RULE("braces", (): Term => {
    const first = this.CONSUME(t.OpenBrace);
    const rows = this.OPTION(() => this.SUBRULE(this.rows)) ?? [];
    const last = this.CONSUME(t.CloseBrace);
    return this.ACTION(() => ({ kind: "braces", rows, ...between(first, last) }));
  });

  private readonly parenthesized = this.RULE("parenthesized", (): Term => {
    const first = this.CONSUME(t.OpenParen);
    const rows = this.SUBRULE(this.rows);
    const last = this.CONSUME(t.CloseParen);
    return this.ACTION(() => {
      const alternatives = rows.map((row) => joined(",", row));
      return { ...joined(";", alternatives), ...between(first, last) };
    });
  });

  /** A lone name with a comma missing on both sides, as in `X and Y`, was meant as an operator. */
  private noteMissingComma(next: IToken, previous: Term): void {
    if ("name" in previous && this.missingCommas.at(-1)?.start === previous.start) {
      const { kind, name, start, end } = previous;
      const meant = kind === "variable" ? `${name}(X, Y)` : misspeltWords.get(name);
      const message = `\`${name}\` is not an operator.`;
      this.missingCommas.splice(-1, 1, {
        message,
        hint: meant && `Write \`${meant}\`.`,
        start,
        end,
      });
      return;
    }
    const message = `A comma or an operator is missing before \`${next.image}\`.`;
    const hint = next.tokenType === t.OpenBracket ? INDEXING : undefined;
    this.missingCommas.push({ message, hint, ...t.extentOf(next) });
  }

  /** An operator with nothing after it is an atom, as in `clique(<)`; so is the one in `< -item(...)`. */
  private standsAlone(): boolean {
    const next = this.LA(2);
    const keysAPattern =
      next.image === "-" && this.LA(3).image === "item" && !t.isPrefix(this.LA(1));
    return next.tokenType === EOF || tokenMatcher(next, t.Delimiter) || keysAPattern;
  }
}
