/** docs/catalog.md: what each shipped constraint means, and how it prunes. */
import { format } from "prettier";
import type { Definition } from "../check/definition.js";
import { printSignature } from "../check/index.js";
import { exportName } from "../check/names.js";
import { planDefinition, type Plan } from "../rules/plan.js";
import type { Source } from "../syntax/source.js";
import { escapeMarkdown } from "./readme.js";

interface Entry {
  readonly definition: Definition;
  readonly plan: Plan;
}

const INTRODUCTION = `<!-- Generated from catalog/ by \`npm run generate\`. Do not edit. -->

# The catalog

\`adl-compiler/catalog\` exports each of these constraints under its name in camel case, and all of
them, by ADL name, as \`constraints\`. Your own definitions may call them. Most take their name and
meaning from the Global Constraint Catalog.

The _shape_ is the family of pruning rules that the compiler chose; \`adlc explain NAME\` gives its
reasons, algorithms and costs. The _consistency_ holds when no variable occurs twice: _domain_ means
that every value left is part of a solution, and _bounds_ that each variable's least and greatest
are, with the others free between their bounds. Where none is stated, the rules prune but promise
neither.`;

function link({ definition: { name } }: Entry): string {
  return `[\`${name}\`](#${name})`;
}

function describeConsistency({ consistency: { full, fast } }: Plan): string {
  if (full === "none") return "";
  if (fast === full) return ` Consistency: ${full}.`;
  return ` Consistency: ${full} at \`"full"\`${fast === "none" ? "" : `, ${fast} at \`"fast"\``}.`;
}

/** The reason of each rule that enforces a property; undefined for the fallback. */
function reasonsOf({ graphs, sequence }: Plan): (string | undefined)[] {
  const own = graphs.filter(({ graph }) => !sequence?.graphs.includes(graph));
  const rules = own.flatMap(({ steps, general }) => [
    ...steps.filter(({ covers }) => covers.length > 0),
    ...(general ? [general] : []),
  ]);
  return [...new Set([...(sequence ? [sequence] : []), ...rules].map(({ because }) => because))];
}

function describeReasons(plan: Plan): string {
  const reasons = reasonsOf(plan).map((reason) => reason ?? "**the fallback**");
  return reasons.length > 0 ? ` Reason: ${reasons.join("; ")}.` : "";
}

function describeFallback(entries: readonly Entry[]): string {
  const weak = entries.filter(({ plan }) => reasonsOf(plan).includes(undefined));
  const start = "A search that learns asks each rule for the _reason_ of a pruning.";
  if (weak.length === 0) return `${start} Every rule that enforces a property here has its own.`;
  return (
    `${start} In ${weak.length} constraints a rule that enforces a property takes **the fallback**, ` +
    `which is all that is known of the constraint's variables: ${weak.map(link).join(", ")}.`
  );
}

function describeEntry({ definition, plan }: Entry): string[] {
  const { name, doc = "" } = definition;
  const shapes = plan.shapes.map((shape) => (shape === "general" ? "**general**" : shape));
  return [
    `### \`${name}\``,
    `\`${printSignature(definition)}\``,
    escapeMarkdown(doc),
    `Export: \`${exportName(name)}\`. Shape: ${shapes.join(", ") || "restrictions only"}.${describeConsistency(plan)}${describeReasons(plan)}`,
  ];
}

/** "Look up" for catalog/look-up.adl. */
function familyOf({ name }: Source): string {
  const words = name.replace(/^.*\/|\.adl$/g, "").replaceAll("-", " ");
  return words[0].toUpperCase() + words.slice(1);
}

function describeGeneral(entries: readonly Entry[]): string {
  const general = entries.filter(({ plan }) => plan.shapes.includes("general"));
  if (general.length === 0)
    return `None of the ${entries.length} constraints uses the general shape.`;
  return (
    `Of the ${entries.length} constraints, these leave some property to the **general** shape, which ` +
    `keeps a status for each arc and prunes less: ${general.map(link).join(", ")}.`
  );
}

export async function printCatalogPage(definitions: readonly Definition[]): Promise<string> {
  const entries = definitions.map((definition) => ({
    definition,
    plan: planDefinition(definition),
  }));
  const families = [...new Set(definitions.map(({ span }) => span.source))].map((source) => ({
    title: familyOf(source),
    members: entries.filter(({ definition }) => definition.span.source === source),
  }));
  const paragraphs = [
    INTRODUCTION,
    describeGeneral(entries),
    describeFallback(entries),
    families
      .map(({ title, members }) => `- **${title}:** ${members.map(link).join(", ")}`)
      .join("\n"),
    ...families.flatMap(({ title, members }) => [`## ${title}`, ...members.flatMap(describeEntry)]),
  ];
  return format(paragraphs.join("\n\n"), { parser: "markdown" });
}
