/** The base of every error that the library throws on purpose. */
export class SolverError extends Error {
  override name = "SolverError";
}

/** A model passes one of the documented limits. */
export class LimitError extends SolverError {
  override name = "LimitError";
}
