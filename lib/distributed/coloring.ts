// Speculative colouring (Bozdağ, Gebremedhin, Manne, Boman and Çatalyürek, JPDC 2008). In each round the ranks colour their
// open vertices greedily, by the serial code, and then learn each other's colours. Of two rivals with one colour, the one on
// the higher rank is open again. So the lowest rank with open vertices finishes, and there are no more rounds than ranks.
// Each costs a pass over a rank's share. A mesh needs a few.

import { closedNeighborhoods, concat, greatest, placesIn, type Rows, range, transpose } from "../core/arrays.js";
import { checkInteger, checkKeys } from "../core/checks.js";
import {
  type Coloring,
  type ColorOptions,
  colorNeighbors,
  colorPins,
  mostRivalsFirst,
  smallestLast,
} from "../ordering/coloring.js";
import { checkGraph, type DistributedGraph } from "./graph.js";
import { locateNumbers } from "./ids.js";
import { Migration } from "./migration.js";
import { Localizer, numberOf, type Share, updateGhosts } from "./share.js";

/** The options of `color`. */
export type DistributedColorOptions = Pick<ColorOptions, "distance">;

/** Which vertices must differ. Arrays of colours are for all local ids of `share`, and have -1 for an open vertex. */
interface Rivalry {
  readonly share: Share;
  /** The own vertices, in an order that tends to need few colours. */
  readonly order: Int32Array;
  extend(open: Int32Array, colors: Int32Array): void;
  /** Opens each own vertex that has the colour of a rival on a lower rank. */
  giveWay(colors: Int32Array): void;
}

const isOnLowerRank = ({ world, starts, count, ghosts }: Share, v: number): boolean =>
  v >= count && ghosts[v - count] < starts[world.rank];

function withoutGhosts({ offsets, entries }: Rows, count: number): Rows {
  const inner = { offsets: new Int32Array(count + 1), entries: entries.filter((u) => u < count) };
  for (let v = 0, kept = 0; v < count; v++) {
    for (let i = offsets[v]; i < offsets[v + 1]; i++) if (entries[i] < count) kept++;
    inner.offsets[v + 1] = kept;
  }
  return inner;
}

function betweenNeighbors(share: Share, rows: Rows): Rivalry {
  const { offsets, entries } = rows;
  return {
    share,
    order: smallestLast(withoutGhosts(rows, share.count)),
    extend: (open, colors) => colorNeighbors(rows, open, colors),
    giveWay(colors) {
      for (let v = 0; v < share.count; v++) {
        for (let i = offsets[v]; i < offsets[v + 1]; i++)
          if (colors[entries[i]] === colors[v] && isOnLowerRank(share, entries[i])) colors[v] = -1;
      }
    },
  };
}

/** The closed neighbourhoods of the own vertices and of their ghosts, and a share with ghosts for all of their pins. */
function fetchNeighborhoods(near: Share, rows: Rows): { share: Share; nets: Rows } {
  const { world, starts, ghosts } = near;
  const own = closedNeighborhoods(rows);
  const { ranks, places } = locateNumbers(starts, ghosts);
  const request = Migration.adopt(world, ranks);
  const asked = request.move(places);
  const { offsets, entries } = placesIn(own.offsets, asked);
  const pins = Float64Array.from(entries, (i) => numberOf(near, own.entries[i]));
  const arrived = Migration.adopt(world, request.sources()).moveRows(offsets, pins);
  // The first ghosts keep their local ids.
  const localizer = new Localizer(world, starts);
  for (const ghost of ghosts) localizer.idOf(ghost);
  const far = new Int32Array(arrived.values.length).map((_, i) => localizer.idOf(arrived.values[i]));
  const ends = arrived.offsets.subarray(1).map((end) => own.entries.length + end);
  return { share: localizer.finish(), nets: { offsets: concat(own.offsets, ends), entries: concat(own.entries, far) } };
}

function withinNeighborhoods(near: Share, rows: Rows): Rivalry {
  const { share, nets } = fetchNeighborhoods(near, rows);
  const known = share.count + share.ghosts.length;
  const incidence = transpose(nets, known);
  return {
    share,
    order: mostRivalsFirst(nets, known).filter((v) => v < share.count),
    extend(open, colors) {
      // A net's list of colours falls, so in this order each one goes at its end.
      const settled = range(known)
        .filter((v) => colors[v] >= 0)
        .sort((u, v) => colors[v] - colors[u]);
      colorPins(nets, incidence, concat(settled, open), colors);
    },
    giveWay(colors) {
      const takenIn = new Int32Array(greatest(colors) + 1).fill(-1);
      for (let net = 0; net + 1 < nets.offsets.length; net++) {
        const pins = nets.entries.subarray(nets.offsets[net], nets.offsets[net + 1]);
        for (const v of pins) if (isOnLowerRank(share, v)) takenIn[colors[v]] = net;
        for (const v of pins) if (v < share.count && colors[v] >= 0 && takenIn[colors[v]] === net) colors[v] = -1;
      }
    },
  };
}

/** Renumbers the colours without any that no vertex has kept. */
function closeGaps({ world }: Share, colors: Int32Array): Coloring {
  const isUsed = new Uint8Array(world.allReduce(greatest(colors, -1), "max") + 1);
  for (const color of colors) isUsed[color] = 1;
  let numColors = 0;
  const numbers = Int32Array.from(world.allReduce(isUsed, "max"), (used) => (used ? numColors++ : -1));
  return { colors: colors.map((color) => numbers[color]), numColors };
}

function colorInRounds({ share, extend, giveWay }: Rivalry, order: Int32Array): Coloring {
  const colors = new Int32Array(share.count + share.ghosts.length).fill(-1);
  for (let open = order; share.world.allReduce(open.length) > 0; open = open.filter((v) => colors[v] < 0)) {
    extend(open, colors);
    giveWay(updateGhosts(share, colors));
    updateGhosts(share, colors);
  }
  return closeGaps(share, colors.subarray(0, share.count));
}

/**
 * Colours the vertices of a graph with few colours, so that neighbours differ. `colors` is for this rank's vertices, and
 * `numColors` counts those of all ranks.
 */
export function color(graph: DistributedGraph, options: DistributedColorOptions = {}): Coloring {
  const { share, offsets, neighbors: entries } = checkGraph(graph);
  const distance = share.world.together(() => {
    checkKeys("options", options, ["distance"]);
    return checkInteger("distance", options.distance ?? 1, 1, 2);
  });
  share.world.checkSame("distance", distance);
  const rivalry = (distance === 1 ? betweenNeighbors : withinNeighborhoods)(share, { offsets, entries });
  // The input's own order is often the best for a regular pattern.
  const [own, other] = [range(share.count), rivalry.order].map((order) => colorInRounds(rivalry, order));
  return other.numColors < own.numColors ? other : own;
}
