// Command lines as METIS's programs take them: -name=value or -name value, with one dash or two, anywhere among the
// arguments, and any unique start of a name.

import { KerfError } from "../core/errors.js";

export interface MetisFlag {
  /** How the help shows the value. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
}

export function usageError(message: string): KerfError {
  return new KerfError("INVALID_ARGUMENT", `${message} (add -help to see the options)`);
}

export function parseMetisFlags<Name extends string>(
  words: readonly string[],
  known: Readonly<Record<Name, MetisFlag>>,
): { flags: Partial<Record<Name, string>>; operands: string[] } {
  const flags: Partial<Record<Name, string>> = {};
  const operands: string[] = [];
  for (let i = 0; i < words.length; i++) {
    if (words[i] === "--") return { flags, operands: [...operands, ...words.slice(i + 1)] };
    const [, start, attached] = /^--?([^=]+)(?:=(.*))?$/s.exec(words[i]) ?? [];
    if (start === undefined) {
      operands.push(words[i]);
      continue;
    }
    const [name, other] = (Object.keys(known) as Name[]).filter((candidate) => candidate.startsWith(start));
    if (name === undefined || other !== undefined)
      throw usageError(`the option -${start} is ${other ? "ambiguous" : "unknown"}`);
    if (!known[name].value && attached !== undefined) throw usageError(`the option -${name} takes no value`);
    flags[name] = known[name].value ? (attached ?? words[++i]) : "";
    if (flags[name] === undefined) throw usageError(`the option -${name} needs a value`);
  }
  return { flags, operands };
}

export function describeMetisFlags(known: Readonly<Record<string, MetisFlag>>): string {
  const lines = Object.entries(known).map(
    ([name, { value, help }]) => `  ${`-${name}${value ? `=${value}` : ""}`.padEnd(22)}${help}`,
  );
  return lines.join("\n");
}
