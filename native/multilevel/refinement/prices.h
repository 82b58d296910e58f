// What room in each part is worth.
//
// Among hubs, most vertices would rather be in the same few parts, and a refiner that ignores the limits would send
// them there and back in every step. So its gains are taken net of a price: what the last vertices to be turned out of
// a part lost for their weight (after the penalties of unconstrained FM; Maas et al., arXiv 2308.15494).
#pragma once

#include <algorithm>
#include <vector>

#include "multilevel/refinement/offer.h"
#include "multilevel/refinement/state.h"

namespace kerf {

class Prices {
 public:
  /// Starts from what a sample foretells: of those that are in a part or would gain by going there, the least eager
  /// find no room.
  template <ObjectiveModel Model>
  explicit Prices(State<Model>& state) : loads_(state.loads()), prices_(loads_.k()) {
    struct Bid {
      float value;
      float mass;
    };
    constexpr int kLeastStep = 16;
    constexpr int kLeastBids = 32;
    const VertexId count = state.structure().owned();
    const int step = std::max(kLeastStep, count / 512 / loads_.k());
    if (count / step / kLeastBids < loads_.k()) return;
    Buckets<Bid> bids = scatter_items<Bid>(count / step, count, loads_.k(), state.pool(), [&](int i, const auto& put) {
      const VertexId v = i * step + Random(i).below(step);
      const BestMove& best = state.best_move(v);
      const double mass = loads_.mass(v) + 1e-18;
      // Those that are in the part already have their mass negated.
      put(state.part(v), {static_cast<float>(-best.gain / mass), static_cast<float>(-mass)});
      if (best.target != kNoPart && best.gain > 0)
        put(best.target, {static_cast<float>(best.gain / mass), static_cast<float>(mass)});
    });
    state.pool().for_tasks(loads_.k(), [&](PartId p, int) {
      double excess = -loads_.free_mass(p) / step;
      for (const Bid& bid : bids[p]) excess += std::max(bid.mass, 0.0F);
      if (excess <= 0) return;
      std::ranges::sort(bids[p], {}, [](const Bid& bid) { return std::pair(bid.value, bid.mass); });
      for (auto bid = bids[p].begin(); bid != bids[p].end() && excess > 0; ++bid) {
        excess -= std::abs(bid->mass);
        prices_[p] = std::max(bid->value, 0.0F);
      }
    });
  }

  /// What a move costs in room. Negative if it leaves the dearer part.
  [[nodiscard]] Cost penalty(const Move& move) const {
    const float difference = prices_[move.to] - prices_[move.from];
    if (difference == 0) return 0;
    return static_cast<Cost>(std::clamp<double>(difference * loads_.mass(move.vertex), -kMostPenalty, kMostPenalty));
  }

  void record_eviction(PartId from, const Offer& offer) { prices_[from] = std::max(-offer.key, 0.0F); }
  /// A part that must be filled pays for what it takes in.
  void record_recruit(PartId to, const Offer& offer) { prices_[to] = std::min(offer.key, 0.0F); }
  /// Called once a step, so that a part that turns nobody out gets cheaper.
  void decay() {
    for (float& price : prices_) price *= 0.8F;
  }

 private:
  /// Keeps a gain less its penalty within a Cost.
  static constexpr double kMostPenalty = kMaxTotalCost / 2.0;

  const Loads& loads_;
  std::vector<float> prices_;  ///< For each unit of mass.
};

}  // namespace kerf
