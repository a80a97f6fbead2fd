export interface Source {
  /** The path shown in diagnostics. Its extension picks the reader. */
  readonly name: string;
  readonly text: string;
}

/** Offsets into a source's text; `end` is exclusive. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}
