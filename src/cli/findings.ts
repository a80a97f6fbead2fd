/** What the reference found out about a goal, in words. */
import type { Definition, Ground } from "../check/definition.js";
import type { GraphReport, PropertyReport, Report } from "../reference/index.js";

/** Values by the way that a property spells them, such as `N` or `size(Items)`. */
export type Givens = ReadonlyMap<string, string | number>;

export function givensOf(definition: Definition, values: readonly Ground[]): Givens {
  return new Map(
    definition.arguments.map(({ name }, i) => {
      const value = values[i];
      return typeof value === "object" ? [`size(${name})`, value.length] : [name, value];
    }),
  );
}

/** Both sides of a property, such as "nscc is 3, N is 2". It may be empty. */
export function describeValues(report: PropertyReport, graph: GraphReport, givens: Givens): string {
  const words = new Set(report.property.text.replaceAll("'", "").match(/size\(\w+\)|\w+/g));
  const required = [...givens, ["all", graph.arcs.length] as const].filter(([name]) =>
    words.has(name),
  );
  return [...report.parameters.map(({ name, value }) => [name, value]), ...required]
    .map(([name, value]) => `${name} is ${value}`)
    .join(", ");
}

export function restrictionFindings({ brokenRestrictions }: Report): string[] {
  return brokenRestrictions.map(({ restriction, detail }) => failure(restriction.text, [detail]));
}

export function propertyFindings({ graphs }: Report, givens: Givens): string[] {
  return graphs.flatMap((graph) =>
    graph.properties
      .filter(({ holds }) => !holds)
      .map((report) =>
        failure(report.property.text, [
          describeItem(graph),
          describeCulprit(graph, report),
          describeValues(report, graph, givens),
        ]),
      ),
  );
}

function failure(requirement: string, details: readonly string[]): string {
  const detail = details.filter((it) => it !== "").join(": ");
  return `${requirement} fails${detail && `: ${detail}`}`;
}

function describeItem({ item }: GraphReport): string {
  return item ? `for item ${item.key} of ${item.collection} {${item.text}}` : "";
}

function describeCulprit({ vertices }: GraphReport, { culprit }: PropertyReport): string {
  return culprit ? `on {${culprit.map((id) => vertices[id].text).join(" ; ")}}` : "";
}
