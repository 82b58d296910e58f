import { spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const command = join(root, "dist/cli/main.js");
export const isNative = process.env.KERF_BACKEND === "native";
/** Whether the backend is the C++ engine, as the addon or as WebAssembly. */
export const isCompiled = process.env.KERF_BACKEND !== "fallback";
/** Windows has no signals for a process to catch, and no modes of files. */
export const isPosix = process.platform !== "win32";

/** A path in a folder of its own, with `content` in it if that is given. */
export function file(name, content) {
  const path = join(mkdtempSync(join(process.env.KERF_TEST_FOLDER, "case-")), name);
  if (content !== undefined) writeFileSync(path, content);
  return path;
}

export function node(words, env = {}) {
  return spawnSync(process.execPath, words.map(String), {
    cwd: root,
    encoding: "utf8",
    env: { ...process.env, ...env },
  });
}

export const kerf = (...words) => node([command, ...words]);

/** Other projects' sample files, which are not part of this repository. */
export const samples = process.env.KERF_TEST_DATA ?? join(root, "../shared/data");

/** Whether a command succeeds. With KERF_TEST_TOOLS=required it must, so that CI skips nothing for want of a tool. */
export function works(program, ...words) {
  const isThere = spawnSync(program, words).status === 0;
  if (!isThere && process.env.KERF_TEST_TOOLS === "required")
    throw new Error(`the tests need ${[program, ...words].join(" ")}`);
  return isThere;
}
