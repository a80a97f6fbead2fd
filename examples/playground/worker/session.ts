import { catalogSources } from "../../../generated/sources/catalog.js";
import { Model, type Constraint } from "../../../runtime/index.js";
import { readQuery, type Query } from "../../../src/check/query.js";
import { OpenFile, diagnose } from "../../../src/editor/index.js";
import { constraintsOf, declareAll, type Variables } from "../../../src/query/model.js";
import type { Diagnostic } from "../../../src/syntax/diagnostic.js";
import type { Mark, Sketch } from "../protocol.js";

export interface Built {
  readonly model: Model;
  readonly variables: Variables;
  /** Not yet posted. */
  readonly constraints: readonly Constraint[];
}

export function openSource(text: string): OpenFile {
  return new OpenFile({ name: "playground.adl", text }, catalogSources);
}

function toMark({ span, severity, message, hint }: Diagnostic): Mark {
  return {
    from: span.start,
    to: span.end,
    severity,
    message: hint ? `${message}\n${hint}` : message,
  };
}

/** One version of the two texts. */
export class Session {
  readonly file: OpenFile;
  readonly query: Query | undefined;
  readonly marks: { source: Mark[]; query: Mark[] };

  constructor({ source, query }: Sketch) {
    this.file = openSource(source);
    const faults = diagnose(this.file);
    const isSound = faults.every(({ severity }) => severity !== "error");
    const read =
      isSound && query.trim()
        ? readQuery({ name: "query", text: query }, this.file.program)
        : undefined;
    this.query = read?.query;
    this.marks = { source: faults.map(toMark), query: read?.diagnostics.map(toMark) ?? [] };
  }

  /** A fresh model. */
  async build(): Promise<Built> {
    const { query } = this;
    if (!query) throw new Error("There is no query.");
    const model = new Model();
    const variables = declareAll(model, query);
    if (!variables) throw new Error("A variable of the query has an empty domain.");
    return { model, variables, constraints: await constraintsOf(query, variables) };
  }
}
