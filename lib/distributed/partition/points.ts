// The geometric methods on points that stay on their ranks. All cells of a level are cut together, by the rules of the
// fallback, and so into its parts. Only the moments of `rib` are summed in another order, and so round differently.

import { balanceOf } from "../../backend/point-balance.js";
import type { Evaluation } from "../../backend/request.js";
import { activeBackend } from "../../backend/select.js";
import { range, sum } from "../../core/arrays.js";
import { partitionPoints as cutSerially, type PointOptions, type PointResult } from "../../geometric/partition.js";
import { spaceOf } from "../../geometric/sphere.js";
import { CutTree } from "../../geometric/tree.js";
import { checkFinite, type PointSet, type Points } from "../../model/points.js";
import { Assignment } from "../../partition/assignment.js";
import { type Box, type Column, type Cut, checkMethod, type PointMethod } from "../../space/cuts.js";
import {
  axisOfMoments,
  boundingBox,
  dot,
  fetchPoint,
  longestAxis,
  momentsOf,
  sampleOf,
  suffices,
} from "../../space/directions.js";
import { HilbertCurve } from "../../space/hilbert.js";
import { layOutSlabs } from "../../space/slabs.js";
import { type Communicator, checkWorld } from "../communicator.js";
import { BALANCE_KEYS, budgetOf, checkOptions, judge } from "./balance.js";
import { bisectAll, type Search, type Split } from "./selection.js";

/** The options of `partitionPoints`. By default `k` is the number of ranks. */
export interface DistributedPointOptions extends Omit<PointOptions, "method" | "previous"> {
  /** The default is `rcb`. */
  readonly method?: PointMethod;
}

/** The points that are to become `numParts` parts. `cut` is the place of its cut in preorder. */
interface Cell extends Pick<Search, "begin" | "end" | "size"> {
  readonly firstPart: number;
  readonly numParts: number;
  readonly cut: number;
}

class Cutter {
  readonly ids: Int32Array;
  readonly bounds: Box;
  /** The global number of each point. */
  private readonly numbers: Column;
  /** The keys that are not coordinates: the place of each point on the curve, or along the normal of its cell. */
  private readonly keys?: Column;
  private readonly slabs?: readonly Required<Pick<Cut, "axis" | "lowLeaves">>[];

  constructor(
    private readonly world: Communicator,
    private readonly axes: readonly Column[],
    private readonly method: PointMethod,
    count: number,
    k: number,
  ) {
    const first = world.startsOf(count)[world.rank];
    const column = (of: (id: number) => number): Column => ({
      values: new Float64Array(count).map((_, id) => of(id)),
      stride: 1,
    });
    this.ids = range(count);
    this.numbers = column((id) => first + id);
    [this.bounds] = this.boxesOf([this.ids]);
    if (method === "multijagged") this.slabs = layOutSlabs(this.bounds, k);
    if (method === "rib") this.keys = column(() => 0);
    if (method !== "hilbert" || axes.length === 1) return;
    const [curve, point] = [new HilbertCurve(this.bounds), new Float64Array(axes.length)];
    this.keys = column((id) => curve.keyOf(fetchPoint(axes, id, point)));
  }

  /** Cuts some cells, and returns the cut and the split of each. */
  cutAll(cells: readonly Cell[], weights?: Float64Array, shares?: Float64Array): (Split & { cut: Cut })[] {
    const directions = this.orient(cells);
    const searches = cells.map((cell, c): Search => {
      const { firstPart, numParts, size } = cell;
      const fewest = this.slabs?.[cell.cut].lowLeaves ?? numParts >> 1;
      const share = (of: number): number => (shares ? sum(shares.subarray(firstPart, firstPart + of)) : 0);
      const fraction = share(numParts) > 0 ? share(fewest) / share(numParts) : fewest / numParts;
      const key = this.keys ?? this.axes[directions[c].axis ?? 0];
      return {
        ...cell,
        quota: { fraction, fewest, most: size - (numParts - fewest) },
        columns: [key, ...this.axes, this.numbers],
      };
    });
    const splits = bisectAll(this.world, searches, this.ids, weights);
    const places = this.placeCuts(searches, splits);
    return splits.map((split, c) => ({
      ...split,
      cut: { lowLeaves: searches[c].quota.fewest, ...directions[c], ...places[c] },
    }));
  }

  private boxesOf(lists: readonly Int32Array[]): Box[] {
    const dimension = this.axes.length;
    const own = lists
      .map((ids) => boundingBox(this.axes, ids))
      .flatMap(({ min, max }) => [...min, ...max.map((x) => -x)]);
    const all = [...this.world.allReduce(Float64Array.from(own), "min")];
    const corner = (i: number): number[] => all.slice(i * dimension, (i + 1) * dimension);
    return lists.map((_, i) => ({ min: corner(2 * i), max: corner(2 * i + 1).map((x) => -x) }));
  }

  /** Settles the direction of each cell's cut, and writes the keys that follow from it. */
  private orient(cells: readonly Cell[]): Pick<Cut, "axis" | "normal">[] {
    const { axes, keys, slabs } = this;
    if (slabs) return cells.map(({ cut }) => ({ axis: slabs[cut].axis }));
    if (keys && this.method === "hilbert") return cells.map(() => ({}));
    const surveyed = this.survey(cells);
    const boxes = this.boxesOf(surveyed);
    if (!keys) return boxes.map((box) => ({ axis: longestAxis(box) }));
    const point = new Float64Array(axes.length);
    return this.principalAxes(surveyed, boxes).map((normal, c) => {
      for (let i = cells[c].begin; i < cells[c].end; i++) {
        const key = dot(normal, fetchPoint(axes, this.ids[i], point));
        // A histogram needs finite ends.
        keys.values[this.ids[i]] = Math.max(-Number.MAX_VALUE, Math.min(key, Number.MAX_VALUE));
      }
      return { normal };
    });
  }

  private principalAxes(lists: readonly Int32Array[], boxes: readonly Box[]): number[][] {
    const own = lists.map((ids, c) => momentsOf(this.axes, ids, boxes[c].min));
    const width = own[0]?.length ?? 0;
    const all = new Float64Array(own.length * width);
    for (const [c, moments] of own.entries()) all.set(moments, c * width);
    this.world.allReduce(all);
    return boxes.map((box, c) => axisOfMoments(all.subarray(c * width, (c + 1) * width), this.axes.length, () => box));
  }

  /** This rank's share of the points from which each cell takes its direction. */
  private survey(cells: readonly Cell[]): Int32Array[] {
    const members = cells.map(({ begin, end }) => this.ids.subarray(begin, end));
    const samples = members.map((ids, c) => sampleOf(ids, cells[c].size, this.numbers.values[0]));
    const sizes = this.world.allReduce(Float64Array.from(samples, ({ length }) => length));
    return samples.map((sample, c) => (suffices(sizes[c]) ? sample : members[c]));
  }

  /** Halfway between the sides. Where they share a key, the least point of the high side is the pivot. */
  private placeCuts(searches: readonly Search[], splits: readonly Split[]): Pick<Cut, "position" | "pivot">[] {
    const least = (lists: readonly Int32Array[], column: number, sign: number): Float64Array => {
      const own = Float64Array.from(lists, (ids, c) => {
        const { min, max } = boundingBox([searches[c].columns[column]], ids);
        return sign > 0 ? min[0] : -max[0];
      });
      return this.world.allReduce(own, "min").map((x) => sign * x);
    };
    const lows = searches.map(({ begin }, c) => this.ids.subarray(begin, splits[c].middle));
    let highs = searches.map(({ end }, c) => this.ids.subarray(splits[c].middle, end));
    const [below, above] = [least(lows, 0, -1), least(highs, 0, 1)];
    const isTied = (c: number): boolean => below[c] === above[c];
    const pivots = [above];
    for (let column = 0; column < this.axes.length && searches.some((_, c) => isTied(c)); column++) {
      highs = highs.map((ids, c) => {
        const { values, stride } = searches[c].columns[column];
        return isTied(c) ? ids.filter((id) => values[id * stride] === pivots[column][c]) : range(0);
      });
      pivots.push(least(highs, column + 1, 1));
    }
    return searches.map((_, c) => {
      const halfway = below[c] / 2 + above[c] / 2;
      const position = halfway > below[c] ? halfway : above[c];
      return isTied(c) ? { position, pivot: pivots.slice(1).map((values) => values[c]) } : { position };
    });
  }
}

/** Lumpy weights that no straight cuts balance are left to the serial call, which can regroup, if they are this few. */
const MOST_GATHERED = 2 ** 20;

function cutGathered(world: Communicator, set: PointSet, options: PointOptions): Pick<PointResult, "parts" | "tree"> {
  const { numPoints, weights = new Float64Array(0), weightsPerPoint } = set;
  const axes = set.axes.map(
    ({ values, stride }) => world.allGather(new Float64Array(numPoints).map((_, i) => values[i * stride])).values,
  );
  const { parts, tree } = cutSerially({ axes, weights: world.allGather(weights).values, weightsPerPoint }, options);
  const first = world.startsOf(numPoints)[world.rank];
  return { parts: parts.slice(first, first + numPoints), tree };
}

/**
 * Splits the points of all ranks into k balanced parts. `parts` is for this rank's points, and every rank gets the
 * whole `tree`.
 */
export function partitionPoints(
  world: Communicator,
  points: Points,
  options: DistributedPointOptions = {},
): PointResult {
  const start = performance.now();
  checkOptions(checkWorld(world), options, [...BALANCE_KEYS, "method", "seed", "threads", "sphere"]);
  const set = world.together(() => spaceOf(points, options.sphere));
  const { numPoints: count, axes } = set;
  const dimensions = world.allReduce(set.weightsPerPoint, "max");
  world.together(() => checkFinite(set));
  world.checkSame("the number of coordinates and of weights of a point", [
    axes.length,
    count > 0 ? set.weightsPerPoint : dimensions,
  ]);
  const method = checkMethod(options.method, axes.length);
  const isWeighted = world.allReduce(Number(set.weights !== undefined), "max") === 1;
  const given = isWeighted ? (set.weights ?? new Float64Array(count).fill(1)) : undefined;
  const budget = budgetOf(world, { nouns: ["point", "points"], count, weights: given, dimensions }, options);
  const { weights, shares } = balanceOf(budget.items, given, budget.rules);

  const cutter = new Cutter(world, axes, method, count, budget.rules.k);
  const [parts, cuts] = [new Int32Array(count), new Array<Cut>(budget.rules.k - 1)];
  let cells: Cell[] = [
    { begin: 0, end: count, size: budget.items.numVertices, firstPart: 0, numParts: budget.rules.k, cut: 0 },
  ];
  while (cells.length > 0) {
    for (const { begin, end, firstPart, numParts } of cells)
      for (let i = begin; numParts === 1 && i < end; i++) parts[cutter.ids[i]] = firstPart;
    const open = cells.filter(({ numParts }) => numParts > 1);
    cells = cutter.cutAll(open, weights, shares).flatMap(({ middle, lowSize, cut }, c) => {
      const { begin, end, size, firstPart, numParts, cut: place } = open[c];
      const { lowLeaves } = cut;
      cuts[place] = cut;
      return [
        { begin, end: middle, size: lowSize, firstPart, numParts: lowLeaves, cut: place + 1 },
        {
          begin: middle,
          end,
          size: size - lowSize,
          firstPart: firstPart + lowLeaves,
          numParts: numParts - lowLeaves,
          cut: place + lowLeaves,
        },
      ];
    });
  }
  let found: Evaluation & Pick<PointResult, "parts" | "tree"> = {
    parts,
    tree: CutTree.adopt({ bounds: cutter.bounds, cuts }),
    ...judge(budget, parts),
  };
  if (!found.feasible && given && budget.items.numVertices <= MOST_GATHERED) {
    const second = cutGathered(
      world,
      { ...set, weights: given, weightsPerPoint: dimensions },
      { ...options, k: budget.rules.k, sphere: false },
    );
    found = { ...second, ...judge(budget, second.parts) };
  }
  if (set.isSphere) found = { ...found, tree: CutTree.adopt(found.tree, found.tree.leaves, true) };
  return Assignment.adopt({
    ...found,
    ...(set.ids && { ids: set.ids }),
    backend: activeBackend().name,
    seconds: (performance.now() - start) / 1000,
  });
}
