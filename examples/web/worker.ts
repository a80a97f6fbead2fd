import { golomb } from "adl-compiler/catalog";
import { Model } from "adl-compiler/runtime";
import type { Reply, Request } from "./messages.js";

const reply = (message: Reply): void => postMessage(message);

async function solve(size: number, signal: AbortSignal): Promise<void> {
  const model = new Model();
  const marks = model.intVars(size, 0, 2 * size * size);
  const length = marks[size - 1];
  model.post(marks[0].eq(0));
  model.post(golomb(marks), { strength: "fast" });

  // An asynchronous search yields to the event loop, which is how the Stop message gets through.
  const { status, solution } = await model.minimizeAsync(length, {
    order: "input",
    signal,
    onSolution: (better) => reply({ kind: "better", marks: better.values(marks) }),
    onProgress: ({ nodes }) => reply({ kind: "progress", nodes }),
  });
  reply({ kind: "done", complete: status === "complete", length: solution?.value(length) });
}

let search = new AbortController();

addEventListener("message", ({ data }: MessageEvent<Request>) => {
  search.abort();
  if (data.kind === "solve") {
    search = new AbortController();
    solve(data.size, search.signal).catch(reportError);
  }
});
