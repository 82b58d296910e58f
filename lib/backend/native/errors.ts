// The addon throws plain `Error`s whose `code` is a `KerfErrorCode`.

import { KerfError, type KerfErrorCode } from "../../core/errors.js";

export function toKerfError(error: unknown): KerfError {
  const { code, message } = error as { code?: KerfErrorCode; message: string };
  // Node-API's own complaints about the type of an argument have no code.
  return new KerfError(code ?? (error instanceof RangeError ? "OUT_OF_RESOURCES" : "INVALID_ARGUMENT"), message);
}

/** Makes a call to the addon, and a KerfError of what that throws. */
export function callAddon<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw toKerfError(error);
  }
}
