// The sections of MSH 4.1 (Gmsh reference manual, "MSH file format").

import type { Entity } from "../../model/mesh.js";
import { groupsOf, type Home, signedGroups } from "./draft.js";
import type { Draft, Sections } from "./gmsh-draft.js";

/** What a file that Gmsh has partitioned says: its pieces of entities by key, and the tags of its ghost entities. */
interface Pieces {
  readonly homes: Map<string, Home>;
  readonly ghosts: Set<number>;
}

function entityOf(draft: Draft, entity: Entity): number {
  return draft.entity(`${entity.dimension} ${entity.tag}`, entity);
}

function readDimension(draft: Draft): number {
  return draft.within("the dimension of an entity", draft.source.int("the dimension of an entity"), 3);
}

/** Reads four counts, and calls `read` after the tag of each entity. */
function forEachEntity({ source }: Draft, read: (dimension: number, tag: number) => void): void {
  const counts = [0, 1, 2, 3].map(() => source.size("a number of entities"));
  counts.forEach((count, dimension) => {
    for (let i = 0; i < count; i++) read(dimension, source.int("the tag of an entity"));
  });
}

function readEntity(draft: Draft, dimension: number, tag: number): Entity {
  const { source } = draft;
  const box = Array.from({ length: dimension === 0 ? 3 : 6 }, () => source.real("a bound of an entity"));
  const groups = draft.list("physical groups", () => source.int("the tag of a physical group"));
  const bounds = dimension === 0 ? [] : draft.list("bounding entities", () => source.int("the tag of an entity"));
  return { dimension, tag, ...groupsOf(groups), box: box.every(Number.isFinite) ? box : undefined, bounds };
}

/** A piece of an entity stands for the whole, and gives its part. One that lies between parts is an entity of its own. */
function readPieces(draft: Draft, { homes, ghosts }: Pieces): void {
  const { source } = draft;
  source.size("the number of partitions");
  for (let left = source.size("the number of ghost entities"); left > 0; left--) {
    ghosts.add(source.int("the tag of a ghost entity"));
    source.int("a partition");
  }
  forEachEntity(draft, (dimension, tag) => {
    const [parentDimension, parent] = [source.int("the dimension of an entity"), source.int("the tag of an entity")];
    const [partition = 0] = draft.list("partitions", () => source.int("a partition"));
    const groups = groupsOf(signedGroups(readEntity(draft, dimension, tag)));
    const whole =
      parentDimension === dimension ? { dimension, tag: parent, ...groups } : { dimension, tag, groups: [] };
    homes.set(`${dimension} ${tag}`, { entity: entityOf(draft, whole), part: Math.max(partition, 0) - 1 });
  });
}

function homeOf(draft: Draft, { homes }: Pieces, dimension: number, tag: number): Home {
  return homes.get(`${dimension} ${tag}`) ?? { entity: entityOf(draft, { dimension, tag, groups: [] }), part: -1 };
}

/** Reads the head of a section, and then its blocks, whose sizes `readBlock` returns. */
function readBlocks(draft: Draft, items: string, readBlock: (dimension: number, tag: number) => number): void {
  const { source } = draft;
  const [numBlocks, total] = [source.size("the number of blocks"), source.size(`the number of ${items}`)];
  source.size("the least tag");
  source.size("the greatest tag");
  let found = 0;
  for (let block = 0; block < numBlocks; block++)
    found += readBlock(readDimension(draft), source.int("the tag of an entity"));
  if (found !== total) throw source.error(`the section's head gives ${total} ${items}, but its blocks have ${found}`);
}

function readNodes(draft: Draft, pieces: Pieces): void {
  const { source } = draft;
  readBlocks(draft, "nodes", (dimension, tag) => {
    const { entity } = homeOf(draft, pieces, dimension, tag);
    const numParameters = source.int("whether nodes are parametric") === 0 ? 0 : dimension;
    const count = source.size("the number of nodes in a block");
    for (let i = 0; i < count; i++) draft.addNode(source.size("the tag of a node"), entity);
    for (let i = 0; i < count; i++) {
      draft.readPosition();
      for (let j = 0; j < numParameters; j++) source.real("a parametric coordinate");
    }
    return count;
  });
}

function readElements(draft: Draft, pieces: Pieces): void {
  const { source } = draft;
  readBlocks(draft, "elements", (dimension, entityTag) => {
    const type = draft.readType();
    const count = source.size("the number of elements in a block");
    if (
      pieces.ghosts.has(entityTag) &&
      dimension >= draft.dimension &&
      !pieces.homes.has(`${dimension} ${entityTag}`)
    ) {
      // Copies of cells that another file owns.
      for (let left = count * (1 + type.numNodes); left > 0; left--) source.size("a ghost element");
      return count;
    }
    const [home, list] = [homeOf(draft, pieces, type.dimension, entityTag), draft.elements];
    for (let i = 0; i < count; i++) {
      const tag = source.size("the tag of an element");
      for (let j = 0; j < type.numNodes; j++) list.nodes.push(draft.node(source.size("a node of an element"), tag));
      source.endRecord("the nodes of an element");
      draft.close(type, tag, home);
    }
    return count;
  });
}

function readPeriodic(draft: Draft): void {
  const { source } = draft;
  for (let left = source.size("the number of periodic links"); left > 0; left--) {
    const dimension = readDimension(draft);
    const [entity, original] = [0, 1].map(() => source.int("the tag of an entity"));
    const transform = draft.list("values in a transform", () => source.real("a transform"));
    const pairs = source.size("the number of periodic nodes");
    const nodes = draft.readPairs(pairs, () => source.size("the tag of a node"));
    draft.periodic.push({ dimension, entity, original, transform, nodes });
  }
}

export function sectionsOfVersion4(draft: Draft): Sections {
  const pieces: Pieces = { homes: new Map(), ghosts: new Set() };
  return {
    Entities: () => forEachEntity(draft, (dimension, tag) => entityOf(draft, readEntity(draft, dimension, tag))),
    PartitionedEntities: () => readPieces(draft, pieces),
    Nodes: () => readNodes(draft, pieces),
    Elements: () => readElements(draft, pieces),
    Periodic: () => readPeriodic(draft),
  };
}
