// One rank's share of a level. Its own vertices come first, and the ghosts follow: the vertices of other ranks that
// share an edge or a net with them. It has all edges and nets of its own vertices, whole, so that the serial code can
// rate them. The row of a ghost lists only what it shares with this rank.
#pragma once

#include <cstdint>
#include <span>
#include <variant>

#include "structure/graph.h"
#include "structure/hypergraph.h"
#include "support/random.h"

namespace kerf {

/// Leaves room to round a count up.
inline constexpr Index kMostLocalEntries = INT32_MAX - (1 << 16);

/// A vertex, as all ranks name it.
struct Place {
  int rank;
  VertexId index;

  [[nodiscard]] std::uint64_t packed() const {
    return static_cast<std::uint64_t>(rank) << 32 | static_cast<unsigned>(index);
  }
  /// Different for nearly any two places.
  [[nodiscard]] std::uint32_t key() const { return rank * 0x9e3779b1U + index; }
  /// Different for each place.
  [[nodiscard]] Seed hash() const { return mix(0, packed()); }
};

struct RankLevel {
  std::variant<Graph, Hypergraph> structure;
  /// The places of the ghosts, rank by rank.
  Array<Place> ghosts;
  /// The own vertices that other ranks have as ghosts, in their order there.
  Array<VertexId> exports;
  /// For each vertex, a number that all ranks agree on. It breaks ties.
  Array<std::uint32_t> keys;
  /// For each net, whether it is this rank's to count and to pass on. That is so on one of the ranks that have it.
  Array<std::uint8_t> counted;
  /// Of the entries of the own vertices, or of all nets.
  TotalCost total_cost = 0;

  [[nodiscard]] Vertices& vertices() {
    return std::visit([](Vertices& vertices) -> Vertices& { return vertices; }, structure);
  }
};

/// A rank and the number of all.
struct Seat {
  int rank = 0;
  int ranks = 1;
};

/// A rank's share of the input, as the caller's arrays. Mirrors `RankInput` in lib/backend/ranks.ts.
struct RankInput {
  bool is_hypergraph = false;
  VertexId owned = 0;
  int dimensions = 1;
  int largest_net = 0;
  std::span<const Index> offsets;
  std::span<const VertexId> entries;
  std::span<const Cost> costs;
  std::span<const double> weights;
  std::span<const double> starts;
  std::span<const double> ghosts;
};

/// Checks and copies. The nets of a hypergraph stay on the rank that gave them, until it is regrouped.
RankLevel first_level(const RankInput& input, Seat seat, Pool& pool);

/// The edges of the own vertices, or some nets. An entry from `vertices.count` on stands for one of `foreign`.
struct LevelDraft {
  bool is_hypergraph = false;
  Vertices vertices;
  std::span<const Place> foreign;
  const Rows& rows;
  std::span<const Cost> costs;
  bool names_all = false;  ///< Whether each of `foreign` is known to occur.
};

/// Makes ghosts of the foreign vertices that the rows name.
RankLevel finish_level(LevelDraft draft, Seat seat, Pool& pool);

/// Throws unless the costs of a rank, with this sum, can be added up as a Cost.
void check_total_cost(TotalCost total);

}  // namespace kerf
