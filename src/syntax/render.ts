import type { Diagnostic } from "./diagnostic.js";
import type { Source, Span } from "./source.js";

/** Both count from 1; a column counts characters. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

const LINE_BREAK = /\r\n|\r|\n/;
/** Characters of a long line that are shown on each side of the mark. */
const CONTEXT = 100;

const lineStarts = new WeakMap<Source, readonly number[]>();

function lineStartsOf(source: Source): readonly number[] {
  const known = lineStarts.get(source);
  if (known) return known;
  const starts = [source.text.startsWith("\ufeff") ? 1 : 0];
  for (const found of source.text.matchAll(new RegExp(LINE_BREAK, "g")))
    starts.push(found.index + found[0].length);
  lineStarts.set(source, starts);
  return starts;
}

/** The number of the line on which the span starts, and its text up to there. */
function lineOf({ source, start }: Span): { line: number; before: string } {
  const starts = lineStartsOf(source);
  let [line, last] = [1, starts.length];
  while (line < last) {
    const middle = (line + last) >> 1;
    if (starts[middle] <= start) line = middle + 1;
    else last = middle;
  }
  return { line, before: source.text.slice(starts[line - 1], start) };
}

export function positionOf(span: Span): Position {
  const { line, before } = lineOf(span);
  let column = 1;
  for (let at = 0; at < before.length; column++)
    at += (before.codePointAt(at) ?? 0) > 0xffff ? 2 : 1;
  return { line, column };
}

/** `file:line:column` */
export function placeOf(span: Span): string {
  const { line, column } = positionOf(span);
  return `${span.source.name}:${line}:${column}`;
}

/** Control characters of a source must not reach the terminal. */
function printable(text: string): string {
  return text.replaceAll("\t", "    ").replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, "\ufffd");
}

const widthOf = (text: string): number => [...text.replace(/\p{M}/gu, "")].length;

function excerpt(span: Span): { line: string; indent: number; width: number } {
  const whole = lineOf(span).before;
  const before = printable(whole.length > CONTEXT ? `…${whole.slice(-CONTEXT)}` : whole);
  const [rest] = span.source.text.slice(span.start, span.start + CONTEXT + 1).split(LINE_BREAK);
  const after = rest.length > CONTEXT ? `${rest.slice(0, CONTEXT)}…` : rest;
  return {
    line: (before + printable(after)).trimEnd(),
    indent: widthOf(before),
    width: Math.max(1, widthOf(printable(after.slice(0, span.end - span.start)).trimEnd())),
  };
}

const colours = { error: "1;31", warning: "1;33", margin: "2", hint: "1;36" };

/** The place, the cause, the marked source line and the hint, without a final newline. */
export function renderDiagnostic(
  diagnostic: Diagnostic,
  options: { colour?: boolean } = {},
): string {
  const { severity, message, hint, span } = diagnostic;
  const paint = (role: keyof typeof colours, text: string): string =>
    options.colour ? `\x1b[${colours[role]}m${text}\x1b[0m` : text;
  const { line, indent, width } = excerpt(span);
  const number = String(positionOf(span).line);
  const blank = " ".repeat(number.length);
  return [
    `${printable(placeOf(span))}: ${paint(severity, severity)}: ${printable(message)}`,
    `${paint("margin", ` ${number} |`)} ${line}`.trimEnd(),
    `${paint("margin", ` ${blank} |`)} ${" ".repeat(indent)}${paint(severity, "^".repeat(width))}`,
    ...(hint ? [` ${blank} ${paint("hint", "hint")}: ${printable(hint)}`] : []),
  ].join("\n");
}
