import { KerfError } from "../../core/errors.js";

/** Takes the place of petsc.ts in a browser bundle. */
export function openPetsc(): never {
  throw new KerfError("BACKEND_UNAVAILABLE", "the option petsc needs Node, and cannot be used in a browser");
}
