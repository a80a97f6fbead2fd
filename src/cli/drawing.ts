/** A report as Graphviz source: each initial graph beside its final graph, as in Figure 1. */
import type { GraphReport, ItemReport, Report } from "../reference/index.js";
import { describeValues, type Givens } from "./findings.js";

const INK = "#24292f";
const FADED = "#c9ced4";
const GREEN = "#1a7f37";
const RED = "#cf222e";
const OUTLINE = "#8250df";
/** For the vertices of the first and the second input. */
const FILLS = ["#dbeafe", "#fef3c7"];
const LINE_LENGTH = 28;

/** Graphviz expands `\N` and its kin after it has decoded entities, so a backslash is doubled. */
function escape(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replaceAll("\\", "\\\\")
    .replace(/[&<>"\\]/g, (it) => `&#${it.charCodeAt(0)};`);
}

/** Breaks lines at spaces and between items. */
function wrap(text: string, width: number): string {
  const lines = text.match(new RegExp(`\\S.{0,${width - 1}}(?:(?=\\s|$)|(?<=;))|\\S+`, "gu")) ?? [];
  return lines.map(escape).join("<br/>");
}

function table(rows: readonly string[]): string {
  const cells = rows.map((row) => `<tr><td>${row}</td></tr>`).join("");
  return `<<table border="0" cellpadding="1" cellspacing="0">${cells}</table>>`;
}

function verdict(holds: boolean, requirement: string, detail: string): string {
  const text = `${requirement} ${holds ? "holds" : "fails"}${detail && `: ${detail}`}`;
  return `<font color="${holds ? GREEN : RED}">${wrap(text, 2 * LINE_LENGTH)}</font>`;
}

function itemName({ collection, key }: ItemReport): string {
  return `${collection} ${key}`;
}

/** The components, if a property speaks of them. */
function outlines({
  properties,
  components,
  strongComponents,
}: GraphReport): GraphReport["components"] {
  const names = properties.flatMap(({ parameters }) => parameters.map(({ name }) => name));
  const eachComponent = properties.some(
    ({ property }) =>
      property.kind === "eachComponent" ||
      (property.kind === "eachSet" && property.generator.kind === "cc"),
  );
  if (eachComponent || names.some((name) => /ncc$|nsink_nsource/.test(name))) return components;
  return names.some((name) => name.endsWith("nscc")) ? strongComponents : [];
}

const FADED_VERTEX = `color="${FADED}" fontcolor="${FADED}" fillcolor="white"`;

/** One graph, before or after its arcs were tested. Its `id` starts the names of its parts. */
interface Panel {
  readonly graph: GraphReport;
  readonly id: string;
  readonly final: boolean;
}

function drawVertices({ graph, id, final }: Panel): string[] {
  if (graph.vertices.length === 0) return [`${id}_none [label="no vertices" ${FADED_VERTEX}]`];
  const culprits = new Set(final ? graph.properties.flatMap(({ culprit }) => culprit ?? []) : []);
  return graph.vertices.map((vertex, i) => {
    const label = table([`<b>${escape(itemName(vertex))}</b>`, wrap(vertex.text, LINE_LENGTH)]);
    const blame = culprits.has(i) ? ` color="${RED}" penwidth=2` : "";
    const look = final && !vertex.kept ? FADED_VERTEX : `fillcolor="${FILLS[vertex.side]}"${blame}`;
    return `${id}_${i} [label=${label} ${look}]`;
  });
}

function drawArcs({ graph, id, final }: Panel): string[] {
  const lookOf = (kept: boolean): string =>
    final && !kept ? `color="${FADED}" style=dashed` : `color="${INK}"`;
  const looks = new Map(graph.arcs.map(({ ends, kept }) => [ends.join(), lookOf(kept)]));
  return graph.arcs.flatMap(({ ends, kept }, i) => {
    const look = lookOf(kept);
    if (ends.length > 2) {
      // An arc with more ends is a dot that is tied to each of them.
      const hub = `${id}_arc${i}`;
      const ties = ends.map((end) => `${hub} -> ${id}_${end} [${look} arrowhead=none]`);
      return [`${hub} [shape=point width=0.12 ${look}]`, ...ties];
    }
    const [from, to = from] = ends;
    // Opposite arcs that look alike share a line, which halves the clutter of a clique.
    const mutual = from !== to && looks.get(`${to},${from}`) === look;
    if (mutual && from > to) return [];
    return [`${id}_${from} -> ${id}_${to} [${look}${mutual ? " dir=both" : ""}]`];
  });
}

function drawOutlines({ graph, id, final }: Panel): string[] {
  return (final ? outlines(graph) : []).map(
    (members, i) =>
      `subgraph cluster_${id}_part${i} { label="" color="${OUTLINE}" style="rounded,dashed" ` +
      `${members.map((member) => `${id}_${member}`).join(" ")} }`,
  );
}

function drawCaption({ graph, final }: Panel, givens: Givens): string {
  const item = graph.item ? ` for ${itemName(graph.item)} (${graph.item.text})` : "";
  const title = `<b>${wrap(`${final ? "Final" : "Initial"} graph${item}`, 2 * LINE_LENGTH)}</b>`;
  const verdicts = (final ? graph.properties : []).map((report) =>
    verdict(report.holds, report.property.text, describeValues(report, graph, givens)),
  );
  return `label=${table([title, ...verdicts])}`;
}

function drawPanel(panel: Panel, givens: Givens): string[] {
  const lines = [
    drawCaption(panel, givens),
    ...drawVertices(panel),
    ...drawArcs(panel),
    ...drawOutlines(panel),
  ];
  return [`subgraph cluster_${panel.id} {`, ...lines.map((line) => `  ${line}`), "}"];
}

/** Every graph of a report, the second graph of a `distance` included. */
export function graphsOf(report: Report): GraphReport[] {
  return report.graphs.flatMap((graph) => (graph.twin ? [graph, graph.twin] : [graph]));
}

export function drawReport(goal: string, report: Report, givens: Givens): string {
  const panels = graphsOf(report).flatMap((graph, i) => [
    ...drawPanel({ graph, id: `initial${i}`, final: false }, givens),
    ...drawPanel({ graph, id: `final${i}`, final: true }, givens),
  ]);
  const heading = [
    `<b>${wrap(goal, 3 * LINE_LENGTH)}</b>`,
    ...report.brokenRestrictions.map(({ restriction, detail }) =>
      verdict(false, restriction.text, detail),
    ),
  ];
  const font = `fontname="Helvetica" fontcolor="${INK}"`;
  const lines = [
    `graph [${font} fontsize=12 labelloc=t color="${FADED}" style=rounded pad=0.2 pack=16 packmode="array_tu2"]`,
    `node [${font} fontsize=11 shape=box style="rounded,filled" color="${INK}" margin="0.1,0.04"]`,
    "edge [arrowsize=0.7]",
    `label=${table(heading)}`,
    ...panels,
  ];
  return `digraph {\n${lines.map((line) => `  ${line}\n`).join("")}}\n`;
}
