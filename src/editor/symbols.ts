import type { Extent } from "../../grammar/term.js";
import { extentOf } from "../../grammar/tokens.js";
import { describeBinding } from "./describe.js";
import { globalsOf, headOf } from "./names.js";
import type { OpenFile } from "./open-file.js";
import { extentOfParts } from "./outline.js";

export interface DocumentSymbol extends Extent {
  readonly name: string;
  readonly nameAt: Extent;
  readonly detail?: string;
  /** Of a constraint: its named types, arguments and derived collections. */
  readonly children: readonly DocumentSymbol[];
}

/** The constraints of a file, also those that are half typed. */
export function symbolsOf({ source, clauses }: OpenFile): DocumentSymbol[] {
  return clauses.flatMap((clause) => {
    const head = headOf(clause);
    if (!head) return [];
    const children = globalsOf(clause).map((binding) => ({
      ...extentOfParts(binding.name.parent.parts),
      name: binding.name.token.image,
      nameAt: extentOf(binding.name.token),
      detail: describeBinding(source, binding),
      children: [],
    }));
    const { start, end } = clause;
    return { start, end, name: head.token.image, nameAt: extentOf(head.token), children };
  });
}
