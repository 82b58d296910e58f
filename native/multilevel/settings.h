#pragma once

#include <cstdint>

namespace kerf {

enum class Scheme : std::uint8_t { kDirect, kRecursive, kDeep };

/// The engine's knobs. Their values come from the presets in lib/partition/presets.ts.
struct Tuning {
  /// Calls `visit(name, knob)` for each knob, which is an `int&` or a `double&`.
  template <class Visit>
  void for_each(Visit /*visit*/) {}
};

/// How hard to search. Mirrors `Settings` in lib/backend/backend.ts.
struct Settings {
  Scheme scheme = Scheme::kDirect;
  int runs = 1;
  int v_cycles = 0;
  double time_limit = 0;
  Tuning tuning;
};

}  // namespace kerf
