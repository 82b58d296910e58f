// Brings a checkout up to date: its dependencies, dist/ and the addon. With --test it also runs the C++ tests.

import { copyFileSync, existsSync, mkdirSync, rmSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { attempt, root, run } from "./tools.js";

if (!existsSync(join(root, "node_modules/typescript"))) run("npm", ["ci", "--ignore-scripts", "--include=dev"]);
run("node", ["scripts/compile.js"]);

const isFirst = !existsSync(join(root, "build/Release/kerf.node"));
if (isFirst) console.error("Compiling the addon, which takes a few minutes.");
if (attempt("cmake", ["--version"], { quiet: true })) {
  const build = ["--build", "out/native", "--config", "Release", "--parallel", String(availableParallelism())];
  if (!existsSync(join(root, "out/native/compile_commands.json")))
    run("cmake-js", ["configure", "--out", "out/native"], { quiet: true });
  run("cmake", build, { quiet: true });
  // A new file, because a process that has the old one loaded must not see it change.
  mkdirSync(join(root, "build/Release"), { recursive: true });
  rmSync(join(root, "build/Release/kerf.node"), { force: true });
  copyFileSync(join(root, "out/native/Release/kerf.node"), join(root, "build/Release/kerf.node"));
  if (process.argv.includes("--test")) {
    run("cmake", [...build, "--target", "kerf_tests"], { quiet: true });
    run(join("out", "native", "kerf_tests"), []);
  }
} else {
  run("node-gyp", isFirst ? ["rebuild"] : ["build"], { quiet: true });
  if (process.argv.includes("--test")) console.error("Skipped the C++ tests, which need CMake.");
}
if (process.argv.includes("--test") && attempt("mpicxx", ["--version"], { quiet: true })) {
  run(process.execPath, ["dist/cli/main.js", "build-mpi"], { quiet: true });
  if (attempt("pkg-config", ["--exists", "PETSc"], { quiet: true }))
    run(process.execPath, ["dist/cli/main.js", "build-petsc"], { quiet: true });
}
