export * from "./rows.js";
export * from "./support.js";
export { postTuples } from "./tuples.js";
