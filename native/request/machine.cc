#include "request/machine.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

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

/// Fills in the distances from `start`, which must all be infinite, by Dijkstra's algorithm. Where all edges have one
/// length, the nodes leave the queue in the order in which they came, and `heap` may be null.
void find_distances(const Input& graph, int start, Heap<double>* heap, double* distances) {
  std::vector<int> reached = {start};
  distances[start] = 0;
  if (heap != nullptr) heap->set(start, 0);
  // Once all are reached, no node this far away can shorten a path. That ends the search early in a dense graph.
  double farthest = 0;
  for (int done = 0; done < length(reached); ++done) {
    const int node = heap != nullptr ? heap->pop() : reached[done];
    if (length(reached) == graph.count && distances[node] >= farthest) break;
    for (Index i = graph.offsets[node]; i < graph.offsets[node + 1]; ++i) {
      const int next = graph.entries[i];
      const double distance = distances[node] + graph.cost(i);
      if (!(distance < distances[next])) continue;
      if (std::exchange(distances[next], distance) == INFINITY) reached.push_back(next);
      if (heap != nullptr) heap->set(next, -distance);
      farthest = std::max(farthest, distance);
    }
  }
  if (heap != nullptr) heap->clear();
}

}  // namespace

std::shared_ptr<const Input> checked_target(Input graph) {
  constexpr int kMostNodes = 8192;
  require(!graph.is_hypergraph, "a graph as the target");
  if (graph.count > kMostNodes)
    throw LimitExceeded("target may have " + show(kMostNodes) + " vertices, but has " + show(graph.count));
  std::vector<double> distances(graph.count, INFINITY);
  if (graph.count > 0) {
    Heap<double> heap(graph.count);
    find_distances(graph, 0, &heap, distances.data());
  }
  if (const auto far = std::ranges::find(distances, INFINITY) - distances.begin(); far < graph.count)
    throw InvalidInput("target must be connected, but no path joins vertices 0 and " + std::to_string(far));
  return std::make_shared<const Input>(std::move(graph));
}

PartId count_nodes(std::span<const int> sizes) {
  double count = 1;
  for (const int size : sizes) count *= size;
  return static_cast<PartId>(check_whole("the product of hierarchy", count, 1, kMaxCount));
}

Machine::Machine(const Input& target, Pool& pool) : size_(target.count) {
  const bool is_uniform = std::ranges::adjacent_find(target.costs, std::not_equal_to()) == target.costs.end();
  lengths_.reserve(static_cast<std::size_t>(size_) * size_);
  for (int start = 0; start < size_; ++start) {
    pool.throw_if_stopped();
    lengths_.insert(lengths_.end(), size_, INFINITY);
  }
  PerWorker<Heap<double>> heaps(pool);
  constexpr int kStartsPerTask = 16;
  pool.for_ranges(size_, kStartsPerTask, [&](int begin, int end, int worker) {
    for (int start = begin; start < end; ++start) {
      pool.throw_if_stopped();
      find_distances(target, start, is_uniform ? nullptr : &heaps.get(worker, size_),
                     &lengths_[static_cast<std::size_t>(start) * size_]);
    }
  });
}

Machine::Machine(std::span<const int> sizes, std::span<const double> distances) : size_(count_nodes(sizes)) {
  constexpr double kUsualRatio = 10;
  std::vector<double> all(distances.begin(), distances.end());
  if (all.empty()) {
    all.assign(sizes.size(), 1);
    for (int level = length(all) - 1; level > 0; --level) all[level - 1] = kUsualRatio * all[level];
  }
  check_length("distances", all.size(), sizes.size());
  check_amounts("distances", all.data(), all.size());
  PartId stride = size_;
  for (int level = 0; level < length(sizes); ++level) {
    if (level > 0 && all[level] > all[level - 1]) {
      throw Conflict("distances must not rise, since hierarchy lists the largest groups first, but " +
                     show(all[level]) + " follows " + show(all[level - 1]));
    }
    // A level of one group separates nothing, and two levels of one distance are one.
    if (sizes[level] == 1) continue;
    if (lengths_.empty() || lengths_.back() != all[level]) {
      lengths_.push_back(all[level]);
      strides_.emplace_back();
    }
    strides_.back() = stride /= sizes[level];
  }
}

/// Prim's algorithm.
double Machine::spanning_length(std::span<const int> nodes) const {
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

double Machine::steiner_length(std::span<const int> nodes) const {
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

double Machine::measure(const Input& input, std::span<const PartId> parts) const {
  const Distances<double> distance = distances();
  const std::size_t most_exact = size_ > 64 ? 3 : 4;
  std::map<std::vector<int>, double> known;
  const auto tree_length = [&](std::span<const int> nodes) {
    if (nodes.size() < 3) return nodes.size() < 2 ? 0 : distance(nodes[0], nodes[1]);
    if (nodes.size() > most_exact && !distance.is_hierarchy()) return spanning_length(nodes);
    std::vector<int> key(nodes.begin(), nodes.end());
    std::ranges::sort(key);
    // A path through the nodes in their order enters each group of a hierarchy once.
    if (distance.is_hierarchy())
      return std::inner_product(key.begin() + 1, key.end(), key.begin(), 0.0, std::plus(), distance);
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
        total += input.cost(i) * distance(parts[row], part);
      }
    }
    if (input.is_hypergraph) total += input.cost(row) * tree_length(nodes.keys());
    nodes.clear();
  }
  return total;
}

}  // namespace kerf::request
