// Places parts on the nodes of the target graph. This is a quadratic assignment problem, in which a net that spans
// several parts counts as a clique between them. Each of several tries swaps pairs until no swap helps, shakes the
// best placement, and goes on (iterated local search; Stützle, EJOR 2006). Cost of a pass over the pairs: k^3.
#include "multilevel/initial/mapping.h"

#include <algorithm>
#include <numeric>
#include <vector>

#include "multilevel/objectives/pin_counts.h"
#include "multilevel/objectives/target_graph.h"

namespace kerf {
namespace {

struct Placement {
  std::vector<PartId> nodes;  ///< Of each part.
  TotalCost cost = 0;         ///< Against that of the first placement.
};

class Placer {
 public:
  Placer(const Hypergraph& hypergraph, const Parts& parts, const Limits& limits, const Context& context)
      : target_(*context.goal.target), k_(limits.k), traffic_(static_cast<std::size_t>(k_) * k_) {
    constexpr TotalCost kPrecision = 1024;
    const PinCounts counts(hypergraph, parts, k_, context.pool);
    for (NetId e = 0; e < hypergraph.net_count(); ++e) {
      for (const PinShare& a : counts[e]) {
        for (const PinShare& b : counts[e])
          traffic_[a.part * k_ + b.part] += kPrecision * hypergraph.cost(e) / length(counts[e]);
      }
    }
    std::vector<bool> pinned(k_);
    for (const PartId part : hypergraph.fixed) {
      if (part != kNoPart) pinned[part] = true;
    }
    const auto same = [&](const std::vector<Weight>& bounds, std::size_t a, std::size_t b) {
      const std::size_t width = hypergraph.dimensions;
      return std::ranges::equal(std::span(bounds).subspan(a * width, width),
                                std::span(bounds).subspan(b * width, width));
    };
    for (PartId a = 0; a < k_; ++a) {
      for (PartId b = 0; b < a; ++b) {
        if (!pinned[a] && !pinned[b] && same(limits.min, a, b) && same(limits.max, a, b)) swaps_.emplace_back(a, b);
      }
    }
  }

  [[nodiscard]] Placement search(Seed seed) const {
    constexpr int kShakes = 24;
    Random random(seed);
    Placement best{std::vector<PartId>(k_)};
    std::iota(best.nodes.begin(), best.nodes.end(), 0);
    for (int shake = 0; shake < kShakes && !swaps_.empty(); ++shake) {
      Placement next = best;
      for (int i = shake == 0 ? 0 : 2 + random.below(k_ / 2); i > 0; --i) {
        const auto [a, b] = swaps_[random.below(length(swaps_))];
        next.cost += change(next, a, b);
        std::swap(next.nodes[a], next.nodes[b]);
      }
      descend(next);
      if (next.cost < best.cost) best = std::move(next);
    }
    return best;
  }

 private:
  [[nodiscard]] TotalCost change(const Placement& placement, PartId a, PartId b) const {
    const std::vector<PartId>& nodes = placement.nodes;
    TotalCost sum = 0;
    for (PartId c = 0; c < k_; ++c) {
      if (c == a || c == b) continue;
      const Cost farther = target_.distance(nodes[b], nodes[c]) - target_.distance(nodes[a], nodes[c]);
      sum += (traffic_[a * k_ + c] - traffic_[b * k_ + c]) * farther;
    }
    return sum;
  }

  void descend(Placement& placement) const {
    for (bool improved = true; std::exchange(improved, false);) {
      for (const auto& [a, b] : swaps_) {
        const TotalCost delta = change(placement, a, b);
        if (delta >= 0) continue;
        std::swap(placement.nodes[a], placement.nodes[b]);
        placement.cost += delta;
        improved = true;
      }
    }
  }

  const TargetGraph& target_;
  PartId k_;
  std::vector<TotalCost> traffic_;
  std::vector<std::pair<PartId, PartId>> swaps_;
};

}  // namespace

void place_parts(const Hypergraph& hypergraph, Parts& parts, const Limits& limits, const Context& context) {
  constexpr int kTries = 4;
  if (context.goal.target == nullptr) return;
  const Placer placer(hypergraph, parts, limits, context);
  std::vector<Placement> placements(kTries);
  context.pool.for_tasks(kTries, [&](int task, int) { placements[task] = placer.search(mix(context.seed, task)); });
  const Placement& best = *std::ranges::min_element(placements, {}, &Placement::cost);
  for (PartId& part : parts) part = best.nodes[part];
}

}  // namespace kerf
