/** What the name at a place is, and where it is declared. */
import type { Extent } from "../../grammar/term.js";
import { extentOf } from "../../grammar/tokens.js";
import type { Definition } from "../check/definition.js";
import { printSignature } from "../check/index.js";
import { describeClaim } from "../rules/claim-text.js";
import { planDefinition } from "../rules/plan.js";
import { spanOf } from "../syntax/diagnostic.js";
import type { Span } from "../syntax/source.js";
import { declaredSignature, describeBinding } from "./describe.js";
import { bindingOf, headOf, namesConstraint } from "./names.js";
import type { OpenFile } from "./open-file.js";
import { wordAt } from "./outline.js";

export interface Hover extends Extent {
  /** A line of ADL. */
  readonly signature: string;
  /** The doc comment, and then what the compiler makes of the definition. */
  readonly paragraphs: readonly string[];
}

function describePlan(definition: Definition): string[] {
  const { shapes, graphs, consistency } = planDefinition(definition);
  const nearest = graphs.flatMap(({ general }) => general?.nearest ?? []);
  return [
    `Shape: ${shapes.join(", ") || "none is needed"}.`,
    `Consistency: ${describeClaim(consistency)}.`,
    ...nearest.map(({ shape, reason }) => `Nearest shape: ${shape}. Obstacle: ${reason}.`),
  ];
}

export function hover(file: OpenFile, offset: number): Hover | undefined {
  const word = wordAt(file.clauses, offset);
  if (!word) return undefined;
  const { name, token } = word.part;
  const binding = bindingOf(word);
  if (binding)
    return { ...extentOf(token), signature: describeBinding(file.source, binding), paragraphs: [] };
  const declaration = namesConstraint(word.part) && file.declarations.get(name);
  if (!declaration) return undefined;
  const definition = file.program.find(name);
  return {
    ...extentOf(token),
    signature: definition ? printSignature(definition) : declaredSignature(declaration),
    paragraphs: [
      ...(declaration.doc ? [declaration.doc] : []),
      ...(definition ? describePlan(definition) : ["It has errors, and so no shape yet."]),
    ],
  };
}

/** The name in the declaration of a constraint, an argument, an attribute or an item. */
export function definitionAt(file: OpenFile, offset: number): Span | undefined {
  const word = wordAt(file.clauses, offset);
  if (!word) return undefined;
  const { name } = word.part;
  const isCall = namesConstraint(word.part);
  // A clause of this file counts even while it cannot be read.
  const own = isCall
    ? file.clauses.map(headOf).find((it) => it?.name === name)
    : bindingOf(word)?.name;
  if (own) return spanOf(file.source, extentOf(own.token));
  const declaration = isCall ? file.declarations.get(name) : undefined;
  return declaration && spanOf(declaration.source, declaration.name);
}
