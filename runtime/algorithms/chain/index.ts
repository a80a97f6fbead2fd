export { postExactTotals } from "./exact-totals.js";
export { postTotalAtLeast, postTotalAtMost, tableWeight, totalOf } from "./path-totals.js";
export { postWindowSums } from "./prefix-sums.js";
export { postRunSizes } from "./run-sizes.js";
export { postStretch } from "./stretch.js";
export { closeRing, fitsTrellis, FORBIDDEN, postOnceSmall, Trellis } from "./trellis.js";
