import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { constraints } from "../../generated/index.js";
import { currentOf } from "../../runtime/constraint/former.js";
import { CONFIGURATION, configuration, launcherName, makeSolver } from "../minizinc/solver.js";
import { LIBRARY, MARK, MODULES, type Installation } from "../minizinc/solver.js";
import type { OutputFile } from "../pack/output-file.js";
import { plural } from "../syntax/suggest.js";
import { checkAll } from "./diagnostics.js";
import { readSources } from "./files.js";
import { packageRoot, version } from "./installation.js";
import { applyChanges, planChanges, type Changes } from "./output.js";
import { CommandError, FAILURE, print, SUCCESS, WRONG_USAGE } from "./terminal.js";

export interface MiniZincOptions {
  readonly output?: string;
  readonly install?: boolean;
  readonly keepGoing?: boolean;
}

const installation: Installation = {
  version,
  windows: process.platform === "win32",
  node: process.execPath,
  program: join(packageRoot, "dist", "flatzinc", "main.js"),
  runtime: pathToFileURL(join(packageRoot, "dist", "flatzinc", "worker.js")).href,
};

/** Where MiniZinc and its IDE keep a user's settings. */
function userFolder(): string {
  const { APPDATA = join(homedir(), "AppData", "Roaming") } = process.env;
  return installation.windows ? join(APPDATA, "MiniZinc") : join(homedir(), ".minizinc");
}

function readMapping(): OutputFile[] {
  const folder = join(packageRoot, "catalog", "minizinc");
  return readdirSync(folder)
    .filter((fileName) => fileName.endsWith(".mzn"))
    .map((fileName) => ({ fileName, text: readFileSync(join(folder, fileName), "utf8") }));
}

/** Of what lies at or under these names, only what an earlier run wrote may be replaced. */
function plan(folder: string, files: readonly OutputFile[], names: readonly string[]): Changes {
  const owned = names
    .filter((name) => existsSync(join(folder, name)))
    .flatMap((name) => {
      if (!lstatSync(join(folder, name)).isDirectory()) return [name];
      const paths = readdirSync(join(folder, name), { recursive: true, encoding: "utf8" });
      return paths.map((path) => `${name}/${path.replaceAll(sep, "/")}`);
    })
    .filter((name) => lstatSync(join(folder, name)).isFile())
    .filter((name) => readFileSync(join(folder, name), "utf8").slice(0, 80).includes(MARK));
  return planChanges(folder, files, owned);
}

export async function minizinc(
  files: readonly string[],
  options: MiniZincOptions,
): Promise<number> {
  if (options.output === undefined && !options.install) {
    throw new CommandError("minizinc needs -o DIR, --install or both.", WRONG_USAGE);
  }
  const output = options.output ?? join(userFolder(), "adlc");
  const checked = files.length > 0 ? checkAll(readSources(files), options) : undefined;
  const definitions = checked?.program.definitions ?? [];
  const catalog = new Map(
    Object.entries(constraints).map(([name, it]) => [
      name,
      currentOf<unknown>(it.implementation).parameters,
    ]),
  );
  const contents = await makeSolver({ catalog, mapping: readMapping(), definitions }, installation);
  const launcher = launcherName(installation);
  const changes = plan(output, contents, [CONFIGURATION, launcher, LIBRARY, MODULES]);
  const solvers = join(userFolder(), "solvers");
  const pointer = configuration(installation, resolve(output));
  const installing = options.install && plan(solvers, [pointer], [CONFIGURATION]);

  applyChanges(output, changes);
  chmodSync(join(output, launcher), 0o755);
  const own = definitions.length > 0 ? `, with ${plural(definitions.length, "predicate")}` : "";
  print(`Wrote the solver ${join(output, CONFIGURATION)}${own}.`);
  if (installing) {
    applyChanges(solvers, installing);
    print(`Installed it in ${solvers}. Use it with: minizinc --solver adlc`);
  }
  return checked?.errors ? FAILURE : SUCCESS;
}
