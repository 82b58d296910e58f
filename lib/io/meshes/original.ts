// A mesh remembers the bytes of its file, so that it can be written back with all that kerf does not interpret. A format says
// only which edits put the parts into those bytes. The memory is tied to the arrays that were read, so a mesh that is made of
// other arrays has forgotten its file, and nobody has to tell it so.

import { concat, pick } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import type { Elements } from "../../model/elements.js";
import type { Field } from "../../model/fields.js";
import type { Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import type { MeshOutput } from "./output.js";
import type { Edit, Recording } from "./recording.js";

export type Form = Pick<MeshOutput, "binary" | "version" | "compress" | "appended" | "partsAsReferences">;

/** For each element of a file, in the file's order. */
export interface Labels {
  readonly tags: Float64Array;
  readonly parts?: Int32Array;
  readonly weights?: Float64Array;
}

export interface Original {
  readonly format: string;
  readonly form?: Form;
  readonly bytes: Recording;
  /** Other files that it names, and that kerf has not read. */
  readonly needs?: readonly string[];
  /** Whether the file may have strips or chains. It takes a label for each of their pieces. */
  readonly dividesStrips?: boolean;
  /** They take out what an earlier run has put in, and put in the labels. */
  edits(labels: Labels): Iterable<Edit>;
}

interface Memory {
  readonly original: Original;
  /** As it was read. */
  readonly mesh: Mesh;
  /** The file's element for each cell and then each element of the boundary. */
  readonly places: Int32Array;
  readonly count: number;
}

const MODEL = [
  "coordinates",
  "nodeTags",
  "boundary",
  "entities",
  "groups",
  "periodic",
  "nodeData",
  "cellData",
] as const;

const memories = new WeakMap<Elements, Memory>();
/** By the notes of a reader, and then by the entities, which a changed mesh shares with the one that was read. */
const unread = new WeakMap<Notes | Mesh["entities"], Set<string>>();

/** VTK's arrays about the whole, such as the time, also by the entities. */
export const fieldDataOf = new WeakMap<Mesh["entities"], readonly Field[]>();

/** Notes something in a file that has no bearing on a partition, and no place in a mesh. */
export function leaveOut(notes: Notes, what: string, remark = `${what} left out`): void {
  notes.remark(remark);
  unread.set(notes, (unread.get(notes) ?? new Set<string>()).add(what));
}

/** What only the original of this mesh has, or had before the mesh was changed, and a new file in `format` would lack. */
export function unreadOf({ entities }: Mesh, format: string): string[] {
  const fields = format.startsWith("vt") ? [] : (fieldDataOf.get(entities) ?? []);
  return [...(unread.get(entities) ?? []), ...fields.map(({ name }) => `the field data ${show(name)}`)];
}

export function remember(mesh: Mesh, notes: Notes, file?: Omit<Memory, "mesh">): void {
  unread.set(mesh.entities, unread.get(notes) ?? new Set());
  if (file) memories.set(mesh.cells, { ...file, mesh });
}

function memoryOf(mesh: Mesh): Memory | undefined {
  const memory = memories.get(mesh.cells);
  return memory && MODEL.every((key) => memory.mesh[key] === mesh[key]) ? memory : undefined;
}

/** The file of a mesh that is unchanged but for its parts and its weights. */
export function originalOf(mesh: Mesh): Original | undefined {
  return memoryOf(mesh)?.original;
}

/** Returns `next`, which is `mesh` with the elements of its boundary in the given order, and the first of them as cells. */
export function inheritOriginal(mesh: Mesh, next: Mesh, order: Int32Array): Mesh {
  const memory = memoryOf(mesh);
  if (!memory) return next;
  const [cells, boundary] = [memory.places.subarray(0, mesh.numCells), memory.places.subarray(mesh.numCells)];
  memories.set(next.cells, { ...memory, mesh: next, places: concat(cells, pick(boundary, order)) });
  return next;
}

/** The bytes of the original with the mesh's parts and weights. */
export function labelledOriginal(mesh: Mesh, output: MeshOutput): Iterable<Uint8Array> {
  const { original, places, count, mesh: read } = memoryOf(mesh) as Memory;
  const { cells, boundary, cellWeights, numCells } = mesh;
  if (output.parts === read.parts && cellWeights === read.cellWeights) return original.bytes.edited([]);
  const arrange = <T extends Int32Array | Float64Array>(into: T, upper: T, lower?: T): T => {
    for (let e = places.length - 1; e >= 0; e--)
      into[places[e]] = e < numCells ? upper[e] : (lower?.[e - numCells] ?? 0);
    return into;
  };
  return original.bytes.edited(
    original.edits({
      tags: arrange<Float64Array>(new Float64Array(count), cells.tags, boundary.tags),
      parts: output.parts && arrange<Int32Array>(new Int32Array(count), output.parts, output.boundaryParts()),
      weights: cellWeights && arrange<Float64Array>(new Float64Array(count), cellWeights),
    }),
    original.form?.binary,
  );
}
