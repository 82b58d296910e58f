#pragma once

#include <optional>
#include <vector>

#include "multilevel/ranks/parcels.h"

namespace kerf {

/// Makes a new level, in which each vertex of the old one has a new place. Vertices that get the same place merge. The
/// methods are called once each, in their order here. lib/backend/ranks.ts describes their results.
class Regrouping {
 public:
  /// `places` has the new place of each vertex and ghost. This rank will have `count` vertices.
  Regrouping(const RankLevel& fine, std::span<const Place> places, VertexId count, Seat seat, Pool& pool);

  struct Parcels {
    Rows words;  ///< In their order, whatever their rows.
    std::vector<double> word_counts;
    std::vector<double> vertex_counts;
    Array<int> sources;
  };
  Parcels pack();

  struct Arrivals {
    Array<VertexId> indices;
    std::vector<double> vertex_counts;
    std::int64_t entries = 0;
    TotalCost cost = 0;
  };
  Arrivals unpack(std::span<const int> words, std::span<const double> word_counts);

  /// The threshold at which sparsification would keep `share` of this rank's entries.
  [[nodiscard]] float threshold_for(double share) const;

  /// Sparsifies at `threshold`, and halves the costs `halvings` times.
  RankLevel finish(float threshold, int halvings);

 private:
  [[nodiscard]] const Graph* graph() const { return std::get_if<Graph>(&fine_.structure); }
  [[nodiscard]] WrittenRows write_vertices(std::span<const VertexId> leaving) const;
  [[nodiscard]] std::pair<WrittenRows, Rows> write_nets() const;
  WrittenRows merge_edges(const Rows& members, std::span<const RecordReader> records,
                          std::span<const VertexId> indices);
  WrittenRows merge_nets(std::span<const RecordReader> records);
  [[nodiscard]] WrittenRows sparsify(const WrittenRows& merged, float threshold, int halvings) const;

  const RankLevel& fine_;
  const Vertices& vertices_;
  int rank_;
  int ranks_;
  Pool& pool_;
  Labels labels_;
  Array<VertexId> label_of_;
  Vertices coarse_;
  std::optional<WrittenRows> rows_;  ///< The edges of each own vertex, or the pins of each net, as labels.
};

}  // namespace kerf
