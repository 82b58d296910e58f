#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "structure/types.h"

namespace kerf {

/// A view of the distances between the k nodes of a machine: a table, or a hierarchy, which needs none.
template <class Length>
struct Distances {
  PartId k = 0;
  /// For each level of a hierarchy, from the top: the nodes in each of its groups, which are numbered in a row. The
  /// last is 1. Empty for a table.
  std::span<const PartId> strides;
  /// For each level, the distance between nodes that it is the first to separate. For a table, all k * k distances.
  std::span<const Length> lengths;

  [[nodiscard]] bool empty() const { return k == 0; }
  [[nodiscard]] bool is_hierarchy() const { return !strides.empty(); }
  [[nodiscard]] Length longest() const { return lengths.empty() ? 0 : std::ranges::max(lengths); }

  [[nodiscard]] Length operator()(PartId a, PartId b) const {
    if (a == b) return 0;
    if (!is_hierarchy()) return lengths[static_cast<std::size_t>(a) * k + b];
    std::size_t level = 0;
    while (strides[level] > 1 && a / strides[level] == b / strides[level]) ++level;
    return lengths[level];
  }
};

}  // namespace kerf
