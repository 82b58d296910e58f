#pragma once

#include <cstdint>
#include <span>

#include "multilevel/settings.h"
#include "structure/types.h"
#include "support/assertion.h"
#include "support/pool.h"
#include "support/random.h"

namespace kerf {

class TargetGraph;

/// What a cut net costs, for each unit of its weight: `per_part` for each part after the first, plus `per_cut`. With
/// a `target`, it costs the length of a tree that joins its parts there instead, and an edge their distance.
struct Goal {
  Cost per_part = 1;
  Cost per_cut = 0;
  const TargetGraph* target = nullptr;
  /// Whether each part should be one piece where that costs little. Weight then moves only between adjacent parts.
  bool compact = false;
};

/// What every phase needs.
struct Context {
  Pool& pool;
  const Tuning& tuning;
  Goal goal;
  Seed seed;
  std::int64_t input_entries = 0;  ///< The entries of the whole input, by which work counts as cheap.

  /// The context of a subtask, with random numbers of its own.
  [[nodiscard]] Context fork(std::uint64_t salt) const { return fork(salt, pool); }
  [[nodiscard]] Context fork(std::uint64_t salt, Pool& on) const {
    return {on, tuning, goal, mix(seed, salt), input_entries};
  }
  /// The same with other knobs, which must outlive it.
  [[nodiscard]] Context with(const Tuning& other) const { return {pool, other, goal, seed, input_entries}; }
};

/// How many items make a task worth handing to another thread, when `count` of them hold so many `entries`.
inline int grain_for(int count, std::int64_t entries) {
  constexpr std::int64_t kEntriesPerTask = 2048;
  return static_cast<int>(1 + kEntriesPerTask * count / (entries + 4 * std::int64_t{count} + 1));
}

/// The variance of the degrees of a Graph or a Hypergraph, over the square of their mean.
template <class Structure>
double degree_variation(const Structure& structure, Pool& pool) {
  const auto squares = static_cast<double>(
      pool.sum(structure.owned(), [&](VertexId v) { return std::int64_t{structure.degree(v)} * structure.degree(v); }));
  const double entries = std::max(structure.owned_entry_count(), 1);
  return squares * structure.owned() / (entries * entries) - 1;
}

/// Whether a graph's degrees are alike, as in a mesh or a road network. Its vertices are then alike too, so clustering
/// cannot go far wrong. That cannot be told from the degrees of a hypergraph.
template <class Structure>
bool is_regular(const Structure& structure, Pool& pool) {
  return !requires { structure.net_count(); }
  &&degree_variation(structure, pool) <= 0.25;
}

/// Meshes have even degrees, and more cycles than roads and other networks, whose best parts often have several pieces.
template <class Structure>
bool is_mesh(const Structure& graph, Pool& pool) {
  return graph.owned_entry_count() >= 2.85 * graph.owned() && degree_variation(graph, pool) < 0.5;
}

}  // namespace kerf
