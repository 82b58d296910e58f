// The graphs of a mesh, by the rules of native/request/meshes.h.

import { makeRows, type Rows, range, rowOf, sumByLabel, transpose } from "../../core/arrays.js";
import { Tally } from "../../core/tally.js";
import type { Core } from "../backend.js";

const widthOf = ({ offsets }: Rows, row: number): number => offsets[row + 1] - offsets[row];

/**
 * Returns a function that counts what a row has in common with the others, in a tally that it uses again. It looks for none
 * at `ignored` hubs, and so may miss those that have no more in common.
 */
function overlapsOf(rows: Rows, columns: Rows, countsRepeats = false, ignored = 0): (row: number) => Tally {
  const [common, lastRow] = [new Tally(rows.offsets.length), new Int32Array(columns.offsets.length).fill(-1)];
  const { offsets, entries } = columns;
  return (row) => {
    const hubs: number[] = [];
    common.clear();
    for (let i = rows.offsets[row]; i < rows.offsets[row + 1]; i++) {
      const column = rows.entries[i];
      if (lastRow[column] === row && !countsRepeats) continue;
      lastRow[column] = row;
      if (widthOf(columns, column) >= 256 && hubs.length < ignored) hubs.push(column);
      else
        for (let j = offsets[column]; j < offsets[column + 1]; j++)
          if (countsRepeats || j === offsets[column] || entries[j] !== entries[j - 1]) common.add(entries[j], 1);
    }
    for (const hub of hubs)
      for (const other of common.list()) common.add(other, Number(rowOf(rows, other).includes(hub)));
    return common;
  };
}

function joinOverlapping(rows: Rows, columns: Rows, least: number, countsRepeats = false): Rows {
  const count = rows.offsets.length - 1;
  const fewest = range(count).reduce((low, row) => Math.min(low, (widthOf(rows, row) || Infinity) - 1), least);
  const overlaps = overlapsOf(rows, columns, countsRepeats, countsRepeats ? 0 : fewest - 1);
  return makeRows(count, 0, (row, add) => {
    const { keys, size, sums } = overlaps(row);
    for (let i = 0; i < size; i++) {
      const other = keys[i];
      if (sums[other] < fewest || other === row) continue;
      if (sums[other] >= Math.min(least, widthOf(rows, row) - 1, widthOf(rows, other) - 1)) add(other);
    }
  });
}

export const faceSize: Core["faceSize"] = (cells, _, count) => {
  const [overlaps, probes] = [overlapsOf(cells, transpose(cells, cells.numVertices)), Math.min(count, 256)];
  const largest = range(probes).map((probe) => {
    const cell = Math.floor((probe * count) / probes);
    const common = overlaps(cell);
    const counts = common.list().map((other) => (other === cell ? 0 : common.sums[other]));
    return counts.reduce((most, one) => (one < widthOf(cells, cell) ? Math.max(most, one) : most), 0);
  });
  const found = largest.filter((most) => most > 0).sort();
  const usual = found[(3 * found.length) >> 2] ?? 0;
  return usual <= 2 ? 2 : Math.max(3, (usual >> 1) + 1);
};

export const dualByFaces: Core["dualByFaces"] = (cells, _, least) =>
  joinOverlapping(cells, transpose(cells, cells.numVertices), least);

export const dualGraph: Core["dualGraph"] = (cells, threads, commonNodes) => {
  const count = cells.offsets.length - 1;
  if (commonNodes === 0) return dualByFaces(cells, threads, faceSize(cells, threads, count));
  const hasRepeats = range(count).some((cell) => new Set(rowOf(cells, cell)).size < widthOf(cells, cell));
  return joinOverlapping(cells, transpose(cells, cells.numVertices), commonNodes, hasRepeats);
};

export const nodalGraph: Core["nodalGraph"] = (cells) => joinOverlapping(transpose(cells, cells.numVertices), cells, 1);

/** Each entry starts in the part of its first row, and changes places with a rival part that has fewer. */
export const shareEntries: Core["shareEntries"] = ({ input, parts, k }) => {
  const columns = transpose(input, input.numVertices);
  const touching = Array.from(range(input.numVertices), (entry) => [
    ...new Set(rowOf(columns, entry).map((row) => parts[row])),
  ]);
  const owners = Int32Array.from(touching, ([first = -1]) => first);
  const sizes = sumByLabel(owners, k);
  for (let sweep = 0, moved = true; moved && sweep < 16; sweep++) {
    moved = false;
    for (const [entry, rivals] of touching.entries()) {
      for (let i = rivals.length - 1; i > 0; i--) {
        if (sizes[rivals[i]] + 1 >= sizes[owners[entry]]) continue;
        [owners[entry], rivals[i], moved] = [rivals[i], owners[entry], true];
        sizes[owners[entry]]++;
        sizes[rivals[i]]--;
      }
    }
  }
  for (let entry = owners.indexOf(-1), part = 0; entry >= 0; entry = owners.indexOf(-1, entry)) {
    while (sizes[part] >= Math.ceil(owners.length / k)) part++;
    owners[entry] = part;
    sizes[part]++;
  }
  return owners;
};
