/** A set of sources and a library, whose definitions are checked as they are needed. */
import type { Declaration } from "../syntax/ast.js";
import { AlreadyReported, fail, Reporter, type Diagnostic } from "../syntax/diagnostic.js";
import { MAX_DIAGNOSTICS, MAX_NESTING } from "../syntax/limits.js";
import type { Source } from "../syntax/source.js";
import type { Name } from "../syntax/terms.js";
import { checkDeclaration } from "./declaration.js";
import type { Definition } from "./definition.js";
import type { Callees } from "./scope.js";
import { Shelf } from "./shelf.js";
import { asVariant, variantName, type Place } from "./variants.js";

export interface LibrarySource extends Source {
  /** The package entry that exports its constraints; by default, the shipped catalog. */
  readonly importFrom?: string;
}

export const CATALOG = "adl-compiler/catalog";

interface Package {
  readonly shelf: Shelf;
  readonly importFrom?: string;
}

interface Entry extends Package {
  readonly declaration: Declaration;
}

interface Checked {
  readonly definition?: Definition;
  /** The length of its longest chain of calls. */
  readonly depth: number;
}

export class Program {
  /** Those of the sources that are free of errors, and whose callees are. */
  readonly definitions: Definition[] = [];
  private readonly own: Package;
  private packages?: Package[];
  private readonly checked = new Map<Declaration, Checked>();
  private readonly entries = new Map<Definition, Entry>();
  private readonly variants = new Map<Definition, Map<string, Definition | string>>();
  private readonly variantNames: string[] = [];
  private readonly errorCounts = new Map<Source, number>();
  private readonly found = new Map<Source, Diagnostic[]>();

  constructor(
    sources: readonly Source[],
    private readonly library: readonly LibrarySource[] = [],
  ) {
    for (const source of sources) this.found.set(source, []);
    this.own = { shelf: new Shelf(sources) };
    this.record(this.own.shelf.diagnostics);
    for (const declaration of this.own.shelf.declarations.values()) {
      const definition = this.check({ ...this.own, declaration });
      if (definition) this.definitions.push(definition);
    }
  }

  /** By source and then by place. It grows if `find` meets an error in the library. */
  get diagnostics(): Diagnostic[] {
    return [...this.found.values()].flatMap((all) => {
      const sorted = all.toSorted((a, b) => a.span.start - b.span.start);
      if (sorted.length <= MAX_DIAGNOSTICS) return sorted;
      const message = `There are more than ${MAX_DIAGNOSTICS} diagnostics in this source; the rest are left out.`;
      const severity = all.some(isError) ? "error" : "warning";
      return [
        ...sorted.slice(0, MAX_DIAGNOSTICS),
        { severity, message, span: sorted[MAX_DIAGNOSTICS].span },
      ];
    });
  }

  /** A definition of the sources, or else of the library; nothing if it has errors. */
  find(name: string): Definition | undefined {
    const entry = this.locate(name, this.own);
    return typeof entry === "object" ? this.check(entry) : undefined;
  }

  has(name: string): boolean {
    return this.locate(name, this.own) !== undefined;
  }

  /** Of the sources and the library, with errors or not. */
  names(): string[] {
    const all = [this.own, ...this.libraryPackages()];
    return [...new Set(all.flatMap(({ shelf }) => [...shelf.declarations.keys()]))];
  }

  private record(diagnostics: readonly Diagnostic[]): void {
    for (const diagnostic of diagnostics) {
      const { source } = diagnostic.span;
      if (!this.found.has(source)) this.found.set(source, []);
      this.found.get(source)?.push(diagnostic);
      if (isError(diagnostic))
        this.errorCounts.set(source, (this.errorCounts.get(source) ?? 0) + 1);
    }
  }

  private libraryPackages(): Package[] {
    const entryOf = (source: LibrarySource): string => source.importFrom ?? CATALOG;
    return (this.packages ??= [...new Set(this.library.map(entryOf))].map((importFrom) => ({
      importFrom,
      shelf: new Shelf(this.library.filter((source) => entryOf(source) === importFrom)),
    })));
  }

  /** A package sees itself first, and then the library. */
  private locate(name: string, from: Package): Entry | "refused" | undefined {
    const home = from.shelf.has(name)
      ? from
      : this.libraryPackages().find(({ shelf }) => shelf.has(name));
    const declaration = home?.shelf.declarations.get(name);
    if (!home || declaration) return home && declaration && { ...home, declaration };
    if (home.importFrom) this.record(home.shelf.diagnostics.splice(0));
    return "refused";
  }

  /** Callees first, on a stack of its own: a definition is checked again once they are done. */
  private check(root: Entry): Definition | undefined {
    const stack = [root];
    const callers = new Set<Declaration>();
    while (stack.length > 0) {
      const entry = stack[stack.length - 1];
      const { declaration } = entry;
      const awaited = this.checked.has(declaration)
        ? []
        : this.attempt(entry, callers.add(declaration));
      for (const callee of awaited) stack.push(callee);
      if (awaited.length > 0) continue;
      callers.delete(declaration);
      stack.pop();
    }
    return this.checked.get(root.declaration)?.definition;
  }

  /** Returns the callees that must be checked first, if there are any. */
  private attempt(entry: Entry, callers: ReadonlySet<Declaration>): Entry[] {
    const { declaration, importFrom } = entry;
    const { source } = declaration;
    const awaited: Entry[] = [];
    let depth = 0;
    const find = (name: Name): Definition | undefined => {
      const callee = this.locate(name.name, entry);
      if (!callee) return undefined;
      if (callee === "refused") throw new AlreadyReported();
      if (callers.has(callee.declaration)) failCycle(name, callee.declaration, [...callers]);
      const checked = this.checked.get(callee.declaration);
      if (!checked) awaited.push(callee);
      if (!checked?.definition) throw new AlreadyReported();
      depth = Math.max(depth, checked.depth + 1);
      if (depth <= MAX_NESTING) return checked.definition;
      return fail(
        name,
        `This starts a chain of more than ${MAX_NESTING} calls, which is the limit on nesting.`,
      );
    };
    const names = (): string[] => this.names().filter((name) => name !== declaration.name.name);
    const reporter = new Reporter(source);
    const hopeless = (this.errorCounts.get(source) ?? 0) > MAX_DIAGNOSTICS;
    const definition = hopeless
      ? undefined
      : checkDeclaration(declaration, this.callees(find, names), reporter);
    if (awaited.length > 0) return awaited;
    this.record(importFrom ? reporter.diagnostics.filter(isError) : reporter.diagnostics);
    const placed = definition && importFrom ? { ...definition, importFrom } : definition;
    this.checked.set(declaration, { definition: placed, depth });
    if (placed) this.entries.set(placed, entry);
    return [];
  }

  /** What a clause that finds its callees in this way may ask of the program. */
  callees(find: Callees["find"], names: Callees["names"] = () => this.names()): Callees {
    const withVariables: Callees["withVariables"] = (callee, places) => {
      const made = this.variants.get(callee) ?? new Map<string, Definition | string>();
      const key = places.join(" ");
      const variant = made.get(key) ?? this.checkVariant(callee, places);
      this.variants.set(callee, made.set(key, variant));
      return variant;
    };
    return { find, names, withVariables };
  }

  /** Whatever it calls has been checked, since the original has. */
  private checkVariant(original: Definition, places: readonly Place[]): Definition | string {
    const entry = this.entries.get(original);
    if (!entry) throw new TypeError(`${original.name} is no definition of this program.`);
    const find = ({ name }: Name): Definition | undefined => {
      const callee = this.locate(name, entry);
      return typeof callee === "object" ? this.check(callee) : undefined;
    };
    const reporter = new Reporter(entry.declaration.source);
    const callees = this.callees(find);
    const checked = checkDeclaration(entry.declaration, callees, reporter, places);
    if (!checked) return reporter.diagnostics.filter(isError)[0].message;
    const name = variantName(original.name, places, [...this.names(), ...this.variantNames]);
    this.variantNames.push(name);
    return asVariant(checked, original, name);
  }
}

const isError = ({ severity }: Diagnostic): boolean => severity === "error";

function failCycle(call: Name, callee: Declaration, callers: readonly Declaration[]): never {
  const names = [...callers.slice(callers.indexOf(callee)), callee].map(({ name }) => name.name);
  return fail(
    call,
    `These calls form a cycle: ${names.join(" → ")}.`,
    "A definition cannot depend on itself.",
  );
}
