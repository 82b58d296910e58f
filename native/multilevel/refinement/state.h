// A partition under refinement: its loads, its cost, its boundary, and the best move of each vertex.
//
// A move takes two steps. Making it changes the part and the loads, in constant time, so that a refiner can decide on
// one move after another. `settle` then does all that costs a vertex's degree, for the whole batch and on all threads.
// However many moves there are, that takes little more than one pass over the level.
//
// The boundary and the vertices that await a new rating are bit sets. They fit into a near cache, and they hand out
// vertices in rising order, so that memory is read in streams and each thread keeps to its own stretch of it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <span>

#include "multilevel/refinement/gain_cache.h"
#include "multilevel/refinement/guard.h"
#include "structure/loads.h"
#include "support/worklist.h"

namespace kerf {

/// The best move of a vertex, if limits did not count.
struct BestMove {
  PartId target;  ///< kNoPart when the vertex is fixed or has no neighbour in another part.
  Cost gain;
  Cost internal;  ///< The affinity to its own part.
};

template <ObjectiveModel Model>
class State {
 public:
  using Structure = typename Model::Structure;

  State(const Structure& structure, Parts& parts, const Limits& limits, const Context& context, Guard* guard = nullptr)
      : structure_(structure),
        parts_(parts),
        pool_(context.pool),
        guard_(guard),
        compact_(context.goal.compact),
        model_(structure, parts, limits.k, context),
        loads_(structure, limits, parts, pool_),
        cache_(structure, model_, limits.k, pool_),
        best_moves_(structure.count),
        boundary_(structure.count),
        stale_(structure.count),
        in_journal_(pool_.filled(structure.count, std::uint8_t{0})),
        grain_(grain_for(structure.count, structure.entry_count())) {
    std::fill(best_moves_.begin() + structure.owned(), best_moves_.end(), BestMove{kNoPart, 0, 0});
    rate_all([](VertexId, Cost) {});
    const Array<VertexId> boundary = this->boundary();
    cost_ = model_.cost(boundary) + pool_.sum(length(structure.homes), [&](VertexId v) {
      return structure.migration_costs[v] - structure.home_bonus(v, parts[v]);
    });
    boundary_entries_ = pool_.sum(length(boundary), [&](int i) { return structure.degree(boundary[i]); });
    ordinary_cost_ = without_outliers(boundary);
  }

  [[nodiscard]] const Structure& structure() const { return structure_; }
  [[nodiscard]] const Loads& loads() const { return loads_; }
  [[nodiscard]] Loads& loads() { return loads_; }
  [[nodiscard]] const Parts& parts() const { return parts_; }
  [[nodiscard]] PartId part(VertexId v) const { return parts_[v]; }
  [[nodiscard]] bool guarded() const { return guard_ != nullptr; }
  [[nodiscard]] bool compact() const { return compact_; }
  [[nodiscard]] bool allows(const Move& move) { return guard_ == nullptr || guard_->allows(move); }
  [[nodiscard]] Pool& pool() const { return pool_; }
  /// The entries of the boundary vertices at the start.
  [[nodiscard]] std::int64_t boundary_entries() const { return boundary_entries_; }
  /// A number of vertices that is worth a task.
  [[nodiscard]] int grain() const { return grain_; }
  [[nodiscard]] Affinities& scratch(int worker) {
    Affinities& affinities = scratch_.get(worker, loads_.k());
    KERF_ASSERT(affinities.keys().empty(), "scratch affinities are empty between uses");
    return affinities;
  }
  /// That of all settling and of the guard, and what refiners have charged. Its unit is an entry that is read in order,
  /// and a scattered access counts as several.
  [[nodiscard]] std::int64_t work() const { return work_ + (guard_ == nullptr ? 0 : 2 * guard_->work()); }

  void charge(std::int64_t work) { work_ += work; }
  /// Work as a number of passes over the level. Small levels count as larger, because all their work is cheap.
  [[nodiscard]] double passes(std::int64_t work) const {
    return fanout_ * static_cast<double>(work) / std::max(structure_.entry_count(), kLeastPass);
  }

  // These hold only while all moves are settled.

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] Score score() const {
    KERF_ASSERT(pending_.empty(), "the cost is read only while all moves are settled");
    return {loads_.violation(), cost_};
  }
  /// What a gain must be measured against to tell whether it is worth more work. A few huge costs that have to be cut
  /// are left out, or they would make every other gain look slight.
  [[nodiscard]] double reference_cost(TotalCost cost) const {
    return std::min(static_cast<double>(cost), ordinary_cost_);
  }
  [[nodiscard]] bool on_boundary(VertexId v) const { return boundary_.contains(v); }
  [[nodiscard]] const BestMove& best_move(VertexId v) const { return best_moves_[v]; }

  /// All that `body(v, list, worker)` appends to `list`, for the vertices with a neighbour in another part. Runs in
  /// parallel.
  template <class T, class Body>
  Array<T> collect_boundary(const Body& body) {
    constexpr int kWordsPerTask = 32;
    return pool_.collect<T>(boundary_.word_count(), kWordsPerTask, [&](int word, Array<T>& list, int worker) {
      boundary_.for_each_in(word, [&](VertexId v) { body(v, list, worker); });
    });
  }
  Array<VertexId> boundary() {
    return collect_boundary<VertexId>([](VertexId v, Array<VertexId>& list, int) { list.push_back(v); });
  }

  void rate(VertexId v, Affinities& affinities) const {
    cache_.has_row(v) ? cache_.rate(v, affinities) : model_.rate(v, affinities);
    add_home(v, affinities);
  }
  void add_home(VertexId v, Affinities& affinities) const {
    if (!structure_.homes.empty()) affinities.add(structure_.homes[v], structure_.migration_costs[v]);
  }
  /// The best move of `v` to a neighbouring part that passes `test`, and its gain. If there is none, kNoPart and the
  /// gain of a move to a part that it does not touch.
  template <class Test>
  std::pair<PartId, Cost> best_move_where(VertexId v, int worker, const Test& test) {
    const auto [target, gain, internal] = best_moves_[v];
    if (target == kNoPart) return {kNoPart, -internal};
    if (test(target)) return {target, gain};
    Affinities& affinities = scratch(worker);
    rate(v, affinities);
    PartId best = kNoPart;
    for (const PartId p : affinities.keys()) {
      if ((best == kNoPart || affinities[p] > affinities[best]) && p != parts_[v] && test(p)) best = p;
    }
    const Cost most = best == kNoPart ? 0 : affinities[best];
    affinities.clear();
    return {best, most - internal};
  }
  void prefetch_rating(VertexId v) const { cache_.has_row(v) ? cache_.prefetch_row(v) : structure_.prefetch_edges(v); }

  /// The gain of a move if each other vertex u first went to `earlier(u)`, where that is not kNoPart.
  template <class Earlier>
  [[nodiscard]] Cost gain_after(const Move& move, const Earlier& earlier) const {
    return model_.gain_after(move.vertex, move.from, move.to, earlier) + home_gain(move);
  }

  // A vertex may move once between two settlements.

  void move(const Move& move) {
    shift(move);
    pending_.push_back(move);
  }
  /// Takes back the last move.
  void take_back() {
    KERF_ASSERT(!pending_.empty(), "a settled move cannot be taken back");
    shift(pending_.back().reversed());
    pending_.pop_back();
  }
  /// Makes those of `moves` that the guard allows, and settles them.
  void move_all(const Array<Move>& moves) {
    if (guard_ == nullptr) return force(moves);
    for (const Move& next : moves) {
      if (guard_->allows(next)) move(next);
    }
    settle();
  }

  void settle() {
    settle([](VertexId, Cost) {});
  }
  /// Settles, and returns in rising order the vertices that pass `test` and whose best move has come to gain more.
  template <class Test>
  Array<VertexId> settle_and_find_risen(const Test& test) {
    if (!risen_) risen_.emplace(structure_.count);
    settle([&](VertexId v, Cost old_gain) {
      if (best_moves_[v].gain > old_gain && test(v)) risen_->insert(v, shared_);
    });
    return risen_->drain(pool_);
  }

  /// Makes the present partition the one that `revert` returns to, if it is better than that one.
  bool keep_if_better() {
    if (!(score() < kept_)) return false;
    keep();
    return true;
  }
  void keep() {
    kept_ = score();
    pool_.for_each(length(journal_), [&](int i) { in_journal_[journal_[i].vertex] = 0; });
    journal_.clear();
  }
  void revert() {
    force(pool_.collect<Move>(length(journal_), 2048, [&](int i, Array<Move>& list, int) {
      const auto [v, kept_part, unused] = journal_[i];
      if (parts_[v] != kept_part) list.push_back({v, parts_[v], kept_part});
    }));
    KERF_ASSERT(score() == kept_ || !structure_.is_simple(), "reverting restores the kept score");
    keep();
  }
  [[nodiscard]] const Score& kept() const { return kept_; }

  /// Asserts that all that moves have updated equals what the partition gives afresh. Takes the constructor's
  /// arguments. It is not for a rank, whose loads are quotas.
  void check_invariants(const Limits& limits, const Context& context) {
    const State fresh(structure_, parts_, limits, context);
    KERF_ASSERT(loads_ == fresh.loads_, "the loads are the weights of the parts");
    if constexpr (requires { model_.pin_counts(); })
      KERF_ASSERT(model_.pin_counts() == fresh.model_.pin_counts(), "the pin counts are those of the partition");
    KERF_ASSERT(score() == fresh.score(), "the gains of all moves add up to the change of the objective");
    for (VertexId v = 0; v < structure_.count; ++v) {
      if (cache_.has_row(v)) {
        Affinities& affinities = scratch(0);
        model_.rate(v, affinities);
        KERF_ASSERT(cache_.holds(v, affinities), "the gain cache holds the true affinities");
        affinities.clear();
      }
      // A row of the cache does not show edges that cost nothing.
      KERF_ASSERT(on_boundary(v) == fresh.on_boundary(v) || cache_.has_row(v) != fresh.cache_.has_row(v),
                  "the boundary holds the vertices with a neighbour in another part");
      KERF_ASSERT(!Model::kExactChanges || best_move(v).gain == fresh.best_move(v).gain,
                  "each best move has its true gain");
    }
  }

 private:
  /// Moves that hold more than one in this many entries touch nearly everything, and all is then rated afresh.
  static constexpr int kRatedPerMoved = 16;
  static constexpr Index kLeastPass = 1 << 20;

  [[nodiscard]] Cost home_gain(const Move& move) const {
    return structure_.home_bonus(move.vertex, move.to) - structure_.home_bonus(move.vertex, move.from);
  }

  /// The cost, less the share of vertices that are tied to another part far more than the median one is. Infinite if
  /// there are none.
  double without_outliers(std::span<const VertexId> boundary) {
    constexpr int kSample = 63;
    constexpr TotalCost kFar = 16;
    if (boundary.empty()) return INFINITY;
    const auto tie = [&](VertexId v) { return TotalCost{best_moves_[v].gain} + best_moves_[v].internal; };
    std::array<TotalCost, kSample> sample{};
    for (int i = 0; i < kSample; ++i) sample[i] = tie(boundary[i * boundary.size() / kSample]);
    std::ranges::nth_element(sample, sample.begin() + kSample / 2);
    const TotalCost bar = kFar * std::max<TotalCost>(sample[kSample / 2], 1);
    const TotalCost outlying = pool_.sum(length(boundary), [&](int i) {
      return tie(boundary[i]) > bar && tie(boundary[i]) / bar >= structure_.degree(boundary[i]) ? tie(boundary[i]) : 0;
    });
    if (outlying == 0) return INFINITY;
    const auto all = static_cast<double>(pool_.sum(length(boundary), [&](int i) { return tie(boundary[i]); }));
    return static_cast<double>(cost_) * (1 - static_cast<double>(outlying) / all);
  }

  void shift(const Move& move) {
    if (guard_ != nullptr) guard_->record(move);
    parts_[move.vertex] = move.to;
    loads_.move(move.vertex, move.from, move.to);
  }

  void force(Array<Move> moves) {
    if (guard_ != nullptr) {
      for (const Move& move : moves) shift(move);
    } else {
      pool_.for_each(length(moves), [&](int i) { parts_[moves[i].vertex] = moves[i].to; });
      loads_.move_all(moves, pool_);
    }
    pending_ = std::move(moves);
    settle();
  }

  /// Calls `rated(v, old gain)` for each vertex that it rates again.
  template <class Rated>
  void settle(const Rated& rated) {
    if (pending_.empty()) return;
    std::atomic<std::int64_t> entries = 0;
    std::atomic<TotalCost> bonus = 0;
    const auto firsts =
        pool_.collect_ranges<Move>(length(pending_), 1024, [&](int begin, int end, Array<Move>& list, int) {
          std::int64_t degrees = 0;
          TotalCost gain = 0;
          for (const Move& move : std::span(pending_).subspan(begin, end - begin)) {
            KERF_ASSERT(parts_[move.vertex] == move.to && move.to != move.from, "a vertex moves once in a batch");
            KERF_ASSERT(!structure_.is_fixed(move.vertex) || move.vertex >= structure_.owned(), "fixed vertices stay");
            degrees += structure_.degree(move.vertex);
            gain += home_gain(move);
            if (std::exchange(in_journal_[move.vertex], 1) == 0) list.push_back(move);
          }
          entries += degrees;
          bonus += gain;
        });
    journal_.insert(journal_.end(), firsts.begin(), firsts.end());
    cost_ -= bonus;
    work_ += 4 * entries;

    const int grain = grain_for(length(pending_), 4 * entries);
    if (entries * kRatedPerMoved > structure_.entry_count()) {
      cost_ -= model_.apply(pending_, grain, [](const Move&, VertexId, Cost, Cost) {});
      work_ += structure_.entry_count() + std::int64_t{8} * structure_.count;
      rate_all(rated);
    } else {
      shared_&& length(pending_) > grain ? apply<true>(grain) : apply<false>(grain);
      rate_stale(rated);
    }
    pending_.clear();
  }

  template <bool kShared>
  void apply(int grain) {
    cost_ -= model_.apply(pending_, grain, [&](const Move& move, VertexId u, Cost lost, Cost won) {
      if (cache_.has_row(u)) cache_.template change<kShared>(u, move, lost, won);
      stale_.insert(u, kShared);
    });
    pool_.for_each(length(pending_), [&](int i) { stale_.insert(pending_[i].vertex, shared_); });
  }

  template <class Rated>
  void rate_all(const Rated& rated) {
    const int grain = std::max(grain_, structure_.count / 4096);
    pool_.for_ranges(structure_.owned(), grain, [&](int begin, int end, int worker) {
      Affinities& affinities = scratch(worker);
      for (VertexId v = begin; v < end; ++v) {
        model_.look_ahead_from(v);
        if (cache_.has_row(v)) cache_.fill(v, model_);
        appraise(v, affinities, rated);
      }
    });
  }

  template <class Rated>
  void rate_stale(const Rated& rated) {
    Array<VertexId> stale = stale_.drain(pool_);
    stale.erase(std::ranges::lower_bound(stale, structure_.owned()), stale.end());
    pool_.for_ranges(length(stale), std::max(grain_, length(stale) / 256), [&](int begin, int end, int worker) {
      Affinities& affinities = scratch(worker);
      std::int64_t work = 0;
      for (int i = begin; i < end; ++i) {
        const VertexId v = stale[i];
        model_.look_ahead(std::span(stale).subspan(i));
        if (i + kLookahead < end) {
          prefetch(&best_moves_[stale[i + kLookahead]]);
          if (cache_.has_row(stale[i + kLookahead])) cache_.prefetch_row(stale[i + kLookahead]);
        }
        work += 12 + (cache_.has_row(v) ? loads_.k() / 4 : structure_.degree(v));
        appraise(v, affinities, rated);
      }
      work_ += work;
    });
  }

  /// Sets the best move of `v`.
  template <class Rated>
  void appraise(VertexId v, Affinities& affinities, const Rated& rated) {
    const PartId own = parts_[v];
    cache_.has_row(v) && structure_.homes.empty() ? cache_.rate_best(v, own, affinities) : rate(v, affinities);
    PartId best = kNoPart;
    Cost most = 0;
    for (const PartId p : affinities.keys()) {
      const bool better = (p != own) & ((best == kNoPart) | (affinities[p] > most));
      best = better ? p : best;
      most = better ? affinities[p] : most;
    }
    const Cost internal = affinities[own];
    const BestMove old =
        std::exchange(best_moves_[v], {structure_.is_fixed(v) ? kNoPart : best, most - internal, internal});
    boundary_.set(v, best != kNoPart);
    affinities.clear();
    rated(v, old.gain);
  }

  const Structure& structure_;
  Parts& parts_;
  Pool& pool_;
  const bool shared_ = pool_.is_shared();
  Guard* guard_;
  bool compact_;
  Model model_;
  Loads loads_;
  GainCache cache_;
  const double fanout_ = model_.fanout();
  TotalCost cost_ = 0;
  std::int64_t boundary_entries_ = 0;
  double ordinary_cost_ = 0;

  Array<BestMove> best_moves_;
  Bitset boundary_;
  Worklist stale_;
  std::optional<Worklist> risen_;

  Array<Move> pending_;  ///< Made, but not settled.
  Array<Move> journal_;  ///< The first move of each vertex since `keep`.
  Array<std::uint8_t> in_journal_;
  Score kept_;
  int grain_;
  std::atomic<std::int64_t> work_ = 0;
  PerWorker<Affinities> scratch_{pool_};
};

}  // namespace kerf
