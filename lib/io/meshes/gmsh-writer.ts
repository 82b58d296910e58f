// Writes MSH 2.2 and 4.1. Nodes and elements keep their order and their tags, and the cells come last.

import { greatest } from "../../core/arrays.js";
import { checkBoolean, invalid } from "../../core/checks.js";
import { CELL_TYPES, typesAmong } from "../../model/cell-types.js";
import type { Elements } from "../../model/elements.js";
import { coordinatesOf, type Entity, type Mesh } from "../../model/mesh.js";
import { Sink, spellNumber } from "../text/sink.js";
import { writeBytes } from "../text/streams.js";
import { PART_VIEW, WEIGHT_VIEW } from "./gmsh.js";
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

/** Version 2.2 is read most widely, but has no model, no large tags, and one group for each element. */
function suitableVersion(mesh: Mesh): 2.2 | 4.1 {
  return mesh.entities.some(({ box }) => box) || greatestTag(mesh) > LARGEST_INT ? 4.1 : 2.2;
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
    const { tag, groups } = mesh.entities[block.elements.entities[block.begin]];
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
    for (const { dimension, tag, box, groups, bounds } of byDimension.flat()) {
      sink.int(tag);
      for (let i = 0; i < (dimension === 0 ? 3 : 6); i++) sink.real(box?.[i] ?? 0);
      list(groups);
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

/** A value for each element as it is listed, because some readers take them by position. */
function writeView(
  { sink, mesh, layers }: Job,
  name: string,
  version: number,
  valueAt: (layer: Layer, e: number) => number,
): void {
  const copiesOf = ({ entities }: Elements, e: number): number =>
    (version < 3 && mesh.entities[entities[e]].groups.length) || 1;
  const count = blocksOf(layers).reduce(
    (total, { elements, begin, end }) => total + (end - begin) * copiesOf(elements, begin),
    0,
  );
  section(sink, "ElementData", () => {
    sink.text(`1\n"${name}"\n1\n0\n3\n0\n1\n${count}\n`);
    for (const layer of layers) {
      for (const [e, tag] of layer.elements.tags.entries()) {
        for (let left = copiesOf(layer.elements, e); left > 0; left--) {
          sink.int(tag);
          sink.real(valueAt(layer, e));
          sink.endRecord();
        }
      }
    }
  });
}

function formatGmsh(
  mesh: Mesh,
  coordinates: Float64Array,
  layers: readonly Layer[],
  version: number,
  binary: boolean,
): Uint8Array[] {
  const { groups, cells, cellWeights } = mesh;
  const hasParts = layers[0].parts !== undefined;
  if (binary && greatestTag(mesh) > LARGEST_INT && (version < 3 || hasParts || cellWeights))
    throw invalid("each tag", "below 2^31 in this kind of binary file", greatestTag(mesh));
  const sink = new Sink(binary);
  // Parts go into a view. In version 2.2, meshio cannot take one over several types of element, and Gmsh complains of
  // partition tags in a mesh that has no boundary. So there the tags serve for several types.
  const usesTags = version < 3 && (mesh.boundary.count > 0 || typesAmong(cells.types).length > 1);
  const job = { sink, mesh, coordinates, layers };
  section(sink, "MeshFormat", () => {
    sink.text(`${version} ${Number(binary)} 8\n`);
    if (binary) sink.int(1);
  });
  const names = groups.map(({ dimension, tag, name }) => `${dimension} ${tag} "${name.replace(/[\r\n]/g, " ")}"\n`);
  if (names.length > 0) section(sink, "PhysicalNames", () => sink.text(`${names.length}\n${names.join("")}`), true);
  if (version < 3) writeVersion2(usesTags ? job : { ...job, layers: layers.map(({ elements }) => ({ elements })) });
  else writeVersion4(job);
  if (hasParts && !usesTags) writeView(job, PART_VIEW, version, ({ parts }, e) => parts?.[e] ?? 0);
  if (cellWeights) writeView(job, WEIGHT_VIEW, version, ({ elements }, e) => (elements === cells ? cellWeights[e] : 0));
  return sink.finish();
}

export function writeGmsh(name: string, mesh: Mesh, output: MeshOutput): void {
  const coordinates = coordinatesOf(mesh, "the format gmsh");
  const version = output.version ?? suitableVersion(mesh);
  if (version !== 2.2 && version !== 4.1) throw invalid("version", "2.2 or 4.1", version);
  const layers = [
    { elements: mesh.boundary, parts: output.boundaryParts() },
    { elements: mesh.cells, parts: output.parts },
  ];
  writeBytes(name, formatGmsh(mesh, coordinates, layers, version, checkBoolean("binary", output.binary ?? false)));
}
