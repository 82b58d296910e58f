// Restores the limits by moving the vertices that lose least for their weight.
//
// A queue holds vertices under the gain that they would have if limits did not count. Only one that comes to the top
// is rated, and it goes back if its best useful move is worse than the next key. Cost: linear in the candidates, plus
// a rating and a logarithm for each one that is looked at.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "multilevel/refinement/state.h"
#include "support/heap.h"

namespace kerf {

template <ObjectiveModel Model>
class Rebalancer {
 public:
  explicit Rebalancer(State<Model>& state) : state_(state), loads_(state.loads()) {}

  /// Tries cheap means first. The violation may be left above 0.
  void run() {
    constexpr int kMostLevelings = 8;
    if (loads_.violation() == 0) return;
    if (!any_needy()) {
      for (const VertexId v : state_.border()) offer(v);
      if (!state_.guarded()) offer_loose();
      drain(Mode::kFitting);
    }
    sweep(Mode::kFitting);
    for (int pass = 0; pass < kMostLevelings; ++pass) {
      const double before = loads_.violation();
      sweep(Mode::kLeveling);
      sweep(Mode::kFitting);
      if (loads_.violation() >= before) break;
    }
  }

 private:
  enum class Mode : std::uint8_t {
    kFitting,   ///< A move must lower the violation, and break no limit.
    kLeveling,  ///< A move may break a limit, if it leaves the two parts more alike. Others can then go on from there.
  };

  /// Each vertex moves once at most, and is queued once for any number of moves beside it. That bounds the work.
  enum class Mark : std::uint8_t { kNone, kFollowing, kMoved };

  struct Offer {
    float key;
    VertexId vertex;
    bool operator<(const Offer& other) const { return key != other.key ? key < other.key : vertex < other.vertex; }
  };

  [[nodiscard]] bool any_needy() const {
    for (PartId p = 0; p < loads_.k(); ++p) {
      if (loads_.needy(p)) return true;
    }
    return false;
  }

  [[nodiscard]] float key(VertexId v, Cost gain) const {
    const double mass = loads_.mass(v) + 1e-18;
    return static_cast<float>(gain < 0 ? gain / mass : gain * mass);
  }

  [[nodiscard]] bool may_leave(VertexId v) const {
    return (pulling_ || loads_.overloaded(state_.part(v))) && !state_.structure().is_fixed(v);
  }

  void offer(VertexId v) {
    if (may_leave(v)) queue_.push_back({key(v, state_.prospect(v).gain), v});
  }

  /// Inner vertices that are held far more weakly than most. Irregular graphs have many, and meshes have none.
  void offer_loose() {
    const VertexId count = state_.structure().count;
    if (!found_loose_) {
      found_loose_ = true;
      const TotalCost hold = state_.pool().sum(count, [&](VertexId v) { return state_.prospect(v).hold; });
      const double bar = 0.25 * static_cast<double>(hold) / state_.structure().dimensions;
      loose_ = state_.pool().filter(count, [&](VertexId v) { return state_.prospect(v).hold < bar * loads_.mass(v); });
    }
    for (const VertexId v : loose_) {
      if (state_.prospect(v).target == kNoPart) offer(v);
    }
  }

  void sweep(Mode mode) {
    if (loads_.violation() == 0) return;
    state_.refresh();
    pulling_ = any_needy();
    for (VertexId v = 0; v < state_.structure().count; ++v) offer(v);
    drain(mode);
    pulling_ = false;
  }

  void drain(Mode mode) {
    std::make_heap(queue_.begin(), queue_.end());
    for (PartId p = 0; p < loads_.k(); ++p) rank_spare(p);
    marks_.resize(state_.structure().count, Mark::kNone);
    while (!queue_.empty() && loads_.violation() > 0) {
      std::pop_heap(queue_.begin(), queue_.end());
      const Offer top = queue_.back();
      queue_.pop_back();
      consider(top, mode);
    }
    for (const VertexId v : marked_) marks_[v] = Mark::kNone;
    marked_.clear();
    queue_.clear();
    spares_.clear();
  }

  void push(Offer offer) {
    queue_.push_back(offer);
    std::push_heap(queue_.begin(), queue_.end());
  }

  void mark(VertexId v, Mark mark) {
    marks_[v] = mark;
    marked_.push_back(v);
  }

  void consider(Offer offer, Mode mode) {
    const VertexId v = offer.vertex;
    if (marks_[v] == Mark::kMoved || !may_leave(v)) return;
    marks_[v] = Mark::kNone;
    const auto [to, gain] = best_move(v, mode);
    if (to == kNoPart) return;
    const Offer real{key(v, gain), v};
    if (real.key < offer.key && !queue_.empty() && real < queue_.front()) return push(real);

    const PartId from = state_.part(v);
    if (!state_.allows({v, from, to})) return;
    mark(v, Mark::kMoved);
    // A neighbour may follow for less than its old key says. It is rated next, if its degree makes that cheap.
    const int most_degree = 4 * state_.structure().degree(v);
    state_.move(v, to, [&](VertexId u) {
      if (state_.part(u) != from || marks_[u] != Mark::kNone || state_.structure().degree(u) > most_degree) return;
      mark(u, Mark::kFollowing);
      push({offer.key, u});
    });
    rank_spare(from);
    rank_spare(to);
  }

  /// Besides the neighbouring parts, a vertex may go to the roomiest of those in need, or of all.
  void rank_spare(PartId p) { spares_.set(p, {pulling_ && loads_.needy(p), loads_.free_mass(p)}); }

  [[nodiscard]] bool useful(VertexId v, PartId from, PartId to, Mode mode) const {
    if (to == from) return false;
    if (mode == Mode::kFitting) {
      return loads_.can_take(to, v) && loads_.can_give(from, v) && loads_.relief(v, from, to) > 0;
    }
    if (loads_.size(from) == 1) return false;
    return loads_.size(to) == 0 ||
           (loads_.overloaded(from) ? loads_.leveling(v, from, to) : loads_.relief(v, from, to)) > 0;
  }

  std::pair<PartId, Cost> best_move(VertexId v, Mode mode) {
    const PartId from = state_.part(v);
    Affinities& affinities = state_.scratch(0);
    state_.rate(v, affinities);
    PartId best = kNoPart;
    for (const PartId p : affinities.keys()) {
      if ((best == kNoPart || affinities[p] > affinities[best]) && useful(v, from, p, mode)) best = p;
    }
    if (best == kNoPart) best = distant_target(v, mode);
    const Cost gain = best == kNoPart ? 0 : affinities[best] - affinities[from];
    affinities.clear();
    return {best, gain};
  }

  PartId distant_target(VertexId v, Mode mode) {
    const PartId from = state_.part(v);
    if (useful(v, from, spares_.top(), mode)) return spares_.top();
    // With several weights, the roomiest part need not be the one that suits this vertex.
    for (PartId p = 0; state_.structure().dimensions > 1 && p < loads_.k(); ++p) {
      if (useful(v, from, p, mode)) return p;
    }
    return kNoPart;
  }

  State<Model>& state_;
  const Loads& loads_;
  Array<Offer> queue_;
  Array<Mark> marks_;
  Array<VertexId> marked_;
  Array<VertexId> loose_;
  bool found_loose_ = false;
  bool pulling_ = false;  ///< Whether a part needs more, so that any other may give.
  Heap<std::pair<bool, double>> spares_{loads_.k()};
};

}  // namespace kerf
