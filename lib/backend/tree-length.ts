/** Distances between the nodes of a target graph. */
export interface Metric {
  readonly size: number;
  /** The distance from `node` to each node. */
  from(node: number): ArrayLike<number>;
}

/** Prim's algorithm. */
function spanningLength(metric: Metric, nodes: readonly number[]): number {
  const outside = nodes.slice(1).map((node) => ({ node, gap: Infinity }));
  let total = 0;
  for (let newest = nodes[0]; outside.length > 0; ) {
    const distances = metric.from(newest);
    let nearest = 0;
    outside.forEach((entry, i) => {
      entry.gap = Math.min(entry.gap, distances[entry.node]);
      if (entry.gap < outside[nearest].gap) nearest = i;
    });
    const [{ node, gap }] = outside.splice(nearest, 1);
    total += gap;
    newest = node;
  }
  return total;
}

/** The shortest star whose arms have the lengths `a`, `b` and `c`, over all hubs. */
function shortestStar(a: ArrayLike<number>, b: ArrayLike<number>, c: ArrayLike<number>): number {
  let shortest = Infinity;
  for (let hub = 0; hub < a.length; hub++) shortest = Math.min(shortest, a[hub] + b[hub] + c[hub]);
  return shortest;
}

function steinerLength(metric: Metric, nodes: readonly number[]): number {
  const [a, ...rest] = nodes.map((node) => metric.from(node));
  if (rest.length === 2) return shortestStar(a, rest[0], rest[1]);
  // Four nodes form two pairs, whose trees meet at some hub.
  const lengths = rest.map((partner, i) => {
    const viaPair = Array.from(a, (_, hub) => shortestStar(a, partner, metric.from(hub)));
    return shortestStar(viaPair, rest[(i + 1) % 3], rest[(i + 2) % 3]);
  });
  return Math.min(...lengths);
}

/**
 * Returns a function that gives the length of a tree that joins distinct nodes, and remembers its answers. The tree is
 * the shortest for up to four nodes (three, in a metric of over 64), and otherwise their minimum spanning tree.
 */
export function treeMeasure(metric: Metric): (nodes: readonly number[]) => number {
  const mostExact = metric.size > 64 ? 3 : 4;
  const known = new Map<number, number>();
  return (nodes) => {
    if (nodes.length < 3) return nodes.length < 2 ? 0 : metric.from(nodes[0])[nodes[1]];
    if (nodes.length > mostExact) return spanningLength(metric, nodes);
    const key = nodes.toSorted((a, b) => a - b).reduce((code, node) => code * (metric.size + 1) + node + 1, 0);
    const length = known.get(key) ?? steinerLength(metric, nodes);
    if (known.size < 2 ** 22) known.set(key, length);
    return length;
  };
}
