import { execFileSync, execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { evaluate, readPartition, writeGraph } from "../../lib/index.js";
import { file, isNative, kerf, root, works } from "../support/files.js";
import { grid, range } from "../support/inputs.js";

const canBuild =
  isNative && process.platform === "linux" && works("cmake", "--version") && works("pkg-config", "--version");

describe.runIf(canBuild && existsSync(join(root, "out/native/kerf.pc")))("the installed C libraries", () => {
  const prefix = file("prefix");
  const env = { ...process.env, PKG_CONFIG_PATH: `${prefix}/lib/pkgconfig`, LD_LIBRARY_PATH: `${prefix}/lib` };
  const shell = (command, more = {}) =>
    execSync(command, { cwd: root, encoding: "utf8", env: { ...env, OUT: file("a.out"), ...more } });
  const hasMetis = works("sh", "-c", "test -f /usr/include/metis.h && command -v gpmetis");
  beforeAll(() => void execFileSync("cmake", ["--install", join(root, "out/native"), "--prefix", prefix]));

  test("export their own functions and nothing else", () => {
    const exported = (name) =>
      shell(`nm -D --defined-only --format=just-symbols "$LD_LIBRARY_PATH/${name}"`).trim().split("\n").sort();
    const declared = readFileSync(join(prefix, "include/kerf.h"), "utf8").match(/kerf_\w+(?=\((?!\*))/g);
    expect(exported("libkerf.so")).toEqual(declared.sort());
    expect(exported("libkerf_metis.so")).toEqual([
      "METIS_NodeND",
      "METIS_PartGraphKway",
      "METIS_PartGraphRecursive",
      "METIS_SetDefaultOptions",
    ]);
  });

  test("run the C example", () => {
    const output = shell(
      `cc -std=c99 -pedantic -Wall -Werror examples/c/partition.c $(pkg-config --cflags --libs kerf) -o "$OUT" && "$OUT"`,
    );
    expect(output).toMatch(/^cut 1, feasible 1, parts (0 0 0 1 1 1|1 1 1 0 0 0)\ndegrees 2 2 3 3 2 2\n$/);
  });

  test.runIf(hasMetis)("run a program for METIS, relinked or preloaded", () => {
    const compile = `cc -std=c99 examples/c/metis_program.c -o "$OUT"`;
    const relinked = shell(`${compile} $(pkg-config --libs kerf_metis) && "$OUT"`);
    expect(shell(`${compile} -lmetis && LD_PRELOAD=libkerf_metis.so "$OUT"`)).toBe(relinked);
    expect(shell(`${compile} -lmetis && "$OUT"`)).not.toBe(relinked);
    const [cuts, parts, order] = relinked
      .trim()
      .split("\n")
      .map((line) => line.split(" ").slice(1).map(Number));
    expect(evaluate(grid(20, 20), parts)).toMatchObject({ k: 4, cut: cuts[0], feasible: true });
    expect(Math.max(...cuts)).toBeLessThanOrEqual(44);
    expect(order.toSorted((a, b) => a - b)).toEqual(range(400));
  });

  test.runIf(hasMetis)("make METIS's own programs give what kerf's give", () => {
    const FILE = file("a.graph");
    writeGraph(FILE, grid(30, 30, { vertexWeights: range(900).map((v) => 1 + (v % 4)) }));
    const preloaded = (words) => shell(`LD_PRELOAD=libkerf_metis.so ${words}`, { FILE });
    for (const flags of ["-seed=2", "-ptype=rb -ufactor=20", "-objtype=vol -contig -minconn"]) {
      preloaded(`gpmetis ${flags} -ncuts=2 "$FILE" 5`);
      const parts = readPartition(`${FILE}.part.5`);
      expect(kerf("gpmetis", ...flags.split(" "), "-ncuts=2", FILE, 5).status).toBe(0);
      expect(parts, flags).toEqual(readPartition(`${FILE}.part.5`));
    }
    preloaded(`ndmetis -ufactor=400 "$FILE"`);
    const places = readPartition(`${FILE}.iperm`);
    kerf("ndmetis", FILE);
    expect(places).toEqual(readPartition(`${FILE}.iperm`));
  });
});
