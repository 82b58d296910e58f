// The presets, as values of the engine's knobs. native/multilevel/settings.h says what each knob does.

import type { Settings } from "../backend/backend.js";

/** A trade between time and quality. `deterministic` and `deterministic_quality` name `default` and `quality`. */
export type Preset =
  "fast" | "default" | "quality" | "highest_quality" | "large_k" | "deterministic" | "deterministic_quality";

const STANDARD = {
  verticesPerPart: 160,
  sharedShrink: 32,
  clusterWeight: 1,
  leastShrink: 1.5,
  mostShrink: 2.5,
  weightPenalty: 0.5,
  randomTies: 0,
  mostAttempts: 8,
  leastAttempts: 2,
  splitGenerosity: 1,
  bisectionSize: 64,
  bisectionCluster: 2,
  portfolioTries: 4,
  randomStarts: 0,
  bisectionPasses: 3,
  bisectionPatience: 100,
  jetRounds: 1,
  jetTemperature: 0.5,
  jetPatience: 6,
  jetTolerance: 0.001,
  fmRounds: 4,
  fmTolerance: 0.001,
  fmSeeds: 5,
  fmSeedLoss: 1,
  fmLeastSteps: 10,
  fmMostSteps: 100,
  fmDaring: 1,
  flowRounds: 0,
  flowRegion: 0.5,
  flowDepth: 2,
  flowStride: 0.25,
  recombinations: 0,
};

/** @internal */
export type Tuning = typeof STANDARD;

interface Recipe extends Partial<Omit<Settings, "tuning">> {
  readonly tuning?: Partial<Tuning>;
}

type Kind = "graph" | "hypergraph";

const fast: Record<Kind, Recipe> = {
  graph: { tuning: { fmRounds: 0 } },
  hypergraph: { tuning: { fmRounds: 0 } },
};

const standard: Record<Kind, Recipe> = {
  graph: {},
  hypergraph: {},
};

const quality: Record<Kind, Recipe> = {
  graph: { runs: 2, tuning: { flowRounds: 3, recombinations: 1 } },
  hypergraph: { runs: 2, tuning: { flowRounds: 3, recombinations: 1 } },
};

const highestQuality: Record<Kind, Recipe> = {
  graph: { runs: 4, vCycles: 2, tuning: { flowRounds: 3, recombinations: 3, mostShrink: 1.7 } },
  hypergraph: { runs: 4, vCycles: 2, tuning: { flowRounds: 3, recombinations: 3, mostShrink: 1.7 } },
};

const largeK: Record<Kind, Recipe> = {
  graph: { scheme: "deep" },
  hypergraph: { scheme: "deep" },
};

const RECIPES: Readonly<Record<Preset, Record<Kind, Recipe>>> = {
  fast,
  default: standard,
  quality,
  highest_quality: highestQuality,
  large_k: largeK,
  deterministic: standard,
  deterministic_quality: quality,
};

/** @internal Every preset's name. */
export const PRESETS = Object.keys(RECIPES) as readonly Preset[];

/** @internal The settings that a preset stands for on a kind of input. */
export function presetSettings(preset: Preset, { kind, k }: { kind: Kind; k: number; size: number }): Settings {
  const recipe = RECIPES[preset][kind];
  return {
    scheme: k >= 512 ? "deep" : "direct",
    runs: 1,
    vCycles: 0,
    timeLimit: 0,
    ...recipe,
    tuning: { ...STANDARD, ...recipe.tuning },
  };
}
