/** Code that posts a band. */
import type { Band } from "../analysis/band.js";
import { integer } from "../analysis/build.js";
import { sameTerm } from "../analysis/terms.js";
import { expr, objectOf, type Expr } from "../tree/index.js";
import { variableFor } from "./derive.js";
import type { Scope } from "./scope.js";
import { columnOf, countOf } from "./tables.js";

/** A boolean that posts the band, or is `ifFew` where it has too few items. */
export function postBand(scope: Scope, band: Band, ifFew: Expr): Expr {
  const { item, variable, offset, width, slack, fewest } = band;
  const index = scope.identifier(item.name);
  const isZero = (term: Band["offset"]): boolean => sameTerm(term, integer(0));
  const fields = objectOf([
    ["variables", columnOf(scope, item, variable)],
    [
      "offsetOf",
      isZero(offset) ? undefined : expr`(${index}) => ${scope.at(item, index).value(offset)}`,
    ],
    ["width", width && variableFor(scope, width)],
    ["slack", isZero(slack) ? undefined : scope.value(slack)],
  ]);
  const isFew = expr`${countOf(scope, item.collection)} < ${fewest}`;
  return expr`${isFew} ? ${ifFew} : postBand(store, ${fields}, ${scope.unit.full})`;
}
