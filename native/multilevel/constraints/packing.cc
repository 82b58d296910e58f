// Bin packing as a last resort. Vertices are placed from the heaviest down, by one of three rules (Graham, SIAM J.
// Appl. Math. 1969; Johnson, 1973), and then exchanged in pairs while that helps. The gentlest rule that succeeds
// wins, because the others forget the partition. Cost: sorting the vertices, and a bounded number of exchanges.
#include "multilevel/constraints/packing.h"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <set>
#include <vector>

namespace kerf {
namespace {

/// Where a heavy vertex goes. A light one stays in its part if it fits.
enum class Rule : std::uint8_t { kStay, kRoomiest, kTightest };

class Packer {
 public:
  Packer(const Vertices& vertices, const Limits& limits, const Parts& parts, Pool& pool)
      : vertices_(vertices),
        limits_(limits),
        pool_(pool),
        scale_(vertices, limits, parts, pool),
        order_(vertices.count) {
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::sort(order_, {}, [&](VertexId v) { return std::tuple(!vertices.is_fixed(v), -scale_.mass(v), v); });
    for (PartId p = 0; p < limits.k; ++p) light_ += scale_.free_mass(p) / limits.k;
  }

  void place(Parts& parts, Rule rule) const {
    // All vertices start in an extra part, so that the real ones are empty.
    Limits limits = limits_;
    const PartId heap = limits.k++;
    limits.min.resize(limits.min.size() + vertices_.dimensions);
    limits.max.resize(limits.min.size());
    Loads loads(vertices_, limits, Parts(vertices_.count, heap), pool_);
    std::set<std::pair<double, PartId>> by_room;
    for (PartId p = 0; p < heap; ++p) by_room.emplace(loads.free_mass(p), p);

    for (const VertexId v : order_) {
      const bool light = scale_.mass(v) <= light_;
      PartId& part = parts[v];
      if (!vertices_.is_fixed(v) && !((light || rule == Rule::kStay) && loads.can_take(part, v))) {
        const auto tightest = by_room.lower_bound({scale_.mass(v), 0});
        const auto fits = [&](const auto& entry) { return loads.can_take(entry.second, v); };
        if (rule == Rule::kTightest && !light && tightest != by_room.end() && fits(*tightest)) {
          part = tightest->second;
        } else {
          const auto end = std::next(by_room.rbegin(), vertices_.dimensions == 1 ? 1 : std::min(heap, kSample));
          const auto roomiest = std::find_if(by_room.rbegin(), end, fits);
          part = (roomiest == end ? by_room.rbegin() : roomiest)->second;
        }
      }
      by_room.erase({loads.free_mass(part), part});
      loads.move(v, heap, part);
      by_room.emplace(loads.free_mass(part), part);
    }
  }

  /// Returns the violation that is left.
  double exchange(Parts& parts) const {
    std::int64_t budget = 20'000'000;
    Loads loads(vertices_, limits_, parts, pool_);
    std::vector<std::vector<VertexId>> members(limits_.k);
    for (const VertexId v : order_) {
      if (!vertices_.is_fixed(v)) members[parts[v]].push_back(v);
    }
    const std::vector<Weight> most = greatest_loads(limits_);
    for (bool improved = true; std::exchange(improved, false);) {
      for (PartId a = 0; a < limits_.k; ++a) {
        if (members[a].size() == 1 && vertices_.exceeds(members[a][0], most)) continue;  // No exchange helps a giant.
        for (PartId b = 0; b < limits_.k && budget > 0 && (loads.overloaded(a) || loads.underweight(a)); ++b) {
          pool_.throw_if_stopped();
          if (a == b) continue;
          budget -= kPairWork + length(members[a]) + length(members[b]);
          improved |= exchange_best(loads, parts, {a, b}, members, budget);
        }
      }
    }
    return loads.violation();
  }

 private:
  static constexpr int kSample = 48;
  static constexpr int kPairWork = 8;

  /// Vertices of differing weights, spread over the whole range, and kNoVertex for giving nothing.
  [[nodiscard]] std::vector<VertexId> sample(std::vector<VertexId> members) const {
    const auto repeats = std::unique(members.begin(), members.end(), [&](VertexId u, VertexId v) {
      return std::equal(vertices_.weight(u), vertices_.weight(u) + vertices_.dimensions, vertices_.weight(v));
    });
    members.erase(repeats, members.end());
    std::vector<VertexId> chosen = {kNoVertex};
    for (int i = 0; i < length(members); i += 1 + length(members) / kSample) chosen.push_back(members[i]);
    return chosen;
  }

  bool exchange_best(Loads& loads, Parts& parts, std::array<PartId, 2> pair,
                     std::vector<std::vector<VertexId>>& members, std::int64_t& budget) const {
    const auto shift = [&](VertexId v, int from) {
      if (v != kNoVertex) loads.move(v, pair[from], pair[1 - from]);
    };
    double best = loads.violation();
    std::array<VertexId, 2> chosen = {kNoVertex, kNoVertex};
    const std::vector<VertexId> returns = sample(members[pair[1]]);
    for (const VertexId u : sample(members[pair[0]])) {
      shift(u, 0);
      for (const VertexId v : returns) {
        shift(v, 1);
        if (loads.violation() < best) std::tie(best, chosen) = std::pair(loads.violation(), std::array{u, v});
        shift(v, 0);
      }
      shift(u, 1);
      budget -= length(returns);
    }
    for (const int from : {0, 1}) {
      const VertexId v = chosen[from];
      if (v == kNoVertex) continue;
      shift(v, from);
      std::erase(members[pair[from]], v);
      members[parts[v] = pair[1 - from]].push_back(v);
    }
    return chosen[0] != kNoVertex || chosen[1] != kNoVertex;
  }

  const Vertices& vertices_;
  const Limits& limits_;
  Pool& pool_;
  const Loads scale_;
  std::vector<VertexId> order_;
  double light_ = 0;  ///< The mean room of a part. A vertex of no more mass always fits somewhere.
};

}  // namespace

bool repack(const Vertices& vertices, const Limits& limits, Parts& parts, Pool& pool) {
  const Packer packer(vertices, limits, parts, pool);
  const Parts start = parts;
  double best = packer.exchange(parts);
  for (const Rule rule : {Rule::kStay, Rule::kRoomiest, Rule::kTightest}) {
    if (best == 0) break;
    Parts packed = start;
    packer.place(packed, rule);
    // A packing ruins the cut, which a small step towards limits that stay out of reach does not repay.
    if (const double violation = packer.exchange(packed); violation < best / 2) {
      best = violation;
      parts = std::move(packed);
    }
  }
  return parts != start;
}

}  // namespace kerf
