/** The standard flags of a FlatZinc solver. */
import { parseArgs } from "node:util";
import type { Flags } from "../report.js";

export const USAGE = `Usage: fzn-adlc [options] FILE

Solves a FlatZinc file, in text or JSON. FILE may be - for standard input.

  -a        print all solutions, or each better one
  -i        print each better solution
  -n COUNT  stop a satisfaction problem after COUNT solutions (0 for all)
  -f        search freely: take search annotations only as advice
  -s        print statistics
  -r SEED   the random seed
  -t MS     stop after MS milliseconds
  -p COUNT  race COUNT searches, each on a thread`;

export interface Command {
  readonly file: string;
  readonly flags: Flags;
  /** In milliseconds from the start of the process. */
  readonly timeLimit: number;
  readonly threads: number;
  /** The folder of the user's compiled definitions. */
  readonly definitions: string | undefined;
}

const OPTIONS = {
  a: { type: "boolean" },
  i: { type: "boolean" },
  f: { type: "boolean" },
  s: { type: "boolean" },
  v: { type: "boolean" },
  n: { type: "string" },
  r: { type: "string" },
  t: { type: "string" },
  p: { type: "string" },
  help: { type: "boolean", short: "h" },
  definitions: { type: "string" },
} as const;

/** Undefined asks for the usage. Wrong usage throws. */
export function readCommand(args: string[]): Command | undefined {
  // Strict parsing would take a negative seed for a flag.
  const parsed = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const { values, positionals } = parsed;
  for (const token of parsed.tokens) {
    if (token.kind === "option" && !Object.hasOwn(OPTIONS, token.name))
      throw new Error(`unknown option ${token.rawName}`);
  }
  if (values.help) return undefined;
  const integer = (name: "n" | "r" | "t" | "p"): number | undefined => {
    const text = values[name];
    if (text === undefined) return undefined;
    if (name === "r" && /^-?\d+$/.test(`${text}`)) return Number(BigInt.asIntN(32, BigInt(text)));
    if (/^\d+$/.test(`${text}`)) return Number(text);
    throw new Error(`-${name} needs ${name === "r" ? "an integer" : "an integer, 0 or more"}`);
  };
  const flags = {
    solutions: (integer("n") ?? (values.a ? 0 : 1)) || Infinity,
    intermediate: Boolean(values.a || values.i),
    statistics: Boolean(values.s),
    free: Boolean(values.f),
    seed: integer("r") ?? 0,
  };
  const [timeLimit, threads] = [integer("t") || Infinity, integer("p") || 1];
  if (positionals.length !== 1) throw new Error("expected one FlatZinc file");
  const definitions = typeof values.definitions === "string" ? values.definitions : undefined;
  return { file: positionals[0], flags, timeLimit, threads, definitions };
}
