// Restores the limits by moving the vertices that lose least for their weight.
//
// Candidates wait under the gain that they would have if limits did not count. The best are rated in parallel, and the
// best of the rated then move in order. Both steps grow with the excess and with the work done so far, so a small
// excess is mended one exact move at a time. Cost: linear in the candidates, plus a rating for each one that is looked
// at.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "multilevel/refinement/prices.h"
#include "multilevel/refinement/state.h"
#include "support/bucket_queue.h"
#include "support/heap.h"

namespace kerf {

template <ObjectiveModel Model>
class Rebalancer {
 public:
  explicit Rebalancer(State<Model>& state) : state_(state), loads_(state.loads()) {}

  /// Tries cheap means first. The violation may be left above 0. `prices`, if given, learns of each move.
  void run(Prices* prices = nullptr) {
    prices_ = prices;
    constexpr int kMostLevelings = 8;
    constexpr double kMostPasses = 64;
    const std::int64_t start = state_.work();
    if (loads_.violation() == 0) return;
    const auto boundary_offers = [&] {
      return state_.template collect_boundary<Offer>([&](VertexId v, Array<Offer>& list, int) { offer(v, list); });
    };
    for (int hop = 0; hop < kMostHops && state_.compact() && loads_.any(&Loads::overloaded); ++hop) {
      if (hop == 0) {
        distances_.assign(loads_.k(), 0);
      } else if (!measure_distances()) {
        break;
      }
      drain(boundary_offers(), Mode::kPassing);
    }
    if (loads_.any(&Loads::overloaded)) {
      Array<Offer> offers = boundary_offers();
      if (!state_.guarded()) offer_loose(offers);
      drain(offers, Mode::kFitting);
    }
    if (loads_.any(&Loads::underweight)) {
      drain(state_.template collect_boundary<Offer>([&](VertexId v, Array<Offer>& list, int) {
        const BestMove& best = state_.best_move(v);
        // In a mesh, few vertices touch a third part, and those are not worth rating all for.
        if (best.target != kNoPart && (!state_.compact() || loads_.underweight(best.target)))
          list.push_back({key(v, best.gain), v});
      }),
            Mode::kFilling);
    }
    sweep(Mode::kFitting);
    for (int pass = 0; pass < kMostLevelings && state_.passes(state_.work() - start) < kMostPasses; ++pass) {
      const double before = loads_.violation();
      sweep(Mode::kLeveling);
      sweep(Mode::kFitting);
      if (loads_.violation() >= before) break;
    }
  }

 private:
  /// A step grows by one for this many before it.
  static constexpr int kPace = 16;
  /// The most parts through which weight is passed on.
  static constexpr int kMostHops = 8;

  enum class Mode : std::uint8_t {
    kFitting,   ///< A move must lower the violation, and break no limit.
    kFilling,   ///< The same, but any part may give, and only to one that it touches.
    kPassing,   ///< The same from an overloaded part, or to a full one that is nearer to a part with room.
    kLeveling,  ///< A move may break a limit, if it leaves the two parts more alike. Others can then go on from there.
  };

  [[nodiscard]] float key(VertexId v, Cost gain) const { return offer_key(gain, loads_.mass(v)); }

  [[nodiscard]] bool may_leave(VertexId v) const {
    return (pulling_ || filling_ || loads_.overloaded(state_.part(v))) && !state_.structure().is_fixed(v);
  }

  [[nodiscard]] bool may_move(VertexId v) const { return moved_[v] == 0 && may_leave(v); }

  void offer(VertexId v, Array<Offer>& list) const {
    if (may_leave(v)) list.push_back({key(v, state_.best_move(v).gain), v});
  }

  /// Inner vertices whose internal degree is far below that of most. Irregular graphs have many, and meshes have none.
  void offer_loose(Array<Offer>& offers) {
    const VertexId count = state_.structure().count;
    if (!found_loose_) {
      found_loose_ = true;
      const TotalCost internal = state_.pool().sum(count, [&](VertexId v) { return state_.best_move(v).internal; });
      const double bar = 0.25 * static_cast<double>(internal) / state_.structure().dimensions;
      loose_ =
          state_.pool().filter(count, [&](VertexId v) { return state_.best_move(v).internal < bar * loads_.mass(v); });
    }
    for (const VertexId v : loose_) {
      if (state_.best_move(v).target == kNoPart) offer(v, offers);
    }
  }

  /// Finds how many boundaries lie between each part and one with room, as far as the best moves cross them. Returns
  /// whether an overloaded part is within reach.
  bool measure_distances() {
    const auto& structure = state_.structure();
    for (PartId p = 0; p < loads_.k(); ++p)
      distances_[p] = loads_.room(p) > (structure.totals[0] - 1) / structure.count ? 0 : kMostHops;
    const auto crossings = state_.template collect_boundary<Move>([&](VertexId v, Array<Move>& list, int) {
      const PartId target = state_.best_move(v).target;
      if (distances_[state_.part(v)] > 0 && target != kNoPart) list.push_back({v, state_.part(v), target});
    });
    state_.charge(std::int64_t{4} * length(crossings));
    bool reached = false;
    for (int distance = 1; distance < kMostHops; ++distance) {
      state_.pool().for_each(length(crossings), [&](int i) {
        if (relaxed::load(distances_[crossings[i].to]) == distance - 1 &&
            relaxed::load(distances_[crossings[i].from]) > distance)
          relaxed::store(distances_[crossings[i].from], distance);
      });
      bool missed = false;
      for (PartId p = 0; p < loads_.k(); ++p) (distances_[p] < kMostHops ? reached : missed) |= loads_.overloaded(p);
      if (!missed) break;
    }
    return reached;
  }

  void sweep(Mode mode) {
    if (loads_.violation() == 0) return;
    pulling_ = loads_.any(&Loads::underweight);
    const auto offer_any = [&](VertexId v, Array<Offer>& list, int) { offer(v, list); };
    drain(state_.pool().template collect<Offer>(state_.structure().count, 4096, offer_any), mode);
    pulling_ = false;
  }

  void drain(const Array<Offer>& offers, Mode mode) {
    filling_ = mode == Mode::kFilling;
    const VertexId count = state_.structure().count;
    const auto expected = static_cast<int>(std::min<double>(loads_.violation() * count, length(offers)));
    const auto step_after = [&](int done) { return 1 + done / kPace + expected / 4; };
    const Array<Offer> sorted = best_first(offers, count, state_.pool());
    std::span<const Offer> waiting = sorted;
    const auto rated_leads = [&] {
      return !rated_.empty() && (waiting.empty() || rated_.top_rank() >= rated_.rank_of(waiting[0].key));
    };
    state_.charge(std::int64_t{4} * length(offers));
    for (PartId p = 0; p < loads_.k(); ++p) rank_by_room(p);
    if (moved_.empty()) moved_ = state_.pool().filled(count, std::uint8_t{0});

    while (loads_.violation() > 0 && !(waiting.empty() && rated_.empty())) {
      if (!rated_leads()) {
        const int step = std::min(step_after(4 * (length(sorted) - length(waiting))), length(waiting));
        rate(
            step, [&](int i) { return waiting[i].vertex; }, mode);
        waiting = waiting.subspan(step);
      }
      const int settled = length(trail_);
      while (length(trail_) < settled + step_after(settled) && rated_leads() && loads_.violation() > 0)
        make(rated_.pop(), mode);
      if (loads_.violation() == 0 || length(trail_) == settled) continue;
      // The neighbours of a move may follow it for less than their old keys say.
      const auto followers = state_.settle_and_find_risen([&](VertexId v) { return may_move(v); });
      rate(
          length(followers), [&](int i) { return followers[i]; }, mode);
    }
    state_.settle();
    for (const VertexId v : trail_) moved_[v] = 0;
    trail_.clear();
    rated_.clear();
    roomiest_.clear();
    filling_ = false;
  }

  /// Queues the best offer of `vertex_at(i)`, for each i below `count`.
  template <class VertexAt>
  void rate(int count, const VertexAt& vertex_at, Mode mode) {
    const auto rate_one = [&](int i, Array<Offer>& list, int worker) {
      if (!may_move(vertex_at(i))) return;
      if (i + kLookahead < count) state_.prefetch_rating(vertex_at(i + kLookahead));
      if (const Offer offer = best_offer(vertex_at(i), mode, worker); offer.target != kNoPart) list.push_back(offer);
    };
    const Array<Offer> offers = state_.pool().template collect<Offer>(count, state_.grain() / 2 + 1, rate_one);
    for (const Offer& offer : offers) rated_.push(offer);
    state_.charge(std::int64_t{2} * count + std::int64_t{32} * length(offers));
  }

  void make(const Offer& offer, Mode mode) {
    const Move move{offer.vertex, state_.part(offer.vertex), offer.target};
    if (!may_move(move.vertex)) return;
    if (!useful(move.vertex, move.from, move.to, mode)) {
      // Its target has filled up since it was rated.
      if (const Offer other = best_offer(move.vertex, mode, 0); other.target != kNoPart) rated_.push(other);
      return;
    }
    // The guard is asked about a hub only once. It would follow each of its neighbours, at a high cost each time.
    constexpr int kHub = 64;
    const bool allowed = state_.allows(move);
    if (allowed || state_.structure().degree(move.vertex) > kHub) {
      moved_[move.vertex] = 1;
      trail_.push_back(move.vertex);
    }
    if (!allowed) return;
    if (prices_ != nullptr)
      loads_.overloaded(move.from) ? prices_->record_eviction(move.from, offer)
                                   : prices_->record_recruit(move.to, offer);
    state_.move(move);
    rank_by_room(move.from);
    rank_by_room(move.to);
  }

  /// Besides the neighbouring parts, a vertex may go to the roomiest of those in need, or of all.
  void rank_by_room(PartId p) { roomiest_.set(p, {pulling_ && loads_.underweight(p), loads_.free_mass(p)}); }

  [[nodiscard]] bool useful(VertexId v, PartId from, PartId to, Mode mode) const {
    if (to == from) return false;
    if (mode == Mode::kPassing && distances_[to] < distances_[from])
      return loads_.can_give(from, v) && loads_.mass(v) > 0;
    if (mode != Mode::kLeveling) {
      return loads_.can_take(to, v) && loads_.can_give(from, v) && loads_.relief(v, from, to) > 0;
    }
    if (loads_.size(from) == 1) return false;
    return loads_.size(to) == 0 ||
           (loads_.overloaded(from) ? loads_.leveling(v, from, to) : loads_.relief(v, from, to)) > 0;
  }

  Offer best_offer(VertexId v, Mode mode, int worker) {
    const PartId from = state_.part(v);
    const auto [target, gain] = state_.best_move_where(v, worker, [&](PartId p) { return useful(v, from, p, mode); });
    return {key(v, gain), v,
            target == kNoPart && !filling_ && mode != Mode::kPassing ? distant_target(v, mode) : target};
  }

  PartId distant_target(VertexId v, Mode mode) {
    const PartId from = state_.part(v);
    if (useful(v, from, roomiest_.top(), mode)) return roomiest_.top();
    // With several weights, the roomiest part need not be the one that suits this vertex.
    for (PartId p = 0; state_.structure().dimensions > 1 && p < loads_.k(); ++p) {
      if (useful(v, from, p, mode)) return p;
    }
    return kNoPart;
  }

  State<Model>& state_;
  const Loads& loads_;
  BucketQueue<Offer> rated_;
  std::vector<int> distances_;
  Array<std::uint8_t> moved_;  ///< Each vertex moves once at most, which bounds the work.
  Array<VertexId> trail_;
  Array<VertexId> loose_;
  Prices* prices_ = nullptr;
  bool found_loose_ = false;
  bool filling_ = false;
  bool pulling_ = false;  ///< Whether a part needs more, so that any other may give.
  Heap<std::pair<bool, double>> roomiest_{loads_.k()};
};

}  // namespace kerf
