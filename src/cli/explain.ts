/** Prints the plan of a definition: its shapes, what led to them, and what they run. */
import type { Property } from "../check/definition.js";
import { printSignature } from "../check/index.js";
import { planDefinition, type GraphPlan, type Step } from "../rules/plan.js";
import type { Algorithm, Claim } from "../rules/rule.js";
import { placeOf } from "../syntax/render.js";
import { suggest } from "../syntax/suggest.js";
import { openProgram, refuse, requireSoundFiles } from "./diagnostics.js";
import { CommandError, print, SUCCESS } from "./terminal.js";

const LABEL_WIDTH = 13;
const GUARANTEES = { domain: "domain", bounds: "bounds", none: "none guaranteed" };

function field(label: string, values: readonly string[]): string[] {
  return values.map((value, i) => `  ${(i === 0 ? `${label}:` : "").padEnd(LABEL_WIDTH)}${value}`);
}

function describeClaim({ full, fast }: Claim): string {
  if (full === fast) return GUARANTEES[full];
  return `${GUARANTEES[full]} at "full", ${GUARANTEES[fast]} at "fast"`;
}

function describeAlgorithm({ name, cost, strength }: Algorithm): string {
  return `${name}: ${cost}${strength === "full" ? ' (at "full" only)' : ""}`;
}

function textsOf(properties: readonly Property[]): string[] {
  return properties.map(({ text }) => text);
}

function describeStep({ shape, covers, facts, algorithms, consistency }: Step): string[] {
  return [
    ...field("Shape", [shape]),
    ...field(
      "Enforces",
      covers.length > 0 ? textsOf(covers) : ["no property alone; it adds pruning"],
    ),
    ...field("Facts", facts),
    ...field("Algorithms", algorithms.map(describeAlgorithm)),
    ...field("Consistency", covers.length > 0 ? [describeClaim(consistency)] : []),
  ];
}

function describeGeneral({
  properties,
  algorithms,
  nearest,
}: NonNullable<GraphPlan["general"]>): string[] {
  return [
    ...field("Shape", ["general"]),
    ...field("Enforces", textsOf(properties)),
    ...(nearest
      ? [...field("Nearest", [nearest.shape]), ...field("Obstacle", [`${nearest.reason}.`])]
      : []),
    ...field("Algorithms", algorithms.map(describeAlgorithm)),
    ...field("Consistency", [GUARANTEES.none]),
  ];
}

function describeGraph({ steps, general }: GraphPlan, position: number): string {
  const parts = [...steps.map(describeStep), ...(general ? [describeGeneral(general)] : [])];
  const body = parts.map((lines) => lines.join("\n")).join("\n\n");
  return `Graph ${position + 1}\n${body || "  It needs no rule of its own."}`;
}

export function explain(name: string, files: readonly string[]): number {
  const program = openProgram(files);
  const definition = program.find(name);
  if (!definition) {
    if (program.has(name)) refuse(program, []);
    throw new CommandError(
      `unknown constraint \`${name}\`. ${suggest(name, program.names()) ?? ""}`.trimEnd(),
    );
  }
  requireSoundFiles(program, [definition]);
  const { graphs, consistency } = planDefinition(definition);
  const origin = definition.importFrom ?? placeOf(definition.span);
  const paragraphs = [
    [printSignature(definition), `From ${origin}.`, definition.doc ?? ""].join("\n").trimEnd(),
    ...graphs.map(describeGraph),
    `Consistency of the whole, if no variable occurs twice: ${describeClaim(consistency)}.`,
  ];
  print(paragraphs.join("\n\n"));
  return SUCCESS;
}
