// A few points of a cell, with the parts that they had in an earlier partition.
#pragma once

#include <numeric>
#include <span>
#include <vector>

#include "geometric/cloud.h"
#include "structure/types.h"

namespace kerf::geometric {

/// One point at random from each of `count` even stretches of `ids`, written to `room`. Or all, if they are not many
/// more.
Ids survey(Ids ids, int count, std::span<PointId> room);

inline double inner(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// The coordinates are shifted and scaled, alike on all axes, to lie from -1 to 1. So no sum of them overflows.
class Sample {
 public:
  /// `groups` has a number below `num_groups` for each of `ids`, of which there must be one.
  Sample(const Points& points, Ids ids, std::vector<int> groups, int num_groups);

  [[nodiscard]] int size() const { return length(groups_); }
  [[nodiscard]] int dimension() const { return static_cast<int>(dimension_); }
  [[nodiscard]] int num_groups() const { return length(sizes_); }
  [[nodiscard]] PointId id(int i) const { return ids_[i]; }
  [[nodiscard]] int group(int i) const { return groups_[i]; }
  [[nodiscard]] int group_size(int group) const { return sizes_[group]; }
  [[nodiscard]] std::span<const double> point(int i) const { return {&coordinates_[i * dimension_], dimension_}; }
  /// A group without points has the centre of all.
  [[nodiscard]] std::span<const double> center(int group) const { return {&centers_[group * dimension_], dimension_}; }

  /// The sum of the distances from the points to the centres of their groups.
  [[nodiscard]] double spread() const;

 private:
  std::size_t dimension_;
  std::vector<PointId> ids_;
  std::vector<int> groups_;
  std::vector<int> sizes_;
  std::vector<double> coordinates_;
  std::vector<double> centers_;
};

/// The unit normal of a plane that has the groups with `is_high` above it and the others below, but for few points.
/// Empty if none is found.
std::vector<double> separating_normal(const Sample& sample, const std::vector<bool>& is_high);

}  // namespace kerf::geometric
