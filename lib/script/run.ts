// Scripts of PMDBtool's commands. One process holds the whole mesh, and its parts stand for the processors.

import { show } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { readLines } from "../io/text/streams.js";
import { ADAPTERS } from "./adaptation.js";
import { BALANCE_SETTINGS, BALANCERS, zoltanSetting } from "./balancing.js";
import { FOLDERS, LOADERS, WRITERS } from "./files.js";
import { MEASURES } from "./measures.js";
import { fault, Words } from "./words.js";
import { type Action, type Commands, type Host, Workspace } from "./workspace.js";

const CONTROLS: Commands = {
  trace(words) {
    const isOn = words.left === 0 || words.boolean();
    return (space) => {
      space.trace = isOn;
    };
  },
  sleep(words) {
    const seconds = words.number("a number of seconds", 0, 1e6);
    return () => new Promise((wake) => setTimeout(wake, 1000 * seconds));
  },
  echo(words, k) {
    const who =
      words.left < 2 ? "master" : (words.maybe(["all", "master"]) ?? words.integer("all, master or a part", 0, k - 1));
    const message = words.text("a message");
    return ({ host }) => {
      if (who !== "all") host.print(who === "master" ? message : `${who}: ${message}`);
      else for (let part = 0; part < k; part++) host.print(`${part}: ${message}`);
    };
  },
};

const ON_A_MESH: Commands = { ...WRITERS, ...MEASURES, ...ADAPTERS, ...BALANCERS };
const COMMANDS: Commands = { ...CONTROLS, ...FOLDERS, ...BALANCE_SETTINGS, ...LOADERS, ...ON_A_MESH };

export interface Step {
  readonly line: number;
  readonly text: string;
  readonly action: Action;
}

function located(error: unknown, name: string, line: number): unknown {
  return error instanceof KerfError
    ? new KerfError(error.code, `${name}, line ${line}: ${error.message}`, { cause: error.cause })
    : error;
}

export function parseScript(name: string, k: number): Step[] {
  const steps: Step[] = [];
  let hasMesh = false;
  for (const [line, text] of readLines(name)) {
    try {
      const words = new Words(text);
      if (words.left === 0) continue;
      const command = words.text("a command").toLowerCase();
      if (!Object.hasOwn(COMMANDS, command)) throw fault(`there is no command ${show(command)}`);
      const isSetting = command === "zoltan" && words.left > 0;
      steps.push({
        line,
        text: text.trim(),
        action: isSetting ? zoltanSetting(words, k) : COMMANDS[command](words, k),
      });
      words.end();
      hasMesh ||= command in LOADERS;
      if (!hasMesh && !isSetting && command in ON_A_MESH)
        throw fault(`${command} needs a mesh; load one first with part or read_sms`);
    } catch (error) {
      throw located(error, name, line);
    }
  }
  return steps;
}

/** Parses the whole script, and then runs it. Returns whether its checks found no fault. `encoding` is that of its meshes. */
export async function runScript(name: string, k: number, host: Host, encoding?: string): Promise<boolean> {
  const space = new Workspace(k, host, encoding);
  for (const { line, text, action } of parseScript(name, k)) {
    if (space.trace) host.print(`> ${text}`);
    try {
      await action(space);
    } catch (error) {
      throw located(error, name, line);
    }
  }
  return space.isSound;
}
