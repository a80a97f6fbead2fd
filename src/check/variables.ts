/** Whether something can change during search. Sizes and keys cannot. */
import type { Condition, Item, Type, Value } from "./definition.js";

function holdsVariables(type: Type): boolean {
  if (type.kind === "collection") return type.attributes.some((each) => holdsVariables(each.type));
  return type.kind === "dvar" || type.kind === "svar";
}

export function hasVariableIndex(item: Item): boolean {
  return item.kind === "indexed" && isVariable(item.index);
}

export function isVariable(value: Value): boolean {
  switch (value.kind) {
    case "argument":
    case "local":
    case "comprehension":
      return holdsVariables(value.type);
    case "attribute":
      return holdsVariables(value.type) || hasVariableIndex(value.item);
    case "key":
      return hasVariableIndex(value.item);
    case "cardinality":
      return isVariable(value.set);
    case "unary":
      return isVariable(value.operand);
    case "binary":
      return isVariable(value.left) || isVariable(value.right);
    case "aggregate":
      return isVariable(value.value);
    case "conditional":
      return (
        mentionsVariable(value.condition) || [value.whenTrue, value.whenFalse].some(isVariable)
      );
    case "parameter":
      return true;
    case "integer":
    case "size":
    case "initialArcs":
    case "set":
    case "atom":
      return false;
  }
}

export function mentionsVariable(condition: Condition): boolean {
  switch (condition.kind) {
    case "truth":
    case "sameAtom":
    case "given":
      return false;
    case "compare":
      return isVariable(condition.left) || isVariable(condition.right);
    case "member":
      return isVariable(condition.element) || isVariable(condition.set);
    case "not":
      return mentionsVariable(condition.operand);
    case "and":
    case "or":
      return condition.operands.some(mentionsVariable);
    case "iff":
      return mentionsVariable(condition.left) || mentionsVariable(condition.right);
    case "forall":
    case "exists":
      return mentionsVariable(condition.body);
    case "forallElements":
      return isVariable(condition.set) || mentionsVariable(condition.body);
    case "distinct":
    case "ordered":
      return condition.values.some(isVariable);
    case "call":
      return condition.arguments.some(isVariable);
  }
}
