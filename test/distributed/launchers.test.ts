// A job of several ranks runs as one job, or not at all. mpich.slow.test.ts has the cases that need a second MPI library.

import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { findLauncher } from "../../lib/distributed/transport/launchers.js";
import { command, file, node, root } from "../support/files.js";
import { hasMpi, job, LOOPBACK, script } from "./jobs.js";

const report = () => script("console.log(world.transport, world.size);");
const failure = (text) => ({ status: 1, stdout: "", stderr: expect.stringContaining(text) });

test.each([
  [{}, undefined],
  [{ SLURM_JOB_ID: "7", SLURM_NTASKS: "8" }, undefined],
  [{ SLURM_NTASKS: "8", SLURM_PROCID: "0", ENVIRONMENT: "BATCH" }, undefined],
  [{ SLURM_NTASKS: "8", SLURM_PROCID: "0", ENVIRONMENT: "BATCH", SLURM_STEP_NUM_TASKS: "2" }, { size: 2 }],
  [{ SLURM_NTASKS: "2", SLURM_PROCID: "0" }, { size: 2 }],
  [{ SLURM_STEP_NUM_TASKS: "1", PMIX_RANK: "0" }, { size: 1 }],
  [{ SLURM_STEP_NUM_TASKS: "1", OMPI_COMM_WORLD_SIZE: "4" }, { size: 4 }],
  [{ SLURM_STEP_NUM_TASKS: "1", PMI_PORT: "localhost:1" }, { size: undefined }],
  [{ PMI_SIZE: "3" }, { size: 3 }],
  [{ PALS_RANKID: "0" }, { size: undefined }],
  [{ PMIX_RANK: "0" }, { size: undefined }],
])("the launcher of %o is %o", (env, expected) => {
  const launcher = findLauncher(env);
  expect(launcher && { size: launcher.size }).toStrictEqual(expected);
});

test("an MPI job without the addon says how to build it, and a job of one rank needs none", () => {
  const run = (env) => node([report()], { ...env, KERF_MPI_ADDON: file("none.node") });
  expect(run({ OMPI_COMM_WORLD_SIZE: "2" })).toMatchObject(failure("kerf build-mpi"));
  expect(run({ OMPI_COMM_WORLD_SIZE: "1" })).toMatchObject({ status: 0, stdout: "single 1\n" });
});

test.runIf(hasMpi).each([
  { SLURM_NTASKS: "2", SLURM_PROCID: "0" },
  { PALS_RANKID: "0", PALS_LOCAL_SIZE: "2" },
])("with only %o, a rank that finds no other does not run alone", (env) => {
  expect(node([report()], { ...LOOPBACK, ...env })).toMatchObject(failure("finds no other rank"));
});

test("KERF_TRANSPORT forces the transport", () => {
  const run = (KERF_TRANSPORT, env) => node([report()], { ...LOOPBACK, KERF_TRANSPORT, ...env });
  expect(run("single", { PMI_SIZE: "2" })).toMatchObject({ status: 0, stdout: "single 1\n" });
  expect(run("threads")).toMatchObject(failure("`kerf launch` did not start this"));
  expect(run("tcp")).toMatchObject(failure("KERF_TRANSPORT must be one of single, threads, mpi"));
  if (hasMpi) expect(run("mpi")).toMatchObject({ status: 0, stdout: "mpi 1\n" });
});

test("kerf launch within an MPI job warns, unless threads are asked for", () => {
  const run = (KERF_TRANSPORT) => job("threads", 1, [report()], { PMI_SIZE: "2", KERF_TRANSPORT });
  expect(run("")).toMatchObject({ stdout: "threads 1\n", stderr: expect.stringContaining("a job of its own") });
  expect(run("threads")).toMatchObject({ stdout: "threads 1\n", stderr: "" });
  expect(run("mpi")).toMatchObject({ status: 2, stderr: expect.stringContaining("KERF_TRANSPORT must be threads") });
});

test("kerf partition without --mpi within an MPI job warns, unless single tasks are asked for", () => {
  const words = [command, "partition", file("a.graph", "2 1\n2\n1\n"), "-k", 2];
  expect(node(words, { PMI_SIZE: "2" })).toMatchObject({ status: 0, stderr: expect.stringContaining("add --mpi") });
  expect(node(words, { PMI_SIZE: "2", KERF_TRANSPORT: "single" })).toMatchObject({ status: 0, stderr: "" });
});

test("no command in the docs, the examples or the messages asks a registry for the name kerf", () => {
  const paths = ["docs", "examples", "lib"].flatMap((folder) =>
    readdirSync(join(root, folder), { recursive: true }).map((name) => `${folder}/${name}`),
  );
  const fetches = /\b(npx|bunx|dlx|npm (exec|x|install|i|add)|(yarn|pnpm) add)( -\S*)* kerf\b/;
  const texts = ["README.md", ...paths].filter((path) => /\.(md|js|ts|script)$/.test(path));
  expect(texts.filter((path) => fetches.test(readFileSync(join(root, path), "utf8")))).toEqual([]);
});
