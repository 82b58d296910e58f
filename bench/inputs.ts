// The inputs of the benchmarks: generated ones, or the files of a folder.

import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Graph, Hypergraph, writeGraph, writeHypergraph } from "kerf";

/** A folder that is removed when the process ends. */
export const scratch = mkdtempSync(join(tmpdir(), "kerf-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export function random(seed: number): () => number {
  let state = seed * 7919 + 1;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

/** `fill(add)` calls `add` for up to `capacity` edges. */
function build(
  numVertices: number,
  capacity: number,
  fill: (add: (u: number, v: number) => void, ends: Int32Array) => void,
): Graph {
  const ends = new Int32Array(2 * capacity);
  let size = 0;
  fill((u, v) => {
    ends[size++] = u;
    ends[size++] = v;
  }, ends);
  return Graph.fromEdges({ numVertices, edges: ends.subarray(0, size) });
}

/** A lattice in which each point is joined to the points at `steps` from it, each with the given chance. */
export function lattice([width, height, depth]: readonly number[], steps: readonly (readonly number[])[]): Graph {
  const next = random(1);
  const count = width * height * depth;
  return build(count, count * steps.length, (add) => {
    for (let v = 0; v < count; v++) {
      const [x, y, z] = [v % width, Math.floor(v / width) % height, Math.floor(v / width / height)];
      for (const [dx, dy, dz, chance] of steps) {
        if (x + dx < width && y + dy < height && z + dz < depth && next() < chance)
          add(v, v + dx + width * (dy + height * dz));
      }
    }
  });
}

/** The nodes of a cube of hexahedra and tetrahedra, with about `edges` edges. */
export function solidMesh(edges: number): Graph {
  const side = Math.round(Math.cbrt(edges / 5));
  return lattice(
    [side, side, side],
    [
      [1, 0, 0, 1],
      [0, 1, 0, 1],
      [0, 0, 1, 1],
      [1, 1, 0, 0.5],
      [0, 1, 1, 0.5],
      [1, 0, 1, 0.5],
      [1, 1, 1, 0.5],
    ],
  );
}

/** The nodes of a square of quadrilaterals and triangles. */
export function flatMesh(side: number): Graph {
  return lattice(
    [side, side, 1],
    [
      [1, 0, 0, 1],
      [0, 1, 0, 1],
      [1, 1, 0, 0.7],
    ],
  );
}

/** A street grid with many streets missing. */
function roads(side: number): Graph {
  return lattice(
    [side, side, 1],
    [
      [1, 0, 0, 0.68],
      [0, 1, 0, 0.68],
    ],
  );
}

/** Each new vertex copies ends of earlier edges, mostly recent ones. That gives hubs and communities. */
export function powerLaw(edges: number): Graph {
  const next = random(2);
  const count = Math.ceil(edges / 8);
  return build(count, 8 * count, (add, ends) => {
    add(0, 1);
    for (let e = 1; e < 8 * count; e++) {
      const v = e >> 3;
      add(
        v,
        next() < 0.3 ? Math.max(0, v - 1 - Math.floor(200 * next())) : ends[Math.floor(2 * e * (1 - next() ** 6))] || 0,
      );
    }
  });
}

/** Mostly small nets, whose reach follows a power law as in a placed netlist. */
function circuit(side: number): Hypergraph {
  const next = random(3);
  const [offsets, pins] = [[0], [] as number[]];
  const near = (at: number): number => Math.abs(at + Math.round((next() - 0.5) * 3 * (1 - next()) ** -0.6)) % side;
  for (let v = 0; v < side * side; v++) {
    pins.push(v);
    for (let size = 1 + 8 * next() ** 4; size >= 1; size--)
      pins.push(near(v % side) + side * near(Math.floor(v / side)));
    offsets.push(pins.length);
  }
  return Hypergraph.fromCsr({ numVertices: side * side, offsets, pins });
}

export function save(name: string, structure: Graph | Hypergraph): string {
  const path = join(scratch, name);
  if (structure instanceof Graph) writeGraph(path, structure);
  else writeHypergraph(path, structure);
  return path;
}

/** The files of one `kind` under a folder whose names match `only`. */
export function filesIn(folder: string, kind: RegExp, only: RegExp): string[] {
  const root = resolve(process.env.INIT_CWD ?? ".", folder);
  const names = readdirSync(root, { recursive: true, encoding: "utf8" }).filter(
    (name) => kind.test(name) && only.test(name),
  );
  return names.sort().map((name) => join(root, name));
}

/** The METIS and hMETIS files under `folder` whose names match `only`, or else generated ones of `scale` times the usual size. */
export function inputFiles(folder: string | undefined, only: RegExp, scale: number): string[] {
  if (folder !== undefined) return filesIn(folder, /\.(graph|hgr)$/, only);
  const side = (usual: number): number => Math.round(usual * Math.sqrt(scale));
  const makers: Record<string, () => Graph | Hypergraph> = {
    "solid-mesh.graph": () => solidMesh(500_000 * scale),
    "flat-mesh.graph": () => flatMesh(side(300)),
    "roads.graph": () => roads(side(400)),
    "power-law.graph": () => powerLaw(300_000 * scale),
    "circuit.hgr": () => circuit(side(200)),
  };
  return Object.entries(makers).flatMap(([name, make]) => (only.test(name) ? [save(name, make())] : []));
}
