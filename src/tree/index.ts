/** What an emitter needs of the tree. `quote.ts` says how to write a template. */
export * from "./build.js";
export { not } from "./fold.js";
export { isFalse, isName, isTrue, literal, name, numberIn } from "./nodes.js";
export type { Expr, Name, Statement, Stmts, TypeNode } from "./nodes.js";
export { expr, lines, operand, stmts, tsType, typeNamed } from "./quote.js";
export type { Lines, Operand } from "./quote.js";
export { plus, sum, type Multiple } from "./sum.js";
export { codeKey, countNodes, sameCode, uniqueCode, uses } from "./walk.js";
