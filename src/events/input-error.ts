/** A fault in what the user supplied. Its message names the cause, and the command line exits with status 2. */
export class InputError extends Error {
  override readonly name = "InputError";
}
