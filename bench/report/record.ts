/** Writes the results of a suite into docs/performance.md, between its markers. */
import { readFileSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { format } from "prettier";
import { inProject } from "../measure.js";
import type { GecodeRow, Rows, Suite } from "../results.js";
import { plot } from "./plot.js";
import { table } from "./tables.js";

const PAGE = inProject("docs/performance.md");

function machine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GiB`;
  const processor = `${cpus()[0].model.trim()} (${cpus().length} cores, ${memory})`;
  return `${processor} with Node ${process.versions.node}`;
}

export async function record<S extends Suite>(
  suite: S,
  rows: Rows[S][],
  runs: number,
): Promise<void> {
  const page = readFileSync(PAGE, "utf8");
  const marker = `<!-- results: ${suite} -->`;
  const start = page.indexOf(marker);
  const end = page.indexOf("<!-- end -->", start);
  if (start < 0 || end < 0) throw new Error(`${PAGE} lacks the marker ${marker} or its end.`);
  const parts = [page.slice(0, start + marker.length)];
  if (suite === "gecode") {
    writeFileSync(inProject("docs/performance.svg"), plot(rows as GecodeRow[]));
    parts.push("![Time of adlc divided by time of Gecode, for each model](performance.svg)");
  }
  parts.push(table(suite, rows));
  if (suite === "field") parts.push(`One run on ${machine()}.`);
  else if (suite !== "bundle") parts.push(`Medians of ${runs} on ${machine()}.`);
  writeFileSync(PAGE, await format([...parts, page.slice(end)].join("\n\n"), { filepath: PAGE }));
}
