// Builds the Linux prebuilds on Debian x64, and checks what they need and what they compute. It follows `npm test`.

import assert from "node:assert/strict";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { output, root, run } from "./tools.js";

/** docs/platforms.md states it. */
const GLIBC_FLOOR = 35;
const PROGRAM = `
  import { Graph, partition, partitionPoints } from "kerf";
  import { SparseMatrix } from "kerf/sparse";
  const graph = Graph.fromEdges({ numVertices: 3000, edges: Array.from({ length: 18000 }, (_, i) => (i * i + (i >> 3)) % 3000) });
  const { offsets, neighbors: indices } = graph;
  const matrix = SparseMatrix.fromCsr({ rows: 3000, columns: 3000, offsets, indices, values: indices });
  matrix.applyPlan(matrix.plan.replace("csr", "sliced"));
  const { parts, backend } = partition(graph, { k: 5, preset: "fast" });
  const cloud = partitionPoints({ coordinates: offsets, dimension: 1 }, { k: 3, method: "rib" });
  console.log(backend, parts.join(), cloud.parts.join(), matrix.multiply(parts).join());`;

/** @type {(arch: string) => string} */
const prebuildOf = (arch) => join(root, "prebuilds", `linux-${arch}`, "kerf.glibc.node");
/** @type {(folder: string, ending: string) => string[]} */
const filesIn = (folder, ending) =>
  readdirSync(join(root, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(ending))
    .map((name) => join(folder, name));

/** @type {(arch: string) => void} */
function checkNeeds(arch) {
  const dynamic = output(["readelf", "--dynamic", "--version-info", "--wide", prebuildOf(arch)]);
  for (const [, library] of dynamic.matchAll(/NEEDED.*\[(.*)\]/g))
    assert.match(library, /^(libc|libm|ld-linux[\w-]*)\.so/);
  const newest = Math.max(...Array.from(dynamic.matchAll(/GLIBC_2\.(\d+)/g), ([, minor]) => Number(minor)));
  assert.ok(newest <= GLIBC_FLOOR, `${arch} needs glibc 2.${newest}`);
  console.log(`ok: the ${arch} binary needs only glibc, from 2.${newest} on`);
}

/** Links the tests with the very objects of the arm64 prebuild. */
function checkArm64() {
  const engine = filesIn("build/Release/obj.target/kerf", ".o").filter((name) => !name.includes("binding"));
  const library = filesIn("native/capi", ".cc").filter((name) => !/mtkahypar|metis/.test(name));
  const groups = [filesIn("native/capi/metis", ".cc"), [...library, ...filesIn("test/native", ".cc")]];
  // As one file each, they compile several times as fast.
  const sources = groups.map((names, i) => {
    writeFileSync(join(root, `out/arm64-${i}.cc`), names.map((name) => `#include "../${name}"\n`).join(""));
    return `out/arm64-${i}.cc`;
  });
  const flags = ["-std=c++20", "-ffp-contract=off", "-static", "-Inative"];
  run("aarch64-linux-gnu-g++", [...flags, ...sources, ...engine, "-o", "out/kerf_tests_arm64"], { quiet: true });
  run("qemu-aarch64", ["out/kerf_tests_arm64"]);
  assert.equal(
    output(["qemu-aarch64", "out/kerf_tests_arm64", "digests"]),
    output(["out/native/kerf_tests", "digests"]),
  );
  console.log("ok: arm64 gives the partitions of x64");
}

function checkWithoutAvx() {
  const [emulator, env] = [
    ["qemu-x86_64", "-cpu", "Nehalem"],
    { KERF_ADDON: prebuildOf("x64"), KERF_BACKEND: "native" },
  ];
  const program = [process.execPath, "--input-type=module", "-e", PROGRAM];
  assert.match(output([...emulator, process.execPath, "dist/cli/main.js", "info"], { env }), /sse2/);
  assert.equal(output([...emulator, ...program], { env }), output(program, { env }));
  console.log("ok: x64 gives the same without AVX");
}

run("node", ["scripts/prebuild.js", "--arm64"]);
checkNeeds("arm64");
checkArm64();
run("node", ["scripts/prebuild.js"]);
checkNeeds("x64");
checkWithoutAvx();
