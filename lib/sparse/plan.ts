// Plans as text, and the hints from which the tuner makes them.
//
//     kerf-plan 1
//     product sliced 16-bit reordered
//     transpose blocks 3x3

import { CSR_PLAN, FORMATS, type Hints, type Plan, type SparseFormat } from "../backend/sparse.js";
import { checkAmount, checkBoolean, checkChoice, checkInteger, checkKeys, copyIds, invalid } from "../core/checks.js";

/** What `tune` is told. If neither kind of call is given, as many are expected as there have been. */
export interface TuneOptions {
  /** How many products with a vector are to come. */
  readonly calls?: number;
  /** How many products of the transpose are to come. They may get a tuned copy of their own. */
  readonly transposeCalls?: number;
  /** How many vectors each product will have. Each of them counts as a call. The default is 1. */
  readonly vectors?: number;
  /** The layout of those vectors. The default is `column`. */
  readonly layout?: "column" | "row";
  /** The rows and columns of the dense blocks that the matrix is made of, from 1 to 8. By default they are looked for. */
  readonly block?: readonly [number, number];
  /** The formats that are worth a look. The default is all. */
  readonly formats?: readonly SparseFormat[];
  /** Whether the tuned copy may be reordered. The default is true. */
  readonly reorder?: boolean;
}

/** What `tune` did. */
export interface TuneResult {
  /** The format that products now use. */
  readonly format: SparseFormat;
  /** The text that `applyPlan` takes. */
  readonly plan: string;
  /** The time of an untuned product over that of a tuned one, as the tuner measured them. */
  readonly speedup: number;
  /** How long tuning took. */
  readonly seconds: number;
}

/** @internal Without a plan of its own, the transpose works from the matrix's rows. */
export interface Plans {
  readonly product: Plan;
  readonly transpose?: Plan;
}

const HEADER = "kerf-plan 1";
const LINE =
  /^(product|transpose) (csr|sliced( 16-bit)?|diagonals|symmetric|blocks ([1-8])x([1-8]))(?: (reordered|partitioned|column-blocked))?(?: (singly|together))?$/;

/** @internal The hints for the matrix and for its transpose. */
export function checkHints(options: TuneOptions, seen: readonly number[]): [Hints, Hints] {
  checkKeys("options", options, ["calls", "transposeCalls", "vectors", "layout", "block", "formats", "reorder"]);
  const { calls, transposeCalls, formats = FORMATS } = options;
  if (!Array.isArray(formats)) throw invalid("formats", "an array of names", formats);
  const shared = {
    formats: formats.map((format, i) => checkChoice(`formats[${i}]`, format, FORMATS)),
    reorder: checkBoolean("reorder", options.reorder ?? true),
    batch: {
      vectors: checkInteger("vectors", options.vectors ?? 1, 1),
      inRows: checkChoice("layout", options.layout ?? "column", ["column", "row"]) === "row",
    },
  };
  const [height, width] = options.block === undefined ? [0, 0] : copyIds("block", options.block, 1, 8, 2);
  const [direct, transposed] =
    calls === undefined && transposeCalls === undefined ? seen : [calls ?? 0, transposeCalls ?? 0];
  const checkCalls = (name: string, count: number): number => (count === Infinity ? count : checkAmount(name, count));
  return [
    { ...shared, calls: checkCalls("calls", direct), block: [height, width] },
    { ...shared, calls: checkCalls("transposeCalls", transposed), block: [width, height] },
  ];
}

/** @internal */
export function describePlan({ format, height, width, narrow, order, batching }: Plan): string {
  const ways = [order !== "given" && order, batching !== "guessed" && batching];
  return [format, format === "blocks" && `${height}x${width}`, narrow && "16-bit", ...ways].filter(Boolean).join(" ");
}

/** @internal */
export function formatPlans({ product, transpose }: Plans): string {
  return `${HEADER}\nproduct ${describePlan(product)}\n${transpose ? `transpose ${describePlan(transpose)}\n` : ""}`;
}

/** @internal */
export function parsePlans(text: string): Plans {
  if (typeof text !== "string") throw invalid("plan", "a string", text);
  const [header, ...lines] = text
    .trim()
    .split(/\r\n?|\n/)
    .map((line) => line.trim().replace(/\s+/g, " "));
  if (header !== HEADER) throw invalid("line 1 of the plan", `"${HEADER}"`, header);
  const plans: { product?: Plan; transpose?: Plan } = {};
  for (const [i, line] of lines.entries()) {
    if (line === "") continue;
    const [, role, format, narrow, height = 1, width = 1, order = "given", batching = "guessed"] =
      LINE.exec(line) ?? [];
    if ((role !== "product" && role !== "transpose") || plans[role])
      throw invalid(`line ${i + 2} of the plan`, "product or transpose, once each, and a format", line);
    plans[role] = {
      format: format.split(" ")[0] as SparseFormat,
      height: Number(height),
      width: Number(width),
      narrow: Boolean(narrow),
      order: order as Plan["order"],
      batching: batching as Plan["batching"],
    };
  }
  return { product: CSR_PLAN, ...plans };
}
