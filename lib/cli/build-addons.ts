// kerf build-mpi and kerf build-petsc

import { spawnSync } from "node:child_process";
import { readdirSync, renameSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import type { Command } from "commander";
import { packageRoot } from "../backend/native/addon.js";
import { type OptionalAddon, pathOfAddon } from "../backend/native/optional.js";
import { KerfError } from "../core/errors.js";
import { checkWritable, makeFolder } from "../io/files.js";
import { print } from "./output.js";

/** Compiles the files of `native/NAME` with an MPI library's compiler wrapper. */
function build(name: OptionalAddon, compiler: string, libraryFlags: readonly string[] = []): void {
  const [target, folder] = [pathOfAddon(name), join(packageRoot(), "native", name)];
  // A job that has the old file loaded must not see it change.
  const draft = `${target}.${process.pid}.tmp`;
  makeFolder(dirname(target));
  checkWritable(target);
  const require = createRequire(import.meta.url);
  const headers = ["node-addon-api", "node-api-headers"].map((module) => `-I${resolve(require(module).include_dir)}`);
  const sources = readdirSync(folder).flatMap((file) => (file.endsWith(".cc") ? [join(folder, file)] : []));
  const { status, error, stderr } = spawnSync(
    compiler,
    [
      ...["-std=c++20", "-O2", "-shared", "-fPIC", "-fvisibility=hidden", "-DNAPI_VERSION=8", "-DNAPI_CPP_EXCEPTIONS"],
      ...["-DOMPI_SKIP_MPICXX", "-DMPICH_SKIP_MPICXX"],
      ...(process.platform === "darwin" ? ["-undefined", "dynamic_lookup"] : []),
      ...[...headers, ...sources, ...libraryFlags, "-o", draft],
    ],
    { encoding: "utf8" },
  );
  if (status !== 0) {
    rmSync(draft, { force: true });
    const advice = "install an MPI library (Debian: libopenmpi-dev and openmpi-bin), or name its C++ compiler wrapper";
    throw new KerfError("BACKEND_UNAVAILABLE", error ? `cannot run ${compiler}; ${advice}` : `${compiler}: ${stderr}`);
  }
  renameSync(draft, target);
  print(`built ${target}`);
}

/** The flags for the PETSc that PETSC_DIR and PETSC_ARCH name, or else for the one that pkg-config knows. */
function petscFlags(): string[] {
  const { PETSC_DIR, PETSC_ARCH = "" } = process.env;
  const module = PETSC_DIR ? resolve(PETSC_DIR, PETSC_ARCH, "lib/pkgconfig/PETSc.pc") : "PETSc";
  const { status, error, stdout } = spawnSync("pkg-config", ["--cflags", "--libs", module], { encoding: "utf8" });
  if (status !== 0) {
    const fault = error ? "cannot run pkg-config" : `pkg-config cannot find ${module}`;
    const advice = "install PETSc (Debian: libpetsc-real-dev and pkg-config), or set PETSC_DIR and PETSC_ARCH";
    throw new KerfError("BACKEND_UNAVAILABLE", `${fault}; ${advice}`);
  }
  // pkg-config puts a backslash before a space in a path.
  const flags = (stdout.match(/(\\.|\S)+/g) ?? []).map((flag) => flag.replace(/\\(.)/g, "$1"));
  const folders = flags.filter((flag) => flag.startsWith("-L")).map((flag) => flag.slice(2));
  return [...flags, ...folders.flatMap((folder) => ["-Xlinker", "-rpath", "-Xlinker", folder])];
}

export function addBuildCommands(program: Command): void {
  program
    .command("build-mpi")
    .description("compile the addon with which kerf/distributed runs under mpirun")
    .option("--compiler <command>", "the C++ compiler wrapper of your MPI library", "mpicxx")
    .action(({ compiler }: { compiler: string }) => build("mpi", compiler));
  program
    .command("build-petsc")
    .description("compile the addon with which solve hands a system to PETSc")
    .option("--compiler <command>", "the C++ compiler wrapper of the MPI library that PETSc uses", "mpicxx")
    .action(({ compiler }: { compiler: string }) => build("petsc", compiler, petscFlags()));
}
