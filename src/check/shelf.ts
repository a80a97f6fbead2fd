/** The declarations of some sources, by name. */
import type { Declaration } from "../syntax/ast.js";
import { spanOf, type Diagnostic } from "../syntax/diagnostic.js";
import { MAX_DIAGNOSTICS } from "../syntax/limits.js";
import { readSource } from "../syntax/read.js";
import { placeOf } from "../syntax/render.js";
import type { Source } from "../syntax/source.js";
import { exportName, isConstraintName, moduleName } from "./names.js";

/** What two definitions of one output folder cannot share. */
function claimsOf(name: string): string[] {
  if (!isConstraintName(name)) return [];
  return [
    `the export \`${exportName(name)}\``,
    `the file \`${moduleName(name).toLowerCase()}.ts\``,
  ];
}

function clash(declaration: Declaration, earlier: Declaration, claim?: string): Diagnostic {
  const [name, other] = [declaration.name.name, earlier.name.name];
  const place = placeOf(spanOf(earlier.source, earlier.name));
  return {
    severity: "error",
    message: claim
      ? `\`${name}\` and \`${other}\` would both become ${claim}.`
      : `\`${name}\` is defined twice.`,
    hint: claim
      ? `Rename this one or the one at ${place}.`
      : `The first definition is at ${place}.`,
    span: spanOf(declaration.source, declaration.name),
  };
}

export class Shelf {
  readonly declarations = new Map<string, Declaration>();
  /** Names whose declarations have an error in `diagnostics`. */
  readonly refused = new Set<string>();
  readonly diagnostics: Diagnostic[] = [];
  private readonly claims = new Map<string, Declaration>();

  constructor(sources: readonly Source[]) {
    for (const source of sources) {
      const { declarations, unreadable, diagnostics } = readSource(source);
      const limit = this.diagnostics.push(...diagnostics) + MAX_DIAGNOSTICS;
      for (const name of unreadable) this.refused.add(name);
      for (const declaration of declarations)
        if (this.diagnostics.length <= limit) this.add(declaration);
    }
  }

  has(name: string): boolean {
    return this.declarations.has(name) || this.refused.has(name);
  }

  private add(declaration: Declaration): void {
    const { name } = declaration.name;
    const claims = claimsOf(name);
    const taken = claims.find((claim) => this.claims.has(claim));
    const twin = this.declarations.get(name);
    const earlier = twin ?? this.claims.get(taken ?? "");
    if (earlier) {
      this.diagnostics.push(clash(declaration, earlier, twin ? undefined : taken));
      this.refused.add(name);
      return;
    }
    this.declarations.set(name, declaration);
    for (const claim of claims) this.claims.set(claim, declaration);
  }
}
