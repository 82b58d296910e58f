// Writes the nodes, the elements and the element sets of an Abaqus input file, for a model to include.

import { greatest, membersOf, rowOf } from "../../core/arrays.js";
import { countFromOne } from "../../model/elements.js";
import { coordinatesOf, type Mesh } from "../../model/mesh.js";
import { spellNumber } from "../text/sink.js";
import { writeText } from "../text/streams.js";
import { ABAQUS_LAYOUTS } from "./abaqus-elements.js";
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

function* lines(numbers: readonly number[]): Generator<string> {
  for (let start = 0; start < numbers.length; start += FULL_LINE)
    yield `${numbers.slice(start, start + FULL_LINE).join(", ")}${start + FULL_LINE < numbers.length ? "," : ""}\n`;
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
  for (let e = 0; e < count; e++) {
    const [name, { places }] = layouts[types[e]] as [string, Layout];
    if (types[e] !== types[e - 1]) yield `*ELEMENT, TYPE=${name}\n`;
    const row = [tags[e]];
    for (let i = 0; i < places.length; i++) row.push(nodeTags[nodes[offsets[e] + places[i]]]);
    yield* lines(row);
  }

  const sets = new Map<string, number[]>();
  const join = (name: string, members: Int32Array): void => {
    const set = sets.get(name) ?? [];
    for (const e of members) set.push(tags[e]);
    if (set.length > 0) sets.set(name, set);
  };
  const byEntity = membersOf(elements.entities, mesh.entities.length);
  const nameOf = namer(output, (name) =>
    asWord(name)
      .replaceAll(".", "_")
      .replace(/^(?![a-z_])/i, "set_"),
  );
  for (const [entity, names] of groupNames(mesh, nameOf).entries())
    for (const name of names) join(name, rowOf(byEntity, entity));
  const byPart = parts && membersOf(parts, greatest(parts) + 1);
  for (let part = 0; byPart && part + 1 < byPart.offsets.length; part++)
    join(`${PART_PREFIX}${part}`, rowOf(byPart, part));
  for (const [name, members] of sets) {
    yield `*ELSET, ELSET=${name}\n`;
    yield* lines(members);
  }
}

export function writeAbaqus(name: string, mesh: Mesh, output: MeshOutput): void {
  writeText(name, formatAbaqus(mesh, output));
}
