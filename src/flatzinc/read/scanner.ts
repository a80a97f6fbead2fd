/**
 * The tokens that FlatZinc and JSON share. Files run to hundreds of megabytes, so tokens are read
 * as the parser asks for them and never stored.
 */
import { FLOAT, FlatZincError } from "../problem.js";

const enum Code {
  Space = 32,
  Percent = 37,
  Star = 42,
  Minus = 45,
  Slash = 47,
  Zero = 48,
}

const DEEPEST_NESTING = 200;
const UNUSUAL_NUMBER = /0x[\da-f]+|0o[0-7]+|\d+(\.\d+)?(e[-+]?\d+)?|infinity\b/iy;
const STRING_END = /["\\\n]/g;
const ESCAPES: Readonly<Record<string, string>> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t" };

function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

function isLetter(code: number): boolean {
  return ((code | 32) >= 97 && (code | 32) <= 122) || code === 95;
}

export class Scanner {
  /** Always at the start of a token, or at the end. */
  at = 0;
  private depth = 0;

  constructor(readonly text: string) {
    this.moveTo(0);
  }

  get atEnd(): boolean {
    return this.at >= this.text.length;
  }

  get atName(): boolean {
    return isLetter(this.text.charCodeAt(this.at));
  }

  get atNumber(): boolean {
    const code = this.text.charCodeAt(this.at);
    return isDigit(code) || code === Code.Minus;
  }

  sees(symbol: string): boolean {
    const { text, at } = this;
    if (text.charCodeAt(at) !== symbol.charCodeAt(0)) return false;
    return symbol.length === 1 || text.startsWith(symbol, at);
  }

  /** Passes a symbol or a keyword, if it comes next. */
  take(token: string): boolean {
    if (!this.sees(token)) return false;
    const end = this.at + token.length;
    if (this.atName && this.nameEnd(end) > end) return false;
    this.moveTo(end);
    return true;
  }

  expect(token: string): void {
    if (!this.take(token)) this.expected(`"${token}"`);
  }

  name(what = "a name"): string {
    if (!this.atName) this.expected(what);
    const name = this.text.slice(this.at, this.nameEnd(this.at));
    this.moveTo(this.at + name.length);
    return name;
  }

  /** An integer beyond 2^53 is rounded, and is refused wherever that would matter. */
  number(): number | typeof FLOAT {
    const { text } = this;
    const negative = text.charCodeAt(this.at) === Code.Minus;
    const start = negative ? this.at + 1 : this.at;
    let end = start;
    let value = 0;
    for (let code; isDigit((code = text.charCodeAt(end))); end++)
      value = 10 * value + (code - Code.Zero);
    const isFraction = text[end] === "." && isDigit(text.charCodeAt(end + 1));
    let isFloat = false;
    if (end === start || isFraction || isLetter(text.charCodeAt(end))) {
      UNUSUAL_NUMBER.lastIndex = start;
      const match = UNUSUAL_NUMBER.exec(text) ?? this.expected("a number");
      isFloat = Boolean(match[1] ?? match[2]);
      value = match[0] === "infinity" ? Infinity : Number(match[0]);
      end = UNUSUAL_NUMBER.lastIndex;
    }
    this.moveTo(end);
    return isFloat ? FLOAT : negative ? 0 - value : value;
  }

  string(): string {
    const { text, at } = this;
    if (!this.sees('"')) this.expected("a string");
    let result = "";
    for (let from = at + 1; ;) {
      STRING_END.lastIndex = from;
      const end = STRING_END.test(text) ? STRING_END.lastIndex - 1 : text.length;
      result += text.slice(from, end);
      if (text[end] === '"') {
        this.moveTo(end + 1);
        return result;
      }
      if (text[end] !== "\\") this.fail("this string never ends", at);
      const escape = text[end + 1];
      from = end + (escape === "u" ? 6 : 2);
      if (escape === "u") result += String.fromCharCode(parseInt(text.slice(end + 2, from), 16));
      else result += ESCAPES[escape] ?? escape;
    }
  }

  /** Items between commas, after an opening bracket and through the closing one. */
  list<Item>(close: string, read: () => Item): Item[] {
    if (++this.depth > DEEPEST_NESTING) this.fail("brackets are nested too deeply");
    const items: Item[] = [];
    while (!this.take(close)) {
      items.push(read());
      if (!this.take(",") && !this.sees(close)) this.expected(`"," or "${close}"`);
    }
    this.depth--;
    // A copy has no spare capacity, which would triple the size of a short list.
    return items.slice();
  }

  fail(problem: string, at = this.at): never {
    throw new FlatZincError(problem, at);
  }

  expected(what: string): never {
    const [found] = /^(\w+|.)?/su.exec(this.text.slice(this.at, this.at + 40))!;
    const shown = /^[ -~]/.test(found)
      ? `"${found}"`
      : `U+${found.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
    this.fail(`expected ${what}, found ${this.atEnd ? "the end of the file" : shown}`);
  }

  /** Goes to the first token from `offset` on. */
  moveTo(offset: number): void {
    const { text } = this;
    let at = offset;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code === Code.Space || (code >= 9 && code <= 13)) at++;
      else if (code === Code.Percent) {
        while (at < text.length && text[at] !== "\n" && text[at] !== "\r") at++;
      } else if (code === Code.Slash && text.charCodeAt(at + 1) === Code.Star) {
        const end = text.indexOf("*/", at + 2);
        at = end >= 0 ? end + 2 : this.fail("this comment never ends", at);
      } else break;
    }
    this.at = at;
  }

  private nameEnd(from: number): number {
    let end = from;
    for (let code; isLetter((code = this.text.charCodeAt(end))) || isDigit(code);) end++;
    return end;
  }
}
