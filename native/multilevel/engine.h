// The partitioning engine's one entry point.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <span>
#include <vector>

#include "multilevel/settings.h"
#include "structure/distances.h"
#include "structure/types.h"
#include "support/profile.h"

namespace kerf {

enum class Objective : std::uint8_t { kCut, kKm1, kSoed, kVolume, kSteiner };

/// A problem with 1 <= k <= num_vertices, in whole numbers. It views the caller's arrays, and an empty span is absent.
/// The answer keeps `fixed`, leaves no part empty unless `fixed` forces that, and meets the other constraints or comes
/// as near as the search can. native/request measures it, and judges whether it is feasible.
struct Problem {
  bool is_hypergraph = false;
  VertexId num_vertices = 0;
  std::span<const Index> offsets;
  /// Neighbours or pins, without repeats. A graph lists each edge from both ends with the same cost, and has no loops.
  std::span<const VertexId> entries;
  /// For each entry of a graph, or each net. Absent when all are 1. They sum to kMaxTotalCost at most, where each edge
  /// or net counts once (or each vertex size, for kVolume), times the greatest distance, plus all migration costs.
  std::span<const Cost> costs;

  PartId k = 1;
  Objective objective = Objective::kCut;
  int weights_per_vertex = 1;
  std::span<const double> vertex_weights;  ///< Those of each vertex in turn. Absent when each has the one weight 1.
  std::span<const double> max_loads;       ///< Those of each part in turn.
  std::span<const double> min_loads;
  bool min_is_aim = false;             ///< Whether `min_loads` yield to every other constraint.
  std::span<const PartId> fixed;       ///< A part or kNoPart for each vertex.
  bool contiguous = false;             ///< Each part must meet each connected component in one piece.
  bool fewest_neighbors = false;       ///< Also keep low the greatest number of parts that any one part borders.
  std::span<const Cost> vertex_sizes;  ///< For kVolume. Absent when all are 1.
  Distances<Cost> distances;           ///< For kSteiner. A hypergraph may have kMaxTargetNodes parts at most.
  /// A partition to start from. It agrees with `fixed`. When it is feasible, the answer is feasible and no worse.
  std::span<const PartId> initial;
  std::span<const Cost> migration_costs;  ///< What each vertex adds to the objective if it leaves its initial part.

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

/// Returns the part of each vertex. Trusts the problem, which native/request makes of input that it has checked.
/// May throw Cancelled, std::bad_alloc, and std::system_error when the system refuses a thread.
std::vector<PartId> partition(const Problem& problem, const Monitor& monitor = {});

}  // namespace kerf
