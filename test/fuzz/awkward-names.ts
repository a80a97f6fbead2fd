/** Renames the parts of a random definition to words that generated code or JavaScript uses. */
import type { Dice } from "../../src/verify/dice.js";

const VARIABLES =
  `Store Args Full Self I J X W Min Max Status Size Math Class Of In New Post Check Violation Table
   Var Int32Array Arc Arcs Vertex Position Live Most Least Quotient Inner Chosen Initial Union
   Undefined NaN Arguments Inputs Constructor Größe Ω Value1 _Hidden END HOLDS`.split(/\s+/);
const ATTRIBUTES =
  `constructor toString valueOf hasOwnProperty prototype length columns absent store args class
   default count value then object any never größe ω i undefined`.split(/\s+/);

export function withAwkwardNames(text: string, dice: Dice): string {
  const renamed = new Map<string, string>();
  const renamer = (pool: readonly string[]) => {
    const unused = dice.shuffle(pool.filter((name) => !new RegExp(`\\b${name}\\b`).test(text)));
    return (name: string): string => {
      if (!renamed.has(name)) renamed.set(name, unused.pop() ?? name);
      return renamed.get(name)!;
    };
  };
  const [variable, attribute] = [renamer(VARIABLES), renamer(ATTRIBUTES)];
  // `picks` and `rows_apart` know their attributes by name.
  const nested = text.includes("rows_apart(") ? "" : "|row";
  const attributes = text.includes("picks(") ? "[yzdst]" : "[xyzcdst]";
  return text
    .replace(new RegExp(`\\b(${attributes}|index|op${nested})\\b`, "g"), attribute)
    .replace(/\b([ABCKLMNPSTVW]|[XYVD]s|Op|Set|List|Q\d+)\b/g, variable);
}
