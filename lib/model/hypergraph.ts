import { isSimple } from "../backend/measures.js";
import { greatest, lastAtMost, type Rows } from "../core/arrays.js";
import {
  checkInteger,
  checkKeys,
  checkLength,
  copyAmounts,
  copyIds,
  copyOffsets,
  type NumberArray,
} from "../core/checks.js";
import { allocating, KerfError } from "../core/errors.js";
import type { Id } from "./ids.js";
import { listOf, numberVertices, type VertexLike, type VertexNames } from "./named.js";
import { copyVertices, type VertexData, type VertexInput } from "./vertices.js";

/** A hypergraph in compressed rows, with one row for each net. */
export interface HypergraphCsr extends VertexInput {
  /** Vertices are numbered from 0 to one less than this. */
  readonly numVertices: number;
  /** Where the pins of each net begin, and last where those of the last net end. */
  readonly offsets: NumberArray;
  /** The vertices of each net in turn. */
  readonly pins: NumberArray;
  /** One for each net. The default is 1. */
  readonly netWeights?: NumberArray | null;
}

/** A hypergraph as a list of nets, whose vertices may have names. */
export interface HypergraphNets extends VertexInput, VertexNames {
  /** The vertices of each net, such as `[["a", "b", "c"], ["c", "d"]]`. */
  readonly nets: Iterable<Iterable<VertexLike>>;
  /** One for each net. The default is 1. */
  readonly netWeights?: NumberArray | null;
}

/** @internal Overwrites the rows, and returns the entries that are left. */
export function dropRepeatedPins({ offsets, entries }: Rows): Int32Array {
  if (isSimple("hypergraph", { offsets, entries })) return entries;
  const lastNet = new Int32Array(greatest(entries) + 1);
  let size = 0;
  for (let end = 1, i = 0; end < offsets.length; end++) {
    for (; i < offsets[end]; i++) {
      if (lastNet[entries[i]] === end) continue;
      lastNet[entries[i]] = end;
      entries[size++] = entries[i];
    }
    offsets[end] = size;
  }
  return entries.subarray(0, size);
}

/**
 * A hypergraph: each net joins any number of vertices, its pins. It holds copies of the arrays that it was made from,
 * which are there to be read and not written. A pin that a net lists twice counts once.
 */
export class Hypergraph {
  /** Vertices are numbered from 0 to one less than this. */
  readonly numVertices: number;
  /** Nets of 0 or 1 pins count too. */
  readonly numNets: number;
  /** The length of `pins`. */
  readonly numPins: number;
  /** The pins of net e are `pins[offsets[e]]` up to, but without, `pins[offsets[e + 1]]`. */
  readonly offsets: Int32Array;
  /** The vertices of each net in turn. */
  readonly pins: Int32Array;
  /** One for each net, or undefined when all are 1. */
  readonly netWeights: Float64Array | undefined;
  /** `weightsPerVertex` for each vertex in turn, or undefined when all are 1. */
  readonly vertexWeights: Float64Array | undefined;
  /** How many kinds of weight each vertex has. */
  readonly weightsPerVertex: number;
  /** The id of each vertex as `fromNets` was given it, if the ids are names or have gaps. */
  declare readonly ids?: readonly Id[];
  /** @internal */
  declare readonly indices?: Int32Array;

  private constructor(nets: Rows, netWeights: Float64Array | undefined, vertices: VertexData) {
    if (!nets?.entries) throw new KerfError("INVALID_ARGUMENT", "use Hypergraph.fromCsr to make a Hypergraph");
    this.pins = dropRepeatedPins(nets);
    this.offsets = nets.offsets;
    this.numVertices = vertices.numVertices;
    this.numNets = nets.offsets.length - 1;
    this.numPins = this.pins.length;
    this.netWeights = netWeights;
    this.vertexWeights = vertices.vertexWeights;
    this.weightsPerVertex = vertices.weightsPerVertex ?? 1;
    if (vertices.ids) this.ids = vertices.ids;
    if (vertices.indices) this.indices = vertices.indices;
    Object.freeze(this);
  }

  /** Makes a hypergraph from the pins of each net. */
  static fromCsr(input: HypergraphCsr): Hypergraph {
    const keys = ["numVertices", "offsets", "pins", "vertexWeights", "weightsPerVertex", "netWeights"];
    checkKeys("the argument of Hypergraph.fromCsr", input, keys);
    const numVertices = checkInteger("numVertices", input.numVertices, 0);
    const offsets = copyOffsets(input.offsets, "pins", checkLength("pins", input.pins));
    const entries = copyIds("pins", input.pins, 0, numVertices - 1);
    const weights =
      input.netWeights == null ? undefined : copyAmounts("netWeights", input.netWeights, offsets.length - 1);
    return new Hypergraph({ offsets, entries }, weights, copyVertices(numVertices, input));
  }

  /** Makes a hypergraph from a list of vertices for each net. */
  static fromNets(input: HypergraphNets): Hypergraph {
    const keys = ["numVertices", "vertices", "nets", "vertexWeights", "weightsPerVertex", "netWeights"];
    checkKeys("the argument of Hypergraph.fromNets", input, keys);
    const nets = Array.from(listOf("nets", input.nets), (net, e) => listOf(`nets[${e}]`, net));
    const [offsets, pins] = [new Int32Array(nets.length + 1), [] as VertexLike[]];
    for (const [e, net] of nets.entries()) {
      for (const pin of net) pins.push(pin);
      offsets[e + 1] = pins.length;
    }
    const placeOf = (i: number): string => `nets[${lastAtMost(offsets, i)}][${i - offsets[lastAtMost(offsets, i)]}]`;
    const { numbers, numVertices, ...names } = allocating("the hypergraph", () => numberVertices(pins, input, placeOf));
    const weights = input.netWeights == null ? undefined : copyAmounts("netWeights", input.netWeights, nets.length);
    return new Hypergraph({ offsets, entries: numbers }, weights, copyVertices(numVertices, input, names));
  }

  /** @internal Takes checked arrays without copying them. */
  static adopt(nets: Rows, netWeights: Float64Array | undefined, vertices: VertexData): Hypergraph {
    return new Hypergraph(nets, netWeights, vertices);
  }
}
