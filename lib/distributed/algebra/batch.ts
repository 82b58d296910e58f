// Cliques of a matrix that a rank has named by global ids. Each distinct id is kept once, so that it is located once.

import { List } from "../../core/arrays.js";
import type { NumberArray } from "../../core/checks.js";
import { asNumbers } from "../../sparse/numbers.js";
import type { IdMap } from "../id-map.js";
import { copyGlobalIds, KeyTable, type Location, wordsOf } from "../ids.js";
import { type Entries, pickedOf } from "./entries.js";

/** The row, or the column, of each entry. */
class Lines {
  readonly table = new KeyTable();
  readonly numbers = new List(Int32Array);

  locate(name: string, map: IdMap): Location {
    const distinct = map.locateAll(name, new BigInt64Array(this.table.keys()));
    return pickedOf(distinct, this.numbers.data.subarray(0, this.numbers.length));
  }

  idOf(entry: number): bigint {
    return new BigInt64Array(this.table.keys())[this.numbers.data[entry]];
  }
}

export class Batch {
  /** Whether some of the values are to be set, and whether some are to be added. */
  readonly uses = { set: false, add: false };
  private readonly rows = new Lines();
  private readonly columns = new Lines();
  private readonly values = new List(Float64Array);

  constructor(private readonly width: number) {}

  get isEmpty(): boolean {
    return this.rows.numbers.length === 0;
  }

  /** Notes the entries in the given rows and columns, row by row. Bad arguments leave the batch as it was. */
  note(rowIds: NumberArray, columnIds: NumberArray, change?: { how: "set" | "add"; values: NumberArray }): void {
    const [rows, columns] = [copyGlobalIds("rows", rowIds), copyGlobalIds("columns", columnIds)];
    const count = rows.length * columns.length;
    const values = change ? asNumbers("values", change.values, count * this.width) : new Float64Array(0);
    if (count === 0) return;
    this.values.reserve(values.length);
    for (const { numbers } of [this.rows, this.columns]) numbers.reserve(count);
    const [down, across] = [this.rows.table.addAll(wordsOf(rows)), this.columns.table.addAll(wordsOf(columns))];
    for (let i = 0; i < down.length; i++) {
      for (let j = 0; j < across.length; j++) {
        this.rows.numbers.push(down[i]);
        this.columns.numbers.push(across[j]);
      }
    }
    for (let i = 0; i < values.length; i++) this.values.push(values[i]);
    if (change) this.uses[change.how] = true;
  }

  /** Collective. An id that no rank owns is an error on all ranks. */
  locate(rows: IdMap, columns: IdMap): Entries {
    const values = this.values.data.subarray(0, this.values.length);
    return { rows: this.rows.locate("the rows", rows), columns: this.columns.locate("the columns", columns), values };
  }

  nameOf(entry: number): string {
    return `${this.rows.idOf(entry)}, ${this.columns.idOf(entry)}`;
  }
}
