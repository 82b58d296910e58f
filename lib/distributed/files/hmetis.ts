// hMETIS files. A rank keeps the nets whose lines begin in its share of the bytes, and the vertices are dealt out evenly.

import { range } from "../../core/arrays.js";
import { KerfError } from "../../core/errors.js";
import { parseHmetisHeader, scanNets, scanVertexWeights } from "../../io/graphs/hmetis.js";
import type { Communicator } from "../communicator.js";
import { DistributedHypergraph } from "../hypergraph.js";
import { locateNumbers } from "../ids.js";
import { evenStarts, Migration } from "../migration.js";
import { Localizer } from "../share.js";
import { checkMentions, dealItems, dealLines } from "./lines.js";

function succeeds(test: () => boolean): boolean {
  try {
    return test();
  } catch (error) {
    if ((error as KerfError).code === "INVALID_FILE") return false;
    throw error;
  }
}

/** A METIS graph also parses as a hypergraph, of nonsense. `isMetisGraph` is asked if the count of numbers suggests one. */
export function readHmetis(world: Communicator, name: string, isMetisGraph: () => boolean): DistributedHypergraph {
  const [header, lines] = dealLines(world, name, parseHmetisHeader);
  const { numNets, numVertices, hasNetWeights, hasVertexWeights, line } = header;
  // An empty line is a net without pins, unless a net must have a weight.
  const nets = dealItems(world, hasNetWeights ? lines.filled : lines.count, numNets, "nets", `${name}, line ${line}`);
  const { offsets, entries, rowWeights, trailing, weightLines } = world.together(() =>
    lines.read((scanner) => {
      const rows = scanNets(scanner, header, nets.count);
      if (!hasVertexWeights) scanner.endFile(`the ${numNets} nets that the header gives`);
      return { ...rows, ...scanVertexWeights(scanner, Infinity) };
    }),
  );
  if (
    world.allReduce(entries.length + rowWeights.length) === (hasNetWeights ? 4 : 2) * numVertices &&
    succeeds(isMetisGraph)
  )
    throw new KerfError(
      "INVALID_FILE",
      `${name}, line ${line}: expected an hMETIS hypergraph, but this is a METIS graph`,
    );
  const starts = evenStarts(numVertices, world.size);
  checkMentions(`${name}, line ${line}`, numVertices, world.allReduce(entries.length + trailing.length));

  const localizer = new Localizer(world, starts);
  const draft = {
    localizer,
    offsets,
    entries: entries.map((v) => localizer.idOf(v)),
    weights: hasNetWeights ? rowWeights : undefined,
  };
  if (!hasVertexWeights) return DistributedHypergraph.adopt(draft);
  const weighed = world.startsOf(weightLines);
  const weightsPerVertex = world.allReduce(trailing.length / weightLines || 1, "max");
  if (weighed[world.size] !== numVertices)
    throw new KerfError(
      "INVALID_FILE",
      `${name}, line ${line}: the header gives ${numVertices} vertex weights, but the file has ${weighed[world.size]}`,
    );
  if (world.allReduce(trailing.length) !== numVertices * weightsPerVertex)
    throw new KerfError(
      "INVALID_FILE",
      `${name}: expected ${weightsPerVertex} weights for every vertex, but some have fewer`,
    );
  const { ranks } = locateNumbers(
    starts,
    Float64Array.from(range(weightLines), (i) => weighed[world.rank] + i),
  );
  const vertexWeights = Migration.adopt(world, ranks).move(trailing, weightsPerVertex);
  return DistributedHypergraph.adopt({ ...draft, vertexWeights, weightsPerVertex });
}
