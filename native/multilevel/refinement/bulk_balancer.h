// Takes most of a large excess off the overloaded parts, on all threads (after the rebalancer of Jet; Gilbert et al.,
// SISC 2024). Among hubs, one step of Jet can send a third of all vertices into the part that holds the core.
//
// A round sorts the vertices of those parts by their loss for each unit of weight. Each part gives a prefix of its own,
// and each target takes a prefix of what it is offered. No move sees another of its round, which would tear holes into
// a mesh, so a small excess is left to the Rebalancer. Cost of a round: a few passes over the vertices.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "multilevel/refinement/prices.h"
#include "multilevel/refinement/state.h"

namespace kerf {

template <ObjectiveModel Model>
class BulkBalancer {
 public:
  BulkBalancer(State<Model>& state, Prices& prices)
      : state_(state), prices_(prices), loads_(state.loads()), pool_(state.pool()) {}

  void run() {
    constexpr int kMostRounds = 8;
    constexpr int kLeastExcess = 512;
    const VertexId count = state_.structure().count;
    for (int round = 0; round < kMostRounds && !state_.guarded(); ++round) {
      const double before = loads_.violation();
      if (before * count < std::max({kLeastExcess, count / 512, 8 * loads_.k()})) return;
      play();
      if (loads_.violation() > 0.9 * before) return;
    }
  }

 private:
  /// The share of its excess that a part gives in a round. The rest then sees what those moves have changed.
  static constexpr double kShare = 0.6;

  struct Item : Offer {
    PartId from;
    float mass;
  };

  void play() {
    std::vector<double> excesses(loads_.k());
    std::vector<double> rooms(loads_.k());
    std::vector<double> rooms_so_far(loads_.k());
    for (PartId p = 0; p < loads_.k(); ++p) {
      excesses[p] = std::max(-loads_.tightest_room(p), 0.0);
      rooms[p] = std::max(loads_.tightest_room(p), 0.0);
    }
    std::partial_sum(rooms.begin(), rooms.end(), rooms_so_far.begin());
    state_.charge(std::int64_t{4} * state_.structure().count);

    // The best move bounds the gain, so only the most hopeful vertices need to be rated.
    const auto hopes =
        pool_.template collect<Item>(state_.structure().owned(), 2048, [&](VertexId v, Array<Item>& list, int) {
          const PartId from = state_.part(v);
          if (excesses[from] == 0 || state_.structure().is_fixed(v)) return;
          const double mass = loads_.mass(v);
          if (mass > 0)
            list.push_back({{offer_key(state_.best_move(v).gain, mass), v}, from, static_cast<float>(mass)});
        });
    const Array<Item> hopeful = admit(sorted(hopes), &Item::from, excesses, 2.5 * kShare);
    const auto offers =
        pool_.template collect<Item>(length(hopeful), state_.grain(), [&](int i, Array<Item>& list, int worker) {
          if (i + kLookahead < length(hopeful)) {
            state_.prefetch_rating(hopeful[i + kLookahead].vertex);
            prefetch(&state_.best_move(hopeful[i + kLookahead].vertex));
          }
          Item item = hopeful[i];
          auto [target, gain] =
              state_.best_move_where(item.vertex, worker, [&](PartId p) { return rooms[p] >= item.mass; });
          if (target == kNoPart) {
            // Those that can go to no neighbour spread over the parts in proportion to their room.
            const double place = static_cast<double>(mix(0, item.vertex) >> 11) * 0x1p-53 * rooms_so_far.back();
            target = static_cast<PartId>(std::ranges::lower_bound(rooms_so_far, place) - rooms_so_far.begin());
          }
          item.key = offer_key(gain, item.mass);
          item.target = target;
          list.push_back(item);
        });
    state_.charge(std::int64_t{32} * length(hopeful));

    const Array<Item> taken = admit(admit(sorted(offers), &Item::from, excesses, kShare), &Item::target, rooms, 1);
    Array<Move> moves(taken.size());
    pool_.for_each(length(taken), [&](int i) { moves[i] = {taken[i].vertex, taken[i].from, taken[i].target}; });
    std::vector<bool> priced(loads_.k());
    auto unpriced = std::ranges::count_if(excesses, [](double excess) { return excess > 0; });
    for (auto item = taken.rbegin(); item != taken.rend() && unpriced > 0; ++item) {
      if (priced[item->from]) continue;
      priced[item->from] = true;
      prices_.record_eviction(item->from, *item);
      --unpriced;
    }
    state_.move_all(moves);
  }

  Array<Item> sorted(const Array<Item>& items) { return best_first(items, state_.structure().count, pool_); }

  /// For each part, the first of its items whose masses sum to `factor` times its quota at most.
  Array<Item> admit(const Array<Item>& items, PartId Item::*part, const std::vector<double>& quotas, double factor) {
    const std::size_t k = loads_.k();
    const int grain = std::max({length(items) / 128, 512, 4 * loads_.k()});
    const int ranges = task_count(length(items), grain);
    Array<double> before((ranges + 1) * k, 0);
    pool_.for_ranges(length(items), grain, [&](int begin, int end, int) {
      std::vector<double> sums(k);
      for (int i = begin; i < end; ++i) sums[items[i].*part] += items[i].mass;
      std::ranges::copy(sums, &before[(begin / grain + 1) * k]);
    });
    for (std::size_t i = k; i < before.size(); ++i) before[i] += before[i - k];
    return pool_.template collect<Item>(ranges, 1, [&](int range, Array<Item>& list, int) {
      std::vector<double> sums(&before[range * k], &before[range * k] + k);
      for (int i = range * grain; i < std::min(range * grain + grain, length(items)); ++i) {
        const PartId p = items[i].*part;
        if ((sums[p] += items[i].mass) <= factor * quotas[p]) list.push_back(items[i]);
      }
    });
  }

  State<Model>& state_;
  Prices& prices_;
  const Loads& loads_;
  Pool& pool_;
};

}  // namespace kerf
