// Reads Gmsh files: the header, the sequence of sections, and those sections that both versions share.

import { MAX_COUNT, show } from "../../core/checks.js";
import type { Mesh } from "../../model/mesh.js";
import { sizeOf } from "../files.js";
import type { Scanner } from "../text/scanner.js";
import { sectionsOfVersion2 } from "./gmsh-2.js";
import { sectionsOfVersion4 } from "./gmsh-4.js";
import { Draft, type Sections, TagIndex } from "./gmsh-draft.js";
import { BinarySource, type Source, TextSource } from "./gmsh-source.js";

/** The names of the views in which kerf stores a number for each element. */
export const PART_VIEW = "kerf:part";
export const WEIGHT_VIEW = "kerf:weight";

interface Header {
  readonly version: number;
  readonly binary: boolean;
  readonly sizeBytes: number;
}

function unquote(text: string): string {
  return /^"(.*)"$/s.exec(text)?.[1] ?? text;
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

/** Takes the parts or the weights from a view of kerf's. Returns false at any other view. */
function readView(draft: Draft): boolean {
  const { source, dimension } = draft;
  if (draft.textCount("the number of string tags") !== 1) return false;
  const name = unquote(source.phrase());
  if (dimension < 0 || (name !== PART_VIEW && name !== WEIGHT_VIEW)) return false;
  const readTags = (): number[] =>
    Array.from({ length: draft.textCount("the number of tags", 64) }, () => draft.textNumber("a tag of a view"));
  readTags();
  const [, width, count] = readTags();
  if (width !== 1) throw source.error(`the view ${name} must have 1 value for each element, but has ${width}`);

  const { tags, count: numCells } = draft.elements[dimension];
  if (name === WEIGHT_VIEW) draft.cellWeights ??= new Float64Array(numCells).fill(1);
  const values = name === PART_VIEW ? draft.parts[dimension].data : (draft.cellWeights as Float64Array);
  const index = new TagIndex();
  for (let cell = 0; cell < numCells; cell++) index.set(tags.data[cell], cell);
  for (let i = 0; i < count; i++) {
    const tag = source.binary ? source.int("the tag of an element") >>> 0 : source.size("the tag of an element");
    const value = source.real("a value of a view");
    if (name === PART_VIEW) draft.within("a part", value, MAX_COUNT);
    else if (!(value >= 0 && value < Infinity))
      throw source.error(`a weight must be finite and at least 0, but is ${value}`);
    // kerf writes the cells last and in order, which tells them apart even if their tags repeat.
    const inOrder = i - (count - numCells);
    const cell = tags.data[inOrder] === tag ? inOrder : index.get(tag);
    if (cell >= 0) values[cell] = value;
  }
  return true;
}

function readBody(draft: Draft, { version }: Header): Mesh {
  const { source } = draft;
  closeSection(source, "MeshFormat");
  const sections: Sections = {
    ...(version < 3 ? sectionsOfVersion2(draft) : sectionsOfVersion4(draft)),
    PhysicalNames: () => readNames(draft),
  };
  for (let name = openSection(source); name !== undefined; name = openSection(source)) {
    const isKnown = Object.hasOwn(sections, name);
    if (name === "Elements" && draft.cellWeights)
      throw source.error(`elements must come before the view ${WEIGHT_VIEW}`);
    if (isKnown) sections[name]();
    if (isKnown || (name === "ElementData" && readView(draft))) closeSection(source, name);
    else skipSection(source, name);
  }
  return draft.finish();
}

function parseBinary(source: BinarySource): Mesh {
  const draft = new Draft(source);
  const header = readHeader(draft);
  const sizes = header.version < 3 ? [8] : [4, 8];
  if (!sizes.includes(header.sizeBytes))
    throw source.error(`the data size must be ${sizes.join(" or ")}, but is ${header.sizeBytes}`);
  const one = source.int("the number 1");
  if (one !== 1 && one !== 1 << 24) throw source.error(`expected the number 1 in either byte order, but found ${one}`);
  source.littleEndian = one === 1;
  source.sizeBytes = header.sizeBytes;
  return readBody(draft, header);
}

export function parseGmsh(scanner: Scanner): Mesh {
  const draft = new Draft(new TextSource(scanner));
  const header = readHeader(draft);
  if (!header.binary) return readBody(draft, header);
  if (sizeOf(scanner.name) === undefined) throw scanner.error("a binary Gmsh file cannot be read from a pipe");
  return BinarySource.open(scanner.name, parseBinary);
}
