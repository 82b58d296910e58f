#pragma once

#include <cstdint>

#include "multilevel/tuning.h"

namespace kerf {

enum class Scheme : std::uint8_t { kDirect, kRecursive, kDeep };

/// How hard to search. Mirrors `Settings` in lib/backend/problem.ts.
struct Settings {
  Scheme scheme = Scheme::kDirect;
  int runs = 1;
  int v_cycles = 0;
  double time_limit = 0;
  Tuning tuning;
};

}  // namespace kerf
