// Writes the nodes, the elements and the sets of an Abaqus input file, for a model to include.

import { greatest, membersOf, rowOf } from "../../core/arrays.js";
import { CELL_TYPES } from "../../model/cell-types.js";
import { countFromOne } from "../../model/elements.js";
import { coordinatesOf, type Mesh } from "../../model/mesh.js";
import { spellNumber } from "../text/sink.js";
import { writeText } from "../text/streams.js";
import { ABAQUS_LAYOUTS, NODE_SET_PREFIX, typeNames } from "./abaqus-elements.js";
import { PART_PREFIX } from "./draft.js";
import type { Layout } from "./layouts.js";
import { allElements, asWord, chooseLayouts, groupNames, type MeshOutput, namer } from "./output.js";
import { areTags } from "./tag-index.js";

const GREATEST_NUMBER = 999_999_999;
const FULL_LINE = 16;
/** Abaqus and CalculiX read so many characters of a number. */
const WIDEST = 20;

function spell(value: number): string {
  let text = spellNumber(value);
  for (let digits = 16; text.length > WIDEST; digits--) text = value.toPrecision(digits);
  return text;
}

const asLabel = (name: string): string =>
  asWord(name)
    .replaceAll(".", "_")
    .replace(/^(?![a-z_])/i, "set_");

function* lines(numbers: readonly number[]): Generator<string> {
  for (let start = 0; start < numbers.length; start += FULL_LINE)
    yield `${numbers.slice(start, start + FULL_LINE).join(", ")}${start + FULL_LINE < numbers.length ? "," : ""}\n`;
}

/** A set for each part, of the elements with these numbers. */
export function* partSets(numbers: Float64Array, parts: Int32Array, parameters = ""): Generator<string> {
  const byPart = membersOf(parts, greatest(parts) + 1);
  for (let part = 0; part + 1 < byPart.offsets.length; part++) {
    const members = Array.from(rowOf(byPart, part), (e) => numbers[e]);
    if (members.length > 0) yield `*ELSET, ELSET=${PART_PREFIX}${part}${parameters}\n`;
    yield* lines(members);
  }
}

function* formatAbaqus(mesh: Mesh, output: MeshOutput): Generator<string> {
  const coordinates = coordinatesOf(mesh, "an Abaqus file");
  const { elements, parts } = allElements(mesh, output);
  const { count, offsets, nodes, types } = elements;
  const [nodeTags, tags] = [mesh.nodeTags, elements.tags].map((given, i) => {
    if (areTags(given, GREATEST_NUMBER)) return given;
    output.warn(`the ${i === 0 ? "nodes" : "elements"} are numbered afresh, because Abaqus cannot take their tags`);
    return countFromOne(given.length);
  });
  yield "*HEADING\nWritten by kerf\n*NODE\n";
  for (let node = 0; node < mesh.numNodes; node++)
    yield `${nodeTags[node]}, ${spell(coordinates[3 * node])}, ${spell(coordinates[3 * node + 1])}, ${spell(coordinates[3 * node + 2])}\n`;

  const layouts = chooseLayouts(types, ABAQUS_LAYOUTS, output);
  const given = typeNames.get(mesh.entities);
  // Other formats mark a node by a point. As an element it would be a mass, which the model does not have.
  const isMark = (e: number): boolean => e >= mesh.numCells && CELL_TYPES[types[e]].dimension === 0 && !given;
  for (let e = 0, current = ""; e < count; e++) {
    if (isMark(e)) continue;
    const [usual, { type, places }] = layouts[types[e]] as [string, Layout];
    const name = given?.get(256 * elements.entities[e] + type.code) ?? usual;
    if (name !== current) yield `*ELEMENT, TYPE=${name}\n`;
    current = name;
    const row = [tags[e]];
    for (let i = 0; i < places.length; i++) row.push(nodeTags[nodes[offsets[e] + places[i]]]);
    yield* lines(row);
  }

  const sets = new Map<string, number[]>();
  const byEntity = membersOf(elements.entities, mesh.entities.length);
  const marks = new Map<string, number[]>();
  for (const [entity, names] of groupNames(mesh, namer(output, asLabel)).entries()) {
    for (const e of rowOf(byEntity, entity)) {
      const [kind, member] = isMark(e) ? [marks, nodeTags[nodes[offsets[e]]]] : [sets, tags[e]];
      for (const name of isMark(e) && names.length === 0 ? ["points"] : names) {
        if (!kind.has(name)) kind.set(name, []);
        kind.get(name)?.push(member);
      }
    }
  }
  for (const [name, members] of sets) {
    yield `*ELSET, ELSET=${name}\n`;
    yield* lines(members);
  }
  const nodeSetName = namer(output, asLabel);
  for (const [name, members] of marks) {
    yield `*NSET, NSET=${nodeSetName(name)}\n`;
    yield* lines(members);
  }
  for (const { name, values } of mesh.nodeData) {
    const members = name.startsWith(NODE_SET_PREFIX) ? [...nodeTags.filter((_, node) => values[node] === 1)] : [];
    if (members.length > 0) yield `*NSET, NSET=${nodeSetName(name.slice(NODE_SET_PREFIX.length))}\n`;
    yield* lines(members);
  }
  if (parts)
    yield* partSets(
      tags.filter((_, e) => !isMark(e)),
      parts.filter((_, e) => !isMark(e)),
    );
}

export function writeAbaqus(name: string, mesh: Mesh, output: MeshOutput): void {
  writeText(name, formatAbaqus(mesh, output));
}
