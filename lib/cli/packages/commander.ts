// Stands for commander in the bundle. A CommonJS package is quicker to require than to import, which scans it first.

import { createRequire } from "node:module";
import type * as Commander from "commander";

const commander: typeof Commander = createRequire(import.meta.url)("commander");

export const { Command, CommanderError, InvalidArgumentError, Option } = commander;
