import { describe, expect, test } from "vitest";
import { readPartition, writeHypergraph } from "../../lib/index.js";
import * as mt from "../../lib/mtkahypar/index.js";
import { file } from "../support/files.js";
import { circuit, range } from "../support/inputs.js";
import { canBuild, compile, shell } from "./installed.js";

describe.runIf(canBuild)("the installed C libraries", () => {
  test.each([
    ["kerf", "kerf.h", /kerf_\w+(?=\((?!\*))/g],
    ["kerf_mtkahypar", "kerf_mtkahypar/mtkahypar.h", /mt_kahypar_\w+(?=\()/g],
    ["kerf_metis", "kerf_metis/metis.h", /METIS_[A-Z][a-z]\w+(?=\()/g],
  ])("lib%s exports its own functions and nothing else", (library, header, pattern) => {
    const exported = shell(`nm -D --defined-only --format=just-symbols "$PREFIX/lib/lib${library}.so"`)
      .trim()
      .split("\n");
    const declared = shell(`cat "$PREFIX/include/${header}"`).match(pattern);
    const fortran = declared
      .filter((name) => /^METIS_(?!NodeNDP|NodeRefine|Compute|Cache)/.test(name))
      .flatMap((name) => [name.toUpperCase(), ...["", "_", "__"].map((end) => name.toLowerCase() + end)]);
    expect(exported.sort()).toEqual([...declared, ...fortran].sort());
  });

  test("run the C example", () => {
    const output = shell(`${compile("examples/c/partition.c", "kerf")} && "$OUT"`);
    expect(output).toMatch(/^cut 1, feasible 1, parts (0 0 0 1 1 1|1 1 1 0 0 0)\ndegrees 2 2 3 3 2 2\n$/);
  });

  test("give a program for Mt-KaHyPar the parts of the flat API", () => {
    const [FILE, PARTS, OUT] = [file("a.hgr"), file("a.part"), file("a.out")];
    writeHypergraph(
      FILE,
      circuit(700, {
        netWeights: range(700).map((e) => 1 + (e % 3)),
        vertexWeights: range(700).map((v) => 1 + (v % 5)),
      }),
    );
    const output = shell(
      `${compile("examples/c/mtkahypar_program.c", "kerf_mtkahypar")} && "$OUT" "$FILE" 5 "$PARTS"`,
      { FILE, PARTS, OUT },
    );

    const [context, parts] = [mt.mt_kahypar_context_from_preset(mt.DEFAULT), []];
    mt.mt_kahypar_set_partitioning_parameters(context, 5, 0.03, mt.KM1);
    mt.mt_kahypar_set_seed(42);
    const partition = mt.mt_kahypar_partition(
      mt.mt_kahypar_read_hypergraph_from_file(FILE, context, mt.HMETIS),
      context,
    );
    mt.mt_kahypar_set_seed(0);
    mt.mt_kahypar_get_partition(partition, parts);
    expect([...readPartition(PARTS)]).toEqual(parts);
    expect(output).toBe(
      `km1 ${mt.mt_kahypar_km1(partition)}, imbalance ${mt.mt_kahypar_imbalance(partition, context).toFixed(4)}\n`,
    );

    const run = (text) => shell(`"$OUT" "$FILE" 2 "$PARTS"`, { FILE: file("b.hgr", text), PARTS, OUT });
    expect(run("\uFEFF% Two nets\r\n2 4\r\n1\t2 \r\n% and\r\n3 4")).toBe("km1 0, imbalance 0.0000\n");
    expect(() => run("2 4\n1 2\n3 5\n")).toThrow(/line 3: a pin must be a whole number from 1 to 4, but is 5/);
    expect(() => run("3 4\n1 2\n3 4\n")).toThrow(/expected a net, but the file ends/);
  });

  test("answer the other calls of Mt-KaHyPar", () => {
    const files = { FILE: file("a.graph", "4 3 1\n2 9\n1 9 3 1\n2 1 4 9\n3 9\n"), PARTS: file("a.part") };
    expect(
      shell(
        `${compile("test/capi/programs/mtkahypar_calls.c", "kerf_mtkahypar")} && "$OUT" "$FILE" "$PARTS" 2>&1`,
        files,
      ),
    ).toBe("");
  });
});
