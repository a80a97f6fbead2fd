import type { Definition } from "../check/definition.js";
import { placeOf } from "../syntax/render.js";
import { plural } from "../syntax/suggest.js";
import { verifyDefinition, type Verification } from "../verify/index.js";
import { checkAll } from "./diagnostics.js";
import { readSources } from "./files.js";
import { FAILURE, paintVerdict, print, showProgress, SUCCESS } from "./terminal.js";

export interface VerifyOptions {
  readonly keepGoing?: boolean;
  readonly runs?: number;
  readonly seed?: number;
  readonly general?: boolean;
}

function shellWord(text: string): string {
  return /^[\w./-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

function command(name: string, goal: string, words: readonly string[]): string {
  return `  adlc ${[name, goal, ...words].map(shellWord).join(" ")}`;
}

function describeWeakest({ weakest, queries }: Verification, words: readonly string[]): string[] {
  if (!weakest) return [];
  return [
    `Weak on ${queries.weak} of ${queries.all} queries. In the smallest, ${weakest.value} stays but is in no solution:`,
    command("solve", weakest.goal, words),
  ];
}

function describeStrength({ instances, satisfiable, removable, removed }: Verification): string {
  if (instances === 0) return "could not draw arguments that meet the restrictions";
  const drawn = plural(instances, "instance");
  if (satisfiable === 0) return `${drawn}, none with a solution`;
  if (removable === 0) return `${drawn}, with no value to remove`;
  // Rounding down keeps 100% for a strength that missed nothing.
  const shares = Object.entries(removed).map(
    ([strength, count]) => `${strength} ${Math.floor((100 * count) / removable)}%`,
  );
  return `${drawn}; removed ${shares.join(", ")}`;
}

function summarise(result: Verification): string {
  if (result.passed) return describeStrength(result);
  const wrongCode = result.failure || result.examples.some(({ codeAgrees }) => !codeAgrees);
  return wrongCode ? "the generated code is wrong" : "the definition and its examples disagree";
}

/** Each fault, and under it a command that shows it. */
export function describeFaults(
  { examples, failure }: Verification,
  files: readonly string[],
  general = false,
): string[] {
  const solve = (goal: string, ...flags: string[]): string =>
    command("solve", goal, [...files, ...flags, ...(general ? ["--general"] : [])]);
  const faults = examples.flatMap(({ example, goal, definitionAgrees, codeAgrees }) => {
    const place = placeOf(example.span);
    const slip = example.holds ? "rejects its own example" : "accepts an example that should fail";
    return [
      ...(definitionAgrees
        ? []
        : [`${place}: the definition ${slip}.`, command("test", goal, files)]),
      ...(codeAgrees
        ? []
        : [`${place}: the generated code differs from the definition.`, solve(goal)]),
    ];
  });
  if (!failure) return faults;
  const { message, seed, goal, strength = "full" } = failure;
  return [...faults, `${message} (--seed ${seed})`, solve(goal, "--strength", strength)];
}

/** The lines about one definition; the first stands beside its name. */
async function verifyOne(
  definition: Definition,
  files: readonly string[],
  options: VerifyOptions,
): Promise<{ passed: boolean; lines: string[] }> {
  try {
    const result = await verifyDefinition(definition, { ...options, gauge: "weakest" });
    return {
      passed: result.passed,
      lines: [
        summarise(result),
        ...describeWeakest(result, options.general ? [...files, "--general"] : files),
        ...describeFaults(result, files, options.general),
      ],
    };
  } catch (thrown) {
    return { passed: false, lines: ["could not be tested", (thrown as Error).message] };
  }
}

export async function verify(files: readonly string[], options: VerifyOptions): Promise<number> {
  const { program, errors } = checkAll(readSources(files), options);
  const { definitions } = program;
  const width = Math.max(...definitions.map(({ name }) => name.length));
  const failed: string[] = [];
  for (const [done, definition] of definitions.entries()) {
    const { name } = definition;
    showProgress(`Verifying ${done + 1} of ${definitions.length}: ${name}`);
    const { passed, lines } = await verifyOne(definition, files, options);
    if (!passed) failed.push(name);
    print(
      `${paintVerdict(passed, passed ? "ok    " : "FAILED")} ${name.padEnd(width)}  ${lines.join("\n         ")}`,
    );
  }
  const verdict =
    failed.length > 0 ? `${failed.length} failed: ${failed.join(", ")}` : "none failed";
  print(`Verified ${plural(definitions.length, "constraint")}; ${verdict}.`);
  return failed.length + errors > 0 ? FAILURE : SUCCESS;
}
