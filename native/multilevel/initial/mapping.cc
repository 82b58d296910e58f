// Places whole parts on the nodes of a machine. This is a quadratic assignment problem, in which a net that spans
// several parts counts as a clique between them. It swaps pairs until no swap helps, shakes the best placement, and
// goes on (iterated local search; Stützle, EJOR 2006). Its work is bounded by a multiple of the input's size.
#include "multilevel/initial/mapping.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "multilevel/objectives/target_graph.h"
#include "support/tally.h"

namespace kerf {
namespace {

/// Up to this many parts, any two may swap. Beyond it a pass would be too long, and only neighbours do.
constexpr PartId kMostForAllPairs = 256;
/// A net in more parts than this would fill the table of traffic, and says little about who should be near.
constexpr int kWidestNet = 64;
/// More shakes rarely find anything.
constexpr int kShakes = 100;
/// The distances that may be looked up for each entry of the input. That takes a fraction of the time of its partition.
constexpr std::int64_t kWorkPerEntry = 8;
constexpr std::int64_t kLeastWork = 1 << 24;

/// For each part, what it shares with each other.
using Traffic = std::vector<std::map<PartId, double>>;

Traffic traffic_between(const Graph& graph, const Parts& parts, PartId k) {
  Traffic traffic(k);
  for (VertexId v = 0; v < graph.count; ++v) {
    graph.for_each_edge(v, [&](VertexId u, Cost cost) {
      if (parts[u] != parts[v]) traffic[parts[v]][parts[u]] += cost;
    });
  }
  return traffic;
}

Traffic traffic_between(const Hypergraph& hypergraph, const Parts& parts, PartId k) {
  Traffic traffic(k);
  Tally<int> met(k);
  for (NetId e = 0; e < hypergraph.net_count(); ++e, met.clear()) {
    for (const VertexId v : hypergraph.pins(e)) met.add(parts[v], 0);
    if (length(met.keys()) > kWidestNet) continue;
    // A whole number, so that sums are exact and a swap that gains nothing never seems to.
    const double share = std::floor(1024.0 * hypergraph.cost(e) / length(met.keys()));
    for (const PartId a : met.keys()) {
      for (const PartId b : met.keys()) {
        if (a != b) traffic[a][b] += share;
      }
    }
  }
  return traffic;
}

class Placer {
 public:
  Placer(const Traffic& traffic, const Vertices& vertices, const Limits& limits, const Context& context)
      : target_(*context.goal.target),
        pool_(context.pool),
        work_left_(kLeastWork + kWorkPerEntry * context.input_entries) {
    for (const auto& row : traffic) traffic_.emplace_back(row.begin(), row.end());
    std::vector<bool> pinned(limits.k);
    for (const PartId part : vertices.fixed) {
      if (part != kNoPart) pinned[part] = true;
    }
    const std::size_t width = vertices.dimensions;
    const auto allow = [&](PartId a, PartId b) {
      const auto same = [&](std::span<const Weight> cells) {
        return std::ranges::equal(cells.subspan(a * width, width), cells.subspan(b * width, width));
      };
      if (b < a && !pinned[a] && !pinned[b] && same(limits.min) && same(limits.max)) swaps_.emplace_back(a, b);
    };
    for (PartId a = 0; a < limits.k; ++a) {
      for (PartId b = 0; b < a && limits.k <= kMostForAllPairs; ++b) allow(a, b);
      for (int i = 0; i < length(traffic_[a]) && limits.k > kMostForAllPairs; ++i) allow(a, traffic_[a][i].first);
    }
  }

  /// The node of each part.
  std::vector<PartId> search(Seed seed) {
    Random random(seed);
    Placement best{std::vector<PartId>(traffic_.size())};
    std::iota(best.nodes.begin(), best.nodes.end(), 0);
    for (int shake = 0; shake < kShakes && !swaps_.empty() && work_left_ > 0; ++shake) {
      Placement next = best;
      for (int i = shake == 0 ? 0 : 2 + random.below(length(traffic_) / 2); i > 0; --i)
        swap_if_below(INFINITY, swaps_[random.below(length(swaps_))], next);
      for (bool improved = true; std::exchange(improved, false);) {
        for (int i = 0; i < length(swaps_) && work_left_ > 0; ++i) improved |= swap_if_below(0, swaps_[i], next);
      }
      if (next.cost < best.cost) best = std::move(next);
    }
    return std::move(best.nodes);
  }

 private:
  struct Placement {
    std::vector<PartId> nodes;
    double cost = 0;  ///< Against that of the first placement.
  };

  /// Swaps two parts if that changes the cost by less than `bar`.
  bool swap_if_below(double bar, std::pair<PartId, PartId> pair, Placement& placement) {
    pool_.throw_if_stopped();
    std::vector<PartId>& nodes = placement.nodes;
    double change = 0;
    for (const auto& [mover, other] : {pair, std::pair(pair.second, pair.first)}) {
      for (const auto& [third, amount] : traffic_[mover]) {
        if (third != other)
          change +=
              amount * (target_.distance(nodes[other], nodes[third]) - target_.distance(nodes[mover], nodes[third]));
      }
      work_left_ -= 1 + length(traffic_[mover]);
    }
    if (!(change < bar)) return false;
    std::swap(nodes[pair.first], nodes[pair.second]);
    placement.cost += change;
    return true;
  }

  const TargetGraph& target_;
  const Pool& pool_;
  std::vector<std::vector<std::pair<PartId, double>>> traffic_;
  std::int64_t work_left_;
  std::vector<std::pair<PartId, PartId>> swaps_;
};

}  // namespace

template <class Structure>
void place_parts(const Structure& structure, Parts& parts, const Limits& limits, const Context& context) {
  if (context.goal.target == nullptr) return;
  const std::vector<PartId> nodes =
      Placer(traffic_between(structure, parts, limits.k), structure, limits, context).search(context.seed);
  for (PartId& part : parts) part = nodes[part];
}

template void place_parts(const Graph&, Parts&, const Limits&, const Context&);
template void place_parts(const Hypergraph&, Parts&, const Limits&, const Context&);

}  // namespace kerf
