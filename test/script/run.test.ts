import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { improve, repartition } from "../../lib/index.js";
import { cellHypergraph, dualGraph, joinMesh, readMeshParts, writeMesh } from "../../lib/mesh/index.js";
import { runScript } from "../../lib/script/run.js";
import { file, kerf, root } from "../support/files.js";
import { block } from "../support/meshes.js";

/** Runs lines in a folder that has square.msh, of 8 by 8 by 2 triangles. */
async function run(lines, k = 4) {
  const script = file("a.script");
  const folder = dirname(script);
  writeMesh(join(folder, "square.msh"), block("triangle", 8));
  writeFileSync(join(folder, "old.sms"), "sms 2\n");
  writeFileSync(script, `indir "${folder}"\noutdir "${folder}"\n${lines}`);
  const printed = [];
  const print = (text) => printed.push(...text.split("\n"));
  const outcome = await runScript(script, k, { print, warn: print, write: (action) => action() }).catch(
    (error) => error,
  );
  return { outcome, printed, folder };
}

test("the measures are those of the quarters of a square", async () => {
  const { outcome, printed } = await run(`modeler smd
    model "square"  # a comment
    part orthogonal "square"
    loads max avg global
    SI max global
    disconn local vertex
    adjacency max
    duplicates vertex
    comm_matrix
    checkmesh
    checklinks
    echo "100% # $HOME"
    echo 2 "two"`);
  expect(outcome).toBe(true);
  expect(printed).toEqual([
    ...["max: load 32, cells 32", "avg: load 32, cells 32", "global: load 128, cells 128"],
    ...["max: surface index 14.29%", "global: surface index 7.69%"],
    ...[0, 1, 2, 3].map((part) => `part ${part}: vertex components 1`),
    "max: neighbours 3, adjacency 100.00%",
    "duplicated by vertex: entities 17, extra copies 19",
    ...["communication matrix", "   0  1  2  3", "0  .  X  X  X", "1  X  .  X  X", "2  X  X  .  X", "3  X  X  X  ."],
    ...["mesh: no faults", "links: no faults", "100% # $HOME", "2: two"],
  ]);
});

test.each([
  "PMDB_LB_SEL_METHOD PMDB_LB_SLICE\nPMDB_LB_MAX_ITER 30\nPMDB_LB_MAX_INTERNAL_ITER 3\nPMDB_LB_TOLERANCE 1.03\nPMDB_LB_DEBUG_LEVEL 1\nload_balance",
  "PMDB_LB_PRINT_MIGSTATS true\nPMDB_LB_PRINT_ITBTIMES 1\nload_balance",
  "repartition",
  ...["PartKway", "PartGeomKway", "PartGeom", "RefineKway", "RepartLDiffusion"].map((type) => `parmetis ${type}`),
  "PMDB_LB_PRINT_ZOLTANTIMES on\nzoltan",
  'zoltan "LB_METHOD" "rcb"\nzoltan "KEEP_CUTS" "1"\nzoltan',
  'zoltan "LB_METHOD" "HYPERGRAPH"\nzoltan "LB_APPROACH" "PARTITION"\nzoltan',
])("%j balances a refined and weighted mesh", async (lines) => {
  const { printed } = await run(`part inertial "square"
    refine sphere (0,0,0) 4\nrefine box (3,3,0) (0,0,0)\nrefine percentage 0.1\nweight box (6,6,0) (8,8,0) 2
    migstats reset\n${lines}\nmigstats print\nloads max avg`);
  const [most, mean] = printed.slice(-2).map((line) => Number(/load ([\d.]+)/.exec(line)[1]));
  expect(most).toBeLessThanOrEqual(1.03 * Math.ceil(mean));
  expect(printed.at(-3)).toMatch(/^migrations 1, cells moved [1-9]/);
});

test("files are written, and the parts read back with their refinement", async () => {
  const { outcome, printed, folder } = await run(
    `part inertial "square.msh"\nrefine sphere (4,4,0) 2\nwrite_sms "a"\ncompress none\nwrite_sms "b"
    centroids "c"\ndx bw 2d "d"\ndx surface "e.vtu"\nmetrics "m" "_1"\nmigstats output stats.txt\nreport "r"\nint_matrix\nsleep 0
    read_split_sms "b"\nread_sms "a"\nchecklinks\ntrace\ncoarsen sphere (4,4,0) 2\ntrace off\necho all "done"`,
    2,
  );
  expect(outcome).toBe(true);
  expect(printed.slice(-5).join("|")).toMatch(
    /^> coarsen sphere \(4,4,0\) 2\|cells: \d+ -> 128\|> trace off\|0: done\|1: done$/,
  );
  expect(readdirSync(folder).join(" ")).toBe(
    "a.0.jsonl.gz a.1.jsonl.gz a.script b.0.jsonl b.1.jsonl c.0.cent c.1.cent d.vtu e.vtu m_1.met_summary old.sms r.html square.msh stats.txt",
  );
  expect(["d", "e"].map((name) => readFileSync(join(folder, `${name}.vtu`), "utf8").includes('"part"'))).toEqual([
    false,
    true,
  ]);
});

test.each([
  ["frobnicate", /there is no command "frobnicate"/],
  ["refine sphere (0,0) 1", /expected ",", but found "\)"/],
  ["refine percentage 20", /a share from 0 to 1/],
  ["loads most", /the end of the line, but found "most"/],
  ['echo "open', /never closed/],
  ['echo 4 "x"', /from 0 to 3/],
  ["modeler parasolid", /commercial modeller/],
  ['part inertial "wing.sms"', /SCOREC's own format/],
  ['zoltan "LB_METHOD" "magic"', /one of RCB/],
  ["checkmesh", /needs a mesh/],
])("%s is an error with its line before anything runs", async (line, message) => {
  const { outcome, printed } = await run(`echo "begun"\n${line}`);
  expect([outcome.code, outcome.message, printed]).toEqual(["INVALID_FILE", expect.stringMatching(message), []]);
  expect(outcome.message).toMatch(/a\.script, line 4: /);
});

test("a fault while running has its line too", async () => {
  expect((await run('part inertial "old"')).outcome.message).toMatch(/line 3: .*old\.sms is in SCOREC's own format/);
  expect((await run('read_sms "none"')).outcome.message).toMatch(/line 3: cannot read .*none\.0\.jsonl/);
});

test("the script of npm start loads, partitions, refines, rebalances and reports", () => {
  const [, script, parts] = /run (\S+) --parts (\d+)/.exec(
    JSON.parse(readFileSync(join(root, "package.json"))).scripts.start,
  );
  const out = file("out");
  const { status, stdout } = kerf(
    "run",
    file("a.script", readFileSync(join(root, script), "utf8").replace('"out"', `"${out}"`)),
    "--parts",
    parts,
  );
  expect([status, existsSync(join(out, "bracket.html"))]).toEqual([0, true]);
  expect(stdout).toMatch(/cells: 3350 -> .*mesh: no faults.*heaviest part: .*The report is in/s);
});

test.each([
  ["", repartition],
  ['zoltan "LB_APPROACH" "REFINE"\n', improve],
])("Zoltan's HYPERGRAPH works on the hypergraph after %j", async (approach, call) => {
  const { folder } = await run(`part inertial "square"\nweight box (0,0,0) (5,3,0) 4\nwrite_sms "old"
      zoltan "LB_METHOD" "HYPERGRAPH"\n${approach}zoltan\nwrite_sms "new"`);
  const [old, moved] = ["old", "new"].map((stem) => joinMesh(readMeshParts(join(folder, stem))));
  const partsBy = (model) => call(model(old), old.parts, { k: 4, epsilon: 0.03 }).parts;
  expect(moved.parts).toEqual(partsBy(cellHypergraph));
  expect(moved.parts).not.toEqual(partsBy(dualGraph));
});

test("dx 2d on a mesh of three dimensions warns that it has no effect", async () => {
  const cube = file("cube.msh");
  writeMesh(cube, block("tetrahedron", 2));
  expect((await run(`part inertial "${cube}"\ndx 2d "a"`)).printed.join()).toMatch(/dx 2d has no effect/);
  expect((await run('part inertial "square"\ndx 2d "a"')).printed).toEqual([]);
});

test("Zoltan's number of parts must be that of the run", () => {
  const script = file("a.script", 'zoltan "NUM_GLOBAL_PARTS" "4"\n');
  expect(kerf("run", script, "--parts", 4)).toMatchObject({ status: 0, stderr: "" });
  expect(kerf("run", script, "--parts", 2).stderr).toMatch(/line 1: NUM_GLOBAL_PARTS is 4, but --parts is 2/);
});
