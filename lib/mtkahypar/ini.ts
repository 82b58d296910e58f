// Mt-KaHyPar's configuration files, and its names for kerf's settings.

import { show } from "../core/checks.js";
import { textFile } from "../io/text/encoding.js";
import { Scanner } from "../io/text/scanner.js";
import type { mt_kahypar_preset_type_t } from "./enums.js";
import type { Context } from "./handles.js";

/** By the value of the enum. */
export const PRESET_NAMES = [
  "deterministic",
  "deterministic_quality",
  "large_k",
  "default",
  "quality",
  "highest_quality",
] as const;
export const OBJECTIVE_NAMES = ["cut", "km1", "soed"] as const;

export function readIni(name: string): Partial<Context> {
  const settings: Partial<Context> = {};
  const ignored = new Set<string>();
  Scanner.open(textFile(name), (scanner) => {
    for (; scanner.startLine(true); scanner.skipLine()) {
      let line = "";
      while (scanner.hasToken() && line.length < 1000) line += scanner.word();
      const [, key, value] = /^([^=]+)=([^#]*)/.exec(line) ?? [];
      if (key === undefined && !/^(\[.*\]|;.*)$/.test(line))
        throw scanner.error(`expected key=value, but found ${show(line)}`);
      const choose = (choices: readonly string[]): number => {
        if (choices.includes(value)) return choices.indexOf(value);
        throw scanner.error(`${key} must be one of ${choices.join(", ")}, but is ${show(value)}`);
      };
      if (key === "preset-type") {
        settings.preset = choose(PRESET_NAMES) as mt_kahypar_preset_type_t;
      } else if (key === "mode") {
        settings.scheme = (["direct", "recursive", "deep"] as const)[choose(["direct", "rb", "deep"])];
      } else if (key === "num-vcycles") {
        if (!/^\d{1,4}$/.test(value))
          throw scanner.error(`${key} must be a whole number from 0 to 9999, but is ${show(value)}`);
        settings.vCycles = Number(value);
      } else if (key !== undefined) {
        ignored.add(key);
      }
    }
  });
  if (ignored.size > 0) {
    const message = `${name}: kerf ignores these keys, which tune Mt-KaHyPar's own algorithms: ${[...ignored].join(", ")}`;
    process.emitWarning(message, { code: "KERF_IGNORED_KEYS" });
  }
  return settings;
}
