#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

#include "request/task.h"

namespace kerf::request {

/// Some nodes of a machine.
using Nodes = std::vector<PartId>;

/// A set of nodes in two or more subsets, each of which lies close together.
struct Division {
  std::vector<Nodes> children;
  /// Whether all nodes of different children are equally far apart, as in a hierarchy.
  bool is_even = true;
};

inline Nodes first_nodes(PartId count) {
  Nodes nodes(count);
  std::iota(nodes.begin(), nodes.end(), 0);
  return nodes;
}

/// Divides two or more nodes of the machine of `task`.
Division divide(const Nodes& nodes, const Task& task, const Monitor& monitor);

double mean_distance(const Distances<Cost>& distance, const Nodes& first, const Nodes& second);

/// An estimate, in no unit, of what it costs to split all domains like this one down to single nodes. It takes the cut
/// of a flat mesh, which grows with the root of the number of parts.
template <class Length>
double cost_within(const Distances<Length>& distance, const Nodes& nodes) {
  std::vector<Length> gaps;
  for (const PartId node : nodes) gaps.push_back(distance(nodes[0], node));
  std::ranges::sort(gaps);
  double cost = 0;
  for (int size = 1; size < length(gaps); ++size) cost += gaps[size] * (1 / std::sqrt(size) - 1 / std::sqrt(size + 1));
  return cost;
}

/// Whether this is a hierarchy whose top level costs more than those below it. A plain partition cannot then compete
/// with a multisection, and refining that under the distances gains about 0.1%.
template <class Length>
bool is_top_heavy(const Distances<Length>& distance) {
  return distance.strides.size() > 1 &&
         2 * cost_within(distance, first_nodes(distance.strides[0])) <= cost_within(distance, first_nodes(distance.k));
}

}  // namespace kerf::request
