/** Collects the items of a file, for both of its syntaxes. */
import { IntSet } from "../int-set.js";
import { Call, FlatZincError, Variable, type Goal, type Output } from "../problem.js";
import type { Problem, Value } from "../problem.js";

export type VariableType = Variable["type"] | "float";

export class Declarations {
  readonly constraints: Call[] = [];
  readonly outputs: Output[] = [];
  private readonly variables: Variable[] = [];
  private readonly names = new Map<string, Value>();

  define(name: string, value: Value, at: number): void {
    const { size } = this.names;
    this.names.set(name, value);
    if (this.names.size === size) throw new FlatZincError(`${name} is declared twice`, at);
  }

  /** In an annotation, a name that nothing declares is itself an annotation. */
  resolve(name: string, at: number, inAnnotation = false): Value {
    const value = this.names.get(name);
    if (value !== undefined) return value;
    if (inAnnotation) return new Call(name, [], at);
    throw new FlatZincError(`${name} is not declared`, at);
  }

  variable(name: string, type: VariableType, domain: IntSet | undefined, at: number): Variable {
    if (type === "float") {
      throw new FlatZincError(
        `${name} is a float variable; adlc solves only for integers, Booleans and sets`,
        at,
      );
    }
    const values = domain ?? (type === "bool" ? IntSet.BOOLEAN : IntSet.ALL);
    const variable = new Variable(this.variables.length, name, type, values, at);
    this.variables.push(variable);
    return variable;
  }

  /** A variable that is declared with a value, which may be another variable. */
  assign(variable: Variable, value: Value): void {
    this.constraints.push(new Call(`${variable.type}_eq`, [variable, value], variable.at));
  }

  finish(method: Goal["method"], objective: Value, annotations: Call[], at: number): Problem {
    const { variables, constraints, outputs } = this;
    if (typeof objective === "boolean") return this.finish(method, +objective, annotations, at);
    if (
      typeof objective === "number" ||
      (objective instanceof Variable && objective.type !== "set")
    )
      return { variables, constraints, outputs, goal: { method, objective, annotations } };
    throw new FlatZincError("the objective must be an integer", at);
  }
}
