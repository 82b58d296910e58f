// VTK's unstructured grid, which its XML and its legacy files each store in their own way, and how it stands for a mesh.

import { concat, List, range } from "../../core/arrays.js";
import { MAX_COUNT, show } from "../../core/checks.js";
import type { KerfError } from "../../core/errors.js";
import { typeOf } from "../../model/cell-types.js";
import { type Field, isWhole, type ScalarType } from "../../model/fields.js";
import { coordinatesOf, type Mesh } from "../../model/mesh.js";
import type { Notes } from "../reading.js";
import { type Home, MeshDraft } from "./draft.js";
import { type Layout, layoutOf, POLYGON_LAYOUT, VTK_LAYOUTS } from "./layouts.js";
import { fieldDataOf, leaveOut, type Original } from "./original.js";
import { allElements, chooseLayouts, type MeshOutput, namer, placesOf } from "./output.js";
import { fittingType } from "./scalars.js";
import { areTags } from "./tag-index.js";

/** The names of the arrays of the cells: those that hold an earlier run's parts and weights, and those that are data. */
export interface ArrayNames {
  readonly stale: readonly string[];
  readonly data: readonly string[];
}

export interface Grid {
  readonly points: Float64Array;
  /** The nodes of each cell in turn, where those of each end, and VTK's number for its type. */
  readonly connectivity: ArrayLike<number>;
  readonly ends: ArrayLike<number>;
  readonly types: ArrayLike<number>;
  readonly pointData: readonly Field[];
  readonly cellData: readonly Field[];
  /** Arrays about the whole. */
  readonly fieldData: readonly Field[];
}

export const [POLY_VERTEX, POLY_LINE, STRIP, POLYGON] = [2, 4, 6, 7];
const POLYHEDRON = 42;
/** The nodes that each piece of such a cell has. */
export const STRIP_WIDTHS = new Map([
  [POLY_VERTEX, 1],
  [POLY_LINE, 2],
  [STRIP, 3],
]);
/** Also pixels and voxels, whose corners are in the order of a grid. */
const READ_LAYOUTS = new Map([
  ...VTK_LAYOUTS,
  [8, layoutOf(3, [0, 1, 3, 2])],
  [11, layoutOf(5, [0, 1, 3, 2, 4, 5, 7, 6])],
]);
const WRITTEN_LAYOUTS = new Map([...VTK_LAYOUTS, [POLYGON, POLYGON_LAYOUT]]);
/** The types that are read by their corners, with Gmsh's number for that: those of mixed order, and Lagrange and Bézier cells. */
const BY_CORNERS = new Map(
  [
    [30, 3],
    [31, 6],
    [33, 5],
    [34, 2],
    [37, 7],
    ...[1, 2, 3, 4, 5, 6, 7].flatMap((code, i) => [
      [68 + i, code],
      [75 + i, code],
    ]),
  ].map(([vtk, code]): [number, Layout] => [vtk, layoutOf(code)]),
);

/** The cell data in which kerf stores what VTK has no place for. An element's further groups are in `group2` and so on. */
const OWN_NAME = /^(part|weight|tag|entity|group\d*)$/;

export const CONVERSION =
  "ParaView's filter Append Datasets makes an unstructured grid of it, which can be saved as .vtu";

export type Cells = Pick<Grid, "connectivity" | "ends" | "types">;

/** The arrays in turn, with `shifts[i]` added to the values of array i. */
function joinValues(arrays: readonly ArrayLike<number>[], shifts: readonly number[] = []): Float64Array {
  const whole = new Float64Array(arrays.reduce((total, { length }) => total + length, 0));
  let at = 0;
  for (const [i, array] of arrays.entries())
    for (let j = 0; j < array.length; j++) whole[at++] = array[j] + (shifts[i] ?? -0);
  return whole;
}

function startsOf(counts: readonly number[]): number[] {
  const starts = [0];
  for (const count of counts) starts.push(starts[starts.length - 1] + count);
  return starts;
}

/** The cells of all lists. Each has `firstPoints` added to its nodes. */
export function joinCells(lists: readonly Cells[], firstPoints?: readonly number[]): Cells {
  return {
    connectivity: joinValues(
      lists.map(({ connectivity }) => connectivity),
      firstPoints,
    ),
    ends: joinValues(
      lists.map(({ ends }) => ends),
      startsOf(lists.map(({ connectivity }) => connectivity.length)),
    ),
    types: joinValues(lists.map(({ types }) => types)),
  };
}

/** One grid of the pieces of a file, which must have the same arrays. */
export function joinGrids(grids: readonly Grid[], source: MeshDraft["source"]): Grid {
  if (grids.length === 1) return grids[0];
  const stray = grids.findIndex(({ connectivity, points }) =>
    Array.prototype.some.call(connectivity, (node) => node < 0 || 3 * node >= points.length),
  );
  if (stray >= 0) throw source.error(`a cell of piece ${stray}, counted from 0, has a point that the piece lacks`);
  const data = (kind: "pointData" | "cellData"): Field[] => {
    const heads = grids.map((grid) => JSON.stringify(grid[kind].map(({ name, components }) => [name, components])));
    if (heads.some((head) => head !== heads[0])) throw source.error("the pieces must all have the same arrays of data");
    return (grids[0]?.[kind] ?? []).map((field, i) => ({
      ...field,
      values: joinValues(grids.map((grid) => grid[kind][i].values)),
    }));
  };
  return {
    points: joinValues(grids.map(({ points }) => points)),
    ...joinCells(grids, startsOf(grids.map(({ points }) => points.length / 3))),
    ...{ pointData: data("pointData"), cellData: data("cellData"), fieldData: [] },
  };
}

/** What kerf's own arrays say of each cell. */
interface Labels {
  homeOf(cell: number, dimension: number): Home;
  readonly tags?: Float64Array;
}

function isSound({ name, components, values }: Field): boolean {
  const isWeight = name.endsWith("weight");
  return (
    components === 1 &&
    values.every((value) =>
      isWeight
        ? value >= 0 && value < Infinity
        : Number.isSafeInteger(value) && (name === "tag" ? value >= 0 : Math.abs(value) <= MAX_COUNT),
    )
  );
}

/** kerf stores the tag and the dimension of a group as field data of its name. */
const namesGroup = ({ type, values }: Field): boolean =>
  isWhole(type) && values.length === 2 && Number.isInteger(values[0]) && [0, 1, 2, 3].includes(values[1]);

/** Takes kerf's own arrays out of the data, if kerf wrote the grid and they still fit it. */
function takeLabels(grid: Grid, draft: MeshDraft): Labels | undefined {
  const own = grid.cellData.filter(({ name, components }) => OWN_NAME.test(name) && components === 1);
  const [parts, weights, tags, models, first] = ["part", "weight", "tag", "entity", "group"].map(
    (wanted) => own.find(({ name }) => name === wanted)?.values,
  );
  const nodeTags = grid.pointData.find(({ name, components }) => name === "tag" && components === 1);
  if (!tags || !models || !first || !nodeTags || !own.every(isSound) || !areTags(nodeTags.values)) return undefined;
  if (!Array.prototype.every.call(grid.types, (type) => WRITTEN_LAYOUTS.has(type))) return undefined;

  for (const tag of nodeTags.values) draft.nodeTags.push(tag);
  draft.weights = weights;
  draft.nodeData.push(...grid.pointData.filter((field) => field !== nodeTags));
  draft.elementData.push(...grid.cellData.filter((field) => !own.includes(field)));
  for (const { name, values } of grid.fieldData.filter(namesGroup))
    draft.groups.push({ dimension: values[1], tag: values[0], name });
  const columns = [models, ...own.filter(({ name }) => name.startsWith("group")).map(({ values }) => values)];
  let last = { dimension: -1, entity: 0 };
  const homeOf = (cell: number, dimension: number): Home => {
    if (dimension !== last.dimension || columns.some((column) => column[cell] !== column[cell - 1])) {
      const [tag, ...groups] = columns.map((column) => column[cell]);
      const entity = { dimension, tag, groups: groups.filter((group) => group > 0) };
      last = { dimension, entity: draft.entity(JSON.stringify(entity), entity) };
    }
    return { entity: last.entity, part: Math.max(parts?.[cell] ?? -1, -1) };
  };
  return { homeOf, tags };
}

function addCells({ connectivity, ends, types }: Grid, draft: MeshDraft, labels: Labels | undefined): void {
  const [plainHome, { numNodes }] = [draft.homeAmong([]), draft];
  const fault = (cell: number, text: string): KerfError => draft.source.error(`cell ${cell}, counted from 0, ${text}`);
  for (let cell = 0, start = 0; cell < types.length; start = ends[cell++]) {
    const [code, size] = [types[cell], ends[cell] - start];
    if (!Number.isInteger(size) || size < 1 || ends[cell] > connectivity.length)
      throw fault(
        cell,
        `has the offsets ${start} and ${ends[cell]}, which hold none of the ${connectivity.length} nodes of all cells`,
      );
    for (let i = start; i < start + size; i++) {
      const node = connectivity[i];
      if (!(Number.isInteger(node) && node >= 0 && node < numNodes))
        throw fault(cell, `has the point ${node}, but there are ${numNodes} points`);
    }
    const exact = READ_LAYOUTS.get(code);
    const layout = exact ?? BY_CORNERS.get(code);
    const least = layout?.places.length ?? (code === POLYGON ? 1 : STRIP_WIDTHS.get(code));
    if (least === undefined)
      throw fault(
        cell,
        `has the type ${code}, ${code === POLYHEDRON ? "a polyhedron, " : ""}which kerf does not read; ParaView's filter Tetrahedralize converts it`,
      );
    // Gmsh gives the linear type to elements of an order that VTK lacks, and lists all their nodes.
    if (size < least || (exact && size > least && !(least === exact.type.numCorners && typeOf(exact.type.shape, size))))
      throw fault(cell, `has ${size} points, but its type ${code} needs ${least}`);
    if (layout) {
      const { dimension } = layout.type;
      if (size > least) leaveOut(draft.notes, `the higher order of the cells of the type ${code}`);
      draft.add(
        layout,
        connectivity,
        start,
        labels?.homeOf(cell, dimension) ?? plainHome(dimension),
        labels?.tags?.[cell],
      );
    } else if (code === POLYGON)
      draft.addFace(connectivity, start, size, labels?.homeOf.bind(labels, cell) ?? plainHome, labels?.tags?.[cell]);
    else draft.addStrip(connectivity, start, size, least, plainHome);
  }
}

/** A parallel run marks the copies of other pieces' cells by the lowest bit of an array. */
function refuseGhosts({ cellData }: Grid, source: MeshDraft["source"]): void {
  const marks = cellData.find(({ name }) => name === "vtkGhostType")?.values;
  const count = marks?.reduce((total, mark) => total + (mark & 1), 0);
  if (count)
    throw source.error(
      `vtkGhostType marks ${count} of the cells as copies of others, which would count twice; ParaView's filter Remove Ghost Information drops them`,
    );
}

/** What a reader knows of its file beside the grid. */
interface GridFile {
  /** Gives errors the place of the cells. */
  readonly source: MeshDraft["source"];
  /** The arrays of the cells that kerf added to another program's file. */
  readonly marked: ReadonlySet<string>;
  original(names: ArrayNames): Original;
}

/** The arrays of data must have the right lengths. */
export function meshOfGrid(grid: Grid, { source, marked, original }: GridFile, notes: Notes): Mesh {
  refuseGhosts(grid, source);
  const draft = new MeshDraft(source, notes);
  draft.setCoordinates(grid.points);
  const labels = takeLabels(grid, draft);
  addCells(grid, draft, labels);
  if (!labels) {
    for (const field of grid.pointData) draft.nodeData.push(field);
    for (const field of grid.cellData) {
      const role = marked.has(field.name) && isSound(field) ? field.name.replace(/^kerf_/, "") : "";
      if (role === "part") draft.setParts(field.values);
      else if (role === "weight") draft.weights = field.values;
      else draft.elementData.push(field);
    }
  }
  const fieldData = grid.fieldData.filter((field) => !labels || !namesGroup(field));
  for (const { name } of fieldData) notes.remark(`the field data ${show(name)} kept for VTK files only`);
  fieldDataOf.set(draft.entities, fieldData);
  draft.orientPrisms();
  const data = draft.elementData.map(({ name }) => name);
  const stale = grid.cellData
    .map(({ name }) => name)
    .filter((name) => /(part|weight)$/.test(name) && !data.includes(name));
  return draft.finish(original({ stale, data }));
}

function column(name: string, type: ScalarType, values: ArrayLike<number>): Field {
  return { name, components: 1, type, values: values instanceof Float64Array ? values : Float64Array.from(values) };
}

export function gridOfMesh(mesh: Mesh, output: MeshOutput): Grid {
  const points = coordinatesOf(mesh, "a VTK file");
  const { elements, parts } = allElements(mesh, output);
  const { count, offsets, nodes } = elements;
  const layouts = chooseLayouts(elements.types, WRITTEN_LAYOUTS, output);
  const [connectivity, ends, types] = [
    new List(Int32Array, nodes.length),
    new Int32Array(count),
    new Uint8Array(count),
  ];
  for (let e = 0; e < count; e++) {
    const [code, layout] = layouts[elements.types[e]] as [number, Layout];
    const places = placesOf(layout, elements, e);
    for (let i = 0; i < places.length; i++) connectivity.push(nodes[offsets[e] + places[i]]);
    types[e] = code;
    ends[e] = connectivity.length;
  }

  const { entities, cellWeights, boundaryData } = mesh;
  const depth = entities.reduce((most, { groups }) => Math.max(most, groups.length), 1);
  const own = [
    ...(parts ? [column("part", "int32", parts)] : []),
    ...(cellWeights ? [column("weight", "float64", concat(cellWeights, new Float64Array(mesh.boundary.count)))] : []),
    column("tag", "float64", elements.tags),
    column(
      "entity",
      "int32",
      elements.entities.map((entity) => entities[entity].tag),
    ),
    ...Array.from(range(depth), (i) =>
      column(
        `group${i > 0 ? i + 1 : ""}`,
        "int32",
        elements.entities.map((entity) => entities[entity].groups[i] ?? 0),
      ),
    ),
  ];
  const fitted = (fields: readonly Field[], reserved: RegExp): Field[] => {
    const nameOf = namer(output, (name) => name.replace(/\p{Cc}/gu, " ").replace(reserved, "$&_data"));
    return fields.map((field) => ({ ...field, name: nameOf(field.name), type: fittingType(field) }));
  };
  const cellData = mesh.cellData.map((field, i) => ({
    ...field,
    values: concat(field.values, boundaryData[i].values),
  }));
  return {
    ...{ points, connectivity: connectivity.finish(), ends, types },
    pointData: [column("tag", "float64", mesh.nodeTags), ...fitted(mesh.nodeData, /^tag$/)],
    cellData: [...own, ...fitted(cellData, OWN_NAME)],
    fieldData: [
      ...mesh.groups.map(({ name, tag, dimension }) => column(name || `group ${tag}`, "int32", [tag, dimension])),
      // As doubles, a pair is not taken for a group.
      ...(fieldDataOf.get(entities) ?? []).map(
        (field): Field => ({ ...field, type: namesGroup(field) ? "float64" : fittingType(field) }),
      ),
    ],
  };
}
