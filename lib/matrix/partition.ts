// The public call for sparse matrices.

import { itemsOf, type Nouns } from "../backend/request.js";
import { activeBackend } from "../backend/select.js";
import { endsOf, range } from "../core/arrays.js";
import {
  checkBoolean,
  checkChoice,
  checkKeys,
  conflict,
  copyAmounts,
  copyIds,
  invalid,
  type NumberArray,
} from "../core/checks.js";
import { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import { valuesOf } from "../ordering/pattern.js";
import { Assignment } from "../partition/assignment.js";
import { inputOf } from "../partition/input.js";
import type { PartitionOptions } from "../partition/options.js";
import { measure, type PartitionResult, partition } from "../partition/partition.js";
import { limitsOf } from "../partition/request.js";
import { SparseMatrix } from "../sparse/matrix.js";
import { type Communication, Distribution } from "./distribution.js";
import { modelOf, type Nonzeros, nonzerosOf, weighGroups } from "./nonzeros.js";
import { cartesian, gridOf, mediumGrain } from "./two-dimensional.js";

/** What each method gives a part to. */
const ITEMS: Readonly<Record<MatrixMethod, Items>> = {
  "column-net": "rows",
  "row-net": "columns",
  "row-graph": "rows",
  "column-graph": "columns",
  "fine-grain": "entries",
  "medium-grain": "entries",
  cartesian: "entries",
};

/** `column-net` and `row-graph` split the rows, `row-net` and `column-graph` the columns, and the others the entries. */
export type MatrixMethod =
  "column-net" | "row-net" | "row-graph" | "column-graph" | "fine-grain" | "medium-grain" | "cartesian";
type Items = "rows" | "columns" | "entries";

/** @internal */
export const MATRIX_METHODS = Object.keys(ITEMS) as readonly MatrixMethod[];
const NOUNS: Record<Items, Nouns> = {
  rows: ["row", "rows"],
  columns: ["column", "columns"],
  entries: ["entry", "entries"],
};
const SEARCH_KEYS = ["k", "epsilon", "capacities", "shares", "preset", "runs", "vCycles", "seed", "threads"] as const;

/** The options of `partitionMatrix`. */
export interface MatrixOptions
  extends Pick<
    PartitionOptions,
    "k" | "epsilon" | "capacities" | "shares" | "preset" | "runs" | "vCycles" | "seed" | "threads"
  > {
  /** The default is `column-net`. */
  readonly method?: MatrixMethod;
  /** One for each row, column or entry that the method splits. By default the number of entries. */
  readonly weights?: NumberArray;
  /** What it costs to send a sum for each entry of y. The default is 1. Not for the graph methods. */
  readonly rowCosts?: NumberArray;
  /** What it costs to send each entry of x. The default is 1. Not for the graph methods. */
  readonly columnCosts?: NumberArray;
  /** For the graph methods: what each entry adds to the weight of its edge. The default is 1, or 0 for a stored zero. */
  readonly entryCosts?: NumberArray;
  /** Whether x[i] and y[i] must have one owner, as an iterative solver needs. It implies a square matrix. */
  readonly conformal?: boolean;
  /** For `cartesian`: the parts down and across, of which the first is at most 64. By default the squarest grid. */
  readonly grid?: NumberArray;
}

/** A partition of a matrix. `cut` and `km1` are those of the method's graph or hypergraph, with the given costs. */
export interface MatrixResult extends PartitionResult {
  /** What `parts` has a number for. */
  readonly items: Items;
  /** The owners of the entries and of x and y. */
  readonly distribution: Distribution;
  /** What one product costs. */
  readonly communication: Communication;
}

function checkFit({ rows, columns }: SparseMatrix, method: MatrixMethod, options: MatrixOptions): void {
  const isGraph = method.endsWith("graph");
  const foreign = [
    ...(isGraph ? (["rowCosts", "columnCosts"] as const) : (["entryCosts"] as const)),
    ...(method === "cartesian" ? (["capacities", "shares"] as const) : (["grid"] as const)),
  ].find((key) => options[key] !== undefined);
  if (foreign) throw conflict(`the method ${method} takes no ${foreign}`);
  if (rows !== columns && (isGraph || options.conformal))
    throw conflict(
      `${isGraph ? `the method ${method}` : "conformal"} needs a square matrix, but this one is ${rows} by ${columns}`,
    );
}

function lineCosts(
  { rows, columns }: SparseMatrix,
  { rowCosts, columnCosts }: MatrixOptions,
): Float64Array | undefined {
  if (!rowCosts && !columnCosts) return undefined;
  const costs = new Float64Array(rows + columns).fill(1);
  if (rowCosts) costs.set(copyAmounts("rowCosts", rowCosts, rows));
  if (columnCosts) costs.set(copyAmounts("columnCosts", columnCosts, columns), rows);
  return costs;
}

/** A matrix, as a method sees it. */
interface Model {
  readonly items: Items;
  readonly count: number;
  readonly nonzeros: Nonzeros;
  /** The vertex of each entry. */
  readonly groups: Int32Array;
  readonly structure: Graph | Hypergraph;
}

function modelFor(matrix: SparseMatrix, method: MatrixMethod, options: MatrixOptions): Model {
  const { numEntries } = matrix;
  const items = ITEMS[method];
  const nonzeros = nonzerosOf(
    matrix,
    checkBoolean("conformal", options.conformal ?? false),
    lineCosts(matrix, options),
  );
  const groups = items === "entries" ? range(nonzeros.rows.length) : nonzeros[items];
  const count = items === "entries" ? numEntries : matrix[items];
  const numVertices = items === "entries" ? groups.length : count;
  const vertexWeights = weighGroups(groups, numVertices, new Float64Array(groups.length).fill(1, 0, numEntries));
  if (options.weights) vertexWeights.set(copyAmounts("weights", options.weights, count));
  if (!method.endsWith("graph"))
    return { items, count, nonzeros, groups, structure: modelOf(nonzeros, groups, numVertices, vertexWeights) };
  const [values, width] = [valuesOf(matrix), matrix.complex ? 2 : 1];
  const edgeWeights = options.entryCosts
    ? copyAmounts("entryCosts", options.entryCosts, numEntries)
    : new Float64Array(numEntries).map((_, i) =>
        Number(values?.[width * i] !== 0 || values[width * (i + 1) - 1] !== 0),
      );
  const edges = endsOf({ offsets: matrix.offsets, entries: matrix.indices });
  const structure = Graph.fromEdges({ numVertices, edges, edgeWeights, vertexWeights });
  return { items, count, nonzeros, groups, structure };
}

function distribute(
  matrix: SparseMatrix,
  { items, groups, nonzeros }: Model,
  parts: Int32Array,
  k: number,
): Distribution {
  const owners = groups.map((group) => parts[group]);
  const shared = nonzeros.diagonal?.map((entry) => owners[entry]);
  const [xOwners, yOwners] = (["columns", "rows"] as const).map(
    (side) => shared ?? (items === side ? parts : undefined),
  );
  return Distribution.from(matrix, { k, owners: owners.subarray(0, matrix.numEntries), xOwners, yOwners });
}

/** `solve` gives the part of each vertex of the model, and gets the most that part 0 may weigh. */
function conclude(
  matrix: SparseMatrix,
  options: MatrixOptions,
  solve: (model: Model, search: PartitionOptions & { k: number }, limit: number) => Int32Array,
): MatrixResult {
  const start = performance.now();
  if (!(matrix instanceof SparseMatrix)) throw invalid("the first argument", "a SparseMatrix", matrix);
  checkKeys("options", options, [
    ...SEARCH_KEYS,
    "method",
    "weights",
    "rowCosts",
    "columnCosts",
    "entryCosts",
    "conformal",
    "grid",
  ]);
  const method = checkChoice("method", options.method ?? "column-net", MATRIX_METHODS);
  checkFit(matrix, method, options);
  const model = modelFor(matrix, method, options);
  const { items, count } = model;
  const input = { ...inputOf(model.structure), nouns: NOUNS[items] };
  const search: PartitionOptions = Object.fromEntries(SEARCH_KEYS.map((key) => [key, options[key]]));
  const implied = options.grid && Number(options.grid[0]) * Number(options.grid[1]);
  // The entries that a conformal model adds weigh nothing, and do not count.
  const rules = limitsOf({ ...itemsOf(count, input.weights?.subarray(0, count)), nouns: input.nouns }, search, implied);
  const { k } = rules;
  const parts = solve(model, { ...search, k }, rules.aim[0]);
  const evaluation = measure(input, parts, { ...search, k });
  const distribution = distribute(matrix, model, parts, k);
  const { communication } = distribution;
  const timing = { backend: activeBackend().name, seconds: (performance.now() - start) / 1000 };
  return Assignment.adopt({
    ...evaluation,
    parts: parts.slice(0, count),
    items,
    distribution,
    communication,
    ...timing,
  });
}

/**
 * Splits the rows, the columns or the entries of a matrix into k balanced parts, so that a product sends few words.
 *
 * @example
 * const { distribution, communication } = partitionMatrix(A, { k: 16, method: "medium-grain" });
 */
export function partitionMatrix(matrix: SparseMatrix, options: MatrixOptions): MatrixResult {
  return conclude(matrix, options, ({ nonzeros, structure }, search, limit) => {
    const task = {
      nonzeros,
      fine: structure as Hypergraph,
      weights: structure.vertexWeights as Float64Array,
      options: search,
    };
    if (options.method === "medium-grain") return mediumGrain(task);
    if (options.method === "cartesian") return cartesian(task, gridOf(search.k, options.grid, task.nonzeros), limit);
    return partition(structure, search).parts;
  });
}

/** @internal Measures the given part of each item of the method. With `conformal`, those must be rows or columns. */
export function evaluateMatrix(matrix: SparseMatrix, parts: Int32Array, options: MatrixOptions): MatrixResult {
  return conclude(matrix, options, ({ count }, { k }) => copyIds("parts", parts, 0, k - 1, count));
}

/** @internal */
export function itemsSplitBy(method: MatrixMethod): Items {
  return ITEMS[method];
}
