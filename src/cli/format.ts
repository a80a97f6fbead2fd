import {
  chmodSync,
  accessSync,
  constants,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { formatSource } from "../format/index.js";
import { encoderOf } from "../syntax/encode.js";
import { isCatalog } from "../syntax/read.js";
import type { Source } from "../syntax/source.js";
import { plural } from "../syntax/suggest.js";
import { printDiagnostics } from "./diagnostics.js";
import { readSources } from "./files.js";
import { CommandError, FAILURE, print, printError, reportFailure, SUCCESS } from "./terminal.js";

export interface FormatOptions {
  readonly check?: boolean;
}

type Outcome = "same" | "changed" | "failed";

/** By a rename, so that a full disk cannot leave half a source. A link stays a link. */
function replaceFile(name: string, bytes: Uint8Array): void {
  const path = realpathSync(name);
  accessSync(path, constants.W_OK);
  const staging = mkdtempSync(join(dirname(path), ".adlc-"));
  try {
    const staged = join(staging, "new");
    writeFileSync(staged, bytes);
    chmodSync(staged, statSync(path).mode);
    renameSync(staged, path);
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}

function formatFile(source: Source, { check }: FormatOptions): Outcome {
  const { name } = source;
  const { text, diagnostics } = formatSource(source);
  printDiagnostics(diagnostics);
  if (diagnostics.length > 0) return "failed";
  if (text === source.text) return "same";
  if (check) {
    printError(`${name} is not formatted.`);
    return "changed";
  }
  if (!statSync(name).isFile())
    throw new CommandError(`${name} is not a file that can be rewritten.`);
  const encode = encoderOf(readFileSync(name));
  if (!encode) {
    throw new CommandError(
      `${name} mixes encodings, and writing it would lose a character. Save it as UTF-8.`,
    );
  }
  replaceFile(name, encode(text));
  return "changed";
}

export function format(files: readonly string[], options: FormatOptions): number {
  const sources = readSources(files).filter((source) => !isCatalog(source));
  const outcomes = sources.map((source): Outcome => {
    try {
      return formatFile(source, options);
    } catch (thrown) {
      reportFailure(thrown);
      return "failed";
    }
  });
  const count = (outcome: Outcome): number => outcomes.filter((it) => it === outcome).length;
  const [changed, failed] = [count("changed"), count("failed")];
  const total = plural(sources.length, "file");
  const summary = options.check
    ? `${changed} of ${total} would change`
    : `Changed ${changed} of ${total}`;
  print(`${summary}${failed > 0 ? `; ${failed} could not be formatted` : ""}.`);
  return failed > 0 || (options.check && changed > 0) ? FAILURE : SUCCESS;
}
