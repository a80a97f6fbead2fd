/** Prints the plan of a definition: its shapes, what led to them, and what they run. */
import { bandInCondition } from "../analysis/band.js";
import { normalise } from "../analysis/normalise.js";
import { contains, sameTerm } from "../analysis/terms.js";
import type { Definition, Property, Restriction } from "../check/definition.js";
import { printSignature, Program } from "../check/index.js";
import { isUnary, planDefinition, type GraphPlan, type Plan, type Step } from "../rules/plan.js";
import { describeClaim, GUARANTEES } from "../rules/claim-text.js";
import type { Algorithm } from "../rules/rule.js";
import { placeOf } from "../syntax/render.js";
import { suggest } from "../syntax/suggest.js";
import type { Rewording } from "../verify/rewording.js";
import { openProgram, refuse, requireSoundFiles } from "./diagnostics.js";
import { readSources } from "./files.js";
import { readLibrary } from "./library.js";
import { CommandError, print, SUCCESS } from "./terminal.js";

const LABEL_WIDTH = 13;
const FALLBACK = "the fallback: all that is known of the constraint's variables";

function field(label: string, values: readonly string[]): string[] {
  return values.map((value, i) => `  ${(i === 0 ? `${label}:` : "").padEnd(LABEL_WIDTH)}${value}`);
}

function describeAlgorithm({ name, cost, strength }: Algorithm): string {
  return `${name}: ${cost}${strength === "full" ? ' (at "full" only)' : ""}`;
}

function textsOf(properties: readonly Property[]): string[] {
  return properties.map(({ text }) => text);
}

function describeStep({ shape, covers, facts, algorithms, because, consistency }: Step): string[] {
  return [
    ...field("Shape", [shape]),
    ...field(
      "Enforces",
      covers.length > 0 ? textsOf(covers) : ["no property alone; it adds pruning"],
    ),
    ...field("Facts", facts),
    ...field("Algorithms", algorithms.map(describeAlgorithm)),
    ...field("Reason", [because ?? FALLBACK]),
    ...field("Consistency", covers.length > 0 ? [describeClaim(consistency)] : []),
  ];
}

function describeNearest(nearest: GraphPlan["nearest"]): string[] {
  if (!nearest) return [];
  return [...field("Nearest", [nearest.shape]), ...field("Obstacle", [`${nearest.reason}.`])];
}

function describeGeneral({
  properties,
  algorithms,
  because,
  nearest,
}: NonNullable<GraphPlan["general"]>): string[] {
  return [
    ...field("Shape", ["general"]),
    ...field("Enforces", textsOf(properties)),
    ...describeNearest(nearest),
    ...field("Algorithms", algorithms.map(describeAlgorithm)),
    ...field("Reason", [because ?? FALLBACK]),
    ...field("Consistency", [GUARANTEES.none]),
  ];
}

function effectOf({ precondition, condition, span }: Restriction, plan: Plan): string {
  if (precondition) return "a test at the post, which throws an error";
  if (plan.definition.graphs.some((graph) => graph.span === span)) return "a graph, below";
  const normal = normalise(condition);
  if (plan.sequence?.restrictions.some((it) => sameTerm(it, normal))) return "the sequence, below";
  if (contains(normal, "call")) return "the called constraint's own rules";
  if (bandInCondition(normal)) return "a band: the windows that meet every domain";
  return isUnary(normal)
    ? "removing every value that breaks it"
    : "a propagator on bounds, or on values where it has two variables";
}

function describeRestrictions(plan: Plan): string[] {
  const effects = new Map<string, string[]>();
  for (const restriction of plan.definition.source.restrictions) {
    const effect = effectOf(restriction, plan);
    effects.set(effect, [...new Set([...(effects.get(effect) ?? []), restriction.text])]);
  }
  const parts = [...effects].map(([effect, texts]) =>
    [...field("Enforces", texts), ...field("By", [effect])].join("\n"),
  );
  return parts.length > 0 ? [`Restrictions\n${parts.join("\n\n")}`] : [];
}

function describeGraph({ steps, general, nearest }: GraphPlan, position: number): string {
  const parts = [...steps.map(describeStep), ...(general ? [describeGeneral(general)] : [])];
  parts.at(-1)?.push(...describeNearest(nearest));
  const body = parts.map((lines) => lines.join("\n")).join("\n\n");
  return `Graph ${position + 1}\n${body || "  It needs no rule of its own."}`;
}

function describeSequence({ sequence, graphs }: Plan): string[] {
  if (!sequence) return [];
  const unrolled = graphs.filter(({ graph }) => sequence.graphs.includes(graph));
  const standIns = unrolled.flatMap(({ steps, general }) => [
    ...steps,
    ...(general ? [general] : []),
  ]);
  const lines = [
    ...field("Shape", ["sequence"]),
    ...field("Enforces", [
      ...new Set(unrolled.flatMap(({ graph }) => textsOf(graph.properties))),
      ...(sequence.restrictions.length > 0 ? ["the restrictions above"] : []),
    ]),
    ...field("Facts", sequence.facts),
    ...field("Algorithms", sequence.algorithms.map(describeAlgorithm)),
    ...field("Reason", [sequence.because ?? FALLBACK]),
    ...field("Limit", [
      `${sequence.limit}.`,
      'Beyond it, and at "fast", the post falls back to weaker rules.',
    ]),
    ...field("Stand-ins", [
      ...new Set(standIns.flatMap(({ algorithms }) => algorithms.map(({ name }) => name))),
    ]),
  ];
  return [`Sequence\n${lines.join("\n")}`];
}

function describeRewording({ advice, shapes, meaning }: Rewording): string[] {
  const effect =
    meaning.kind === "same"
      ? `the same on all ${meaning.goals} goals tried`
      : meaning.kind === "narrower"
        ? "the same, for fewer arguments"
        : `another, as on ${meaning.goal}`;
  return [
    ...field("Change", [`${advice}.`]),
    ...field("Gives", [shapes.join(", ")]),
    ...field("Meaning", [effect]),
  ];
}

async function describeRewordings(
  definition: Definition,
  files: readonly string[],
): Promise<string[]> {
  const { findRewordings } = await import("../verify/rewording.js");
  const library = [...readSources(files), ...readLibrary()];
  const found = await findRewordings(
    definition,
    (text) => new Program([{ name: "reworded.adl", text }], library).definitions[0],
  );
  const parts = found.map((it) => describeRewording(it).join("\n"));
  return found.length > 0 ? [`Rewordings that get a stronger shape\n${parts.join("\n\n")}`] : [];
}

export async function explain(name: string, files: readonly string[]): Promise<number> {
  const program = openProgram(files);
  const definition = program.find(name);
  if (!definition) {
    if (program.has(name)) refuse(program, []);
    throw new CommandError(
      `unknown constraint \`${name}\`. ${suggest(name, program.names()) ?? ""}`.trimEnd(),
    );
  }
  requireSoundFiles(program, [definition]);
  const plan = planDefinition(definition);
  const { graphs, sequence, consistency } = plan;
  const own = graphs.filter(({ graph }) => !sequence?.graphs.includes(graph));
  const origin = definition.importFrom ?? placeOf(definition.span);
  const paragraphs = [
    [printSignature(definition), `From ${origin}.`, definition.doc ?? ""].join("\n").trimEnd(),
    ...describeRestrictions(plan),
    ...describeSequence(plan),
    ...own.map((it) => describeGraph(it, graphs.indexOf(it))),
    ...(own.some((it) => it.general ?? it.nearest)
      ? await describeRewordings(definition, files)
      : []),
    `Consistency of the whole, if no variable occurs twice: ${describeClaim(consistency)}.`,
  ];
  print(paragraphs.join("\n\n"));
  return SUCCESS;
}
