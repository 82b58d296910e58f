// FM for vertex separators (Ashcraft and Liu, 1994). A vertex leaves the separator for one side, and pulls in its
// neighbours from the other. All moves of a pass go to the same side, so the separator rolls through the graph in one
// direction and no vertex leaves it twice. The passes take turns. Cost of one: the edges that it rolls over.
#include "ordering/separator_refiner.h"

#include <algorithm>

namespace kerf {
namespace {

constexpr int kLeastPatience = 10;
constexpr int kMostPatience = 300;
/// A separator costs more by this times the square of the share by which its sides differ.
constexpr double kUneven = 0.5;

}  // namespace

double SeparatorRefiner::refine(Parts& sides) {
  sides_ = sides.data();
  loads_ = {};
  separator_.clear();
  for (VertexId v = 0; v < graph_.count; ++v) {
    loads_[sides[v]] += *graph_.weight(v);
    if (sides[v] == kSeparator) separator_.push_back(v);
  }
  PartId side = loads_[1] < loads_[0] ? 1 : 0;
  for (int pass = 0, failures = 0; pass < 2 * options_.passes && failures < 2; ++pass, side = 1 - side) {
    const double before = cost();
    push_towards(side);
    failures = cost() < before ? 0 : failures + 1;
  }
  return cost();
}

double SeparatorRefiner::cost() const {
  const auto total = static_cast<double>(graph_.totals[0]);
  const double skew = static_cast<double>(std::abs(loads_[0] - loads_[1])) / total;
  const double excess = std::max(skew - options_.imbalance, 0.0);
  return (static_cast<double>(loads_[kSeparator]) + 0.5) * (1 + kUneven * skew * skew) + excess * total;
}

void SeparatorRefiner::push_towards(PartId side) {
  const PartId other = 1 - side;
  for (const VertexId v : separator_) enqueue(v, other);
  const int patience = std::clamp(2 * length(separator_), kLeastPatience, kMostPatience);
  const auto widest_gap = static_cast<Weight>(options_.imbalance * static_cast<double>(graph_.totals[0]));
  double best = cost();
  for (int idle = 0; idle < patience && !queue_.empty() && loads_[side] - loads_[other] <= widest_gap; ++idle) {
    const VertexId v = queue_.pop();
    if (!exits_.empty() && exits_[v] != kNoPart && exits_[v] != side) continue;
    trail_.push_back({v, kSeparator});
    shift(v, side);
    graph_.for_each_edge(v, [&](VertexId u, Cost) {
      if (sides_[u] != other) return;
      trail_.push_back({u, other});
      shift(u, kSeparator);
      separator_.push_back(u);
      const auto weight = static_cast<Cost>(*graph_.weight(u));
      Cost gain = weight;
      graph_.for_each_edge(u, [&](VertexId next, Cost) {
        if (sides_[next] == other) gain -= static_cast<Cost>(*graph_.weight(next));
        if (sides_[next] == kSeparator) queue_.set(next, gains_[next] += weight);
      });
      queue_.set(u, gains_[u] = gain);
    });
    if (const double now = cost(); now < best) {
      best = now;
      idle = -1;
      trail_.clear();
    }
  }
  for (; !trail_.empty(); trail_.pop_back()) shift(trail_.back().vertex, trail_.back().from);
  std::erase_if(separator_, [&](VertexId v) { return sides_[v] != kSeparator; });
  queue_.clear();
}

void SeparatorRefiner::enqueue(VertexId v, PartId other) {
  Weight gain = *graph_.weight(v);
  graph_.for_each_edge(v, [&](VertexId u, Cost) { gain -= sides_[u] == other ? *graph_.weight(u) : 0; });
  queue_.set(v, gains_[v] = static_cast<Cost>(gain));
}

void SeparatorRefiner::shift(VertexId v, PartId to) {
  loads_[std::exchange(sides_[v], to)] -= *graph_.weight(v);
  loads_[to] += *graph_.weight(v);
}

}  // namespace kerf
