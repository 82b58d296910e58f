#pragma once

#include <cstdint>

#include "multilevel/tuning.h"

namespace kerf {

enum class Scheme : std::uint8_t { kDirect, kRecursive, kDeep };

/// How hard to search. The presets in lib/partition/presets.ts are values of this type.
struct Settings {
  /// Split the coarsest level into k parts, bisect the input recursively, or split further while uncoarsening.
  Scheme scheme = Scheme::kDirect;
  int runs = 1;           ///< Independent runs, of which the best is kept.
  int v_cycles = 0;       ///< Cycles that improve the first partition, or the initial one.
  double time_limit = 0;  ///< Seconds for which to keep improving, or 0 to stop after the runs and the V-cycles.
  Tuning tuning;
};

}  // namespace kerf
