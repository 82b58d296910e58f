// Cuts a mesh into one for each part.

import { greatest, List, makeRows, membersOf, pick, type Rows, range, rowOf, transpose } from "../core/arrays.js";
import { checkInteger, checkKeys } from "../core/checks.js";
import { pickElements, rowsOf } from "../model/elements.js";
import { pickFields } from "../model/fields.js";
import { copyParts, Mesh } from "../model/mesh.js";
import type { PartsLike } from "../partition/assignment.js";
import { cellsOfNodes } from "./graphs.js";
import { hostsOf, shareOut } from "./owners.js";

/** The nodes that a part has in common with another. Both list them in the same order. */
export interface Link {
  /** The other part. */
  readonly part: number;
  /** Their numbers here. */
  readonly nodes: Int32Array;
  /** Their numbers there. */
  readonly remoteNodes: Int32Array;
}

/** One part of a mesh. */
export interface MeshPart {
  /** Its number, and that of all parts. */
  readonly part: number;
  readonly k: number;
  /** Its own cells, and then its ghosts layer by layer. `mesh.parts` holds the owner of each. */
  readonly mesh: Mesh;
  /** How many of the cells are its own. */
  readonly numOwnCells: number;
  /** The number that each cell, each node and each element of the boundary has in the whole mesh. */
  readonly cellIds: Int32Array;
  readonly nodeIds: Int32Array;
  readonly boundaryIds: Int32Array;
  /** The part that owns each node. */
  readonly nodeOwners: Int32Array;
  /** One for each other part that has any of its nodes, be it as a ghost. */
  readonly links: readonly Link[];
  /** @internal What only means something in the whole mesh. Part 0 keeps it. */
  readonly whole: Pick<Mesh, "periodic" | "history">;
  /** @internal The same in all parts of one split. */
  readonly stamp: number;
}

/** `items`, followed by what `expand` finds from them and is not yet marked. Each layer is sorted. */
function grow(
  items: Int32Array,
  layers: number,
  marks: Int32Array,
  mark: number,
  expand: (item: number, add: (other: number) => void) => void,
): Int32Array {
  const all = new List(Int32Array, items.length);
  const add = (item: number): void => {
    if (marks[item] !== mark) all.push(item);
    marks[item] = mark;
  };
  for (const item of items) add(item);
  for (let layer = 0, begin = 0; layer < layers && begin < all.length; layer++) {
    const end = all.length;
    for (; begin < end; begin++) expand(all.data[begin], add);
    all.data.subarray(end, all.length).sort();
  }
  return all.finish();
}

/** @internal The links of each part, from the nodes of all. */
export function linksOf(nodeIds: readonly Int32Array[]): Link[][] {
  const { offsets, entries } = makeRows(nodeIds.length, 0, (part, add) => nodeIds[part].forEach(add));
  const places = Float64Array.from(nodeIds.flatMap((ids) => Array.from(ids.keys())));
  const copies = transpose({ offsets, entries }, greatest(entries, -1) + 1, places);
  const pairs = nodeIds.map(() => new Map<number, number[]>());
  for (let id = 0; id + 1 < copies.offsets.length; id++) {
    for (let i = copies.offsets[id]; i < copies.offsets[id + 1]; i++) {
      for (let j = copies.offsets[id]; j < copies.offsets[id + 1]; j++) {
        if (i === j) continue;
        const [own, other] = [pairs[copies.entries[i]], copies.entries[j]];
        if (!own.has(other)) own.set(other, []);
        own.get(other)?.push(copies.values?.[i] as number, copies.values?.[j] as number);
      }
    }
  }
  const side = (both: number[], which: number): Int32Array => Int32Array.from(both.filter((_, i) => i % 2 === which));
  return pairs.map((own) =>
    [...own]
      .sort(([a], [b]) => a - b)
      .map(([part, both]) => ({ part, nodes: side(both, 0), remoteNodes: side(both, 1) })),
  );
}

function stampOf(arrays: readonly (Int32Array | Float64Array | undefined)[]): number {
  let hash = 0;
  for (const array of arrays) {
    const words = array ? new Int32Array(array.buffer, array.byteOffset, array.byteLength / 4) : [];
    for (let i = 0; i < words.length; i++) hash = Math.imul(((hash << 5) | (hash >>> 27)) ^ words[i], 0x9e3779b1);
  }
  return hash >>> 0;
}

/**
 * A mesh for each part. With `ghostLayers`, each also gets the cells that share a node with its own, then those that share
 * one with these, and so on.
 */
export function splitMesh(mesh: Mesh, parts: PartsLike, options: { readonly ghostLayers?: number } = {}): MeshPart[] {
  const { parts: owners, k } = copyParts(mesh, parts);
  checkKeys("options", options, ["ghostLayers"]);
  const layers = checkInteger("ghostLayers", options.ghostLayers ?? 0, 0);
  const { cells, boundary, coordinates, cellWeights, numNodes } = mesh;
  const nodeOwners = shareOut(rowsOf(cells), owners, k, numNodes);
  const [ownCells, ownNodes, around, guests]: Rows[] = [
    membersOf(owners, k),
    membersOf(nodeOwners, k),
    cellsOfNodes(mesh),
    membersOf(hostsOf(mesh), mesh.numCells),
  ];
  const [cellMarks, nodeMarks, numbers] = [mesh.numCells, numNodes, numNodes].map((count) =>
    new Int32Array(count).fill(-1),
  );
  const stamp = stampOf([owners, cells.nodes, coordinates, cellWeights, Int32Array.of(k, layers)]);

  const pieces = Array.from(range(k), (part) => {
    const cellIds = grow(rowOf(ownCells, part), layers, cellMarks, part, (cell, add) => {
      for (const node of rowOf(rowsOf(cells), cell)) for (const other of rowOf(around, node)) add(other);
    });
    const boundaryIds = Int32Array.from(
      Array.from(cellIds).flatMap((cell) =>
        guests.offsets[cell] < guests.offsets[cell + 1] ? [...rowOf(guests, cell)] : [],
      ),
    ).sort();
    const used = [rowOf(ownNodes, part), pickElements(cells, cellIds).nodes, pickElements(boundary, boundaryIds).nodes];
    const nodeIds = Int32Array.from(used.flatMap((nodes) => [...grow(nodes, 0, nodeMarks, part, () => {})])).sort();
    for (const [number, node] of nodeIds.entries()) numbers[node] = number;
    const own = Mesh.adopt({
      ...mesh,
      coordinates: coordinates && pick(coordinates, nodeIds, 3),
      nodeTags: pick(mesh.nodeTags, nodeIds),
      nodeEntities: pick(mesh.nodeEntities, nodeIds),
      cells: pickElements(cells, cellIds, numbers),
      boundary: pickElements(boundary, boundaryIds, numbers),
      cellWeights: cellWeights && pick(cellWeights, cellIds),
      parts: pick(owners, cellIds),
      nodeData: pickFields(mesh.nodeData, nodeIds),
      cellData: pickFields(mesh.cellData, cellIds),
      boundaryData: pickFields(mesh.boundaryData, boundaryIds),
      boundaryShares: undefined,
      periodic: undefined,
      history: undefined,
    });
    const { periodic, history } = part === 0 ? mesh : own;
    const numOwnCells = rowOf(ownCells, part).length;
    return {
      part,
      k,
      mesh: own,
      numOwnCells,
      cellIds,
      nodeIds,
      boundaryIds,
      nodeOwners: pick(nodeOwners, nodeIds),
      whole: { periodic, history },
      stamp,
    };
  });
  const links = linksOf(pieces.map(({ nodeIds }) => nodeIds));
  return pieces.map((piece, part) => ({ ...piece, links: links[part] }));
}
