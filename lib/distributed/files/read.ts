// Reads METIS graphs and coordinates, each rank its own share.

import { MAX_COUNT } from "../../core/checks.js";
import { KerfError } from "../../core/errors.js";
import { nameOf, type Path } from "../../io/files.js";
import { checkEdgeCount, MetisRows, parseMetisHeader } from "../../io/graphs/metis.js";
import { checkPointOptions, type ReadPointsOptions } from "../../io/read.js";
import { Notes } from "../../io/reading.js";
import { noteLayout, type PointTable, parseLayout, parsePointRows } from "../../io/tables/coordinates.js";
import { describeAsymmetry } from "../../model/adjacency.js";
import { type Communicator, checkWorld } from "../communicator.js";
import { DistributedGraph, type Draft } from "../graph.js";
import { Localizer } from "../share.js";
import { dealLines } from "./lines.js";

/** @internal The graph, and how many loops and repeats the file had. */
export function readGraphAndCounts(
  world: Communicator,
  path: Path,
): { graph: DistributedGraph; droppedLoops: number; mergedEdges: number } {
  const name = nameOf(path);
  const [header, lines] = dealLines(checkWorld(world), name, (scanner) =>
    parseMetisHeader(scanner, Number.MAX_SAFE_INTEGER),
  );
  const { numVertices } = header;
  const starts = world.startsOf(lines.count).map((start) => Math.min(start, numVertices));
  const found = starts[world.size];
  // An isolated last vertex has no line left once the final newline is gone. If it is not isolated, an edge will tell.
  const lacksLast = found === numVertices - 1 && !header.hasSizes && header.weightsPerVertex === 0;
  if (found < numVertices && !lacksLast)
    throw new KerfError(
      "INVALID_FILE",
      `${name}, line ${header.line}: the header gives ${numVertices} vertices, but the file ends after ${found}`,
    );
  starts[world.size] = numVertices;

  const draft = world.together(() =>
    lines.read((scanner): Draft => {
      const localizer = new Localizer(world, starts);
      const rows = new MetisRows(
        header,
        Math.min((2.1 * header.numEdges) / world.size, lines.bytes / 2, MAX_COUNT / 2),
      );
      for (let v = starts[world.rank]; v < starts[world.rank + 1]; v++) {
        scanner.startLine(false);
        rows.parse(scanner, (number) => localizer.idOf(number));
      }
      scanner.endFile(`the ${numVertices} vertices that the header gives`);
      return { localizer, ...rows.finish() };
    }),
  );
  const listed = world.allReduce(draft.entries.length);
  const { graph, droppedLoops, repeats } = DistributedGraph.check(
    draft,
    (asymmetry) => new KerfError("INVALID_FILE", `${name}: ${describeAsymmetry(asymmetry, 1)}`),
  );
  checkEdgeCount(name, header, listed, droppedLoops, 2 * graph.numEdges);
  return { graph, droppedLoops, mergedEdges: Math.ceil(repeats / 2) };
}

/** Reads a METIS graph. Each rank gets the vertices whose lines begin in its share of the bytes. */
export function readGraph(world: Communicator, path: Path): DistributedGraph {
  return readGraphAndCounts(world, path).graph;
}

/** Reads a coordinate file. Each rank gets the points whose lines begin in its share of the bytes. */
export function readPoints(
  world: Communicator,
  path: Path,
  options: Omit<ReadPointsOptions, "format"> = {},
): PointTable {
  checkPointOptions(options);
  const name = nameOf(path);
  const notes = new Notes(name);
  const [layout, lines] = dealLines(checkWorld(world), name, (scanner) => parseLayout(scanner, options, notes));
  const { ids, ...table } = world.together(() => lines.read((scanner) => parsePointRows(scanner, layout, notes)));
  // Ids that were only a guess are given up by all ranks if they repeat on one.
  const points = world.allReduce(ids ? 0 : 1) === 0 ? { ...table, ids } : table;
  noteLayout(notes, layout, points);
  return notes.attachTo(points, "points", world.rank === 0);
}
