// Runs once before the tests, says which of them this machine cannot run, and gives them a folder.

import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const TOOLS = [
  ["mpirun --version", "the tests on MPI", "Debian: libopenmpi-dev openmpi-bin"],
  ["mpiexec.mpich --version", "the tests on MPICH", "Debian: libmpich-dev mpich"],
  ["pkg-config --exists PETSc", "the tests on PETSc", "Debian: libpetsc-real-dev pkg-config"],
  ["gmsh --version", "the tests against Gmsh", "Debian: gmsh"],
  ["em++ --version", "the tests of WebAssembly", "conda-forge: emscripten"],
  ["chromium --version", "the tests in a browser", "Debian: chromium"],
];

export default function setup() {
  for (const [probe, tests, packages] of TOOLS) {
    const [program, ...words] = probe.split(" ");
    if (spawnSync(program, words).status !== 0) console.warn(`Skipped ${tests}: \`${probe}\` fails (${packages}).`);
  }
  process.env.KERF_TEST_FOLDER = mkdtempSync(join(tmpdir(), "kerf-test-"));
  return () => rmSync(process.env.KERF_TEST_FOLDER, { recursive: true });
}
