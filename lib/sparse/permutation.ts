import { range } from "../core/arrays.js";
import { checkInteger, checkLength, copyIds, invalid, type NumberArray } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { Graph } from "../model/graph.js";
import { orderOfVertices } from "../model/ids-as-indices.js";
import { isOfKind } from "./kinds.js";
import type { MultiVector } from "./multivector.js";

/** An array whose entries a Permutation can move. */
export type Permutable = unknown[] | (ArrayBufferView & ArrayLike<number | bigint> & { slice(): unknown });

/** A new order for `size` things: place i gets the thing that was in place `order[i]`. */
export class Permutation {
  /** How many things it moves. */
  readonly size: number;
  /** The old place of the thing in each new place. It is there to be read and not written. */
  readonly order: Int32Array;
  /** The new place of the thing in each old place. It is there to be read and not written. */
  readonly places: Int32Array;

  private constructor(order: Int32Array, places: Int32Array) {
    if (!places) throw new KerfError("INVALID_ARGUMENT", "use Permutation.from to make a Permutation");
    this.size = order.length;
    this.order = order;
    this.places = places;
    Object.freeze(this);
  }

  /** Makes the permutation that puts thing `order[i]` in place i. */
  static from(order: NumberArray): Permutation {
    const ids = copyIds("order", order, 0, checkLength("order", order) - 1);
    const places = new Int32Array(ids.length).fill(-1);
    for (let i = 0; i < ids.length; i++) {
      if (places[ids[i]] >= 0) throw invalid(`order[${i}]`, `unlike order[${places[ids[i]]}]`, ids[i]);
      places[ids[i]] = i;
    }
    return new Permutation(ids, places);
  }

  /** Makes the permutation that moves nothing. */
  static identity(size: number): Permutation {
    return Permutation.from(range(checkInteger("size", size, 0)));
  }

  /** The permutation that undoes this one. */
  inverse(): Permutation {
    return new Permutation(this.places, this.order);
  }

  /** The permutation that does this one first, and `next` after it. */
  followedBy(next: Permutation): Permutation {
    return Permutation.from(checkPermutation("next", next, this.size).apply(this.order));
  }

  /** A copy of an array in the new order, where each thing is `width` entries. */
  apply<T extends Permutable>(array: T, width?: number): T;
  /** A copy of vectors with their rows in the new order. */
  apply<C extends boolean>(vectors: MultiVector<C>): MultiVector<C>;
  /** A copy of a graph in which vertex i is the old vertex `order[i]`. */
  apply(graph: Graph): Graph;
  apply(things: Permutable | MultiVector | Graph, width = 1): unknown {
    if (things instanceof Graph) return Permutation.from(orderOfVertices(things, this.order)).applyToGraph(things);
    if (isOfKind<MultiVector>(things, "vectors")) {
      if (things.rows !== this.size) throw invalid("vectors.rows", String(this.size), things.rows);
      const { rows, columns, complex } = things;
      const moved = (things.constructor as unknown as typeof MultiVector).zeros({ rows, columns, complex });
      for (let j = 0; j < columns; j++) moved.data.set(things.getAt(this.order, j), j * moved.columnStride);
      return moved;
    }
    checkLength("array", things, this.size * checkInteger("width", width, 1));
    // The slice of a Buffer is a view, so typed arrays are copied by the method that they all inherit.
    const moved = (Array.isArray(things) ? things.slice() : Uint8Array.prototype.slice.call(things)) as unknown[];
    for (let i = 0; i < this.size; i++) {
      for (let k = 0; k < width; k++) moved[i * width + k] = things[this.order[i] * width + k];
    }
    return moved;
  }

  private applyToGraph(graph: Graph): Graph {
    const { numVertices, weightsPerVertex, vertexWeights, vertexSizes, edgeWeights, labels } = graph;
    if (numVertices !== this.size) throw invalid("graph.numVertices", String(this.size), numVertices);
    const offsets = new Int32Array(numVertices + 1);
    for (const [v, old] of this.order.entries())
      offsets[v + 1] = offsets[v] + graph.offsets[old + 1] - graph.offsets[old];
    // Each vertex enters itself in the rows of its neighbours, which leaves the rows sorted.
    const next = offsets.slice();
    const entries = new Int32Array(graph.neighbors.length);
    const weights = edgeWeights?.slice();
    for (const [v, old] of this.order.entries()) {
      for (let e = graph.offsets[old]; e < graph.offsets[old + 1]; e++) {
        const place = next[this.places[graph.neighbors[e]]]++;
        entries[place] = v;
        if (weights && edgeWeights) weights[place] = edgeWeights[e];
      }
    }
    return Graph.adopt(
      { offsets, entries, weights, droppedLoops: 0, mergedEdges: 0 },
      {
        numVertices,
        weightsPerVertex,
        vertexWeights: vertexWeights && this.apply(vertexWeights, weightsPerVertex),
        vertexSizes: vertexSizes && this.apply(vertexSizes),
        labels: labels && this.apply([...labels]),
      },
    );
  }
}

/** @internal */
export function checkPermutation(name: string, permutation: Permutation, size: number): Permutation {
  if (!(permutation instanceof Permutation)) throw invalid(name, "a Permutation", permutation);
  if (permutation.size !== size) throw invalid(`${name}.size`, String(size), permutation.size);
  return permutation;
}

/** @internal A permutation of a graph's vertices, from one of them or of its ids. */
export function ofVertices(name: string, permutation: Permutation, graph: Graph): Permutation {
  const { order } = checkPermutation(name, permutation, permutation?.size);
  return checkPermutation(name, Permutation.from(orderOfVertices(graph, order)), graph.numVertices);
}
