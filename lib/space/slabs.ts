// The layout of a multi-jagged partition: slabs along one axis, rows within each along the next, and so on.

import type { Box } from "./cuts.js";
import { radiusOf } from "./directions.js";

interface Stage {
  readonly axis: number;
  slabs: number;
}

/** The grid of at most k cells that are nearest to cubes, longest axis first. Axes that are not cut are left out. */
function chooseStages(bounds: Box, k: number): Stage[] {
  const thickness = ({ axis, slabs }: Stage): number => radiusOf(bounds, axis) / slabs;
  const stages = bounds.min.map((_, axis) => ({ axis, slabs: 1 })).sort((a, b) => thickness(b) - thickness(a));
  for (let cells = 1; ; ) {
    const thickest = stages.reduce((best, stage) => (thickness(stage) > thickness(best) ? stage : best));
    cells += cells / thickest.slabs;
    if (cells > k) return stages.filter(({ slabs }) => slabs > 1);
    thickest.slabs++;
  }
}

/** The axis of each cut and the parts on its low side, in preorder. */
export function layOutSlabs(bounds: Box, k: number): { axis: number; lowLeaves: number }[] {
  const stages = chooseStages(bounds, k);
  const cuts: { axis: number; lowLeaves: number }[] = [];
  const layOut = (stage: number, wanted: number, parts: number): void => {
    if (parts === 1) return;
    const slabs = stage === stages.length - 1 ? parts : Math.min(wanted, parts);
    if (slabs === 1) {
      layOut(stage + 1, stages[stage + 1].slabs, parts);
      return;
    }
    const lowSlabs = slabs >> 1;
    const lowLeaves = Math.floor((parts * lowSlabs) / slabs);
    cuts.push({ axis: stages[stage].axis, lowLeaves });
    layOut(stage, lowSlabs, lowLeaves);
    layOut(stage, slabs - lowSlabs, parts - lowLeaves);
  };
  layOut(0, stages[0]?.slabs, k);
  return cuts;
}
