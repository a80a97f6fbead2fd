/** How the name of a constraint appears in generated code. */

const RESERVED_EXPORTS = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new
  null package private protected public return static super switch this throw true try typeof
  undefined var void while with yield`
    .split(/\s+/)
    // Every index exports the first two, and `import()` would call an export named `then`.
    .concat("constraints", "sources", "then")
    // A module that is compiled to CommonJS cannot declare these.
    .concat("exports", "require"),
);

/** The index, and the names that Windows keeps for devices. */
const RESERVED_FILES = /^(index|con|prn|aux|nul|com\d|lpt\d)$/i;

/** Such a name is safe in a path, a string, a comment and an identifier. */
export function isConstraintName(name: string): boolean {
  return /^[a-z]\w{0,99}$/.test(name);
}

/** The name in camel case, with `_` after a reserved word. */
export function exportName(adlName: string): string {
  const camel = adlName.replace(/_+(.?)/g, (_, next: string) => next.toUpperCase());
  return RESERVED_EXPORTS.has(camel) ? `${camel}_` : camel;
}

/** The file name of its module, without the extension. */
export function moduleName(adlName: string): string {
  return RESERVED_FILES.test(adlName) ? `${adlName}_` : adlName;
}
