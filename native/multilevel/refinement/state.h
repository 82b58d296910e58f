// A partition under refinement: its loads, its cost, its border, and the best move of each vertex.
//
// The gain cache keeps a full row of k affinities, but only for vertices with about as many neighbours as that.
// Rating any other vertex afresh costs no more than reading such a row would, so the memory is linear in the size of
// the structure whatever k is.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "multilevel/objectives/objective.h"
#include "multilevel/refinement/guard.h"
#include "structure/loads.h"

namespace kerf {

/// The best move of a vertex, if limits did not count.
struct Prospect {
  PartId target;  ///< kNoPart when the vertex is fixed or has no neighbour in another part.
  Cost gain;
  Cost hold;  ///< The affinity to its own part.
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
        model_(structure, parts, limits.k, context),
        loads_(structure, limits, parts, context.pool),
        prospects_(structure.count),
        flags_(structure.count),
        grain_(grain_for(structure.count, structure.volume())) {
    if (model_.cacheable()) allot_rows();
    pool_.for_ranges(structure.count, grain_, [&](int begin, int end, int worker) {
      Affinities& affinities = scratch(worker);
      for (VertexId v = begin; v < end; ++v) {
        model_.rate(v, affinities);
        if (has_row(v)) store_row(v, affinities);
        add_home(v, affinities);
        flags_[v] = 0;
        appraise(v, affinities);
      }
    });
    border_ = pool_.filter(structure.count, [&](VertexId v) { return flags_[v] != 0; });
    for (const VertexId v : border_) flags_[v] |= kListed;
    cost_ = model_.cost(border_);
    for (VertexId v = 0; v < length(structure.homes); ++v) {
      cost_ += structure.migration_costs[v] - structure.home_bonus(v, parts[v]);
    }
  }

  [[nodiscard]] const Structure& structure() const { return structure_; }
  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const Loads& loads() const { return loads_; }
  [[nodiscard]] const Parts& parts() const { return parts_; }
  [[nodiscard]] PartId part(VertexId v) const { return parts_[v]; }
  [[nodiscard]] Score score() const { return {loads_.violation(), cost_}; }
  [[nodiscard]] bool guarded() const { return guard_ != nullptr; }
  [[nodiscard]] bool allows(const Move& move) { return guard_ == nullptr || guard_->allows(move); }
  [[nodiscard]] Pool& pool() const { return pool_; }
  /// A number of vertices that is worth a task.
  [[nodiscard]] int grain() const { return grain_; }
  /// Empty between uses.
  [[nodiscard]] Affinities& scratch(int worker) { return scratch_.get(worker, loads_.k()); }

  /// As of the last `refresh`.
  [[nodiscard]] const Prospect& prospect(VertexId v) const { return prospects_[v]; }

  /// The vertices with a neighbour in another part.
  std::span<const VertexId> border() {
    refresh();
    std::erase_if(border_, [&](VertexId v) {
      if ((flags_[v] & kOnBorder) != 0) return false;
      flags_[v] &= ~kListed;
      return true;
    });
    return border_;
  }

  void rate(VertexId v, Affinities& affinities) const {
    if (has_row(v)) {
      const Cost* const row = &rows_[row_of_[v]];
      for (PartId p = 0; p < loads_.k(); ++p) {
        if (row[p] != 0) affinities.add(p, row[p]);
      }
    } else {
      model_.rate(v, affinities);
    }
    add_home(v, affinities);
  }

  void add_home(VertexId v, Affinities& affinities) const {
    if (!structure_.homes.empty()) affinities.add(structure_.homes[v], structure_.migration_costs[v]);
  }

  /// Moves a vertex, and calls `touched(u)`, perhaps more than once, for each other whose gains change.
  template <class Touched>
  void move(VertexId v, PartId to, const Touched& touched) {
    const PartId from = parts_[v];
    cost_ -= structure_.home_bonus(v, to) - structure_.home_bonus(v, from);
    cost_ -= model_.move(v, from, to, [&](VertexId u, Cost lost, Cost won) {
      if (has_row(u)) {
        rows_[row_of_[u] + from] -= lost;
        rows_[row_of_[u] + to] += won;
      }
      mark_stale(u);
      touched(u);
    });
    if (guard_ != nullptr) guard_->record({v, from, to});
    mark_stale(v);
    parts_[v] = to;
    loads_.move(v, from, to);
    journal_.push_back({v, from, to});
  }
  void move(VertexId v, PartId to) {
    move(v, to, [](VertexId) {});
  }

  /// Makes the present partition the one that `revert` returns to, if it is better than that one.
  bool keep_if_better() {
    if (!(score() < kept_)) return false;
    keep();
    return true;
  }
  void keep() {
    kept_ = score();
    journal_.clear();
  }
  void revert() {
    for (int i = length(journal_) - 1; i >= 0; --i) move(journal_[i].vertex, journal_[i].from);
    journal_.clear();
  }
  [[nodiscard]] const Score& kept() const { return kept_; }

  /// Brings the prospects up to date.
  void refresh() {
    pool_.for_ranges(length(stale_), grain_ / 2 + 1, [&](int begin, int end, int worker) {
      Affinities& affinities = scratch(worker);
      for (int i = begin; i < end; ++i) {
        const VertexId v = stale_[i];
        if (has_row(v) && structure_.homes.empty()) {
          rate_best_of_row(v, affinities);
        } else {
          rate(v, affinities);
        }
        appraise(v, affinities);
      }
    });
    for (const VertexId v : stale_) enlist(v);
    stale_.clear();
  }

 private:
  enum Flag : std::uint8_t { kStale = 1, kOnBorder = 2, kListed = 4 };
  static constexpr int kLeastCachedDegree = 16;

  [[nodiscard]] bool has_row(VertexId v) const { return !row_of_.empty() && row_of_[v] != kNoRow; }

  void allot_rows() {
    const int least_degree = std::max(kLeastCachedDegree, loads_.k() / 2);
    const Array<VertexId> hubs =
        pool_.filter(structure_.count, [&](VertexId v) { return structure_.degree(v) >= least_degree; });
    if (!hubs.empty()) row_of_.assign(structure_.count, kNoRow);
    std::uint32_t cells = 0;
    for (const VertexId v : hubs) {
      if (cells < kNoRow - loads_.k()) row_of_[v] = std::exchange(cells, cells + loads_.k());
    }
    rows_.resize(cells);
  }

  void store_row(VertexId v, const Affinities& affinities) {
    Cost* const row = &rows_[row_of_[v]];
    std::fill_n(row, loads_.k(), 0);
    for (const PartId p : affinities.keys()) row[p] = affinities[p];
  }

  /// Adds only the affinities to the own part and to the best other.
  void rate_best_of_row(VertexId v, Affinities& affinities) const {
    const Cost* const row = &rows_[row_of_[v]];
    const PartId own = parts_[v];
    Cost most = 0;
    for (PartId p = 0, k = loads_.k(); p < k; ++p) most = std::max(most, p == own ? 0 : row[p]);
    affinities.add(own, row[own]);
    if (most == 0) return;
    const Cost* best = std::find(row, row + own, most);
    if (best == row + own) best = std::find(best + 1, row + loads_.k(), most);
    affinities.add(static_cast<PartId>(best - row), most);
  }

  /// Sets the prospect of `v`, and clears the affinities.
  void appraise(VertexId v, Affinities& affinities) {
    const PartId own = parts_[v];
    PartId best = kNoPart;
    for (const PartId p : affinities.keys()) {
      if (p != own && (best == kNoPart || affinities[p] > affinities[best])) best = p;
    }
    const Cost hold = affinities[own];
    prospects_[v] = {structure_.is_fixed(v) ? kNoPart : best, (best == kNoPart ? 0 : affinities[best]) - hold, hold};
    flags_[v] = (flags_[v] & kListed) | (best == kNoPart ? 0 : kOnBorder);
    affinities.clear();
  }

  void enlist(VertexId v) {
    if (flags_[v] != kOnBorder) return;
    flags_[v] |= kListed;
    border_.push_back(v);
  }

  void mark_stale(VertexId v) {
    if ((flags_[v] & kStale) != 0) return;
    flags_[v] |= kStale;
    stale_.push_back(v);
  }

  static constexpr std::uint32_t kNoRow = 0xffffffff;

  const Structure& structure_;
  Parts& parts_;
  Pool& pool_;
  Guard* guard_;
  Model model_;
  Loads loads_;
  TotalCost cost_ = 0;

  Array<std::uint32_t> row_of_;
  Array<Cost> rows_;
  Array<Prospect> prospects_;
  Array<std::uint8_t> flags_;
  Array<VertexId> border_;  ///< May also hold vertices that have left the border.
  Array<VertexId> stale_;

  Array<Move> journal_;  ///< The moves since `keep`.
  Score kept_;
  int grain_;
  PerWorker<Affinities> scratch_{pool_};
};

}  // namespace kerf
