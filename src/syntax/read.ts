import { readAdl } from "./adl-reader.js";
import type { Reading } from "./ast.js";
import { readCatalog } from "./catalog-reader.js";
import type { Diagnostic } from "./diagnostic.js";
import { MAX_SOURCE_LENGTH } from "./limits.js";
import type { Source } from "./source.js";

export function sizeError(source: Source): Diagnostic | undefined {
  if (source.text.length <= MAX_SOURCE_LENGTH) return undefined;
  const limit = MAX_SOURCE_LENGTH.toLocaleString("en");
  return {
    severity: "error",
    message: `This source has more than ${limit} characters, which is the limit on source size.`,
    hint: "Split it into several files.",
    span: { source, start: 0, end: 0 },
  };
}

/** The paper keeps its clauses in Prolog files, so a `.pl` file may hold ADL. */
export function isCatalog({ name, text }: Source): boolean {
  if (!/\.pl$/i.test(name)) return false;
  return text.includes("ctr_graph") || !/^\ufeff?(graphfd:)?(global|constraint)\(/m.test(text);
}

function read(source: Source): Reading {
  const tooLarge = sizeError(source);
  if (tooLarge) return { declarations: [], unreadable: [], diagnostics: [tooLarge] };
  return isCatalog(source) ? readCatalog(source) : readAdl(source);
}

/** An editor checks each keystroke against the same library. */
const readings = new WeakMap<Source, Source & { readonly reading: Reading }>();

/** Callers share the result, and must not change it. */
export function readSource(source: Source): Reading {
  const { name, text } = source;
  const known = readings.get(source);
  if (known?.text === text && known.name === name) return known.reading;
  const reading = read(source);
  readings.set(source, { name, text, reading });
  return reading;
}
