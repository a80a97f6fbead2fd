/** Times each edge case, from making its model to its answer, in each kind of search. */
import { isDeepStrictEqual } from "node:util";
import * as catalog from "adl-compiler/catalog";
import * as runtime from "adl-compiler/runtime";
import { edgeCases, type EdgeCase } from "./edge-cases.js";

const LIMIT_MS = 1000;

function measure([, right, run]: EdgeCase, search: runtime.SearchOptions): string {
  const before = process.cpuUsage();
  const answer = run({ ...search, timeLimit: 30 * LIMIT_MS });
  const { user, system } = process.cpuUsage(before);
  const milliseconds = Math.round((user + system) / 1000);
  const isRight = isDeepStrictEqual(answer, right);
  if (!isRight || milliseconds > LIMIT_MS) process.exitCode = 1;
  return isRight ? `${milliseconds}` : `wrong: ${answer}`;
}

const { every, byDefault } = edgeCases(runtime, catalog);
const only = process.argv[2] ?? "";
console.log("| input | learning, ms of CPU | plain, ms of CPU |\n| --- | --- | --- |");
for (const edge of [...every, ...byDefault].filter(([name]) => name.includes(only))) {
  const plain = every.includes(edge) ? measure(edge, { order: "input" }) : "";
  console.log(`| ${edge[0]} | ${measure(edge, { learning: true })} | ${plain} |`);
}
