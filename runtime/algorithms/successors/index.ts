export { postCircuits } from "./circuits.js";
export * from "./extremes.js";
export { postForest } from "./forest.js";
export { Fragments } from "./fragments.js";
export { limitInDegrees } from "./in-degrees.js";
export { postInverse } from "./inverse.js";
export {
  FunctionNarc,
  FunctionNarcNoLoop,
  FunctionNsink,
  FunctionNsource,
  FunctionNtree,
  FunctionNvertex,
} from "./node-counts.js";
export { postParity } from "./pairs.js";
export { forbidLoops, freeSuccessors, Labels, pointTo } from "./successors.js";
