/** A fault in what the user supplied. Its message names the cause, and the command line exits with status 2. */
export class InputError extends Error {
  override readonly name = "InputError";
}

/** Unlike `instanceof`, this also holds for an error from another bundle, which has its own copy of the class. */
export function isInputError(error: unknown): error is InputError {
  return error instanceof Error && error.name === "InputError";
}
