import type { CompletionSource } from "@codemirror/autocomplete";
import { proxy } from "comlink";
import type { Compiled, Report, Sketch, Strike } from "../protocol.js";
import { element, make } from "./dom.js";
import { Editor } from "./editors.js";
import { Connection } from "./engine.js";
import { EXAMPLES } from "./examples.js";
import { showDomains } from "./grid.js";
import { readLink, writeLink } from "./link.js";
import { clearSearch, showReport } from "./solving.js";

/** How long typing must pause, in milliseconds. */
const PAUSE = 200;

const connection = new Connection((message) => showStatus(message, true));
const objectives = element<HTMLSelectElement>("#objective");
const menu = element<HTMLSelectElement>("#examples");
const tabs = [...document.querySelectorAll<HTMLElement>("[role=tab]")];

const completions: CompletionSource = async ({ state, pos, explicit }) => {
  if (!explicit && !/[\w.]/.test(state.sliceDoc(pos - 1, pos))) return null;
  const { start, items } = await connection.engine.complete(state.doc.toString(), pos);
  return {
    from: start,
    options: items.map(({ label, detail, doc }) => ({ label, detail, info: doc })),
  };
};
const source = Editor.forAdl("#source", "Definitions", edited, completions);
const query = Editor.forAdl("#query", "Query", edited);
const generated = Editor.forModule("#module");

let objective = "";
let strikes: Strike[] = [];
let panel = "domains";
/** What the worker can do with the texts as they are. */
let readiness: "nothing" | "compile" | "query" = "nothing";
/** Counts the edits, so that an answer about an older text is dropped. */
let version = 0;
let timer: ReturnType<typeof setTimeout> | undefined;

function sketch(): Sketch {
  return { source: source.text, query: query.text, objective };
}

function showStatus(text: string, faulty = false): void {
  element("#status").textContent = text;
  element("#status").classList.toggle("faulty", faulty);
}

function showRunning(isRunning: boolean): void {
  element<HTMLButtonElement>("#start").disabled = isRunning || readiness !== "query";
  element<HTMLButtonElement>("#stop").disabled = !isRunning;
}

/** Shows the worker's answer, or its error, unless the texts have changed since. */
async function whenCurrent<Answer>(
  asked: Promise<Answer>,
  show: (answer: Answer) => void,
): Promise<void> {
  const asOf = version;
  try {
    const answer = await asked;
    if (asOf === version) show(answer);
  } catch (error) {
    if (asOf === version) showStatus((error as Error).message, true);
  }
}

function edited(): void {
  version++;
  readiness = "nothing";
  showRunning(false);
  clearTimeout(timer);
  timer = setTimeout(check, PAUSE);
}

async function check(): Promise<void> {
  writeLink(sketch());
  const opened = connection.insist((engine) => engine.open(sketch()));
  await whenCurrent(opened, ({ marks, variables }) => {
    source.mark(marks.source);
    query.mark(marks.query);
    const [inSource, inQuery] = [marks.source, marks.query].map((all) =>
      all.find(({ severity }) => severity === "error"),
    );
    if (inSource) showStatus(`Line ${source.lineAt(inSource.from)}: ${inSource.message}`, true);
    else showStatus(inQuery ? `Query: ${inQuery.message}` : "No errors.", inQuery !== undefined);
    readiness = variables ? "query" : inSource ? "nothing" : "compile";
    const choices = ["", ...(variables ?? [])];
    objectives.replaceChildren(
      ...choices.map((name) => new Option(name || "nothing", name, false, name === objective)),
    );
    if (!variables) showDomains({ rows: [], failed: false }, toggle);
    clearSearch();
    showRunning(false);
    void refresh();
  });
}

function toggle([name, value]: Strike): void {
  const others = strikes.filter((it) => it[0] !== name || it[1] !== value);
  strikes = others.length < strikes.length ? others : [...strikes, [name, value]];
  void refresh();
}

function showCompiled(definitions: readonly Compiled[]): void {
  generated.text = definitions.map(({ module }) => module).join("\n");
  element("#shapes").replaceChildren(
    ...definitions.flatMap(({ name, shapes }) => [
      make("h2", name),
      ...shapes.map((lines) =>
        make("dl", ...lines.flatMap(([label, text]) => [make("dt", label), make("dd", text)])),
      ),
    ]),
  );
}

/** An image runs no script, whatever its SVG says. */
function showGraphs(svg: string | undefined): void {
  const image = element<HTMLImageElement>("#graph");
  image.hidden = !svg;
  if (svg) image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  element("#graph-note").textContent = svg
    ? "The first goal, in a solution without the struck values."
    : "No solution was found whose first goal has a graph small enough to draw.";
}

/** Only the panel in sight is worked out. */
async function refresh(): Promise<void> {
  const { engine } = connection;
  if (readiness === "nothing") return;
  if (panel === "shapes" || panel === "module") await whenCurrent(engine.compile(), showCompiled);
  if (readiness !== "query") return;
  if (panel === "domains")
    await whenCurrent(engine.prune(strikes), (it) => showDomains(it, toggle));
  if (panel === "graphs") await whenCurrent(engine.draw(strikes), showGraphs);
}

function select(id: string): void {
  panel = id;
  for (const tab of tabs) {
    const own = tab.getAttribute("aria-controls");
    tab.ariaSelected = `${own === id}`;
    element(`#${own}`).hidden = own !== id;
  }
  void refresh();
}

async function solve(): Promise<void> {
  const asOf = version;
  clearSearch("Searching…");
  showRunning(true);
  const onReport = proxy((report: Report) => asOf === version && showReport(report));
  await whenCurrent(connection.engine.solve(objectives.value, strikes, onReport), (last) => {
    const found = last.progress.objective === undefined ? "Solved." : "Optimal.";
    showReport(last, !last.complete ? "Stopped." : last.values ? found : "There is no solution.");
  });
  if (asOf === version) showRunning(false);
}

function load(loaded: Sketch): void {
  ({ objective } = loaded);
  strikes = [];
  source.text = loaded.source;
  query.text = loaded.query;
  edited();
  menu.value = [...EXAMPLES].find(([, it]) => it.source === loaded.source)?.[0] ?? "";
  select(objective ? "solving" : "domains");
}

menu.append(...[...EXAMPLES.keys()].map((name) => new Option(name)));
menu.addEventListener("change", () => load(EXAMPLES.get(menu.value)!));
for (const tab of tabs)
  tab.addEventListener("click", () => select(tab.getAttribute("aria-controls")!));
objectives.addEventListener("change", () => {
  objective = objectives.value;
  writeLink(sketch());
});
element("form").addEventListener("submit", (event) => {
  event.preventDefault();
  void solve();
});
element("#stop").addEventListener("click", () => void connection.engine.stop());
addEventListener("hashchange", () => load(readLink() ?? sketch()));
load(readLink() ?? [...EXAMPLES.values()][0]);
