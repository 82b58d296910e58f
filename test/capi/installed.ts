// The C libraries, installed into a folder of their own.

import { execFileSync, execSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { file, isNative, root, works } from "../support/files.js";

export const canBuild =
  isNative &&
  process.platform === "linux" &&
  works("cmake", "--version") &&
  works("pkg-config", "--version") &&
  existsSync(join(root, "out/native/kerf.pc"));

let prefix = "";

/** Runs a command line that finds the libraries under $PREFIX, and in which $OUT is the name of a new file. */
export function shell(command, more = {}) {
  if (!prefix) {
    prefix = file("prefix");
    execFileSync("cmake", ["--install", join(root, "out/native"), "--prefix", prefix]);
  }
  const paths = { PREFIX: prefix, PKG_CONFIG_PATH: `${prefix}/lib/pkgconfig`, LD_LIBRARY_PATH: `${prefix}/lib` };
  const env = { ...process.env, ...paths, OUT: file("a.out"), ...more };
  return execSync(command, { cwd: root, encoding: "utf8", stdio: "pipe", env });
}

/** The command that compiles a C program into $OUT with a library's flags. */
export const compile = (source, library) =>
  `cc -std=c99 -pedantic -Wall -Werror ${source} $(pkg-config --cflags --libs ${library}) -o "$OUT"`;
