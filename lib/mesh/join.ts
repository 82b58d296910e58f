// Checks the parts of a mesh against one another, and puts them together again.

import { greatest } from "../core/arrays.js";
import { invalid } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { ElementList, type Elements } from "../model/elements.js";
import { FIELD_KINDS, type Field } from "../model/fields.js";
import { Mesh } from "../model/mesh.js";
import type { Fault } from "./check.js";
import { linksOf, type MeshPart } from "./split.js";

function mismatch(message: string): KerfError {
  return new KerfError("INVALID_ARGUMENT", `the parts do not make one mesh: ${message}`);
}

/** @internal The parts in order, if they are all those of one split. */
export function checkComplete(given: readonly MeshPart[]): MeshPart[] {
  if (!Array.isArray(given) || given.length === 0 || !given.every((piece) => piece?.mesh instanceof Mesh))
    throw invalid("parts", "a list of what splitMesh returns", given);
  const pieces: MeshPart[] = given.toSorted((a, b) => a.part - b.part);
  const [{ k, stamp }] = pieces;
  const fieldsOf = ({ mesh }: MeshPart): string =>
    JSON.stringify(FIELD_KINDS.map((kind) => mesh[kind].map(({ name, components }) => [name, components])));
  const stranger = pieces.find(
    (piece) => piece.stamp !== stamp || piece.k !== k || fieldsOf(piece) !== fieldsOf(pieces[0]),
  );
  if (stranger) throw mismatch(`parts ${pieces[0].part} and ${stranger.part} come from different splits`);
  for (let part = 0; part < Math.max(k, pieces.length); part++) {
    if (pieces[part]?.part !== part)
      throw mismatch(pieces[part]?.part < part ? `part ${part - 1} is there twice` : `part ${part} is missing`);
  }
  const total = (ids: "nodeIds" | "cellIds" | "boundaryIds"): number =>
    pieces.reduce((count, piece) => count + piece[ids].length, 0);
  for (const ids of ["nodeIds", "cellIds", "boundaryIds"] as const) {
    const beyond = pieces.find((piece) => greatest(piece[ids], -1) >= total(ids));
    if (beyond) throw mismatch(`part ${beyond.part} has ${ids} beyond what all parts hold`);
  }
  return pieces;
}

/** For each number in the whole, the part that has it and its place there. `count` says how many of a part's ids count. */
function locate(
  pieces: readonly MeshPart[],
  ids: "nodeIds" | "cellIds" | "boundaryIds",
  count = (piece: MeshPart): number => piece[ids].length,
): [Int32Array, Int32Array] {
  const total = greatest(pieces.map((piece) => greatest(piece[ids], -1) + 1));
  const [holders, places] = [new Int32Array(total).fill(-1), new Int32Array(total)];
  for (const piece of pieces) {
    for (const [place, id] of piece[ids].subarray(0, count(piece)).entries()) {
      if (ids === "cellIds" && holders[id] >= 0)
        throw mismatch(`parts ${holders[id]} and ${piece.part} both own cell ${id}`);
      [holders[id], places[id]] = [piece.part, place];
    }
  }
  if (holders.includes(-1)) throw mismatch(`no part has ${holders.indexOf(-1)} among its own ${ids}`);
  return [holders, places];
}

/** The whole mesh, as it was before `splitMesh`. Its `parts` say where each cell came from. */
export function joinMesh(parts: readonly MeshPart[]): Mesh {
  const pieces = checkComplete(parts);
  const [first] = pieces;
  const [nodes, cells] = [locate(pieces, "nodeIds"), locate(pieces, "cellIds", ({ numOwnCells }) => numOwnCells)];
  const values = (
    [holders, places]: [Int32Array, Int32Array],
    arrayOf: (mesh: Mesh) => ArrayLike<number> | undefined,
    width = 1,
  ): Float64Array =>
    new Float64Array(holders.length * width).map((_, i) => {
      const id = Math.floor(i / width);
      return arrayOf(pieces[holders[id]].mesh)?.[places[id] * width + (i % width)] ?? 0;
    });
  const elements = ([holders, places]: [Int32Array, Int32Array], field: "cells" | "boundary"): Elements => {
    const list = new ElementList();
    for (const [id, holder] of holders.entries())
      list.copy(pieces[holder].mesh[field], places[id], pieces[holder].nodeIds);
    return list.finish();
  };
  const fields = (located: [Int32Array, Int32Array], kind: (typeof FIELD_KINDS)[number]): Field[] =>
    first.mesh[kind].map((field, i) => ({
      ...field,
      values: values(located, (mesh) => mesh[kind][i].values, field.components),
    }));
  const boundary = locate(pieces, "boundaryIds");
  const { periodic, history } = first.whole;
  const numNodes = nodes[0].length;
  const isOlder = (node: number, i: number): boolean => node < numNodes - history.length / 3 + Math.floor(i / 3);
  if (!history.every(isOlder) || periodic.some((link) => greatest(link.nodes, -1) >= numNodes))
    throw mismatch("part 0 names nodes that no part has");
  return Mesh.adopt({
    ...first.mesh,
    periodic,
    history,
    coordinates: first.mesh.coordinates && values(nodes, (mesh) => mesh.coordinates, 3),
    nodeTags: values(nodes, (mesh) => mesh.nodeTags),
    nodeEntities: Int32Array.from(values(nodes, (mesh) => mesh.nodeEntities)),
    cells: elements(cells, "cells"),
    boundary: elements(boundary, "boundary"),
    nodeData: fields(nodes, "nodeData"),
    cellData: fields(cells, "cellData"),
    boundaryData: fields(boundary, "boundaryData"),
    cellWeights: first.mesh.cellWeights && values(cells, (mesh) => mesh.cellWeights),
    parts: cells[0],
  });
}

/** The faults in the links between all the parts of a mesh: missing or false ones, and copies of a node that differ. */
export function checkLinks(parts: readonly MeshPart[]): Fault[] {
  const pieces = checkComplete(parts);
  const describe = ({ mesh, nodeOwners }: MeshPart, node: number): string =>
    [mesh.nodeTags[node], nodeOwners[node], mesh.coordinates?.subarray(3 * node, 3 * node + 3)].join();
  const messages = linksOf(pieces.map(({ nodeIds }) => nodeIds)).flatMap((expected, part) => {
    const piece = pieces[part];
    const needless = piece.links.filter((link) => !expected.some((other) => other.part === link.part));
    return [
      ...needless.map((link) => `part ${part} has a link to part ${link.part}, but shares no node with it`),
      ...expected.flatMap(({ part: other, nodes, remoteNodes }) => {
        const link = piece.links.find((candidate) => candidate.part === other);
        const wrong = nodes.find((node, i) => link?.nodes[i] !== node || link.remoteNodes[i] !== remoteNodes[i]);
        if (wrong !== undefined)
          return [`part ${part} does not link node ${piece.mesh.nodeTags[wrong]} to its copy in part ${other}`];
        if (link?.nodes.length !== nodes.length)
          return [`part ${part} links nodes to part ${other} that it does not have`];
        const differing = nodes.find(
          (node, i) => other > part && describe(piece, node) !== describe(pieces[other], remoteNodes[i]),
        );
        return differing === undefined
          ? []
          : [
              `parts ${part} and ${other} disagree on the tag, the owner or the place of node ${piece.mesh.nodeTags[differing]}`,
            ];
      }),
    ];
  });
  return messages.map((message) => ({ kind: "broken link", message }));
}
