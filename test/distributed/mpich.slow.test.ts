// The suite and the faults on a second MPI library, and what happens when the two are mixed.

import { chmodSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { command, file, root } from "../support/files.js";
import { describeFaults } from "./faults.js";
import { failingStatuses, hasMpi, hasMpich, job, runSuite, script, underLauncher } from "./jobs.js";

describeFaults("mpich", hasMpich);

describe.runIf(hasMpich)("under MPICH's launcher", () => {
  const report = () => [process.execPath, script("if (world.rank === 0) console.log(world.transport, world.size);")];

  test.each([1, 2, 3])("the suite passes on %i ranks, with the sums and cuts of worker threads", (size) => {
    const run = (transport) => runSuite(transport, size, size === 2);
    expect(run("mpich")).toEqual(run("threads").map((line) => ({ ...line, transport: "mpi" })));
  });

  test.each([[[]], [["-pmi-port"]]])("with %j, two ranks are one job", (flags) => {
    expect(underLauncher("mpich", 2, [...flags, ...report()])).toMatchObject({ status: 0, stdout: "mpi 2\n" });
  });

  test.runIf(hasMpi).each([[[]], [["-pmi-port"]]])("with %j, an addon for Open MPI is an error", (flags) => {
    const env = { KERF_MPI_ADDON: join(root, "out/kerf_mpi.node") };
    const { status, stdout, stderr } = underLauncher("mpich", 2, [...flags, ...report()], env);
    expect(status).toBeOneOf(failingStatuses("mpich"));
    expect(stdout).not.toContain("mpi 1");
    expect(stderr).toContain("finds no other rank");
  });

  test("UCX leaves the C library's code alone, which V8's threads may be running", () => {
    const { stdout, stderr } = underLauncher("mpich", 1, report(), { UCX_MEM_LOG_LEVEL: "debug" });
    expect(stdout).toContain("mpi 1");
    expect(stdout + stderr).not.toMatch(/installing \w+ hook/);
  });

  test("messages of unequal length are COMMUNICATION_FAILED", () => {
    const code = "try { world.allReduce(new Int32Array(1 + world.rank)); } catch (error) { console.log(error.code); }";
    const { status, stdout } = job("mpich", 2, [script(code)]);
    expect(stdout).toMatch(/^COMMUNICATION_FAILED/);
    expect(status).toBeOneOf(failingStatuses("mpich"));
  });

  test("a program in between that closes the launcher's descriptor is named as the cause", () => {
    const wrapper = `process.exitCode = child_process.spawnSync(process.argv[1], process.argv.slice(2), { stdio: "inherit" }).status`;
    const { status, stderr } = underLauncher("mpich", 2, [process.execPath, "-e", wrapper, ...report()]);
    expect(stderr).toContain("closed by a program in between, such as npx");
    expect(status).toBeOneOf(failingStatuses("mpich"));
  });

  test("the manual's command works where npm has linked it", () => {
    const manual = readFileSync(join(root, "docs/distributed.md"), "utf8");
    const [, linked] = /^mpirun -n \d+ (.*) partition .*--mpi/m.exec(manual);
    const input = file("path.graph", "4 3\n2\n1 3\n2 4\n3\n");
    mkdirSync(join(dirname(input), "node_modules/.bin"), { recursive: true });
    symlinkSync(command, join(dirname(input), "node_modules/.bin/kerf"));
    chmodSync(command, 0o755);
    const words = ["-wdir", dirname(input), ...linked.split(" "), "partition", input, "-k", 2, "--mpi", "--json"];
    const { stdout, stderr } = underLauncher("mpich", 2, words);
    expect(JSON.parse(stdout || "{}"), stderr).toMatchObject({ ranks: 2, cut: 1 });
  });
});
