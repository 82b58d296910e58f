// A full row of k affinities, but only for vertices with some fixed fraction of that many neighbours. Rating any other
// vertex afresh costs little more than reading such a row would, so the memory is linear in the size of the structure
// whatever k is.
#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>

#include "multilevel/objectives/objective.h"
#include "support/bitset.h"

namespace kerf {

class GainCache {
 public:
  /// The rows start unset.
  template <class Structure, class Model>
  GainCache(const Structure& structure, const Model& model, PartId k, Pool& pool) : k_(k), cached_(structure.count) {
    constexpr int kLeastDegree = 16;
    const auto least = static_cast<int>(std::max(kLeastDegree, k / 2) / std::min(2 * model.fanout() - 1, 4.0));
    const Array<VertexId> hubs = pool.filter(model.cacheable() ? structure.owned() : 0,
                                             [&](VertexId v) { return structure.degree(v) >= least; });
    const int count =
        static_cast<int>(std::min<std::size_t>(hubs.size(), std::numeric_limits<std::uint32_t>::max() / k));
    if (count > 0) row_of_.resize(structure.count);
    rows_.resize(static_cast<std::size_t>(count) * k);
    pool.for_each(count, [&](int i) {
      row_of_[hubs[i]] = static_cast<std::uint32_t>(i) * k;
      cached_.set(hubs[i], true);
    });
  }

  [[nodiscard]] bool has_row(VertexId v) const { return cached_.contains(v); }
  void prefetch_row(VertexId v) const { prefetch(&rows_[row_of_[v]]); }

  template <class Model>
  void fill(VertexId v, const Model& model) {
    struct {
      Cost* cells;
      void add(PartId p, Cost affinity) const { cells[p] += affinity; }
    } row{&rows_[row_of_[v]]};
    std::fill_n(row.cells, k_, 0);
    if constexpr (Model::kExactChanges) model.rate(v, row);
  }

  /// `kShared` is whether other threads are changing rows.
  template <bool kShared>
  void change(VertexId v, const Move& move, Cost lost, Cost won) {
    Cost* const row = &rows_[row_of_[v]];
    if constexpr (kShared) {
      if (lost != 0) relaxed::add(row[move.from], -lost);
      if (won != 0) relaxed::add(row[move.to], won);
    } else {
      row[move.from] -= lost;
      row[move.to] += won;
    }
  }

  void rate(VertexId v, Affinities& affinities) const {
    const Cost* const row = &rows_[row_of_[v]];
    for (PartId p = 0; p < k_; ++p) {
      if (row[p] != 0) affinities.add(p, row[p]);
    }
  }

  /// Whether the row of `v` equals the `affinities` that the objective gives.
  [[nodiscard]] bool holds(VertexId v, const Affinities& affinities) const {
    for (PartId p = 0; p < k_; ++p) {
      if (rows_[row_of_[v] + p] != affinities[p]) return false;
    }
    return true;
  }

  /// Adds only the affinities to the own part and to the best other.
  void rate_best(VertexId v, PartId own, Affinities& affinities) const {
    const Cost* const row = &rows_[row_of_[v]];
    Cost most = 0;
    for (PartId p = 0, k = k_; p < k; ++p) most = std::max(most, p == own ? 0 : row[p]);
    affinities.add(own, row[own]);
    if (most == 0) return;
    const Cost* best = std::find(row, row + own, most);
    if (best == row + own) best = std::find(best + 1, row + k_, most);
    affinities.add(static_cast<PartId>(best - row), most);
  }

 private:
  PartId k_;
  Bitset cached_;
  Array<std::uint32_t> row_of_;
  Array<Cost> rows_;
};

}  // namespace kerf
