// What sets the methods apart: how they lay out the cuts, and how they give the points their keys.
#pragma once

#include <span>
#include <vector>

#include "geometric/partition.h"

namespace kerf::geometric {

/// A large cell takes its direction from a sample. Moments need a larger one than a box does.
inline constexpr int kSurveyedForBox = 1024;
inline constexpr int kSurveyedForMoments = 4096;

/// Recursive coordinate bisection cuts across this axis.
inline int longest_axis(const Points& points, Ids ids, Pool& pool) {
  return bounding_box(points, ids, pool).longest_axis();
}

/// The unit vector along which the points spread most, or that of their longest axis if their moments tell nothing.
std::vector<double> principal_axis(const Points& points, Ids ids, Pool& pool);

/// Writes the products of up to kBatch points with `normal`.
void project(const Points& points, std::span<const double> normal, Ids ids, double* keys);

/// Sets `low_parts` and `axis` of all the cuts of a multi-jagged partition.
void lay_out_slabs(const Box& bounds, std::span<Cut> cuts);

/// The Hilbert curve through a cube of 2 or 3 dimensions that has the least corner and the longest side of a box.
class HilbertCurve {
 public:
  explicit HilbertCurve(const Box& bounds);

  /// Writes the places of up to kBatch points: whole numbers below 2^52.
  void locate(const Points& points, Ids ids, double* keys) const;

 private:
  int dimension_;
  int levels_;
  std::vector<double> origin_;
  double scale_;
  /// For each orientation and run of corners: the orientation of the cell that they lead to, above its place.
  std::vector<std::uint16_t> strides_;
};

}  // namespace kerf::geometric
