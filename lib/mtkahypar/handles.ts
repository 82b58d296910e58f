// Opaque handles, and what stands behind them. A handle that is never freed is collected with its contents.

import type { Rows } from "../core/arrays.js";
import { checkInteger, checkLength, invalid, type NumberArray } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import type { Graph } from "../model/graph.js";
import type { Hypergraph } from "../model/hypergraph.js";
import type { Scheme } from "../partition/options.js";
import { HIGHEST_QUALITY, type mt_kahypar_objective_t, type mt_kahypar_preset_type_t } from "./enums.js";

/** The parameters of a search. */
export interface mt_kahypar_context_t {
  /** The kind of handle. */
  readonly kind: "context";
}
/** A hypergraph or a graph. */
export interface mt_kahypar_hypergraph_t {
  /** The kind of handle. */
  readonly kind: "hypergraph";
}
/** A graph to map onto. */
export interface mt_kahypar_target_graph_t {
  /** The kind of handle. */
  readonly kind: "target graph";
}
/** A hypergraph or a graph with a block for each vertex. */
export interface mt_kahypar_partitioned_hypergraph_t {
  /** The kind of handle. */
  readonly kind: "partitioned hypergraph";
}

/** A preset, as version 1.4 takes it, or a context, as 1.5 does. */
export type Setup = mt_kahypar_preset_type_t | mt_kahypar_context_t | null;
/** An array that a call fills. */
export type Output = number[] | Int32Array | Uint32Array | Float64Array | BigInt64Array | BigUint64Array;

export interface Context {
  preset: mt_kahypar_preset_type_t;
  objective: mt_kahypar_objective_t;
  epsilon: number;
  k?: number;
  capacities?: Float64Array;
  scheme?: Scheme;
  vCycles?: number;
  verbose?: boolean;
}

export interface Instance {
  readonly structure: Graph | Hypergraph;
  fixed?: Int32Array;
  /** The nets of each vertex of a hypergraph, once they have been asked for. */
  incidence?: Rows;
}

export interface Partitioned {
  readonly instance: Instance;
  readonly k: number;
  parts: Int32Array;
  /** Those of `parts`, once they have been asked for. */
  weights?: Float64Array;
}

class Registry<Kind extends string, Contents> {
  private readonly contents = new WeakMap<object, Contents | undefined>();

  constructor(private readonly kind: Kind) {}

  add(contents: Contents): { readonly kind: Kind } {
    const handle = Object.freeze({ kind: this.kind });
    this.contents.set(handle, contents);
    return handle;
  }

  get(handle: { readonly kind: Kind } | null): Contents {
    if (!handle || !this.contents.has(handle)) throw invalid(`the ${this.kind}`, `a handle of that kind`, handle);
    const contents = this.contents.get(handle);
    if (!contents) throw new KerfError("INVALID_ARGUMENT", `the ${this.kind} has been freed`);
    return contents;
  }

  /** As in C, freeing null does nothing. */
  free(handle: { readonly kind: Kind } | null): void {
    if (handle === null) return;
    this.get(handle);
    this.contents.set(handle, undefined);
  }
}

export const contexts = new Registry<"context", Context>("context");
export const instances = new Registry<"hypergraph", Instance>("hypergraph");
export const targets = new Registry<"target graph", Graph>("target graph");
export const partitions = new Registry<"partitioned hypergraph", Partitioned>("partitioned hypergraph");

/** What `mt_kahypar_initialize` and `mt_kahypar_set_seed` set. Each worker thread has its own. */
export const globals: { threads?: number; seed: number } = { seed: 0 };

export function checkPreset(preset: unknown): mt_kahypar_preset_type_t {
  return checkInteger("preset", preset, 0, HIGHEST_QUALITY) as mt_kahypar_preset_type_t;
}

/** One structure serves every preset, so a setup is only checked. */
export function checkSetup(setup: Setup): void {
  if (typeof setup === "number") checkPreset(setup);
  else contexts.get(setup);
}

/** The first `length` entries. As in C, an array may be longer than the counts say, but not shorter. */
export function head(name: string, array: NumberArray, length: number): NumberArray {
  if (checkLength(name, array) > length) return (array as number[]).slice(0, length);
  checkLength(name, array, length);
  return array;
}

/** Copies values to the start of the caller's array, and returns their number. A plain array grows. */
export function fill(out: Output, values: ArrayLike<number>): number {
  if (checkLength("the output", out) < values.length && !Array.isArray(out)) {
    throw invalid("the length of the output", `at least ${values.length}`, out.length);
  }
  const isBig = out instanceof BigInt64Array || out instanceof BigUint64Array;
  for (let i = 0; i < values.length; i++) {
    out[i] = isBig ? BigInt(Math.trunc(values[i])) : values[i];
    if (Number(out[i]) !== values[i])
      throw invalid(`entry ${i}`, "a number that the output's type can hold", values[i]);
  }
  return values.length;
}
