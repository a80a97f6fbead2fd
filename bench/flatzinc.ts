/**
 * The MiniZinc solver's figures, after npm run build:
 *   npx tsx bench/flatzinc.ts load [MEGABYTES…]   the time to the first node of a large file
 *   npx tsx bench/flatzinc.ts roster [PEER…]      examples/minizinc; a peer is a solver's tag or .msc
 */
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const SEEDS = [1, 2, 3, 4, 5];
const LIMIT_MS = 30_000;
const BYTES_PER_TASK = 833;

const folder = mkdtempSync(join(tmpdir(), "adlc-"));

function run(program: string, ...args: string[]): string {
  return execFileSync(program, args, { encoding: "utf8", maxBuffer: 2 ** 28 });
}

function statistic(output: string, name: string): number {
  return Number(new RegExp(`^%%%mzn-stat: ${name}=(.*)$`, "m").exec(output)?.[1]);
}

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** A long schedule as a flattener writes it: reified comparisons, clauses, and sums of Booleans. */
function schedule(tasks: number): string {
  const variables: string[] = [];
  const constraints: string[] = [];
  const introduce = (type: string, call: (name: string) => string): string => {
    const name = `X_INTRODUCED_${variables.length}_`;
    variables.push(`var ${type}: ${name} ::var_is_introduced :: is_defined_var;`);
    constraints.push(`constraint ${call(name)}:: defines_var(${name});`);
    return name;
  };
  const late: string[] = [];
  for (let i = 0; i < tasks; i++) {
    const [start, other] = [`start_${i}`, `start_${(i + 1) % tasks}`];
    variables.push(`var 0..1000: ${start};`);
    const orders = [`${start},${other}`, `${other},${start}`].map((pair) =>
      introduce("bool", (b) => `int_lin_le_reif([1,-1],[${pair}],${-1 - (i % 9)},${b})`),
    );
    constraints.push(`constraint bool_clause([${orders}],[]);`);
    const isLate = introduce("bool", (b) => `int_le_reif(${100 + (i % 50)},${start},${b})`);
    late.push(introduce("0..1", (x) => `bool2int(${isLate},${x})`));
    if (late.length < 10) continue;
    constraints.push(`constraint int_lin_le([${late.map(() => 1)}],[${late.splice(0)}],3);`);
  }
  return [...variables, ...constraints, "solve satisfy;\n"].join("\n");
}

function load(sizes: string[]): void {
  console.log("| file | to the first node | to a solution | peak memory |");
  for (const megabytes of sizes.length > 0 ? sizes.map(Number) : [12.5, 25, 50]) {
    const file = join(folder, "large.fzn");
    writeFileSync(file, schedule(Math.ceil((megabytes * 1e6) / BYTES_PER_TASK)));
    const output = run(join(folder, "fzn-adlc"), "-s", file);
    if (!output.includes("----------")) throw new Error(`No solution:\n${output}`);
    const [init, solve, memory] = ["initTime", "solveTime", "peakMem"].map((name) =>
      statistic(output, name),
    );
    const size = (statSync(file).size / 1e6).toFixed(1);
    console.log(
      `| ${size} MB | ${init.toFixed(1)} s | ${(init + solve).toFixed(1)} s | ${memory} MB |`,
    );
  }
}

function roster(peers: string[]): void {
  const ours = join(folder, "adlc.msc");
  const cases = [["roster", ours], ...[ours, ...peers].map((solver) => ["decomposed", solver])];
  console.log(
    `| model | solver | solved of ${SEEDS.length} seeds | median time | median failures |`,
  );
  for (const [model, solver] of cases) {
    const runs = SEEDS.map((seed) => {
      const flags = ["--solver", solver, "-f", "-s", "-r", `${seed}`, "-t", `${LIMIT_MS}`];
      const start = performance.now();
      const output = run("minizinc", ...flags, `examples/minizinc/${model}.mzn`);
      return { seconds: (performance.now() - start) / 1000, output };
    });
    const solved = runs.filter(({ output }) => output.includes("----------")).length;
    const seconds = median(runs.map((it) => it.seconds)).toFixed(1);
    const failures = median(runs.map(({ output }) => statistic(output, "failures")));
    const name = solver === ours ? "adlc" : solver;
    console.log(`| ${model}.mzn | ${name} | ${solved} | ${seconds} s | ${failures} |`);
  }
}

try {
  const [task, ...args] = process.argv.slice(2);
  run(process.execPath, "dist/src/cli/main.js", "minizinc", "examples/minizinc", "-o", folder);
  if (task === "load") load(args);
  else if (task === "roster") roster(args);
  else throw new Error("Usage: bench/flatzinc.ts load [MEGABYTES…] | roster [PEER…]");
} finally {
  rmSync(folder, { recursive: true });
}
