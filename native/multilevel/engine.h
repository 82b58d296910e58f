// The partitioning engine's one entry point.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "multilevel/settings.h"
#include "structure/types.h"
#include "support/profile.h"

namespace kerf {

enum class Objective : std::uint8_t { kCut, kKm1, kSoed, kVolume, kSteiner };

/// Views of the caller's arrays. Mirrors `Problem` in lib/backend/problem.ts, where each field is described; an empty
/// span stands for an absent array.
struct Problem {
  bool is_hypergraph = false;
  VertexId num_vertices = 0;
  std::span<const Index> offsets;
  std::span<const VertexId> entries;  ///< Neighbours or pins.
  std::span<const Cost> costs;        ///< Edge or net weights.
  bool has_checked_edges = false;     ///< Set by C++ callers that know the graph to be symmetric and without loops.

  PartId k = 1;
  Objective objective = Objective::kCut;
  int weights_per_vertex = 1;
  std::span<const double> vertex_weights;
  std::span<const double> max_loads;
  std::span<const double> min_loads;
  bool min_is_aim = false;
  std::span<const PartId> fixed;
  bool contiguous = false;
  bool fewest_neighbors = false;
  std::span<const Cost> vertex_sizes;
  std::span<const Cost> distances;
  std::span<const PartId> initial;
  std::span<const Cost> migration_costs;

  std::uint32_t seed = 0;
  int threads = 1;
  Settings settings;
};

/// How a caller follows and stops a search. All members are optional.
struct Monitor {
  /// The search throws Cancelled soon after this turns true.
  const std::atomic<bool>* stop = nullptr;
  /// Called on the thread that called `partition`, with a fraction that never falls.
  std::function<void(double)> on_progress;
  /// Runs the search on one thread, and is told where its work goes.
  Profile* profile = nullptr;
};

/// Returns the part of each vertex. Checks every length, id and number of the problem first, and throws InvalidInput.
/// May also throw Cancelled, std::bad_alloc, and std::system_error when the system refuses a thread.
std::vector<PartId> partition(const Problem& problem, const Monitor& monitor = {});

}  // namespace kerf
