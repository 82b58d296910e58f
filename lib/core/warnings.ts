// Warnings, for what kerf had to guess, replace or leave out.

let deliver = (message: string): void => {
  if (typeof globalThis.process?.emitWarning === "function") process.emitWarning(message, "KerfWarning");
  else console.warn(`kerf: ${message}`);
};

/** In Node this is a process warning of the type `KerfWarning`. */
export function warn(message: string): void {
  deliver(message);
}

/** Lets the command line print warnings at once, and in its own form. */
export function routeWarnings(to: (message: string) => void): void {
  deliver = to;
}
