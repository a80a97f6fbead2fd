/** The commands and their options. Each command is imported when it runs, to keep start-up short. */
import { existsSync } from "node:fs";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { version } from "./installation.js";
import { clearProgress, reportFailure, SUCCESS, WRONG_USAGE } from "./terminal.js";

const FILES = ".adl files, Global Constraint Catalog .pl files, or folders of them";
const MORE_FILES = "definitions besides the shipped catalog";
const GOAL = "a constraint with arguments that are all known";
const GENERAL = "use the general shape only, which is the paper's method";
const SKIP_FAULTY = "skip faulty definitions and their callers, and still exit 1";

const EXAMPLES = {
  build: "adlc build rules.adl -o generated",
  check: "adlc check rules.adl",
  test: "adlc test 'alldifferent([1, 2, 3])'",
  solve: "adlc solve '[X, Y] in 1..2, alldifferent([X, Y]), labeling([X, Y])'",
  explain: "adlc explain alldifferent",
  graph: "adlc graph 'nvalue(2, [5, 8, 5])' -o nvalue.svg",
  verify: "adlc verify rules.adl",
  format: "adlc format rules.adl",
  lsp: "adlc lsp --stdio",
  pack: "adlc pack rules.adl --name my-rules -o my-rules",
  minizinc: "adlc minizinc rules.adl -o solver",
};

function integerFrom(least: number): (text: string) => number {
  return (text) => {
    if (/^-?\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`It must be an integer${least > 0 ? " above 0" : ""}.`);
  };
}

function describeProgram(finish: (status: number) => void): Command {
  const program = new Command("adlc")
    .description("Compiles graph descriptions of global constraints into TypeScript propagators.")
    .version(version)
    .enablePositionalOptions()
    .showHelpAfterError("Add --help to see the usage.")
    .exitOverride()
    .addHelpText("after", `\nExamples:\n  ${Object.values(EXAMPLES).join("\n  ")}`);

  const command = (name: keyof typeof EXAMPLES, description: string): Command =>
    program
      .command(name)
      .description(description)
      .addHelpText("after", `\nExample:\n  ${EXAMPLES[name]}`);

  command("build", "write a TypeScript module for each constraint (also: adlc FILES)")
    .argument("<files...>", FILES)
    .option("-o, --output <dir>", "where to write", "generated")
    .option("-k, --keep-going", SKIP_FAULTY)
    .option("-w, --watch", "build again whenever a source changes")
    .addOption(
      new Option("--check", "write nothing; fail if the output is stale").conflicts("watch"),
    )
    .option("--general", GENERAL)
    .option("--runtime <specifier>", "what the modules import in place of adl-compiler/runtime/v1")
    .option("--json", "print diagnostics as JSON on standard output")
    .action(async (files, options) =>
      finish(await (await import("./build.js")).build(files, options)),
    );

  command("check", "report errors and warnings")
    .argument("<files...>", FILES)
    .option("--json", "print diagnostics as JSON on standard output")
    .action(async (files, options) => finish((await import("./check.js")).check(files, options)));

  command("format", "lay the sources out in place")
    .argument("<files...>", ".adl files, or folders of them")
    .option("--check", "write nothing; fail if a file would change")
    .action(async (files, options) => finish((await import("./format.js")).format(files, options)));

  command("test", "tell whether a goal holds, and if not, why")
    .argument("<goal>", GOAL)
    .argument("[files...]", MORE_FILES)
    .action(async (goal, files) => finish((await import("./test.js")).test(goal, files)));

  command("solve", "print the pruned domains of a query or, with labeling, its solutions")
    .argument("<query>", "domains, comparisons and constraints, between commas")
    .argument("[files...]", MORE_FILES)
    .addOption(
      new Option("-s, --strength <strength>", "how hard to prune")
        .choices(["full", "fast", "exhaustive"])
        .default("full"),
    )
    .option("--general", GENERAL)
    .option("-n, --limit <count>", "stop after this many solutions", integerFrom(1))
    .option("--minimize <variable>", "print the solution in which it is least")
    .addOption(new Option("--maximize <variable>", "or greatest").conflicts("minimize"))
    .option("-t, --time-limit <seconds>", "stop optimising after this long", integerFrom(1))
    .action(async (query, files, options) =>
      finish(await (await import("./solve.js")).solve(query, files, options)),
    );

  command("explain", "show what the compiler found in a definition, and the rules it chose")
    .argument("<name>", "a constraint")
    .argument("[files...]", MORE_FILES)
    .action(async (name, files) =>
      finish(await (await import("./explain.js")).explain(name, files)),
    );

  command("graph", "draw the initial and the final graph of a goal")
    .argument("<goal>", GOAL)
    .argument("[files...]", MORE_FILES)
    .option("-o, --output <file>", "a .svg or .dot file (default: standard output)")
    .addOption(
      new Option("-f, --format <format>", "the format, if the file's name does not tell").choices([
        "svg",
        "dot",
      ]),
    )
    .action(async (goal, files, options) =>
      finish(await (await import("./graph.js")).graph(goal, files, options)),
    );

  command("verify", "test each generated propagator against its definition")
    .argument("<files...>", FILES)
    .option("-k, --keep-going", SKIP_FAULTY)
    .option("--runs <count>", "random instances for each constraint", integerFrom(1))
    .option("--seed <integer>", "draw other instances, or replay a failure", integerFrom(-Infinity))
    .option("--general", GENERAL)
    .action(async (files, options) =>
      finish(await (await import("./verify.js")).verify(files, options)),
    );

  command("pack", "make a package that is ready for npm publish")
    .argument("<files...>", FILES)
    .requiredOption("--name <name>", "the package's name")
    .requiredOption("-o, --output <dir>", "where to write")
    .option("--version <version>", "the package's version (default: as before, or 0.1.0)")
    .option("--license <id>", "the package's licence, such as MIT")
    .option("--standalone", "carry the runtime inside and re-export it")
    .option("-k, --keep-going", SKIP_FAULTY)
    .action(async (files, options) =>
      finish(await (await import("./pack.js")).pack(files, options)),
    );

  command("lsp", "run the language server, for an editor")
    .option("--stdio", "speak over standard input and output, which is the default")
    .addOption(new Option("--clientProcessId <id>", "end when this process does").hideHelp())
    .action(async () => (await import("./lsp/server.js")).serve());

  command("minizinc", "write a MiniZinc solver, with the definitions as predicates")
    .argument("[files...]", MORE_FILES)
    .option("-o, --output <dir>", "where to write adlc.msc and its library")
    .option("--install", "put the solver where MiniZinc and its IDE find it")
    .option("-k, --keep-going", SKIP_FAULTY)
    .action(async (files, options) =>
      finish(await (await import("./minizinc.js")).minizinc(files, options)),
    );

  return program;
}

/** `adlc FILES` means `adlc build FILES`; a bare word that names no file is a misspelt command. */
function meansBuild([first]: readonly string[]): boolean {
  if (first === undefined || Object.hasOwn(EXAMPLES, first)) return false;
  if (["help", "-h", "--help", "-V", "--version"].includes(first)) return false;
  return /^-|[./\\]/.test(first) || existsSync(first);
}

/** Runs a command line and gives its exit status. */
export async function run(args: readonly string[]): Promise<number> {
  let status = SUCCESS;
  const program = describeProgram((result) => (status = result));
  try {
    await program.parseAsync(meansBuild(args) ? ["build", ...args] : args, { from: "user" });
    return status;
  } catch (thrown) {
    if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? SUCCESS : WRONG_USAGE;
    return reportFailure(thrown);
  } finally {
    clearProgress();
  }
}
