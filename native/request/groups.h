// Vertices that stay together. Each group becomes one vertex of the problem that the engine sees.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "request/task.h"
#include "structure/rows.h"

namespace kerf::request {

/// A cluster is a group, or a vertex that is in none.
class Groups {
 public:
  explicit Groups(std::vector<int> labels);

  [[nodiscard]] int count() const { return members_.size(); }
  /// The caller's number of a vertex's group, or -1.
  [[nodiscard]] int label(VertexId v) const { return labels_[v]; }
  /// The first vertex of a cluster.
  [[nodiscard]] VertexId leader(int cluster) const { return members_[cluster][0]; }

  /// Gives each vertex the value of its cluster.
  [[nodiscard]] std::vector<int> expand(std::span<const int> values) const;
  /// The part that each cluster is fixed to, or -1.
  [[nodiscard]] std::vector<PartId> fix(std::span<const PartId> fixed) const;
  /// Moves each group to the part that holds most of it.
  [[nodiscard]] std::vector<PartId> gather(std::span<const PartId> parts) const;
  /// Says which group a partition splits. Empty if none.
  [[nodiscard]] std::string find_split(std::span<const PartId> parts) const;

  /// The sums over each cluster of `width` values for each vertex. Without `values`, each vertex has a 1.
  template <class T>
  [[nodiscard]] std::vector<T> sum(std::span<const T> values, std::size_t width = 1) const {
    std::vector<T> sums(count() * width);
    for (std::size_t i = 0; i < labels_.size() * width; ++i)
      sums[cluster_of_[i / width] * width + i % width] += values.empty() ? 1 : values[i];
    return sums;
  }

  /// The problem on the clusters. Its objective equals that of the expanded partition. A part that is contiguous there
  /// need not be so in the input, because the vertices of a group need not touch.
  [[nodiscard]] Task contract(Task task) const;

 private:
  std::vector<int> labels_;
  std::vector<int> cluster_of_;
  Rows members_;
};

}  // namespace kerf::request
