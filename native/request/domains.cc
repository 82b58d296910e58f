// Finds the structure of a machine from the top down. A hierarchy states it. In a table, a level of a hierarchy shows
// as groups that are all equally far apart, however their nodes are numbered. Nodes without such groups are halved, by
// bisecting a graph that joins each to its nearest. Cost: the square of the number of nodes, for a table.
#include "request/domains.h"

#include <algorithm>
#include <cmath>

#include "request/presets.h"
#include "request/scaling.h"
#include "request/subproblem.h"

namespace kerf::request {
namespace {

std::vector<Nodes> next_level(const Nodes& nodes, std::span<const PartId> strides) {
  const PartId stride = *std::ranges::find_if(strides, [&](PartId size) { return size < length(nodes); });
  std::vector<Nodes> groups;
  for (auto first = nodes.begin(); first != nodes.end(); first += stride) groups.emplace_back(first, first + stride);
  return groups;
}

/// The most groups such that nodes of different groups all have one distance: the greatest from the first node.
std::vector<Nodes> distant_groups(Nodes rest, const Distances<Cost>& distance) {
  Cost greatest = 0;
  for (const PartId node : rest) greatest = std::max(greatest, distance(rest[0], node));
  std::vector<Nodes> groups;
  while (!rest.empty()) {
    Nodes& group = groups.emplace_back(1, rest[0]);
    rest.erase(rest.begin());
    for (int i = 0; i < length(group) && !rest.empty(); ++i) {
      const auto near =
          std::stable_partition(rest.begin(), rest.end(), [&](PartId b) { return distance(group[i], b) == greatest; });
      group.insert(group.end(), near, rest.end());
      rest.erase(near, rest.end());
    }
  }
  return groups;
}

/// The halves may differ a little, to follow the machine's shape.
std::vector<Nodes> halve(const Nodes& nodes, const Task& whole, const Monitor& monitor) {
  // With fewer links a machine falls apart. Links at the least distance are all taken, up to the second number.
  constexpr int kNearest = 8;
  constexpr int kMostNearest = 64;
  constexpr double kLargerHalf = 0.58;
  const Pool pool(1, monitor.stop);
  Subproblem links(true);
  std::vector<std::pair<Cost, int>> others;
  for (int a = 0; a < length(nodes); ++a) {
    pool.throw_if_stopped();
    others.clear();
    for (int b = 0; b < length(nodes); ++b) {
      if (b != a) others.emplace_back(whole.distances(nodes[a], nodes[b]), b);
    }
    const int most = std::min(length(others), kMostNearest);
    std::ranges::partial_sort(others, others.begin() + most);
    for (int i = 0; i < most && (i < kNearest || others[i].first == others[0].first); ++i) {
      const double ratio = (others[0].first + 0.1) / (others[i].first + 0.1);
      const double cube = ratio * ratio * ratio;
      links.add_net(std::array{a, others[i].second}, cube * cube);
    }
  }
  Task task = links.finish(length(nodes), true);
  task.k = 2;
  task.max_loads = task.keep(std::vector(2, std::min(std::ceil(kLargerHalf * length(nodes)), length(nodes) - 1.0)));
  task.seed = whole.seed;
  task.settings = preset_settings(kDefaultPreset, {true, 2, length(task.entries)});
  const std::vector<PartId> sides = kerf::partition(task, monitor);
  std::vector<Nodes> halves(2);
  for (int i = 0; i < length(nodes); ++i) halves[sides[i]].push_back(nodes[i]);
  return halves;
}

}  // namespace

Division divide(const Nodes& nodes, const Task& task, const Monitor& monitor) {
  if (task.distances.is_hierarchy()) return {next_level(nodes, task.distances.strides)};
  std::vector<Nodes> groups = distant_groups(nodes, task.distances);
  return groups.size() > 1 ? Division{std::move(groups)} : Division{halve(nodes, task, monitor), false};
}

double mean_distance(const Distances<Cost>& distance, const Nodes& first, const Nodes& second) {
  TotalCost total = 0;
  for (const PartId a : first) {
    for (const PartId b : second) total += distance(a, b);
  }
  return static_cast<double>(total) / static_cast<double>(first.size() * second.size());
}

}  // namespace kerf::request
