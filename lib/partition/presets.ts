import type { Settings } from "../backend/backend.js";

/** A trade between time and quality. `deterministic` and `deterministic_quality` name `default` and `quality`. */
export type Preset =
  | "fast"
  | "default"
  | "quality"
  | "highest_quality"
  | "large_k"
  | "deterministic"
  | "deterministic_quality";

const standard: Settings = { scheme: "direct", runs: 1, vCycles: 0, timeLimit: 0, tuning: {} };

const presets: Readonly<Record<Preset, Settings>> = {
  fast: standard,
  default: standard,
  quality: standard,
  highest_quality: { ...standard, vCycles: 2 },
  large_k: { ...standard, scheme: "deep" },
  deterministic: standard,
  deterministic_quality: standard,
};

/** Every preset's name. */
export const PRESETS = Object.keys(presets) as readonly Preset[];

/** The settings that a preset stands for on a kind of input. */
export function presetSettings(preset: Preset, _kind: "graph" | "hypergraph", k: number): Settings {
  return k >= 1024 ? { ...presets[preset], scheme: "deep" } : presets[preset];
}
