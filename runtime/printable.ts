/** Makes `console.log` show what `toString` gives, in Node, Deno and Bun, and not the internals. */
export abstract class Printable {
  abstract toString(): string;

  /** @internal */
  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return this.toString();
  }
}
