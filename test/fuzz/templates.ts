/** Further wordings of the shapes, each family in a file of its own. */
import { itemsApart, levels, listedBins, spacedTasks, summedSets } from "./loaded.js";
import { assignmentCosts, forbiddenRows, groupedSets, nearValues } from "./groups.js";
import { band, guardedOrder } from "./order.js";
import { restated } from "./restated.js";
import { rowRule } from "./sequence.js";
import { routes } from "./routes.js";
import type { Properties, Sketch } from "./properties.js";

export type Template = (words: Properties) => Sketch;

export const TEMPLATES: readonly Template[] = [
  restated,
  guardedOrder,
  band,
  routes,
  summedSets,
  listedBins,
  itemsApart,
  spacedTasks,
  levels,
  groupedSets,
  groupedSets,
  nearValues,
  forbiddenRows,
  assignmentCosts,
  rowRule,
  rowRule,
];
