/**
 * What an editor asks about ADL text. There is no I/O here, so a server and a web page share it.
 * Places are offsets into the text, and every text that comes back is plain, never markup.
 */
export { formatSource } from "../format/index.js";
export { complete, type Completion, type Completions } from "./completion.js";
export { diagnose, type Problem } from "./diagnostics.js";
export type { Edit, Fix } from "./fixes.js";
export { definitionAt, hover, type Hover } from "./hover.js";
export { OpenFile } from "./open-file.js";
export { symbolsOf, type DocumentSymbol } from "./symbols.js";
