// Limits for groups of parts, as recursive bisection and multisection need them.

/** The least and the most that each part may weigh, with one entry for each dimension of each part in turn. */
export interface Limits {
  readonly min: Float64Array;
  readonly max: Float64Array;
}

/**
 * Limits for groups of parts that share `totals`. A group of one part has that part's limits. A larger one gets its fair
 * share and `generosity` (from 0 to 1) of its room beyond that, and leaves the rest for when it is split.
 */
export function limitGroups(
  groups: readonly Iterable<number>[],
  limits: Limits,
  totals: readonly number[],
  generosity: number,
): Limits {
  const dimensions = totals.length;
  const min = new Float64Array(groups.length * dimensions);
  const max = new Float64Array(min.length);
  totals.forEach((total, d) => {
    const sums = groups.map((group) => {
      const sum = { least: 0, most: 0, parts: 0 };
      for (const part of group) {
        sum.least += limits.min[part * dimensions + d];
        sum.most += limits.max[part * dimensions + d];
        sum.parts++;
      }
      return sum;
    });
    const allLeast = sums.reduce((all, { least }) => all + least, 0);
    const allMost = sums.reduce((all, { most }) => all + most, 0);
    sums.forEach(({ least, most, parts }, g) => {
      let fair = least + (most - least) * ((total - allLeast) / (allMost - allLeast));
      if (total <= allLeast) fair = least * (total / allLeast || 0);
      if (total >= allMost) fair = allMost > 0 ? most * (total / allMost) : total / groups.length;
      const unused = parts === 1 ? 0 : 1 - generosity;
      max[g * dimensions + d] = Math.floor(Math.min(total, Math.max(Math.ceil(fair), most - unused * (most - fair))));
      min[g * dimensions + d] = least && Math.floor(Math.min(total, fair, least + unused * (fair - least)));
    });
  });
  return { min, max };
}
