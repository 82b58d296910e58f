#include "request/target.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "request/checks.h"
#include "support/heap.h"
#include "support/tally.h"

namespace kerf::request {
namespace {

/// The shortest star whose arms have the lengths `a`, `b` and `c`, over all hubs.
double shortest_star(std::span<const double> a, std::span<const double> b, std::span<const double> c) {
  double shortest = INFINITY;
  for (std::size_t hub = 0; hub < a.size(); ++hub) shortest = std::min(shortest, a[hub] + b[hub] + c[hub]);
  return shortest;
}

}  // namespace

Target::Target(const Input& graph)
    : size_(graph.count), is_whole_(std::ranges::all_of(graph.costs, [](double x) { return x == std::floor(x); })) {
  constexpr int kMostNodes = 8192;
  require(!graph.is_hypergraph, "a graph as the target");
  if (size_ > kMostNodes)
    throw LimitExceeded("target may have " + show(kMostNodes) + " vertices, but has " + show(size_));
  distances_.assign(static_cast<std::size_t>(size_) * size_, INFINITY);
  Heap<double> queue(size_);
  for (int start = 0; start < size_; ++start) {
    double* const distances = &distances_[static_cast<std::size_t>(start) * size_];
    distances[start] = 0;
    for (queue.set(start, 0); !queue.empty();) {
      const int node = queue.pop();
      for (Index i = graph.offsets[node]; i < graph.offsets[node + 1]; ++i) {
        const double distance = distances[node] + graph.cost(i);
        if (distance < distances[graph.entries[i]])
          queue.set(graph.entries[i], -(distances[graph.entries[i]] = distance));
      }
    }
    if (const auto far = std::find(distances, distances + size_, INFINITY) - distances; far < size_)
      throw InvalidInput("target must be connected, but no path joins vertices 0 and " + std::to_string(far));
  }
}

double Target::longest() const { return distances_.empty() ? 0 : std::ranges::max(distances_); }

/// Prim's algorithm.
double Target::spanning_length(std::span<const int> nodes) const {
  std::vector<std::pair<double, int>> outside;
  for (const int node : nodes.subspan(1)) outside.emplace_back(INFINITY, node);
  double total = 0;
  for (int newest = nodes[0]; !outside.empty();) {
    for (auto& [gap, node] : outside) gap = std::min(gap, from(newest)[node]);
    const auto nearest = std::ranges::min_element(outside, {}, &std::pair<double, int>::first);
    total += nearest->first;
    newest = nearest->second;
    outside.erase(nearest);
  }
  return total;
}

double Target::steiner_length(std::span<const int> nodes) const {
  if (nodes.size() == 3) return shortest_star(from(nodes[0]), from(nodes[1]), from(nodes[2]));
  // Four nodes form two pairs, whose trees meet at some hub.
  double shortest = INFINITY;
  std::vector<double> via_pair(size_);
  for (int i = 0; i < 3; ++i) {
    for (int hub = 0; hub < size_; ++hub) via_pair[hub] = shortest_star(from(nodes[0]), from(nodes[1 + i]), from(hub));
    shortest = std::min(shortest, shortest_star(via_pair, from(nodes[1 + (i + 1) % 3]), from(nodes[1 + (i + 2) % 3])));
  }
  return shortest;
}

double Target::measure(const Input& input, std::span<const PartId> parts) const {
  const std::size_t most_exact = size_ > 64 ? 3 : 4;
  std::map<std::vector<int>, double> known;
  const auto tree_length = [&](std::span<const int> nodes) {
    if (nodes.size() < 3) return nodes.size() < 2 ? 0 : from(nodes[0])[nodes[1]];
    if (nodes.size() > most_exact) return spanning_length(nodes);
    std::vector<int> key(nodes.begin(), nodes.end());
    std::ranges::sort(key);
    const auto [place, is_new] = known.try_emplace(std::move(key));
    return is_new ? place->second = steiner_length(nodes) : place->second;
  };
  Tally<int> nodes(size_);
  double total = 0;
  for (int row = 0; row < input.rows().count(); ++row) {
    for (Index i = input.offsets[row]; i < input.offsets[row + 1]; ++i) {
      const PartId part = parts[input.entries[i]];
      if (input.is_hypergraph) {
        nodes.add(part, 0);
      } else if (part > parts[row]) {
        total += input.cost(i) * from(parts[row])[part];
      }
    }
    if (input.is_hypergraph) total += input.cost(row) * tree_length(nodes.keys());
    nodes.clear();
  }
  return total;
}

}  // namespace kerf::request
