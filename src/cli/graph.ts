import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { readGoal } from "../check/query.js";
import { examine, type Report } from "../reference/index.js";
import { openProgram, refuse, requireSoundFiles } from "./diagnostics.js";
import { drawReport, graphsOf } from "./drawing.js";
import { givensOf, restrictionFindings } from "./findings.js";
import { CommandError, paintVerdict, print, SUCCESS, WRONG_USAGE } from "./terminal.js";

export interface GraphOptions {
  readonly output?: string;
  readonly format?: "svg" | "dot";
}

/** Vertices and ends of arcs. Beyond this the layout is slow, and its result illegible. */
const MAX_PICTURE_SIZE = 1000;

function formatOf({ output, format }: GraphOptions): "svg" | "dot" {
  if (format) return format;
  if (output === undefined || /\.svg$/i.test(output)) return "svg";
  if (/\.(dot|gv)$/i.test(output)) return "dot";
  throw new CommandError(
    `${output} ends in neither .svg nor .dot. Rename it, or give --format.`,
    WRONG_USAGE,
  );
}

function requireSmall(report: Report): void {
  const size = graphsOf(report).reduce(
    (total, { vertices, arcs }) =>
      arcs.reduce((sum, { ends }) => sum + ends.length, total + vertices.length),
    0,
  );
  if (size <= MAX_PICTURE_SIZE) return;
  throw new CommandError(
    `the graphs have ${size} vertices and ends of arcs, and the limit on a picture is ` +
      `${MAX_PICTURE_SIZE}. Use a smaller goal, or --format dot.`,
  );
}

async function toSvg(dot: string): Promise<string> {
  const { instance } = await import("@viz-js/viz");
  return (await instance()).renderString(dot, { format: "svg" });
}

export async function graph(
  text: string,
  files: readonly string[],
  options: GraphOptions,
): Promise<number> {
  const format = formatOf(options);
  const program = openProgram(files);
  const goal = readGoal({ name: "goal", text }, program);
  if (!goal.definition || !goal.arguments) refuse(program, goal.diagnostics);
  requireSoundFiles(program, [goal.definition]);
  const report = examine(goal.definition, goal.arguments);
  const obstacles = [...report.typeFaults, ...restrictionFindings(report)];
  if (report.graphs.length === 0 && obstacles.length > 0) {
    throw new CommandError(["the goal has no graph.", ...obstacles].join("\n  "));
  }
  if (format === "svg") requireSmall(report);
  const dot = drawReport(text, report, givensOf(goal.definition, goal.arguments));
  const picture = format === "svg" ? await toSvg(dot) : dot;
  if (options.output === undefined) {
    print(picture.trimEnd());
  } else {
    mkdirSync(dirname(options.output), { recursive: true });
    writeFileSync(options.output, picture);
    const verdict = `The relation is ${report.holds ? "" : "not "}sustained.`;
    print(`Drew ${options.output}. ${paintVerdict(report.holds, verdict)}`);
  }
  return SUCCESS;
}
