// The presets, as values of the engine's knobs. lib/backend/tuning.ts says what each knob does.

import { overridden, STANDARD_TUNING, type Tuning, type TuningOverrides } from "../backend/tuning.js";

/** A trade between time and quality. `deterministic` and `deterministic_quality` name `default` and `quality`. */
export type Preset =
  "fast" | "default" | "quality" | "highest_quality" | "large_k" | "deterministic" | "deterministic_quality";

/** @internal How hard the engine searches. native/multilevel/settings.h describes the fields. */
export interface Settings {
  readonly scheme: "direct" | "recursive" | "deep";
  readonly runs: number;
  readonly vCycles: number;
  readonly tuning: Tuning;
}

/** @internal What a preset is fitted to. */
export interface Shape {
  /** The structure that the engine works on. */
  readonly kind: "graph" | "hypergraph";
  readonly k: number;
  /** The number of neighbours or pins. */
  readonly size: number;
}

/** @internal Each level splits further from this many parts on, because one coarsest level for all would be too large. */
export const LARGE_K = 512;
/** @internal Below this size `fast` tries everything once, so that many small calls stay cheap. */
export const TINY = 2048;

function settings(runs: number, vCycles: number, ...overrides: TuningOverrides[]): Settings {
  return { scheme: "direct", runs, vCycles, tuning: overridden(STANDARD_TUNING, ...overrides) };
}

const QUICK: TuningOverrides = {
  coarsening: { mostShrink: 4, verticesPerPart: 50 },
  initial: { mostAttempts: 8, leastAttempts: 1, coarsestSize: 32 },
  refinement: { levelGrowth: 1.4, gainPerPass: 0.002, cheapBoundary: 0.02, flowBoundary: 0.008 },
  jet: { patience: 3, tolerance: 0.01, work: 6 },
  fm: { work: 8, rounds: 1, seeds: 12 },
};
const FAST = {
  graph: settings(1, 0, QUICK, {
    coarsening: { coarsestShrink: 128 },
    sparsification: { entryShare: 0.62 },
    fm: { seedLoss: 0.4 },
  }),
  hypergraph: settings(1, 0, QUICK, {
    coarsening: { verticesPerPart: 80, coarsestShrink: 64 },
    sparsification: { entryShare: 0.8 },
    initial: { leastAttempts: 3, coarsestSize: 48 },
    refinement: { gainPerPass: 0.0001 },
    jet: { temperature: 0.35, tolerance: 0.004 },
    fm: { rounds: 2, work: 24 },
  }),
  tiny: settings(1, 0, QUICK, {
    initial: { mostAttempts: 1, portfolioTries: 2, fmPasses: 2 },
    jet: { patience: 2 },
    fm: { rounds: 0 },
  }),
};

// Two runs, one of them within communities, and their recombination.
const DEFAULT = {
  graph: settings(2, 0, { jet: { coarseTemperature: 0.75 } }),
  hypergraph: settings(2, 0, {
    coarsening: { mostShrink: 4, coarsestShrink: 64 },
    initial: { mostAttempts: 4 },
    refinement: { gainPerPass: 0.00005 },
    jet: { temperature: 0.35, tolerance: 0.003 },
    fm: { seeds: 10, work: 48 },
    flows: { depth: 0, work: 4 },
    search: { sharedFlows: 1 },
  }),
};

const THOROUGH: TuningOverrides = {
  coarsening: { coarsestShrink: 20 },
  initial: { mostAttempts: 8 },
  refinement: { levelGrowth: 1, gainPerPass: 0.00005 },
  jet: { tolerance: 0.001 },
  flows: { rounds: 2 },
  search: { recombinations: 2 },
};
const QUALITY = {
  graph: settings(4, 0, THOROUGH, {
    coarsening: { mostShrink: 2.5 },
    initial: { mostAttempts: 6 },
    jet: { patience: 8, temperature: 0.6 },
    fm: { seeds: 4 },
    flows: { depth: 10, region: 0.15, work: 16 },
    search: { regularShrink: 2 },
  }),
  hypergraph: settings(4, 0, DEFAULT.hypergraph.tuning, {
    coarsening: { mostShrink: 6, verticesPerPart: 70 },
    initial: { mostAttempts: 3 },
    fm: { work: 32 },
    flows: { rounds: 2, depth: 6, region: 0.15, piercing: 0.15, work: 16 },
    search: { recombinations: 2 },
  }),
};

const UTMOST = overridden(THOROUGH, {
  coarsening: { mostShrink: 1.8 },
  jet: { rounds: 2, patience: 8 },
  fm: { seeds: 3 },
  flows: { rounds: 4, region: 0.2, work: 64 },
  search: { recombinations: 96, spareWork: 64e6 },
});
const HIGHEST_QUALITY = {
  graph: settings(8, 1, UTMOST, { jet: { temperature: 0.7 }, flows: { depth: 16 } }),
  hypergraph: settings(8, 1, UTMOST, { search: { spareWork: 8e6 } }),
};

const MANY_PARTS: TuningOverrides = {
  coarsening: { verticesPerPart: 40 },
  initial: { coarsestSize: 32, leastAttempts: 1 },
};
const DEEP: Settings = {
  ...settings(1, 0, MANY_PARTS, {
    jet: { tolerance: 0.001, temperature: 0.25 },
    fm: { rounds: 2, seeds: 4, mostSteps: 30 },
  }),
  scheme: "deep",
};

function deepened(base: Settings): Settings {
  return { ...base, scheme: "deep", runs: Math.ceil(base.runs / 2), tuning: overridden(base.tuning, MANY_PARTS) };
}

const standard = ({ kind, k }: Shape): Settings => (k < LARGE_K ? DEFAULT[kind] : DEEP);
const byKind =
  (kinds: Record<Shape["kind"], Settings>) =>
  ({ kind, k }: Shape): Settings =>
    k < LARGE_K ? kinds[kind] : deepened(kinds[kind]);

const RECIPES: Readonly<Record<Preset, (shape: Shape) => Settings>> = {
  fast: (shape) => (shape.size < TINY ? FAST.tiny : byKind(FAST)(shape)),
  default: standard,
  quality: byKind(QUALITY),
  highest_quality: byKind(HIGHEST_QUALITY),
  large_k: () => DEEP,
  deterministic: standard,
  deterministic_quality: byKind(QUALITY),
};

/** @internal The knobs with which nested dissection coarsens and bisects. */
export const SEPARATING: Settings = settings(1, 0, {
  coarsening: { mostShrink: 2, coarsestShrink: 20 },
  initial: { mostAttempts: 6, coarsestSize: 100, portfolioTries: 3, fmPasses: 1 },
  refinement: { flowBoundary: 0.025 },
  flows: { rounds: 1, depth: 6 },
});

const FEW_LEVELS: TuningOverrides = {
  coarsening: { mostShrink: 8, leastShrink: 2 },
  initial: { mostAttempts: 4, portfolioTries: 2 },
};
const BRISK = overridden(FEW_LEVELS, {
  refinement: { cheapBoundary: 0.005, flowBoundary: 0.002 },
  jet: { patience: 2, tolerance: 0.02 },
});

/**
 * @internal How the stand-ins for METIS search: as `fast` does, and with less effort on a plain k-way cut with one weight.
 * There they must be quicker than METIS on one thread.
 */
export function standInSettings(k: number, isPlain: boolean): Settings {
  const fast = byKind(FAST)({ kind: "graph", k, size: TINY });
  return { ...fast, tuning: overridden(fast.tuning, isPlain ? BRISK : {}, { search: { volumeByCut: 1 } }) };
}

/** @internal Across ranks each level costs messages, and every rank makes its own attempts at the coarsest. */
export function rankTuning(preset: Preset, kind: Shape["kind"]): TuningOverrides {
  if (preset !== "fast") return {};
  return kind === "graph"
    ? overridden(FEW_LEVELS, {
        initial: { mostAttempts: 2, fmPasses: 2 },
        jet: { patience: 2 },
        fm: { work: 4 },
      })
    : { initial: { mostAttempts: 4, leastAttempts: 2 } };
}

/** @internal Every preset's name. */
export const PRESETS = Object.keys(RECIPES) as readonly Preset[];

/** @internal The settings that a preset stands for on a kind of input. */
export function presetSettings(preset: Preset, shape: Shape): Settings {
  return RECIPES[preset](shape);
}
