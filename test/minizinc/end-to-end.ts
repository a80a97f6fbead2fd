/**
 * Tests that need MiniZinc and Gecode on the PATH, and a build: npm run test:minizinc [-- PATTERN].
 * MINIZINC may name another MiniZinc to run adlc with. Gecode always runs with the one on the PATH.
 */
import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { join } from "node:path";
import { after, describe, it } from "node:test";
import { promisify } from "node:util";
import { GLOBALS } from "./globals.js";
import { ALL, solutionsIn, solveText } from "./solve.js";
import { BUILTINS, drawModel } from "./specification.js";

const { MINIZINC = "minizinc" } = process.env;
const wanted = new RegExp(process.argv[2] ?? "");
const home = mkdtempSync(join(tmpdir(), "adlc's folder "));
after(() => rmSync(home, { recursive: true }));

async function run(program: string, ...args: string[]) {
  const env = { ...process.env, HOME: home };
  return (await promisify(execFile)(program, args, { env, maxBuffer: 2 ** 26 })).stdout;
}

let files = 0;
function file(extension: string, text: string) {
  const path = join(home, `${++files}.${extension}`);
  writeFileSync(path, text);
  return path;
}

const solver = join(home, "solver", "adlc.msc");
const definitions = ["examples/minizinc", "test/minizinc/rules.adl"];
await run(
  "node",
  "dist/src/cli/main.js",
  "minizinc",
  ...definitions,
  "-o",
  join(home, "solver"),
  "--install",
);

const adlc = (...args: string[]) => run(MINIZINC, "--solver", solver, ...args);
const model = (text: string) => file("mzn", `include "globals.mzn";\n${text}\n`);
const LIST = ["-a", "--output-mode", "json"];

async function expectSameSolutions(ours: string, meaning: string) {
  const plain = model(meaning.replace(/include "\w+.mzn";/, ""));
  const expected = solutionsIn(
    await run("minizinc", "--solver", "gecode", "-G", "std", ...LIST, plain),
  );
  const inOrder = (solutions: string[]) => solutions.map((it) => it.replaceAll(",", "")).sort();
  assert.deepEqual(inOrder(solutionsIn(await adlc(...LIST, model(ours)))), inOrder(expected), ours);
}

function suite(title: string, tests: [name: string, test: () => unknown][]) {
  describe(title, { concurrency: availableParallelism() }, () => {
    for (const [name, test] of tests) {
      if (wanted.test(`${title} ${name}`)) it(name, async () => void (await test()));
    }
  });
}

/** Gecode lacks the first of these, orders sets otherwise, and takes no negative exponent. */
const NOT_GECODE = /^(bool_(clause|lin_..)_imp|set_\w+_imp|set_l[et]|int_pow|bool_xor b b$)/;

suite(
  "built-in",
  Object.keys(BUILTINS)
    .filter((signature) => !NOT_GECODE.test(signature))
    .map((signature) => [
      signature,
      async () => {
        for (let seed = 1; seed <= 6; seed++) {
          const { text, solutions } = drawModel([signature], seed);
          const gecode = await run("fzn-gecode", "-a", file("fzn", text));
          assert.deepEqual(solutionsIn(gecode), solutions, `Gecode on\n${text}`);
          assert.deepEqual(solutionsIn(await solveText(text, ALL)), solutions, text);
        }
      },
    ]),
);

suite("global", [
  [
    "each has a test",
    () => {
      const mapping = readdirSync("catalog/minizinc").map((name) =>
        readFileSync(join("catalog/minizinc", name), "utf8"),
      );
      const mapped = mapping.join("").match(/(?<=^predicate fzn_)\w+/gm)!;
      assert.deepEqual([...new Set(mapped)].sort(), Object.keys(GLOBALS).sort());
    },
  ],
  ...Object.entries(GLOBALS).map(([name, cases]): [string, () => unknown] => [
    name,
    async () => {
      const pairs = cases.map((it) => (typeof it === "string" ? [it, it] : it));
      for (const [ours, meaning] of pairs) await expectSameSolutions(ours, meaning);
      const flat = await adlc(
        "-c",
        "--output-fzn-to-stdout",
        "--no-output-ozn",
        model(pairs[0][0]),
      );
      assert.match(flat, /^constraint adl_/m);
    },
  ]),
]);

const own = (declarations: string, call: string, meaning: string): [string, () => unknown] => [
  call,
  () =>
    expectSameSolutions(
      `include "adl.mzn"; ${declarations} constraint ${call};`,
      `${declarations} constraint ${meaning};`,
    ),
];
const X = "array[0..3] of var 0..2: x; var bool: b;";
const RISES = "sum(i in 0..2)(x[i] < x[i + 1])";

suite("definition", [
  own(`${X} var 0..3: n;`, "rises(n, x)", `n = ${RISES}`),
  own(X, "b <-> rises(2, x)", `b <-> ${RISES} = 2`),
  own(X, "not rises(1, x)", `${RISES} != 1`),
  own(X, "b -> rises(0, x)", `b -> ${RISES} = 0`),
  own(X, "rises(0, [])", "true"),
  own(X, 'test_(x, [1, 0, 2, 1], ">=")', "x[0] >= 1 /\\ x[2] >= 2 /\\ x[3] >= 1"),
  own(X, "b <-> within(x, {0, 2})", "b <-> forall(v in x)(v != 1)"),
  own(`${X} var set of 1..2: s;`, "within(x, s)", "forall(v in x)(v in s)"),
  own(X, "b <-> never_above(3, x)", "b <-> sum(x) <= 3"),
  own(
    `${X} var 0..9: t;`,
    "never_above(3, x, [x[0], x[0] + x[1], t, sum(x)])",
    "sum(x) <= 3 /\\ t = sum(x) - x[3]",
  ),
  own(
    "array[0..1, 2..4] of var 0..1: x;",
    "rows_rise(x)",
    "forall(r in 0..1)(sum(c in 2..3)(x[r, c] < x[r, c + 1]) = 1)",
  ),
  own(X, "adl_global_contiguity(x)", "max(x) <= 1 /\\ sum(i in 0..2)(x[i] < x[i + 1]) + x[0] <= 1"),
  [
    "a broken precondition is named",
    () =>
      assert.rejects(adlc(model(`include "adl.mzn"; ${X} constraint never_above(-1, x);`)), {
        stderr: /never_above, argument Limit: the restriction Limit >= 0 is broken/,
      }),
  ],
]);

suite("example", [
  [
    "states one rule twice",
    () => {
      const [, rule] = readFileSync("examples/minizinc/decomposed.mzn", "utf8").split(
        '"ward.mzn";',
      );
      const row = "array[1..9] of var 0..3: x; constraint rested(x);";
      return expectSameSolutions(`include "adl.mzn"; ${row}`, rule + row);
    },
  ],
  [
    "has a roster",
    async () =>
      assert.match(await adlc("examples/minizinc/roster.mzn"), /^([-ELN]{28}\n)+-{10}\n$/),
  ],
]);

const RULER = `array[1..14] of var 0..400: x; constraint increasing(x);
  constraint all_different([x[j] - x[i] | i, j in 1..14 where i < j]);
  solve :: int_search(x, input_order, indomain_min) minimize x[14];`;

suite("driver", [
  [
    "finds the installed solver",
    async () => {
      const output = await run(
        MINIZINC,
        "--solver",
        "adlc",
        model("var 1..3: x; solve maximize x;"),
      );
      assert.equal(output, "x = 3;\n----------\n==========\n");
    },
  ],
  [
    "passes the standard flags",
    async () => {
      const flags = ["-n", "2", "-f", "-s", "-r", "7", "-p", "2", "-t", "60000"];
      const output = await adlc(...flags, model("var 1..9: x;"));
      assert.equal(output.match(/^----------$/gm)?.length, 2);
      assert.match(output, /^%%%mzn-stat: nodes=\d+$/m);
    },
  ],
  [
    "keeps the best solution at the time limit",
    async () =>
      assert.match(await adlc("--time-limit", "8000", model(RULER)), /^x = .*\n----------\n$/),
  ],
  [
    "refuses a float",
    () =>
      assert.rejects(adlc(model("var 0.0..1.0: x;")), { stderr: /:\d+:\d+: error: x is a float/ }),
  ],
]);
