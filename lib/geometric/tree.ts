import { greatest, membersOf, type Rows, range, rowOf } from "../core/arrays.js";
import { checkInteger, checkKeys, checkLength, invalid, type NumberArray } from "../core/checks.js";
import { KerfError } from "../core/errors.js";
import { fromPairs } from "../model/adjacency.js";
import { Graph } from "../model/graph.js";
import type { Box, Cut, Cutting } from "../space/cuts.js";
import { Permutation } from "../sparse/permutation.js";
import { curveRegions } from "./curve-regions.js";
import { flatRegions } from "./flat-regions.js";
import { descend, hull, type Regions } from "./regions.js";
import { chartOf, checkPlace, meetOnSurface, partsOnChart } from "./sphere.js";
import { type CutTreeJson, checkBox, checkPoint, FORMAT, parseTree, VERSION } from "./tree-format.js";

/** Whether a point's coordinates sort before those of `pivot`. */
function precedes(point: readonly number[], pivot: readonly number[]): boolean {
  const axis = point.findIndex((x, a) => x !== pivot[a]);
  return axis >= 0 && point[axis] < pivot[axis];
}

/** The cuts that divide space into parts. */
export class CutTree {
  /** The number of parts. */
  readonly k: number;
  /** How many coordinates a point has. */
  readonly dimension: number;
  /**
   * Whether points and boxes are given as latitude and longitude. `bounds` and `cuts` are then in space, with the north
   * pole at (0, 0, 1) and latitude and longitude 0 at (1, 0, 0).
   */
  readonly sphere: boolean;
  /** The least box around the points that were partitioned. */
  readonly bounds: Box;
  /** In preorder: cut i is followed by those of its low side, and from i + `lowLeaves` by those of its high side. */
  readonly cuts: readonly Cut[];
  /** The part of each leaf, from the lowest to the highest. */
  readonly leaves: Int32Array;
  readonly #version: number;
  readonly #regions: Regions;
  #leavesOf: Rows | undefined;

  private constructor(cutting: Cutting, leaves: Int32Array, sphere: boolean, version: number) {
    if (!leaves) throw new KerfError("INVALID_ARGUMENT", "a CutTree comes from partitionPoints or CutTree.fromJSON");
    const { bounds, cuts } = cutting;
    this.k = greatest(leaves) + 1;
    this.dimension = sphere ? 2 : bounds.min.length;
    this.sphere = sphere;
    this.bounds = bounds;
    this.cuts = cuts;
    this.leaves = leaves;
    this.#version = version;
    this.#regions =
      cuts.length > 0 && cuts[0].axis === undefined && !cuts[0].normal ? curveRegions(cutting) : flatRegions(cutting);
    Object.freeze(this);
  }

  /** @internal */
  static adopt(cutting: Cutting, leaves = range(cutting.cuts.length + 1), sphere = false): CutTree {
    return new CutTree(cutting, leaves, sphere, VERSION);
  }

  /** Makes a tree from what `toJSON` gave, or from its text. */
  static fromJSON(json: CutTreeJson | string): CutTree {
    const { leaves, sphere, version, ...cutting } = parseTree(json);
    return new CutTree(cutting, leaves, sphere, version);
  }

  /** The tree as plain data, with the version of its format. */
  toJSON(): CutTreeJson {
    return structuredClone({
      format: FORMAT,
      version: this.#version,
      ...(this.sphere && { sphere: true }),
      bounds: this.bounds,
      cuts: this.cuts,
      leaves: [...this.leaves],
    });
  }

  /** The part of any point, also beyond the bounds. Where coincident points were split, it is one of their parts. */
  partOf(point: NumberArray): number {
    return this.#partAt(
      this.sphere ? checkPlace("point", point, this.#version) : checkPoint("point", point, this.dimension),
    );
  }

  #partAt(at: readonly number[]): number {
    const leaf = descend(this.cuts, (cut) => {
      const key = this.#regions.keyOf(cut, at);
      return key === cut.position && cut.pivot ? !precedes(at, cut.pivot) : key >= cut.position;
    });
    return this.leaves[leaf];
  }

  /**
   * The least box around a part's region within the bounds. Those of `rib` and `hilbert` may overlap. On a sphere it need
   * not be the least, and its greatest longitude is above 180 if it crosses the date line.
   */
  boxOf(part: number): Box {
    this.#leavesOf ??= membersOf(this.leaves, this.k);
    const leaves = rowOf(this.#leavesOf, checkInteger("part", part, 0, this.k - 1));
    const box = hull(Array.from(leaves, (leaf) => this.#regions.boxOf(leaf)));
    return this.sphere ? chartOf(box) : structuredClone(box);
  }

  /** The parts whose regions meet a box, in rising order. On a sphere, a box runs east from `min` to `max`. */
  partsIn(box: { readonly min: NumberArray; readonly max: NumberArray }): Int32Array {
    checkKeys("box", box, ["min", "max"]);
    const partsMeeting = (some: Box): Set<number> => {
      const parts = new Set<number>();
      this.#regions.meeting(some, (leaf) => parts.add(this.leaves[leaf]));
      return parts;
    };
    const found = this.sphere
      ? partsOnChart(box, partsMeeting, (place) => this.partOf(place))
      : partsMeeting(checkBox("box", box, this.dimension));
    return Int32Array.from(found).sort();
  }

  /** A graph with a vertex for each part, and an edge wherever two regions touch, if only in a corner. */
  neighbors(): Graph {
    const ends: number[] = [];
    const lastSeenBy = new Int32Array(this.k).fill(-1);
    const boxes = this.sphere ? Array.from(this.leaves, (_, leaf) => this.#regions.boxOf(leaf)) : undefined;
    for (const [leaf, part] of this.leaves.entries()) {
      this.#regions.touching(leaf, (other) => {
        // Regions may touch only within the globe.
        if (boxes && !meetOnSurface(boxes[leaf], boxes[other])) return;
        if (lastSeenBy[this.leaves[other]] !== part) ends.push(part, this.leaves[other]);
        lastSeenBy[this.leaves[other]] = part;
      });
    }
    const adjacency = fromPairs(this.k, Int32Array.from(ends));
    return Graph.adopt({ ...adjacency, droppedLoops: 0, mergedEdges: 0 }, { numVertices: this.k });
  }

  /** The same tree, in which part p has become `numbers[p]`. */
  renumbered(numbers: NumberArray): CutTree {
    if (checkLength("numbers", numbers) !== this.k)
      throw invalid("the length of numbers", String(this.k), numbers.length);
    const { order } = Permutation.from(numbers);
    return new CutTree(
      this,
      this.leaves.map((part) => order[part]),
      this.sphere,
      this.#version,
    );
  }
}
