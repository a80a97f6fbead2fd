import { wrap, type Remote } from "comlink";
import type { Engine } from "../worker/main.js";

/** A worker that is this late with an answer is stuck on an earlier text. In milliseconds. */
const PATIENCE = 8000;

/** The worker, which is replaced if a text keeps it busy for good. */
export class Connection {
  engine!: Remote<Engine>;
  private worker!: Worker;
  private hasAnswered = false;

  constructor(private readonly onFailure: (message: string) => void) {
    this.connect();
  }

  /** Asks again, of a new worker, if the answer is late. */
  async insist<Answer>(ask: (engine: Remote<Engine>) => Promise<Answer>): Promise<Answer> {
    const { worker } = this;
    const answer = ask(this.engine).finally(() => (this.hasAnswered = true));
    // The first answer also waits for the download.
    if (!this.hasAnswered) return await answer;
    const late = new Promise<"late">((resolve) => setTimeout(resolve, PATIENCE, "late"));
    if ((await Promise.race([answer, late])) !== "late") return await answer;
    if (worker === this.worker) this.connect();
    return await ask(this.engine);
  }

  private connect(): void {
    this.worker?.terminate();
    this.worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    this.worker.addEventListener("error", ({ message }) =>
      this.onFailure(message ?? "The compiler did not load."),
    );
    this.engine = wrap<Engine>(this.worker);
  }
}
