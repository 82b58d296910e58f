// Command lines as METIS's programs take them: -name=value or -name value, with one dash or two, anywhere among the
// arguments, and any unique start of a name.

import type { Command } from "commander";
import type { TuningOverrides } from "../backend/tuning.js";
import { checkChoice, checkInteger } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { parseNumber } from "../io/text/scanner.js";
import { print } from "./output.js";

export interface MetisFlag {
  /** How the help shows the value. A flag without one is a switch. */
  readonly value?: string;
  readonly help: string;
}

export type FlagsOf<Known> = Partial<Record<keyof Known, string>>;

export interface MetisProgram<Name extends string = string> {
  readonly name: string;
  readonly summary: string;
  /** How the help shows each operand, and how an error names it. */
  readonly operands: Readonly<Record<string, string>>;
  /** How the help shows one more, which may be left out. */
  readonly optionalOperand?: string;
  readonly description: string;
  readonly flags: Readonly<Record<Name, MetisFlag>>;
  run(operands: readonly string[], flags: Partial<Record<Name, string>>): void;
}

export const SHARED_FLAGS = {
  ctype: { value: "shem|rm", help: "coarsen along heavy edges, or at random" },
  no2hop: { help: "never merge vertices that are two hops apart" },
  niter: { value: "N", help: "the most rounds of refinement on each level" },
  nooutput: { help: "write no file" },
  seed: { value: "N", help: "the seed of the random numbers" },
  dbglvl: { value: "N", help: "if not 0, also print the settings" },
  help: { help: "print this text" },
};

function usageError(message: string): KerfError {
  return new KerfError("INVALID_ARGUMENT", `${message} (add -help to see the options)`);
}

function parseMetisFlags<Name extends string>(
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

function helpOf({ name, operands, optionalOperand, description, flags }: MetisProgram): string {
  const lines = Object.entries(flags).map(
    ([flag, { value, help }]) => `  ${`-${flag}${value ? `=${value}` : ""}`.padEnd(22)}${help}`,
  );
  return `Usage: kerf ${name} [options] ${Object.keys(operands).join(" ")}${optionalOperand ? ` [${optionalOperand}]` : ""}\n\n${description}\n\n${lines.join("\n")}`;
}

export function runMetisProgram(program: MetisProgram, words: readonly string[]): void {
  const { flags, operands } = parseMetisFlags(words, program.flags);
  const expected = Object.values(program.operands);
  const extra = operands.length - expected.length;
  if (flags.help !== undefined) print(helpOf(program));
  else if (extra === 0 || (extra === 1 && program.optionalOperand)) program.run(operands, flags);
  else throw usageError(`${program.name} takes ${expected.join(" and ")}`);
}

/** Only lists the program among the commands, because commander cannot parse long options with one dash. */
export function listMetisProgram(parent: Command, program: MetisProgram): void {
  parent
    .command(program.name)
    .description(program.summary)
    .configureHelp({ formatHelp: () => `${helpOf(program)}\n` });
}

export function integer(name: string, text: string, least: number, most = 2 ** 31 - 1): number {
  return checkInteger(name, Number.isNaN(parseNumber(text)) ? text : parseNumber(text), least, most);
}

export function seedOf({ seed = "0" }: FlagsOf<typeof SHARED_FLAGS>): number {
  return integer("-seed", seed, -(2 ** 31)) >>> 0;
}

export function coarseningOf({ ctype = "shem", no2hop }: FlagsOf<typeof SHARED_FLAGS>): TuningOverrides {
  const randomRatings = Number(checkChoice("-ctype", ctype, ["shem", "rm"]) === "rm");
  return { coarsening: { randomRatings, ...(no2hop !== undefined && { leastShrink: 1 }) } };
}

export function describeTimes(reading: number, task: string, working: number): string {
  const line = (name: string, seconds: number): string =>
    `  ${`${name}:`.padEnd(14)}\t\t ${seconds.toFixed(3).padStart(7)} sec`;
  return `${line("I/O", reading)}\n${line(task, working)}   (kerf time)`;
}
