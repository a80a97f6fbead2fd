import type { Reply, Request } from "./messages.js";

const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
const send = (message: Request): void => worker.postMessage(message);
const element = <T extends HTMLElement>(selector: string): T =>
  document.querySelector<T>(selector)!;

function showStatus(text: string, running: boolean): void {
  element("#status").textContent = text;
  element<HTMLButtonElement>("#start").disabled = running;
  element<HTMLButtonElement>("#stop").disabled = !running;
}

function showRuler(marks: number[]): void {
  const ticks = marks.map((mark) => {
    const tick = document.createElement("span");
    tick.style.left = `${(100 * mark) / Math.max(...marks)}%`;
    return tick;
  });
  element("#ruler").replaceChildren(...ticks);
  element("#marks").textContent = marks.join(", ");
}

element("form").addEventListener("submit", (event) => {
  event.preventDefault();
  showRuler([]);
  element("#progress").textContent = "";
  showStatus("Searching…", true);
  send({ kind: "solve", size: element<HTMLInputElement>("#size").valueAsNumber });
});

element("#stop").addEventListener("click", () => send({ kind: "stop" }));

worker.addEventListener("error", ({ message }) =>
  showStatus(`The search failed: ${message}`, false),
);

worker.addEventListener("message", ({ data }: MessageEvent<Reply>) => {
  switch (data.kind) {
    case "better":
      return showRuler(data.marks);
    case "progress":
      element("#progress").textContent = `${data.nodes.toLocaleString("en")} nodes searched`;
      return;
    case "done":
      if (data.complete) return showStatus(`The shortest ruler has length ${data.length}.`, false);
      return showStatus(`Stopped. The best length so far: ${data.length ?? "none"}.`, false);
  }
});
