// The presets, as values of the engine's knobs. native/multilevel/settings.h says what each knob does.

import type { Settings } from "../backend/problem.js";

/** A trade between time and quality. `deterministic` and `deterministic_quality` name `default` and `quality`. */
export type Preset =
  "fast" | "default" | "quality" | "highest_quality" | "large_k" | "deterministic" | "deterministic_quality";

const STANDARD = {
  verticesPerPart: 100,
  sharedShrink: 40,
  clusterWeight: 3,
  leastShrink: 1.5,
  mostShrink: 3.5,
  weightPenalty: 1,
  randomRatings: 0,
  thinnedShare: 0.8,
  thinnedVolume: 500_000,
  communityResolution: 1.5,
  mostAttempts: 6,
  leastAttempts: 2,
  splitSlack: 1,
  bisectionSize: 48,
  bisectionCluster: 2,
  portfolioTries: 4,
  randomStarts: 0,
  bisectionPasses: 3,
  bisectionPatience: 100,
  refinedGrowth: 1.25,
  passPrice: 0.0002,
  cheapBoundary: 0.06,
  flowBoundary: 0.06,
  jetRounds: 1,
  jetTemperature: 0.45,
  jetPatience: 4,
  jetTolerance: 0.002,
  jetWork: 16,
  fmRounds: 4,
  fmTolerance: 0.001,
  fmSeeds: 8,
  fmSeedLoss: 1,
  fmLeastSteps: 10,
  fmMostSteps: 100,
  fmAlpha: 3,
  fmWork: 16,
  fmBatches: 16,
  flowRounds: 0,
  flowRegion: 0.3,
  flowDepth: 2,
  flowStride: 0.25,
  flowWork: 8,
  recombinations: 1,
  runShrink: 12,
  runVertices: 40_000,
  runFlowRounds: 0,
  volumeByCut: 0,
};

/** @internal */
export type Tuning = typeof STANDARD;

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

function settings(runs: number, vCycles: number, tuning: Partial<Tuning>): Settings {
  return { scheme: "direct", runs, vCycles, timeLimit: 0, tuning: { ...STANDARD, ...tuning } };
}

const QUICK = {
  mostShrink: 4,
  verticesPerPart: 50,
  mostAttempts: 8,
  leastAttempts: 1,
  bisectionSize: 32,
  refinedGrowth: 1.4,
  jetPatience: 3,
  jetTolerance: 0.01,
  jetWork: 6,
  passPrice: 0.002,
  cheapBoundary: 0.02,
  flowBoundary: 0.008,
  fmWork: 8,
  fmRounds: 1,
  fmSeeds: 12,
};
const FAST = {
  graph: settings(1, 0, { ...QUICK, thinnedShare: 0.62, sharedShrink: 128, fmSeedLoss: 0.4 }),
  hypergraph: settings(1, 0, {
    ...QUICK,
    verticesPerPart: 80,
    sharedShrink: 64,
    leastAttempts: 3,
    bisectionSize: 48,
    jetTemperature: 0.35,
    thinnedShare: 0.8,
    jetTolerance: 0.004,
    fmRounds: 2,
    passPrice: 0.0001,
    fmWork: 24,
  }),
  tiny: settings(1, 0, {
    ...QUICK,
    mostAttempts: 1,
    portfolioTries: 2,
    bisectionPasses: 2,
    jetPatience: 2,
    fmRounds: 0,
  }),
};

// Two runs, one of them within communities, and their recombination.
const DEFAULT = {
  graph: settings(2, 0, {}),
  hypergraph: settings(2, 0, {
    mostShrink: 4,
    sharedShrink: 64,
    mostAttempts: 4,
    jetTemperature: 0.35,
    jetTolerance: 0.003,
    fmSeeds: 10,
    passPrice: 0.00005,
    fmWork: 48,
    flowDepth: 0,
    flowWork: 4,
    runShrink: 5,
    runFlowRounds: 1,
  }),
};

const THOROUGH = {
  refinedGrowth: 1,
  passPrice: 0.00005,
  jetTolerance: 0.001,
  mostAttempts: 8,
  sharedShrink: 20,
  flowRounds: 2,
  recombinations: 2,
};
const QUALITY = {
  graph: settings(6, 0, {
    ...THOROUGH,
    mostShrink: 2.5,
    jetPatience: 8,
    jetTemperature: 0.6,
    fmSeeds: 4,
    mostAttempts: 6,
    flowDepth: 6,
    flowWork: 16,
    recombinations: 4,
  }),
  hypergraph: settings(4, 0, {
    ...DEFAULT.hypergraph.tuning,
    mostShrink: 6,
    verticesPerPart: 70,
    mostAttempts: 3,
    fmWork: 32,
    flowRounds: 2,
    flowDepth: 3,
    flowRegion: 0.5,
    flowStride: 0.15,
    flowWork: 16,
    recombinations: 2,
  }),
};

const UTMOST = {
  ...THOROUGH,
  mostShrink: 1.8,
  jetRounds: 2,
  jetPatience: 8,
  fmSeeds: 3,
  flowRounds: 4,
  flowRegion: 0.5,
  recombinations: 4,
};
const HIGHEST_QUALITY = {
  graph: settings(8, 1, { ...UTMOST, jetTemperature: 0.7, flowDepth: 6 }),
  hypergraph: settings(8, 1, UTMOST),
};

const MANY_PARTS = { verticesPerPart: 40, bisectionSize: 32, leastAttempts: 1 };
const DEEP: Settings = {
  ...settings(1, 0, {
    ...MANY_PARTS,
    jetTolerance: 0.001,
    jetTemperature: 0.25,
    fmRounds: 2,
    fmSeeds: 4,
    fmMostSteps: 30,
  }),
  scheme: "deep",
};

function deepened(base: Settings): Settings {
  return { ...base, scheme: "deep", runs: Math.ceil(base.runs / 2), tuning: { ...base.tuning, ...MANY_PARTS } };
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
  mostShrink: 2,
  sharedShrink: 20,
  mostAttempts: 6,
  bisectionSize: 100,
  portfolioTries: 3,
  bisectionPasses: 1,
  flowRounds: 1,
  flowDepth: 6,
  flowBoundary: 0.025,
});

const FEW_LEVELS = { mostShrink: 8, leastShrink: 2, mostAttempts: 4, portfolioTries: 2 };
const BRISK = {
  ...FEW_LEVELS,
  jetPatience: 2,
  jetTolerance: 0.02,
  cheapBoundary: 0.005,
  flowBoundary: 0.002,
};

/**
 * @internal How the stand-ins for METIS search: as `fast` does, and with less effort on a plain k-way cut with one weight.
 * There they must be quicker than METIS on one thread.
 */
export function standInSettings(k: number, isPlain: boolean): Settings {
  const fast = byKind(FAST)({ kind: "graph", k, size: TINY });
  return { ...fast, tuning: { ...fast.tuning, ...(isPlain && BRISK), volumeByCut: 1 } };
}

/** @internal Across ranks each level costs messages, and every rank makes its own attempts at the coarsest. */
export function rankTuning(preset: Preset, kind: Shape["kind"]): Partial<Tuning> {
  if (preset !== "fast") return {};
  return kind === "graph"
    ? { ...FEW_LEVELS, mostAttempts: 2, bisectionPasses: 2, jetPatience: 2, fmWork: 4 }
    : { mostAttempts: 4, leastAttempts: 2 };
}

/** @internal Every preset's name. */
export const PRESETS = Object.keys(RECIPES) as readonly Preset[];

/** @internal The settings that a preset stands for on a kind of input. */
export function presetSettings(preset: Preset, shape: Shape): Settings {
  return RECIPES[preset](shape);
}
