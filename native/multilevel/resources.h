#pragma once

#include <algorithm>

#include "multilevel/engine.h"
#include "support/pool.h"

namespace kerf {

/// The memory and the threads of one call.
struct Resources {
  static constexpr int kMaxThreads = 1024;
  /// Starting a thread, or clearing a huge page, takes longer than a smaller input does.
  static constexpr std::size_t kLeastParallelEntries = 4096;

  Resources(const Problem& problem, const Monitor& monitor)
      : small(problem.entries.size() < kLeastParallelEntries && problem.settings.time_limit == 0),
        scope(small ? nullptr : &arena),
        pool(small || monitor.profile != nullptr ? 1 : std::clamp(problem.threads, 1, kMaxThreads), monitor.stop,
             monitor.profile) {}

  const bool small;
  Arena arena;
  const Arena::Scope scope;
  Pool pool;
};

}  // namespace kerf
