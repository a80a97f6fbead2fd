/** What the solver prints: solutions, statistics and status lines, in the specification's form. */
import type { Goal } from "./problem.js";

/** By the names of the specification. */
export type Statistics = Readonly<Record<string, number | undefined>>;

/** `"complete"`: there is no other solution, or no better one. */
export type Outcome = "complete" | "unbounded" | "stopped";

/** What a search tells. */
export type Event =
  | { readonly kind: "warning"; readonly text: string }
  | { readonly kind: "error"; readonly text: string }
  | { readonly kind: "progress"; readonly statistics: Statistics }
  | {
      readonly kind: "solution";
      readonly text: string;
      readonly method: Goal["method"];
      readonly objective: number;
    }
  | { readonly kind: "end"; readonly outcome: Outcome };

export interface Flags {
  /** How many solutions of a satisfaction problem to print. */
  readonly solutions: number;
  /** Whether to print each better solution as it is found. */
  readonly intermediate: boolean;
  readonly statistics: boolean;
  /** Whether search annotations are only advice. */
  readonly free: boolean;
  readonly seed: number;
}

/** Prints the events of one search, or of several that race. */
export class Report {
  private printed = 0;
  private best: number | undefined;
  /** The best solution, if it is yet to be printed. */
  private held = "";
  private statistics: Statistics = {};
  private readonly warnings = new Set<string>();

  constructor(
    private readonly flags: Flags,
    private readonly write: (text: string) => void,
    private readonly writeError: (text: string) => void,
  ) {}

  /** Gives the exit status once nothing more is to be printed. */
  accept(event: Event): number | undefined {
    switch (event.kind) {
      case "warning":
        if (!this.warnings.has(event.text)) this.writeError(`${event.text}\n`);
        this.warnings.add(event.text);
        return undefined;
      case "error":
        this.flush();
        this.writeError(`${event.text}\n`);
        return 1;
      case "progress":
        this.statistics = event.statistics;
        return undefined;
      case "solution":
        return this.solution(event);
      case "end":
        return this.end(event.outcome);
    }
  }

  private solution({ text, method, objective }: Event & { kind: "solution" }): number | undefined {
    const { best, flags } = this;
    if (method !== "satisfy") {
      if (best !== undefined && (method === "minimize" ? objective >= best : objective <= best))
        return undefined;
      this.best = objective;
    }
    this.held = `${text}----------\n`;
    if (method === "satisfy" || flags.intermediate) this.flush();
    return method === "satisfy" && this.printed >= flags.solutions
      ? this.end("stopped")
      : undefined;
  }

  private flush(): void {
    if (!this.held) return;
    this.write(this.held);
    this.held = "";
    this.printed++;
  }

  private end(outcome: Outcome): number {
    if (outcome !== "unbounded") this.flush();
    const found = this.printed > 0;
    if (outcome === "unbounded") this.write("=====UNBOUNDED=====\n");
    else if (outcome === "complete")
      this.write(found ? "==========\n" : "=====UNSATISFIABLE=====\n");
    else if (!found) this.write("=====UNKNOWN=====\n");
    if (!this.flags.statistics) return 0;
    const lines = Object.entries({ nodes: 0, ...this.statistics, objective: this.best })
      .filter(([, value]) => Number.isFinite(value))
      .map(([name, value]) => `%%%mzn-stat: ${name}=${value}\n`);
    this.write(`${lines.join("")}%%%mzn-stat-end\n`);
    return 0;
  }
}
