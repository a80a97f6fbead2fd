/** What the compiler makes of a definition, and the picture of a goal. */
import { instance } from "@viz-js/viz";
import type { Definition, Ground } from "../../../src/check/definition.js";
import { drawReport, graphsOf } from "../../../src/cli/drawing.js";
import { givensOf } from "../../../src/cli/findings.js";
import { emitModules } from "../../../src/emit/index.js";
import { examine } from "../../../src/reference/index.js";
import { describeClaim } from "../../../src/rules/claim-text.js";
import { planDefinition } from "../../../src/rules/plan.js";
import type { Algorithm } from "../../../src/rules/rule.js";
import type { Compiled } from "../protocol.js";

const MOST_ARCS = 200;

function rule(
  shape: string,
  { algorithms, because }: { algorithms: readonly Algorithm[]; because?: string },
): Compiled["shapes"][number] {
  return [
    ["Shape", shape],
    ...algorithms.map(({ name, cost }) => ["Algorithm", `${name}: ${cost}`] as const),
    ["Reason", because ?? "all that is known of the constraint's variables"],
  ];
}

export async function compile(definition: Definition): Promise<Compiled> {
  const { graphs, sequence, consistency } = planDefinition(definition);
  const rules = graphs
    .filter(({ graph }) => !sequence?.graphs.includes(graph))
    .flatMap(({ steps, general }) => [
      ...steps.map((step) => rule(step.shape, step)),
      ...(general ? [rule("general", general)] : []),
    ]);
  if (sequence) rules.unshift(rule("sequence", sequence));
  const [{ text }] = await emitModules([definition]);
  return {
    name: definition.name,
    shapes: [...rules, [["Consistency", describeClaim(consistency)]]],
    module: text,
  };
}

/** As SVG; undefined if the goal has no graph, or too large a one. */
export async function draw(definition: Definition, values: Ground[]): Promise<string | undefined> {
  const report = examine(definition, values);
  const arcs = graphsOf(report).reduce((count, graph) => count + graph.arcs.length, 0);
  if (report.graphs.length === 0 || arcs > MOST_ARCS) return undefined;
  const dot = drawReport(definition.name, report, givensOf(definition, values));
  return (await instance()).renderString(dot, { format: "svg" });
}
