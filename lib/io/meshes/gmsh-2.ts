// The sections of MSH 2.2 (Gmsh reference manual, "MSH file format version 2").

import type { CellType } from "../../model/cell-types.js";
import type { ElementList } from "../../model/elements.js";
import { groupsOf, signedGroups } from "./draft.js";
import type { Draft, Sections } from "./gmsh-draft.js";

function readNodes(draft: Draft, parametric: boolean): void {
  const { source } = draft;
  for (let left = draft.textCount("the number of nodes"); left > 0; left--) {
    draft.addNode(readTag(draft, "the tag of a node"), -1);
    draft.readPosition();
    if (parametric) {
      const dimension = draft.within("the dimension of an entity", source.int("the dimension of an entity"), 3);
      source.int("the tag of an entity");
      for (let i = 0; i < dimension % 3; i++) source.real("a parametric coordinate");
    }
    source.endRecord("a node");
  }
}

function readTag({ source }: Draft, what: string): number {
  return source.binary ? source.int(what) >>> 0 : source.size(what);
}

/** Whether the nodes that have been pushed are those of element e. */
function repeats({ nodes, offsets, types, count }: ElementList, type: CellType, e: number): boolean {
  if (e < 0 || types.data[e] !== type.code) return false;
  for (let i = 0; i < type.numNodes; i++) {
    if (nodes.data[offsets.data[count] + i] !== nodes.data[offsets.data[e] + i]) return false;
  }
  return true;
}

/** Returns a reader of what follows an element's tag, type and number of labels. */
function elementReader(draft: Draft): (tag: number, type: CellType, numLabels: number) => void {
  const { source } = draft;
  const entityOf = (dimension: number, tag: number, groups: readonly number[]): number =>
    draft.entity(`${dimension} ${tag} ${groups}`, { dimension, tag, ...groupsOf(groups) });
  const latest = [-1, -1, -1, -1];
  let last = { dimension: -1, group: 0, model: 0, entity: 0 };
  return (tag, type, numLabels) => {
    const { dimension } = type;
    // The labels are the physical group, the entity, the number of partitions, and those: the owner first, from 1.
    let [group, model, part] = [0, 0, -1];
    for (let i = 0; i < numLabels; i++) {
      const label = source.int("a tag of an element");
      if (i === 0) group = label;
      else if (i === 1) model = label;
      else if (i === 3 && label > 0) part = label - 1;
    }
    draft.hasPartitionTags ||= part >= 0;
    const list = draft.elements;
    for (let i = 0; i < type.numNodes; i++) list.nodes.push(draft.node(readTag(draft, "a node of an element"), tag));
    source.endRecord("the nodes of an element");

    // This version can put an element into several groups only by listing it once for each.
    const twin = repeats(list, type, latest[dimension])
      ? draft.entities[list.entities.data[latest[dimension]]]
      : undefined;
    if (twin?.tag === model && group !== 0 && !twin.groups.includes(Math.abs(group))) {
      list.nodes.length -= type.numNodes;
      draft.repeats.set(list.count + draft.repeats.size, latest[dimension]);
      list.entities.data[latest[dimension]] = entityOf(dimension, model, [...signedGroups(twin), group]);
      return;
    }
    if (dimension !== last.dimension || group !== last.group || model !== last.model)
      last = { dimension, group, model, entity: entityOf(dimension, model, group === 0 ? [] : [group]) };
    latest[dimension] = list.count;
    draft.close(type, tag, { entity: last.entity, part });
  };
}

function readElements(draft: Draft): void {
  const { source } = draft;
  const readRest = elementReader(draft);
  const readCount = (what: string, most?: number): number => draft.within(what, source.int(what), most);
  for (let left = draft.textCount("the number of elements"); left > 0; ) {
    if (!source.binary) {
      readRest(readTag(draft, "the tag of an element"), draft.readType(), readCount("the number of tags"));
      left--;
      continue;
    }
    const [type, count] = [draft.readType(), readCount("the number of elements in a block", left)];
    const numLabels = readCount("the number of tags");
    for (let i = 0; i < count; i++) readRest(readTag(draft, "the tag of an element"), type, numLabels);
    left -= count;
  }
}

/** This section is text even in a binary file. */
function readPeriodic(draft: Draft): void {
  for (let left = draft.textCount("the number of periodic links"); left > 0; left--) {
    const dimension = draft.textCount("the dimension of an entity", 3);
    const [entity, original] = [0, 1].map(() => draft.textNumber("the tag of an entity"));
    const word = draft.source.word();
    const transform = Array.from({ length: word === "Affine" ? 16 : 0 }, () => draft.textNumber("a transform"));
    const pairs = draft.textCount("the number of periodic nodes", undefined, word === "Affine" ? undefined : word);
    const nodes = draft.readPairs(pairs, () => draft.textNumber("the tag of a node"));
    draft.periodic.push({ dimension, entity, original, transform, nodes });
  }
}

export function sectionsOfVersion2(draft: Draft): Sections {
  return {
    Nodes: () => readNodes(draft, false),
    ParametricNodes: () => readNodes(draft, true),
    Elements: () => readElements(draft),
    Periodic: () => readPeriodic(draft),
  };
}
