// Writes MSH 2.2 and 4.1. Nodes and elements keep their order and their tags, and the cells come last.

import { concat, greatest, List, range } from "../../core/arrays.js";
import { invalid } from "../../core/checks.js";
import { CELL_TYPES, typesAmong } from "../../model/cell-types.js";
import type { Elements } from "../../model/elements.js";
import type { Field } from "../../model/fields.js";
import { coordinatesOf, type Entity, type Mesh } from "../../model/mesh.js";
import { Sink, spellNumber } from "../text/sink.js";
import { writeBytes } from "../text/streams.js";
import { signedGroups } from "./draft.js";
import { PART_VIEW, WEIGHT_VIEW } from "./gmsh-views.js";
import type { MeshOutput } from "./output.js";

/** The boundary or the cells, with the part of each if the mesh is partitioned. */
export interface Layer {
  readonly elements: Elements;
  readonly parts?: Int32Array;
}

interface Job {
  readonly sink: Sink;
  readonly mesh: Mesh;
  readonly coordinates: Float64Array;
  readonly layers: readonly Layer[];
}

const LARGEST_INT = 2 ** 31 - 1;

function greatestTag({ nodeTags, cells, boundary }: Mesh): number {
  return Math.max(...[nodeTags, cells.tags, boundary.tags].map((tags) => greatest(tags)));
}

/** For a binary file that stores them in 32 bits. */
export function checkTagsFit(lists: readonly Float64Array[]): void {
  const most = Math.max(...lists.map((tags) => greatest(tags)));
  if (most > LARGEST_INT) throw invalid("each tag", "below 2^31 in this kind of binary file", most);
}

/** Version 2.2 is read most widely, but has no model, no large tags, and one group for each element. */
function suitableVersion(mesh: Mesh): 2.2 | 4.1 {
  const { entities } = mesh;
  // A mesh that was read from version 2.2 has, for each entity with several groups, another with the first of them.
  const singles = new Set(entities.filter(({ groups }) => groups.length === 1).map(({ tag }) => tag));
  const needsModel = entities.some(({ box, tag, groups }) => box || (groups.length > 1 && !singles.has(tag)));
  return needsModel || (isMixed(mesh) && mesh.cellData.length > 0) || greatestTag(mesh) > LARGEST_INT ? 4.1 : 2.2;
}

/** In version 2.2, meshio cannot take a view over several types of element. */
function isMixed({ boundary, cells }: Mesh): boolean {
  return boundary.count > 0 || typesAmong(cells.types).length > 1;
}

function section(sink: Sink, name: string, write: () => void, isText = !sink.binary): void {
  sink.text(`$${name}\n`);
  write();
  sink.text(`${isText ? "" : "\n"}$End${name}\n`);
}

/** The stretches of equal keys among `count` things. */
function runsOf(count: number, keyOf: (i: number) => number): [begin: number, end: number][] {
  const runs: [number, number][] = [];
  for (let i = 0; i < count; i++) {
    if (i === 0 || keyOf(i) !== keyOf(i - 1)) runs.push([i, i]);
    runs[runs.length - 1][1]++;
  }
  return runs;
}

function blocksOf(layers: readonly Layer[]): (Layer & { begin: number; end: number })[] {
  return layers.flatMap((layer) => {
    const { count, entities, types } = layer.elements;
    return runsOf(count, (e) => 256 * entities[e] + types[e]).map(([begin, end]) => ({ ...layer, begin, end }));
  });
}

function writePosition({ sink, coordinates }: Job, node: number): void {
  for (let axis = 0; axis < 3; axis++) sink.real(coordinates[3 * node + axis]);
  sink.endRecord();
}

function writeVersion2(job: Job): void {
  const { sink, mesh, layers } = job;
  section(sink, "Nodes", () => {
    sink.text(`${mesh.numNodes}\n`);
    for (const [node, tag] of mesh.nodeTags.entries()) {
      sink.int(tag);
      writePosition(job, node);
    }
  });
  // An element is listed once for each of its groups.
  const blocks = blocksOf(layers).map((block) => {
    const entity = mesh.entities[block.elements.entities[block.begin]];
    const [tag, groups] = [entity.tag, signedGroups(entity)];
    return {
      ...block,
      tag,
      groups: groups.length > 0 ? groups : [0],
      listed: (block.end - block.begin) * (groups.length || 1),
    };
  });
  section(sink, "Elements", () => {
    sink.text(`${blocks.reduce((total, { listed }) => total + listed, 0)}\n`);
    for (const { elements, parts, begin, end, tag, groups, listed } of blocks) {
      const [type, numLabels] = [elements.types[begin], parts ? 4 : 2];
      if (sink.binary) for (const value of [type, listed, numLabels]) sink.int(value);
      for (let e = begin; e < end; e++) {
        for (const group of groups) {
          const head = [elements.tags[e], ...(sink.binary ? [] : [type, numLabels]), group, tag];
          for (const value of parts ? [...head, 1, parts[e] + 1] : head) sink.int(value);
          for (let i = elements.offsets[e]; i < elements.offsets[e + 1]; i++)
            sink.int(mesh.nodeTags[elements.nodes[i]]);
          sink.endRecord();
        }
      }
    }
  });
  const links = mesh.periodic.map(({ dimension, entity, original, transform, nodes }) => {
    const affine = transform.length > 0 ? `Affine ${transform.map(spellNumber).join(" ")}\n` : "";
    const pairs = Array.from(nodes, (node, i) => `${mesh.nodeTags[node]}${i % 2 === 0 ? " " : "\n"}`);
    return `${dimension} ${entity} ${original}\n${affine}${nodes.length / 2}\n${pairs.join("")}`;
  });
  if (links.length > 0) section(sink, "Periodic", () => sink.text(`${links.length}\n${links.join("")}`), true);
}

/** In version 4.1 a tag names one entity with one list of groups. Those that would share a tag get a new one. */
function distinctEntities({ entities, periodic }: Mesh): Entity[] {
  const taken = new Set<string>();
  let last = greatest(entities.map(({ tag }) => tag));
  const all = entities.map((entity) => {
    const tag = entity.tag <= 0 || taken.has(`${entity.dimension} ${entity.tag}`) ? ++last : entity.tag;
    taken.add(`${entity.dimension} ${tag}`);
    return { ...entity, tag };
  });
  for (const { dimension, entity, original } of periodic) {
    for (const tag of [entity, original]) {
      if (!taken.has(`${dimension} ${tag}`)) all.push({ dimension, tag, groups: [] });
      taken.add(`${dimension} ${tag}`);
    }
  }
  return all;
}

function writeVersion4(job: Job): void {
  const { sink, mesh, layers } = job;
  const entities = distinctEntities(mesh);
  const record = (ints: readonly number[], sizes: readonly number[]): void => {
    for (const value of ints) sink.int(value);
    for (const value of sizes) sink.size(value);
    sink.endRecord();
  };
  const list = (values: readonly number[], kind: "int" | "real" = "int"): void => {
    sink.size(values.length);
    for (const value of values) sink[kind](value);
  };
  const head = (numBlocks: number, tags: readonly Float64Array[]): void => {
    const least = Math.min(...tags.map((some) => some.reduce((a, b) => Math.min(a, b), Infinity)));
    record(
      [],
      [
        numBlocks,
        tags.reduce((total, some) => total + some.length, 0),
        least,
        Math.max(...tags.map((some) => greatest(some))),
      ],
    );
  };

  section(sink, "Entities", () => {
    const byDimension = [0, 1, 2, 3].map((wanted) => entities.filter(({ dimension }) => dimension === wanted));
    record(
      [],
      byDimension.map(({ length }) => length),
    );
    for (const entity of byDimension.flat()) {
      const { dimension, tag, box, bounds } = entity;
      sink.int(tag);
      for (let i = 0; i < (dimension === 0 ? 3 : 6); i++) sink.real(box?.[i] ?? 0);
      list(signedGroups(entity));
      if (dimension > 0) list(bounds ?? []);
      sink.endRecord();
    }
  });
  section(sink, "Nodes", () => {
    const homeOf = (node: number): number =>
      mesh.nodeEntities[node] < 0 ? mesh.cells.entities[0] : mesh.nodeEntities[node];
    const runs = runsOf(mesh.numNodes, homeOf);
    head(runs.length, [mesh.nodeTags]);
    for (const [begin, end] of runs) {
      const { dimension, tag } = entities[homeOf(begin)];
      record([dimension, tag, 0], [end - begin]);
      for (let node = begin; node < end; node++) record([], [mesh.nodeTags[node]]);
      for (let node = begin; node < end; node++) writePosition(job, node);
    }
  });
  section(sink, "Elements", () => {
    const blocks = blocksOf(layers);
    head(
      blocks.length,
      layers.map(({ elements }) => elements.tags),
    );
    for (const { elements, begin, end } of blocks) {
      const type = CELL_TYPES[elements.types[begin]];
      record([type.dimension, entities[elements.entities[begin]].tag, type.code], [end - begin]);
      for (let e = begin; e < end; e++) {
        sink.size(elements.tags[e]);
        for (let i = elements.offsets[e]; i < elements.offsets[e + 1]; i++) sink.size(mesh.nodeTags[elements.nodes[i]]);
        sink.endRecord();
      }
    }
  });
  if (mesh.periodic.length === 0) return;
  section(sink, "Periodic", () => {
    record([], [mesh.periodic.length]);
    for (const { dimension, entity, original, transform, nodes } of mesh.periodic) {
      record([dimension, entity, original], []);
      list(transform, "real");
      sink.endRecord();
      record([], [nodes.length / 2]);
      for (let i = 0; i < nodes.length; i += 2) record([], [mesh.nodeTags[nodes[i]], mesh.nodeTags[nodes[i + 1]]]);
    }
  });
}

/** Writes a row for each of `places` that has any value. */
export function writeView(
  sink: Sink,
  kind: string,
  field: Omit<Field, "type">,
  tags: Float64Array,
  places: Int32Array,
): void {
  const { name, components, values, time = 0, step = 0 } = field;
  const rows = places.filter((place) => {
    let i = 0;
    while (i < components && Number.isNaN(values[place * components + i])) i++;
    return i < components;
  });
  section(sink, kind, () => {
    sink.text(`1\n${quote(name)}\n1\n${time}\n3\n${step}\n${components}\n${rows.length}\n`);
    for (const place of rows) {
      sink.int(tags[place]);
      for (let i = 0; i < components; i++) sink.real(values[place * components + i]);
      sink.endRecord();
    }
  });
}

/** The elements have a row each time that they are listed, because some readers take rows by their position. */
function writeViews({ sink, mesh, layers }: Job, version: number, withParts: boolean): void {
  const { boundary, cells, cellWeights, boundaryData } = mesh;
  for (const field of mesh.nodeData) writeView(sink, "NodeData", field, mesh.nodeTags, range(mesh.numNodes));
  const fields = mesh.cellData.map(
    (field, i): Omit<Field, "type"> => ({
      ...field,
      values: concat(boundaryData[i].values, field.values),
    }),
  );
  const own = (name: string, lower: ArrayLike<number>, upper: ArrayLike<number>): void =>
    void fields.push({ name, components: 1, values: concat(Float64Array.from(lower), Float64Array.from(upper)) });
  if (withParts) own(PART_VIEW, layers[0].parts ?? [], layers[1].parts ?? []);
  if (cellWeights) own(WEIGHT_VIEW, new Float64Array(boundary.count), cellWeights);
  if (fields.length === 0) return;
  const listed = new List(Int32Array);
  const entities = concat(boundary.entities, cells.entities);
  for (let e = 0; e < entities.length; e++) {
    for (let left = (version < 3 && mesh.entities[entities[e]].groups.length) || 1; left > 0; left--) listed.push(e);
  }
  const [tags, places] = [concat(boundary.tags, cells.tags), listed.finish()];
  for (const field of fields) writeView(sink, "ElementData", field, tags, places);
}

function quote(name: string): string {
  return `"${name.replace(/[\r\n]/g, " ")}"`;
}

function formatGmsh(
  mesh: Mesh,
  coordinates: Float64Array,
  layers: readonly Layer[],
  version: number,
  binary: boolean,
): Uint8Array[] {
  const { groups, cellWeights } = mesh;
  const hasParts = layers[0].parts !== undefined;
  const hasData = mesh.nodeData.length + mesh.cellData.length > 0;
  if (binary && (version < 3 || hasParts || cellWeights || hasData))
    checkTagsFit([mesh.nodeTags, mesh.cells.tags, mesh.boundary.tags]);
  const sink = new Sink(binary);
  // Parts go into a view, or where meshio could not take that, into partition tags. Gmsh complains of those otherwise.
  const usesTags = version < 3 && isMixed(mesh);
  const job = { sink, mesh, coordinates, layers };
  section(sink, "MeshFormat", () => {
    sink.text(`${version} ${Number(binary)} 8\n`);
    if (binary) sink.int(1);
  });
  const names = groups.map(({ dimension, tag, name }) => `${dimension} ${tag} ${quote(name)}\n`);
  if (names.length > 0) section(sink, "PhysicalNames", () => sink.text(`${names.length}\n${names.join("")}`), true);
  if (version < 3) writeVersion2(usesTags ? job : { ...job, layers: layers.map(({ elements }) => ({ elements })) });
  else writeVersion4(job);
  writeViews(job, version, hasParts && !usesTags);
  return sink.finish();
}

export function writeGmsh(name: string, mesh: Mesh, output: MeshOutput): void {
  const coordinates = coordinatesOf(mesh, "the format gmsh");
  const version = output.version ?? suitableVersion(mesh);
  const layers = [
    { elements: mesh.boundary, parts: output.boundaryParts() },
    { elements: mesh.cells, parts: output.parts },
  ];
  writeBytes(name, formatGmsh(mesh, coordinates, layers, version, output.binary ?? false));
}
