// An edge list on its side, as PyTorch Geometric keeps it: a row of sources, a row of targets, and perhaps one of weights.

import { List } from "../../core/arrays.js";
import { show } from "../../core/checks.js";
import type { Graph } from "../../model/graph.js";
import { NamedEdges } from "../graphs/edges.js";
import type { Notes } from "../reading.js";
import type { Head } from "../text/head.js";
import type { Scanner } from "../text/scanner.js";
import { doubt, type TableOptions } from "./columns.js";
import { numberIn, startRow } from "./fields.js";
import { openTable, sampleLines } from "./sample.js";

const ROLES = ["a source", "a target", "a weight"];

/** Whether a table is two or three long rows, of which the first two hold ids. */
export function resemblesEdgeIndex({ text, isWhole }: Head): boolean {
  // The start of a second row counts too, because the first may be a header of numbers.
  const sample = sampleLines(text.split(/\r\n?|\n/));
  const rows = sample.rows.map(({ fields }) => fields);
  if (rows.length > 3 || rows.length < (isWhole ? 2 : 1) || rows[0].length < rows.length + 3) return false;
  // The sample may end within a number.
  const ids = [...rows[0], ...(rows[1] ?? [])].slice(0, isWhole ? undefined : -1).map((id) => numberIn(id, sample));
  const isEven = rows.slice(0, isWhole ? undefined : -1).every(({ length }) => length === rows[0].length);
  return isEven && ids.every((id) => Number.isInteger(id) && id >= 0);
}

export function parseEdgeIndex(scanner: Scanner, options: TableOptions, notes: Notes): Graph {
  const sample = openTable(scanner, options);
  const delimiter = sample.delimiter.charCodeAt(0);
  const rows: Float64Array[] = [];
  for (; rows.length < ROLES.length && startRow(scanner, sample); scanner.skipLine()) {
    const [values, role] = [new List(Float64Array), ROLES[rows.length]];
    for (let field = scanner.field(delimiter); field !== undefined; field = scanner.field(delimiter)) {
      const value = numberIn(field, sample);
      const isId = Number.isSafeInteger(value) && value >= 0;
      if (rows.length < 2 ? !isId : options.weighted !== false && !(value >= 0 && value < Infinity))
        throw scanner.error(`column ${values.length + 1} must be ${role} of at least 0, but is ${show(field)}`);
      values.push(value);
    }
    if (values.length !== (rows[0] ?? values).length)
      throw scanner.error(`expected ${rows[0].length} fields as in the first row, but found ${values.length}`);
    rows.push(values.finish());
  }
  if (rows.length < 2)
    throw scanner.error(`expected a row of sources and a row of targets, but the file ends after ${rows.length}`);
  scanner.endFile("the rows of the sources, the targets and the weights");
  const edges = new NamedEdges(scanner);
  const weights = options.weighted === false ? undefined : rows[2];
  for (let e = 0; e < rows[0].length; e++) edges.add(rows[0][e], rows[1][e], weights?.[e]);
  notes.table = { header: false, separator: sample.delimiter };
  const sources = new Set(options.format ? [] : rows[0]);
  if (!options.format && !rows[1].some((id) => sources.has(id)))
    throw doubt(scanner.name, "each column may be an edge, or each row", "say --format edge-index, edgelist or points");
  return edges.finish();
}
