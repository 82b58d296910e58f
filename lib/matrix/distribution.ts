import { greatest, lastAtMost, makeRows, membersOf, pick, type Rows, rowOf, sum } from "../core/arrays.js";
import { checkInteger, checkKeys, copyIds, invalid, MAX_COUNT, type NumberArray } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { Tally } from "../core/tally.js";
import { rowIndicesOf } from "../sparse/csr.js";
import { SparseMatrix } from "../sparse/matrix.js";

/** Who holds what of `y = A * x`. */
export interface DistributionInput {
  /** The part of each entry, in the order of the matrix's `indices`. */
  readonly owners: NumberArray;
  /** The part of each entry of x. By default one that needs it, so that the words to send are spread evenly. */
  readonly xOwners?: NumberArray;
  /** The part of each entry of y. By default one that adds to it. */
  readonly yOwners?: NumberArray;
  /** By default one more than the greatest owner. */
  readonly k?: number;
}

/** What one part holds, as rising ids in the whole. */
export interface PartMaps {
  /** The rows in which it has entries. */
  readonly rows: Int32Array;
  /** The columns in which it has entries. */
  readonly columns: Int32Array;
  /** Its entries of x. */
  readonly domain: Int32Array;
  /** Its entries of y. */
  readonly range: Int32Array;
}

/** What one product costs. First each part sends its entries of x to those that need them, and last its sums for y. */
export interface Communication {
  /** The numbers that are sent. */
  readonly words: number;
  /** The pairs of a sender and a receiver, counted for x and again for y. */
  readonly messages: number;
  /** The most words that one part sends. */
  readonly maxWords: number;
  /** The most messages that one part sends. */
  readonly maxMessages: number;
  /** The rows and columns whose entries lie in several parts. */
  readonly cutNets: number;
  /** The sum over those of one less than their parts. No owners of x and y can bring `words` below it. */
  readonly connectivity: number;
  /** The greatest ratio of a part's entries to their share, less 1. */
  readonly imbalance: number;
}

/** The rows or the columns: the parts in each, the lines of each part, and who owns their entry of the vector. */
interface Side {
  readonly spans: Rows;
  readonly lines: Rows;
  readonly owners: Int32Array;
}

/** For each label below `count`, the distinct values below `bound` that go with it, in rising order. */
function distinct(labels: Int32Array, count: number, values: Int32Array, bound: number): Rows {
  const members = membersOf(labels, count);
  const rows = makeRows(count, bound, (label, add) => {
    for (let i = members.offsets[label]; i < members.offsets[label + 1]; i++) add(values[members.entries[i]]);
  });
  for (let label = 0; label < count; label++)
    if (rows.offsets[label + 1] > rows.offsets[label] + 1) rowOf(rows, label).sort();
  return rows;
}

/** Each line goes to the least busy of its parts. Those without entries are dealt out in turn. */
function chooseOwners(spans: Rows, k: number): Int32Array {
  const words = new Float64Array(k);
  return new Int32Array(spans.offsets.length - 1).map((_, line) => {
    const parts = rowOf(spans, line);
    if (parts.length === 0) return line % k;
    const owner = parts.reduce((best, part) => (words[part] < words[best] ? part : best));
    words[owner] += parts.length - 1;
    return owner;
  });
}

/** A sparse matrix and its vectors, spread over parts. */
export class Distribution {
  /** The matrix. */
  readonly matrix: SparseMatrix;
  /** The number of parts. */
  readonly k: number;
  /** The part of each entry, in the order of the matrix's `indices`. */
  readonly owners: Int32Array;
  /** The part of each entry of x. */
  readonly xOwners: Int32Array;
  /** The part of each entry of y. */
  readonly yOwners: Int32Array;
  /** What one product costs. */
  readonly communication: Communication;
  readonly #rows: Side;
  readonly #columns: Side;
  #held: Record<"entries" | "domain" | "range", Rows> | undefined;

  private constructor(matrix: SparseMatrix, k: number, owners: Int32Array, xOwners?: Int32Array, yOwners?: Int32Array) {
    if (!owners) throw new KerfError("INVALID_ARGUMENT", "use Distribution.from to make a Distribution");
    const sideOf = (ids: Int32Array, count: number, given: Int32Array | undefined): Side => {
      const spans = distinct(ids, count, owners, k);
      return { spans, lines: distinct(owners, k, ids, count), owners: given ?? chooseOwners(spans, k) };
    };
    this.#rows = sideOf(rowIndicesOf(matrix.offsets), matrix.rows, yOwners);
    this.#columns = sideOf(matrix.indices, matrix.columns, xOwners);
    this.matrix = matrix;
    this.k = k;
    this.owners = owners;
    this.xOwners = this.#columns.owners;
    this.yOwners = this.#rows.owners;
    this.communication = this.#measure();
    Object.freeze(this);
  }

  /** Makes a distribution from copies of the given owners. */
  static from(matrix: SparseMatrix, input: DistributionInput): Distribution {
    if (!(matrix instanceof SparseMatrix)) throw invalid("matrix", "a SparseMatrix", matrix);
    checkKeys("input", input, ["owners", "xOwners", "yOwners", "k"]);
    const room = Math.min(matrix.numEntries + matrix.rows + matrix.columns + 1, MAX_COUNT);
    const most = checkInteger("k", input.k ?? room, 1, room) - 1;
    const owners = copyIds("owners", input.owners, 0, most, matrix.numEntries);
    const x = input.xOwners && copyIds("xOwners", input.xOwners, 0, most, matrix.columns);
    const y = input.yOwners && copyIds("yOwners", input.yOwners, 0, most, matrix.rows);
    const k = input.k ?? Math.max(...[owners, x ?? [], y ?? []].map((parts) => greatest(parts))) + 1;
    return new Distribution(matrix, k, owners, x, y);
  }

  /** The row, column, domain and range maps of a part. */
  maps(part: number): PartMaps {
    const { domain, range } = this.#holdings(part);
    const own = (rows: Rows): Int32Array => rowOf(rows, part).slice();
    return { rows: own(this.#rows.lines), columns: own(this.#columns.lines), domain: own(domain), range: own(range) };
  }

  /** A part's entries as a matrix, whose rows and columns are those of its `maps`. */
  localMatrix(part: number): SparseMatrix {
    const places = rowOf(this.#holdings(part).entries, part);
    const [rows, columns] = [rowOf(this.#rows.lines, part), rowOf(this.#columns.lines, part)];
    const { offsets, indices, values, complex } = this.matrix;
    const bounds = new Int32Array(rows.length + 1);
    for (let row = 0, i = 0; row < rows.length; bounds[++row] = i) {
      while (places[i] < offsets[rows[row] + 1]) i++;
    }
    return SparseMatrix.adopt({
      rows: rows.length,
      columns: columns.length,
      complex,
      offsets: bounds,
      indices: places.map((place) => lastAtMost(columns, indices[place])),
      values: pick(values, places, complex ? 2 : 1),
    });
  }

  #holdings(part: number): Record<"entries" | "domain" | "range", Rows> {
    checkInteger("part", part, 0, this.k - 1);
    const [entries, domain, range] = this.#held
      ? []
      : [this.owners, this.xOwners, this.yOwners].map((owners) => membersOf(owners, this.k));
    this.#held ??= { entries, domain, range };
    return this.#held;
  }

  #measure(): Communication {
    const { k } = this;
    const [words, messages, partners] = [new Float64Array(k), new Float64Array(k), new Tally(k)];
    let [cutNets, connectivity] = [0, 0];
    for (const side of [this.#columns, this.#rows]) {
      for (let part = 0; part < k; part++) {
        partners.clear();
        for (const line of rowOf(side.lines, part)) partners.add(side.owners[line], 1);
        for (const partner of partners.list().filter((other) => other !== part)) {
          const sender = side === this.#rows ? part : partner;
          words[sender] += partners.sums[partner];
          messages[sender]++;
        }
      }
      for (let line = 0; line < side.owners.length; line++) {
        const others = Math.max(side.spans.offsets[line + 1] - side.spans.offsets[line] - 1, 0);
        cutNets += Math.sign(others);
        connectivity += others;
      }
    }
    const sizes = new Float64Array(k);
    for (const part of this.owners) sizes[part]++;
    const imbalance = this.owners.length && greatest(sizes) / Math.ceil(this.owners.length / k) - 1;
    const [maxWords, maxMessages] = [greatest(words), greatest(messages)];
    return { words: sum(words), messages: sum(messages), maxWords, maxMessages, cutNets, connectivity, imbalance };
  }
}
