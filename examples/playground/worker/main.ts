/** The compiler and the solver, off the page's thread. */
import { expose } from "comlink";
import { IntVar, type Solution } from "../../../runtime/index.js";
import type { Ground } from "../../../src/check/definition.js";
import { complete, type Completions } from "../../../src/editor/index.js";
import { printValue, type Variable } from "../../../src/query/domains.js";
import { fill } from "../../../src/query/model.js";
import type { Compiled, Pruning, Report, Sketch, Strike, Values } from "../protocol.js";
import { compile, draw } from "./describe.js";
import { prune } from "./prune.js";
import { Session, openSource, type Built } from "./session.js";

/** How long it looks for a solution to draw, in milliseconds. */
const DRAWING_LIMIT = 2000;

let session: Session;
let search = new AbortController();

function valueIn(solution: Solution, x: Variable): number | number[] {
  return x instanceof IntVar ? solution.value(x) : solution.value(x);
}

async function posted(strikes: readonly Strike[]): Promise<Built> {
  const built = await session.build();
  built.model.post(built.constraints);
  for (const x of built.variables.values())
    for (const [name, value] of strikes)
      if (x instanceof IntVar && x.name === name) built.model.post(x.ne(value));
  return built;
}

const engine = {
  /** The calls that follow speak of this sketch. */
  open(sketch: Sketch): { marks: Session["marks"]; variables?: string[] } {
    search.abort();
    session = new Session(sketch);
    const integers = session.query?.variables.filter(
      ({ name, kind }) => name !== "_" && kind !== "set",
    );
    return { marks: session.marks, variables: integers?.map(({ name }) => name) };
  },

  complete: (source: string, offset: number): Completions => complete(openSource(source), offset),

  compile: (): Promise<Compiled[]> => Promise.all(session.file.program.definitions.map(compile)),

  prune: async (strikes: readonly Strike[]): Promise<Pruning> =>
    prune(await session.build(), strikes),

  /** The graphs of the first goal that has some, in a solution. */
  async draw(strikes: readonly Strike[]): Promise<string | undefined> {
    const { query } = session;
    const { model, variables } = await posted(strikes);
    const { solution } = model.solve({ timeLimit: DRAWING_LIMIT });
    const post = query?.posts.find(({ definition }) => definition.graphs.length > 0);
    if (!solution || !post) return undefined;
    const values = post.arguments.map((it) =>
      fill(it, (x) => valueIn(solution, variables.get(x)!)),
    );
    return await draw(post.definition, values as Ground[]);
  },

  /** The search yields to the event loop, which is how `stop` gets through. */
  async solve(
    objective: string,
    strikes: readonly Strike[],
    report: (report: Report) => void,
  ): Promise<Report & { complete: boolean }> {
    const { signal } = (search = new AbortController());
    const { model, variables } = await posted(strikes);
    const shown = [...variables.values()].filter(({ name }) => name !== "_");
    const cost = shown.find((x) => x.name === objective);
    let best: Solution | undefined;
    const values = (): Values | undefined =>
      best && shown.map((x) => [x.name, printValue(valueIn(best!, x))]);
    const options = {
      signal,
      onSolution: (solution: Solution) => void (best = solution),
      onProgress: (progress: Report["progress"]) => report({ progress, values: values() }),
    };
    if (!(cost instanceof IntVar)) {
      const { status } = await model.solveAsync(options);
      return { complete: status === "complete", progress: model.statistics, values: values() };
    }
    const { status, bound } = await model.minimizeAsync(cost, options);
    const progress = { ...model.statistics, bound, objective: best?.value(cost) };
    return { complete: status === "complete", progress, values: values() };
  },

  stop: (): void => search.abort(),
};

export type Engine = typeof engine;

expose(engine);
