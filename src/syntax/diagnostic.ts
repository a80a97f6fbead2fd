import type { Extent } from "../../grammar/term.js";
import { MAX_DIAGNOSTICS } from "./limits.js";
import type { Source, Span } from "./source.js";

export interface Diagnostic {
  readonly severity: "error" | "warning";
  readonly message: string;
  /** How to fix it, where that is known. */
  readonly hint?: string;
  readonly span: Span;
}

/** Abandons the statement being read or checked. `Reporter.attempt` makes a diagnostic of it. */
class Fault {
  constructor(
    readonly at: Extent,
    readonly message: string,
    readonly hint?: string,
  ) {}
}

/** Abandons a statement for the sake of a fault that is reported elsewhere. */
export class AlreadyReported {}

export function fail(at: Extent, message: string, hint?: string): never {
  throw new Fault(at, message, hint);
}

export function spanOf(source: Source, { start, end }: Extent): Span {
  return { source, start, end };
}

/** Collects the diagnostics of one clause, definition or query. */
export class Reporter {
  readonly diagnostics: Diagnostic[] = [];
  failed = false;
  private faults = 0;
  private readonly messages = new Set<string>();

  constructor(readonly source: Source) {}

  report(severity: Diagnostic["severity"], at: Extent, message: string, hint?: string): void {
    if (severity === "error") this.failed = true;
    const span = spanOf(this.source, at);
    this.diagnostics.push({ severity, message, ...(hint && { hint }), span });
  }

  /** A fault that repeats is reported once: one slip in a declaration shows at every use. */
  attempt<T>(work: () => T): T | undefined {
    if (this.faults > MAX_DIAGNOSTICS) return undefined;
    try {
      return work();
    } catch (thrown) {
      if (!(thrown instanceof Fault || thrown instanceof AlreadyReported)) throw thrown;
      this.failed = true;
      if (thrown instanceof Fault) this.faults++;
      if (thrown instanceof Fault && !this.messages.has(thrown.message)) {
        this.messages.add(thrown.message);
        this.report("error", thrown.at, thrown.message, thrown.hint);
      }
      return undefined;
    }
  }

  /** The results of the attempts that succeed. */
  attemptEach<T, R>(items: readonly T[], work: (item: T) => R): R[] {
    return items.map((item) => this.attempt(() => work(item))).filter((each) => each !== undefined);
  }
}
