/** Damages sources at random, and says what the front end must do with them all the same. */
import { fileURLToPath } from "node:url";
import { checkSources } from "../../src/check/index.js";
import { readSource } from "../../src/syntax/read.js";
import { placeOf, renderDiagnostic } from "../../src/syntax/render.js";
import type { Source } from "../../src/syntax/source.js";
import { Dice } from "../../src/verify/dice.js";
import { catalogSources, readSources } from "../support/compile.js";
import { illFormed } from "../check/well-formed.js";

const TOKEN = /'[^'\n]*'|\w+|[-+*/\\^<>=#@.]+|\s+|[^]/g;
const ODDITIES = [
  ..."()[]{},;.'\"%|\\_\0\r\n\ufeff\ud800é≤‘",
  "/*",
  "*/",
  "0'",
  "1.5",
  "-1",
  "[]",
  "{}",
  "key",
  "__proto__",
  "constructor",
  "9".repeat(20),
  ":-",
];

interface Seed extends Source {
  readonly defines: string[];
  readonly tokens: string[];
}

/** The clauses of an ADL file, or the runs of facts that end with an example. */
function piecesOf(source: Source): string[] {
  if (source.name.endsWith(".adl"))
    return readSource(source).declarations.map(({ at }) => source.text.slice(at.start, at.end));
  return source.text
    .replace(/^\/\*[^]*?\*\//, "")
    .split(/(?<=\)\)\.\n)\n(?=ctr_arguments|ctr_types)/);
}

/** Each definition is a seed of its own, which keeps the mutants small. */
export function seedsFrom(sources: Source[]): Seed[] {
  return sources.flatMap((source) =>
    piecesOf(source).map((text) => {
      const name = source.name.endsWith(".adl") ? "mutant.adl" : "mutant.pl";
      const defines = readSource({ name, text }).declarations.map((each) => each.name.name);
      return { name, text, defines, tokens: text.match(TOKEN) ?? [] };
    }),
  );
}

export function ownSeeds(): Seed[] {
  const paths = [".", "../constructs", "../check"].map((path) =>
    fileURLToPath(new URL(path, import.meta.url)),
  );
  return seedsFrom([...catalogSources, ...readSources(...paths)]);
}

/** Only the seeds that the source may call, since a whole library is slow to read. */
export function libraryFor(source: Source, seeds: Seed[]): Source[] {
  const found = new Set<Source>([source]);
  for (const { text } of found) {
    for (const word of new Set(text.match(/\w+(?=\()/g))) {
      const callee = seeds.find(({ defines }) => defines.includes(word));
      if (callee) found.add(callee);
    }
  }
  return [...found].slice(1);
}

const CLASSES = [/^'?[A-Z]/, /^[a-z]/, /^\d/, /^[-+*/\\^<>=#@.]/];
const classOf = (token: string) => CLASSES.findIndex((each) => each.test(token));

/** The extent of a name or a bracket at `at`, with the brackets that follow it. */
function endOfTerm(tokens: string[], at: number): number {
  let [end, depth] = [/\w/.test(tokens[at]) && tokens[at + 1] === "(" ? at + 1 : at, 0];
  do {
    depth += Number("([{".includes(tokens[end])) - Number(")]}".includes(tokens[end]));
  } while (++end < tokens.length && depth > 0);
  return end;
}

/** Most changes keep the syntax sound, so that they reach the checker. */
function change(tokens: string[], donor: string[], dice: Dice): void {
  const position = (among: string[], fits: (token: string) => boolean) =>
    dice.pick([...among.keys()].filter((at) => fits(among[at]))) ?? 0;
  const startsTerm = (token: string) => /^['\w[{]/.test(token);
  const anywhere = dice.between(0, tokens.length - 1);
  const roll = dice.between(1, 10);
  if (roll <= 4) {
    const at = position(tokens, (token) => classOf(token) >= 0);
    const wanted = classOf(tokens[at]);
    tokens[at] = donor[position(donor, (token) => classOf(token) === wanted)];
  } else if (roll <= 7) {
    const [at, from] = [position(tokens, startsTerm), position(donor, startsTerm)];
    tokens.splice(at, endOfTerm(tokens, at) - at, ...donor.slice(from, endOfTerm(donor, from)));
  } else if (roll === 8) {
    tokens.splice(anywhere, dice.pick([1, 1, 2, 5, tokens.length]), " ");
  } else {
    tokens.splice(anywhere, dice.between(0, 1), dice.pick(ODDITIES));
  }
}

export function mutant(seeds: Seed[], seed: number): Source {
  const dice = new Dice(seed);
  const extension = dice.pick([".adl", ".pl"]);
  const alike = seeds.filter(({ name }) => name.endsWith(extension));
  const original = dice.pick(alike);
  const tokens = [...original.tokens];
  for (let left = dice.pick([1, 1, 1, 2, 4]); left > 0; left--) {
    change(tokens, (dice.chance(0.5) ? original : dice.pick(alike)).tokens, dice);
  }
  return { name: original.name, text: tokens.join("") };
}

/** Throws if the front end does, loses a position, or accepts something ill-formed. */
export function survive(source: Source, library: Source[]): "accepted" | "refused" {
  const { definitions, diagnostics } = checkSources([source], library);
  for (const diagnostic of diagnostics) {
    const { span } = diagnostic;
    const text = renderDiagnostic(diagnostic);
    const within = span.start >= 0 && span.start < span.end && span.end <= span.source.text.length;
    if (!within || !text.startsWith(placeOf(span))) throw new Error(`A position is lost:\n${text}`);
    if (/undefined|\[object/.test(diagnostic.message + (diagnostic.hint ?? "")))
      throw new Error(text);
  }
  const [flaw] = definitions.flatMap(illFormed);
  if (flaw) throw new Error(`An ill-formed definition is accepted: ${flaw}`);
  const refused = diagnostics.some(({ severity }) => severity === "error");
  if (!refused && definitions.length < readSource(source).declarations.length) {
    throw new Error("A definition is dropped without an error.");
  }
  return refused ? "refused" : "accepted";
}
