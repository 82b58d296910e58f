// Sparse matrices, by the methods that count the words of a product.

import { greatest } from "../../core/arrays.js";
import { KerfError } from "../../core/errors.js";
import { isMostlyUnmentioned } from "../../io/graphs/edges.js";
import { readPartition, writePartition } from "../../io/tables/partition-file.js";
import { textFile } from "../../io/text/encoding.js";
import { readDistribution, writeDistribution } from "../../matrix/files.js";
import {
  evaluateMatrix,
  itemsSplitBy,
  MATRIX_METHODS,
  type MatrixMethod,
  type MatrixResult,
  partitionMatrix,
} from "../../matrix/partition.js";
import { readMatrixFile } from "../../sparse/files.js";
import type { SparseMatrix } from "../../sparse/matrix.js";
import type { Flags } from "../flags.js";
import { uninterrupted } from "../output.js";
import { balanceOf } from "../shared-options.js";
import { listCounts } from "../summary.js";
import { type Kind, MOST_ISOLATED } from "./kind.js";

function read(file: string, { encoding }: Flags): SparseMatrix {
  const matrix = readMatrixFile(textFile(file, encoding));
  const { rows, columns, numEntries } = matrix;
  if (!isMostlyUnmentioned(Math.max(rows, columns), 2 * numEntries, MOST_ISOLATED)) return matrix;
  throw new KerfError(
    "LIMIT_EXCEEDED",
    `${file} is ${rows} by ${columns}, but has only ${numEntries} entries; leave out the empty rows and columns`,
  );
}

function summarize({ distribution, communication, items, ...report }: MatrixResult): ReturnType<Kind["evaluate"]> {
  const { rows, columns, numEntries: entries } = distribution.matrix;
  const { words, maxWords, messages, maxMessages, cutNets, connectivity } = communication;
  return {
    report,
    heading: { matrix: listCounts({ rows, columns, entries }), split: items },
    measures: {
      "cut nets": cutNets,
      connectivity,
      words: listCounts({ "in all": words, "from one part": maxWords }),
      messages: listCounts({ "in all": messages, "from one part": maxMessages }),
    },
    data: { items, communication },
    subject: { distribution },
  };
}

export const matrixKind: Kind = {
  name: "a matrix method",
  flags: ["preset", "runs", "vCycles", "distribution", "conformal", "grid"],
  accepts: (_, { method }) => MATRIX_METHODS.includes(method as MatrixMethod),
  partition(file, flags) {
    const { preset, runs, vCycles, seed, threads, conformal, grid, distribution } = flags;
    const options = { method: flags.method as MatrixMethod, preset, runs, vCycles, seed, threads, conformal, grid };
    const result = partitionMatrix(read(file, flags), { ...balanceOf(flags), ...options });
    if (distribution !== undefined) uninterrupted(() => writeDistribution(distribution, result.distribution));
    const save = (output: string): void =>
      result.items === "entries"
        ? writeDistribution(output, result.distribution)
        : writePartition(output, result.parts);
    return { ...summarize(result), save };
  },
  evaluate(file, partitionFile, flags) {
    const [matrix, method] = [read(file, flags), flags.method as MatrixMethod];
    const items = itemsSplitBy(method);
    const options = { ...balanceOf(flags), method };
    if (items !== "entries") {
      const parts = readPartition(partitionFile, { numVertices: matrix[items], k: flags.k });
      return summarize(
        evaluateMatrix(matrix, parts, { ...options, k: flags.k ?? greatest(parts) + 1, conformal: flags.conformal }),
      );
    }
    const distribution = readDistribution(partitionFile, matrix);
    const result = evaluateMatrix(matrix, distribution.owners, { ...options, k: flags.k ?? distribution.k });
    return summarize(Object.assign(result, { distribution, communication: distribution.communication }));
  },
};
