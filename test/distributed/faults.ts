// How a job ends when something goes wrong, on any transport.

import { existsSync, readdirSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, test } from "vitest";
import { evaluate, readPartition, writeGraph } from "../../lib/index.js";
import { command, file } from "../support/files.js";
import { grid, range } from "../support/inputs.js";
import { failingStatuses, job, script } from "./jobs.js";

export function describeFaults(transport, isThere) {
  describe.runIf(isThere)(`on ${transport}`, () => {
    const run = (code, ranks = 3) => job(transport, ranks, [script(code)]);
    const partition = (...words) => job(transport, 3, [command, "partition", ...words, "--mpi"]);

    test.each([
      ["throws", `if (world.rank === 1) throw new Error("out of ink"); world.barrier();`, /out of ink/],
      [
        "skips a call",
        "if (world.rank !== 1) world.exchange(new Int8Array(0), { ranks: [], sendCounts: [], receiveCounts: [] }); world.barrier();",
        /from another call/,
      ],
      ["ends early", "if (world.rank !== 1) world.barrier();", /rank \d has ended, but this one still waits/],
      ["sends too much", "world.allReduce(new Int32Array(world.rank === 1 ? 2 : 1));", /another length/],
    ])("a rank that %s ends the job with its message", (_, code, message) => {
      const { status, stderr } = run(code);
      expect(stderr).toMatch(message);
      expect(status).toBeOneOf(failingStatuses(transport));
    });

    test("a rank's failing status is that of the job, and no rank's output is lost", () => {
      const { status, stdout } = run(
        "console.log(1); console.log(2); world.barrier(); if (world.rank === 2) process.exit(9); world.barrier();",
      );
      // MPICH's launcher adds a banner of its own.
      const [printed] = transport === "mpich" ? stdout.split(/^=====/m) : [stdout];
      expect([status, printed.split("\n").sort().join("")]).toEqual([9, "111222"]);
    });

    test("kerf partition --mpi prints one report, and writes all parts", () => {
      const [graph, input, output] = [grid(100, 80), file("a.graph"), file("a.part")];
      writeGraph(input, graph);
      const { status, stdout, stderr } = partition(input, "-k", 5, "--output", output, "--json");
      expect(status, stderr).toBe(0);
      const { cut } = evaluate(graph, readPartition(output));
      expect(JSON.parse(stdout)).toMatchObject({ k: 5, cut, feasible: true, ranks: 3 });

      const others = [
        ["a.hgr", "3 4\n1 2\n3 4\n2 3 4\n", "--objective", "soed"],
        [
          "a.mtx",
          "%%MatrixMarket matrix coordinate pattern symmetric\n4 4 2\n2 1\n4 3\n",
          "--method",
          "column-net",
          "--conformal",
        ],
        ["a.mesh", "4\n1 2 3\n2 3 4\n5 6 7\n6 7 8\n"],
      ];
      for (const [name, text, ...flags] of transport === "threads" ? others : []) {
        expect(partition(file(name, text), "-k", 2, "--output", output, ...flags)).toMatchObject({
          status: 0,
          stderr: "",
        });
        expect(readPartition(output).join("")).toMatch(/0011|1100/);
      }

      const points = file(
        "a.xyz",
        range(90)
          .map((i) => `${i} 0\n`)
          .join(""),
      );
      expect(partition(points, "--output", output).stdout).toMatch(/90 points.*parts +3.*ranks +3/s);
      expect([...readPartition(output)]).toEqual(range(90).map((i) => Math.floor(i / 30)));
    });

    test("bad input is reported once, and leaves no output", () => {
      const output = file("a.part");
      const { status, stderr } = partition(file("a.graph", "4 3\n2\n1 3\n2 4\nx\n"), "-k", 2, "--output", output);
      expect(stderr.match(/line 5: expected a neighbour/g)).toHaveLength(1);
      expect(status).toBe(2);
      expect(readdirSync(dirname(output))).toEqual([]);
    });

    test("a partition that is not feasible is written, with status 3", () => {
      const output = file("a.part");
      expect(partition(file("a.graph", "3 0 10\n9\n1\n1\n"), "-k", 2, "--output", output).status).toBe(3);
      expect(existsSync(output)).toBe(true);
    });
  });
}
