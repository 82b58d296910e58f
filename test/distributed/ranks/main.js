// The program that every rank runs, on any transport. Rank 0 prints the name of each check that has passed.

import { connect } from "kerf/distributed";
import { algebra } from "./algebra.js";
import { changes } from "./changes.js";
import { coloring } from "./coloring.js";
import { files } from "./files.js";
import { maps } from "./maps.js";
import { meshes } from "./meshes.js";
import { nets } from "./nets.js";
import { partitioning } from "./partitioning.js";
import { points } from "./points.js";
import { transport } from "./transport.js";

const COMMON = { ...transport, ...maps, ...algebra, ...meshes, ...partitioning, ...files };

/** The full list takes longer, and runs on fewer numbers of ranks. */
export const checksOf = (isFull) => (isFull ? { ...COMMON, ...changes, ...coloring, ...nets, ...points } : COMMON);

if (process.argv[2] === "run") {
  const world = connect();
  for (const [name, check] of Object.entries(checksOf(process.argv[4] === "true"))) {
    const note = check(world, process.argv[3]);
    world.barrier();
    if (world.rank === 0) console.log(JSON.stringify({ name, note, size: world.size, transport: world.transport }));
  }
}
