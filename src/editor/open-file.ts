import { Program, type LibrarySource } from "../check/index.js";
import type { Declaration } from "../syntax/ast.js";
import { isCatalog, readSource, sizeError } from "../syntax/read.js";
import type { Source } from "../syntax/source.js";
import { outlineOf, type Outline } from "./outline.js";

/**
 * One version of a text, with what it may call; each part is worked out when it is first asked for.
 * A library source is read only once for as long as it is the same object.
 */
export class OpenFile {
  private checked?: Program;
  private outlines?: Outline[];
  private declared?: Map<string, Declaration>;

  constructor(
    readonly source: Source,
    /** In the order of look-up. */
    readonly library: readonly LibrarySource[],
  ) {}

  get program(): Program {
    // The file's neighbours may call back into it.
    const callable = { ...this.source, importFrom: this.source.name };
    return (this.checked ??= new Program([this.source], [callable, ...this.library]));
  }

  /** Catalog facts get diagnostics and nothing else, and so does a source that is too large. */
  get isAdl(): boolean {
    return !isCatalog(this.source) && !sizeError(this.source);
  }

  get clauses(): readonly Outline[] {
    return (this.outlines ??= this.isAdl ? outlineOf(this.source.text) : []);
  }

  /** Each constraint that the file can call, with errors or not. */
  get declarations(): ReadonlyMap<string, Declaration> {
    return (this.declared ??= new Map(
      [this.source, ...this.library]
        .flatMap((source) => readSource(source).declarations)
        .reverse()
        .map((declaration) => [declaration.name.name, declaration]),
    ));
  }
}
