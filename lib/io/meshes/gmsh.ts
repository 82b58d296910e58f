// Reads Gmsh files: the header, the sequence of sections, and those sections that both versions share.

import { show } from "../../core/checks.js";
import type { Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import type { TextFile } from "../text/encoding.js";
import { readText } from "../text/streams.js";
import { Cursor } from "./cursor.js";
import { sectionsOfVersion2 } from "./gmsh-2.js";
import { sectionsOfVersion4 } from "./gmsh-4.js";
import { Draft, type Sections } from "./gmsh-draft.js";
import { gmshOriginal } from "./gmsh-original.js";
import { Source, unquote } from "./gmsh-source.js";
import { Views } from "./gmsh-views.js";
import { leaveOut } from "./original.js";
import { Recording, type Span } from "./recording.js";

interface Header {
  readonly version: number;
  readonly binary: boolean;
  readonly sizeBytes: number;
}

/** The name of the next section, or nothing at the end of the file. */
function openSection(source: Source): string | undefined {
  const word = source.word();
  if (word === "") return undefined;
  if (/^\$(?!End)\w/.test(word)) return word.slice(1);
  throw source.error(`expected the start of a section, such as $MeshFormat or $Nodes, but found ${show(word)}`);
}

function closeSection(source: Source, name: string): void {
  const word = source.word();
  if (word !== `$End${name}`)
    throw source.error(`expected $End${name}, but ${word === "" ? "the file ends" : `found ${show(word)}`}`);
}

function skipSection(source: Source, name: string): void {
  if (!source.skipPast(`$End${name}`)) throw source.error(`expected $End${name}, but the file ends`);
}

function readHeader(draft: Draft): Header {
  const { source } = draft;
  const advice = "kerf reads versions 2.2 and 4.1, to which `gmsh FILE -save -format msh41` converts";
  for (let name = openSection(source); name !== "MeshFormat"; name = openSection(source)) {
    if (name === undefined) throw source.error("expected $MeshFormat, but the file ends");
    if (name === "NOD") throw source.error(`the file has version 1; ${advice}`);
    skipSection(source, name);
  }
  const version = draft.textNumber("the version of the format");
  if (version !== 4.1 && Math.floor(version) !== 2) throw source.error(`the file has version ${version}; ${advice}`);
  return {
    version,
    binary: draft.textCount("the type of the file", 1) === 1,
    sizeBytes: draft.textCount("the data size"),
  };
}

function readNames(draft: Draft): void {
  for (let left = draft.textCount("the number of physical names"); left > 0; left--) {
    const [dimension, tag] = [draft.textCount("the dimension of a group", 3), draft.textNumber("the tag of a group")];
    draft.groups.push({ dimension, tag, name: unquote(draft.source.phrase()) });
  }
}

function readBody(draft: Draft, { version, binary }: Header, bytes: Recording): Mesh {
  const { source } = draft;
  closeSection(source, "MeshFormat");
  const sections: Sections = {
    ...(version < 3 ? sectionsOfVersion2(draft) : sectionsOfVersion4(draft)),
    PhysicalNames: () => readNames(draft),
  };
  const views = new Views(draft);
  const [ownViews, bodies]: Span[][] = [[], []];
  for (let begin = source.offset, name = openSection(source); name !== undefined; name = openSection(source)) {
    const [isKnown, isView, start] = [Object.hasOwn(sections, name), /^(Node|Element)Data$/.test(name), source.offset];
    if (isKnown) sections[name]();
    else if (!isView) leaveOut(draft.notes, `$${name.slice(0, 40)}`);
    if (name === "Elements") bodies.push([start, source.offset]);
    if (isKnown || (isView && views.read(name as "NodeData" | "ElementData"))) closeSection(source, name);
    else skipSection(source, name);
    if (isView && views.wasOwn) ownViews.push([begin, source.offset]);
    begin = source.offset;
  }
  views.finish();
  // In version 2, meshio cannot take a view over several types of element, or over repeated ones.
  const { repeats, hasPartitionTags, elements } = draft;
  const types = elements.types.data.subarray(0, elements.count);
  const usesTags = version < 3 && (hasPartitionTags || repeats.size > 0 || types.some((type) => type !== types[0]));
  const tagged = usesTags ? { sections: bodies, repeats } : undefined;
  return draft.finish(gmshOriginal(bytes, { version, binary }, source.cursor.littleEndian, ownViews, tagged));
}

/** Goes from the text of the header to the binary data, which begins with the number 1 to show its byte order. */
function beginBinary(source: Source, header: Header): void {
  source.cursor.skipLine();
  source.cursor.binary = true;
  const sizes = header.version < 3 ? [8] : [4, 8];
  if (!sizes.includes(header.sizeBytes))
    throw source.error(`the data size must be ${sizes.join(" or ")}, but is ${header.sizeBytes}`);
  const one = source.int("the number 1");
  if (one !== 1 && one !== 1 << 24) throw source.error(`expected the number 1 in either byte order, but found ${one}`);
  source.cursor.littleEndian = one === 1;
  source.sizeBytes = header.sizeBytes;
}

export function readGmsh(file: TextFile, notes: Notes): Mesh {
  const bytes = new Recording();
  return new Cursor(file, bytes.record(readText(file)), { comment: "#" }).use((cursor) => {
    const draft = new Draft(new Source(cursor), notes);
    const header = readHeader(draft);
    if (header.binary) beginBinary(draft.source, header);
    return readBody(draft, header, bytes);
  });
}
