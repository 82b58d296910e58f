// The commands that move cells between parts, and their settings.

import { greatest, sum } from "../core/arrays.js";
import { MAX_COUNT, show } from "../core/checks.js";
import { writeText } from "../io/text/streams.js";
import { cellHypergraph, dualGraph } from "../mesh/graphs.js";
import { amount } from "../mesh/metrics-text.js";
import { type MeshOptions, partitionMesh } from "../mesh/partition.js";
import { type RebalanceOptions, rebalanceMesh } from "../mesh/rebalance.js";
import { improve, repartition } from "../partition/partition.js";
import { fault, Words } from "./words.js";
import type { Action, Commands, Workspace } from "./workspace.js";

type Solver = (space: Workspace, epsilon: number) => Int32Array;

const rebalancing =
  (options: RebalanceOptions): Solver =>
  (space, epsilon) =>
    rebalanceMesh(space.mesh, space, { ...options, epsilon }).parts;
const afresh =
  (options: MeshOptions): Solver =>
  ({ mesh, parts, k }, epsilon) =>
    partitionMesh(mesh, { ...options, k, epsilon }).renumbered(parts, mesh.cellWeights).parts;
const refining: Solver = ({ mesh, parts, k }, epsilon) => improve(dualGraph(mesh), parts, { k, epsilon }).parts;

/** By what the names of ParMETIS's functions hold, in any of its versions. */
const PARMETIS: readonly (readonly [RegExp, Solver])[] = [
  [/geom.*kway/i, afresh({ method: "hilbert", refine: true })],
  [/geom/i, rebalancing({ method: "hilbert" })],
  [/refine/i, refining],
  [/repart|diffusion|remap|adaptive/i, rebalancing({})],
  [/kway/i, afresh({})],
];

const ZOLTAN_METHODS = { RCB: "rcb", RIB: "rib", HSFC: "hilbert", OCTPART: "hilbert", REFTREE: "hilbert" } as const;
const ZOLTAN_GRAPHS = ["GRAPH", "PARMETIS", "HYPERGRAPH", "PHG"];

function zoltanSolver({ method, approach }: Workspace["zoltan"]): Solver {
  if (method === "NONE") return ({ parts }) => parts;
  if (!ZOLTAN_GRAPHS.includes(method))
    return rebalancing({ method: ZOLTAN_METHODS[method as keyof typeof ZOLTAN_METHODS] });
  const isHypergraph = ["HYPERGRAPH", "PHG"].includes(method);
  if (approach === "PARTITION") return afresh({ model: isHypergraph ? "hypergraph" : "dual" });
  if (isHypergraph)
    return ({ mesh, parts, k }, epsilon) =>
      (approach === "REFINE" ? improve : repartition)(cellHypergraph(mesh), parts, { k, epsilon }).parts;
  return approach === "REFINE" ? refining : rebalancing({});
}

function describeMigrations(migrations: Workspace["migrations"]): string {
  const all = (field: keyof (typeof migrations)[0]): number[] => migrations.map((migration) => migration[field]);
  return [
    `migrations ${migrations.length}, cells moved ${sum(all("cells"))}, weight moved ${amount(sum(all("weight")))}`,
    `messages ${sum(all("messages"))}, most sent ${greatest(all("maxSent"))}, most received ${greatest(all("maxReceived"))}`,
    `seconds ${sum(all("seconds")).toFixed(3)}`,
  ].join(", ");
}

function balance(space: Workspace, solve: Solver, epsilon = space.epsilon, printsTime = false): void {
  const before = space.metrics.load.max;
  const migration = space.migrate(() => solve(space, epsilon));
  const time = printsTime ? ` in ${migration.seconds.toFixed(3)} s` : "";
  space.host.print(`heaviest part: ${amount(before)} -> ${amount(space.metrics.load.max)}${time}`);
  if (space.verbosity.migration) space.host.print(describeMigrations([migration]));
}

/** A command that sets some fields of one group of settings. */
function setting<Group extends "tree" | "verbosity" | "zoltan">(
  group: Group,
  values: Partial<Workspace[Group]>,
): Action {
  return (space) => void Object.assign(space[group], values);
}

/** From 1 on it is the ratio of the heaviest load to the mean, and below that the share by which it may exceed it. */
function toleranceOf(words: Words): number {
  const tolerance = words.number("a tolerance", 0);
  return tolerance >= 1 ? tolerance - 1 : tolerance;
}

export function zoltanSetting(words: Words, k: number): Action {
  const [name, value] = [words.text("a parameter").toUpperCase(), new Words(words.text("its value"))];
  if (name === "LB_METHOD")
    return setting("zoltan", { method: value.choice([...Object.keys(ZOLTAN_METHODS), ...ZOLTAN_GRAPHS, "NONE"]) });
  if (name === "LB_APPROACH")
    return setting("zoltan", { approach: value.choice(["PARTITION", "REPARTITION", "REFINE"]) });
  if (name === "IMBALANCE_TOL") return setting("zoltan", { epsilon: toleranceOf(value) });
  if (/^NUM_GLOBAL_PART(ITION)?S$/.test(name)) {
    const count = value.integer("a number of parts", 1, MAX_COUNT);
    if (count !== k) throw fault(`${name} is ${count}, but --parts is ${k}`);
    return () => {};
  }
  return ({ host }) => host.warn(`Zoltan's parameter ${show(name)} has no effect`);
}

export const BALANCERS: Commands = {
  load_balance: () => (space) => {
    const { debug, treeTimes } = space.verbosity;
    const onIteration =
      debug > 0 ? (heaviest: number) => space.host.print(`  after an iteration: ${amount(heaviest)}`) : undefined;
    balance(space, rebalancing({ method: "tree", ...space.tree, onIteration }), space.epsilon, treeTimes);
  },
  repartition: () => (space) => balance(space, rebalancing({ method: "rib" })),
  parmetis(words) {
    const type = words.text("the name of a method");
    const solve = PARMETIS.find(([name]) => name.test(type))?.[1];
    if (!solve)
      throw fault(
        `expected PartKway, PartGeomKway, PartGeom, RefineKway, AdaptiveRepart or the like, but found ${show(type)}`,
      );
    return (space) => balance(space, solve);
  },
  zoltan: () => (space) =>
    balance(space, zoltanSolver(space.zoltan), space.zoltan.epsilon, space.verbosity.zoltanTimes),
};

export const BALANCE_SETTINGS: Commands = {
  pmdb_lb_sel_method(words) {
    const name = words.text("a method of selection");
    if (!/^(pmdb_lb_)?[a-z_]+$|^\d$/i.test(name))
      throw fault(`expected a method such as PMDB_LB_SLICE or gain, but found ${show(name)}`);
    return setting("tree", { selection: /slice|layers|^0$/i.test(name) ? "layers" : "gain" });
  },
  pmdb_lb_max_iter: (words) => setting("tree", { maxIterations: words.integer("the most iterations", 0) }),
  pmdb_lb_max_internal_iter: (words) =>
    setting("tree", { maxPasses: Math.min(words.integer("the most iterations", 0) + 1, 1000) }),
  pmdb_lb_debug_level: (words) => setting("verbosity", { debug: words.integer("a level", 0) }),
  pmdb_lb_print_migstats: (words) => setting("verbosity", { migration: words.boolean() }),
  pmdb_lb_print_itbtimes: (words) => setting("verbosity", { treeTimes: words.boolean() }),
  pmdb_lb_print_zoltantimes: (words) => setting("verbosity", { zoltanTimes: words.boolean() }),
  pmdb_lb_tolerance(words) {
    const epsilon = toleranceOf(words);
    return (space) => {
      space.epsilon = epsilon;
    };
  },
  migstats(words) {
    const task = words.left === 0 ? "print" : words.choice(["reset", "print", "output"]);
    const name = task === "output" ? words.text("the name of a file") : "";
    return (space) => {
      const text = describeMigrations(space.migrations);
      if (task === "reset") space.migrations = [];
      else if (task === "print") space.host.print(text);
      else return space.host.write(() => writeText(space.path("output", name), [`${text}\n`]));
    };
  },
};
