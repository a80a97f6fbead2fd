/** The folder that MiniZinc searches before its standard library. */
import type { Field } from "../../runtime/contract.js";
import type { Definition } from "../check/definition.js";
import { CATALOG_PREFIX } from "../flatzinc/convention.js";
import type { OutputFile } from "../pack/output-file.js";
import { nativePredicates, userPredicates } from "./predicates.js";

export interface LibraryParts {
  /** The parameters of each shipped constraint. */
  readonly catalog: ReadonlyMap<string, readonly Field[]>;
  /** The `.mzn` files that lie beside the catalog. */
  readonly mapping: readonly OutputFile[];
  readonly definitions: readonly Definition[];
}

/**
 * MiniZinc looks for the predicate `fzn_x` in the file `fzn_x.mzn`. The mapping has a file for each
 * family, so each of its predicates gets a file that points there.
 */
function place(file: OutputFile): OutputFile[] {
  if (file.fileName.startsWith("redefinitions")) return [file];
  const fileName = `adl/${file.fileName}`;
  const names = new Set(file.text.match(/(?<=^predicate )fzn_\w+/gm));
  return [
    { fileName, text: file.text },
    ...[...names].map((name) => ({ fileName: `${name}.mzn`, text: `include "${fileName}";\n` })),
  ];
}

export function makeLibrary({ catalog, mapping, definitions }: LibraryParts): OutputFile[] {
  const shipped = [...catalog].map(([name, fields]) =>
    nativePredicates(CATALOG_PREFIX + name, fields),
  );
  const own = ['include "adl/catalog.mzn";\n', ...definitions.map(userPredicates)];
  return [
    { fileName: "adl.mzn", text: own.join("\n") },
    { fileName: "adl/catalog.mzn", text: shipped.join("\n") },
    ...mapping.flatMap(place),
  ];
}
