// The weights of the parts, set against their limits.
#pragma once

#include <algorithm>
#include <compare>
#include <cstddef>
#include <span>
#include <vector>

#include "structure/vertices.h"
#include "support/pool.h"

namespace kerf {

/// The least and the most that each part may weigh, with one entry for each dimension of each part in turn.
struct Limits {
  PartId k = 0;
  std::vector<Weight> min;
  std::vector<Weight> max;
};

/// For each dimension, the greatest load that any part may have. A heavier vertex is a giant.
std::vector<Weight> greatest_loads(const Limits& limits);

/// How good a partition is. Less is better, and balance comes first.
struct Score {
  double violation = 0;
  TotalCost cost = 0;

  auto operator<=>(const Score&) const = default;  // NOLINT(modernize-use-nullptr): mistakes the implied 0.
};

struct Candidate {
  Parts parts;
  Score score;
};

class Loads {
 public:
  Loads(const Vertices& vertices, const Limits& limits, std::span<const PartId> parts, Pool& pool);

  bool operator==(const Loads&) const = default;

  [[nodiscard]] PartId k() const { return length(sizes_); }
  [[nodiscard]] VertexId size(PartId p) const { return sizes_[p]; }
  /// What `p` can still take in dimension `d`. Negative when it is overloaded.
  [[nodiscard]] Weight room(PartId p, int d = 0) const { return rooms_[at(p) + d]; }
  /// What `p` can still give. Negative when it is underloaded.
  [[nodiscard]] Weight surplus(PartId p, int d = 0) const { return spans_[at(p) + d] - room(p, d); }

  [[nodiscard]] bool can_take(PartId p, VertexId v) const {
    const Weight* weight = vertices_->weight(v);
    if (dimensions_ == 1) return *weight <= rooms_[p] || *weight == 0;
    return all_dimensions([&](int d) { return weight[d] <= room(p, d) || weight[d] == 0; });
  }
  [[nodiscard]] bool can_give(PartId p, VertexId v) const {
    const Weight* weight = vertices_->weight(v);
    return sizes_[p] > 1 && all_dimensions([&](int d) { return weight[d] <= surplus(p, d) || weight[d] == 0; });
  }
  [[nodiscard]] bool overloaded(PartId p) const {
    return !all_dimensions([&](int d) { return room(p, d) >= 0; });
  }
  [[nodiscard]] bool underweight(PartId p) const {
    return sizes_[p] == 0 || !all_dimensions([&](int d) { return surplus(p, d) >= 0; });
  }

  /// Whether any part is `overloaded`, or `underweight`.
  [[nodiscard]] bool any(bool (Loads::*is)(PartId) const) const {
    for (PartId p = 0; p < k(); ++p) {
      if ((this->*is)(p)) return true;
    }
    return false;
  }

  /// The weights of a vertex as one number: the sum of its shares of the totals.
  [[nodiscard]] double mass(VertexId v) const {
    return scaled_sum([&](int d) { return vertices_->weight(v)[d]; });
  }
  /// The room of a part, on the scale of `mass`.
  [[nodiscard]] double free_mass(PartId p) const {
    return scaled_sum([&](int d) { return room(p, d); });
  }
  /// The least room of a part in any dimension, as a share of the total there.
  [[nodiscard]] double tightest_room(PartId p) const {
    double least = 1;
    for (int d = 0; d < dimensions_; ++d) least = std::min(least, scales_[d] * static_cast<double>(room(p, d)));
    return least;
  }
  /// The weight beyond the limits, on the scale of `mass`, plus a large amount for each empty part. 0 when feasible.
  [[nodiscard]] double violation() const {
    return kEmptyPenalty * empty_ + scaled_sum([&](int d) { return excess_[d]; });
  }
  /// By how much a move would lower `violation`.
  [[nodiscard]] double relief(VertexId v, PartId from, PartId to) const;
  /// Positive when a move would make the rooms of the two parts more alike, by their sum of squares.
  [[nodiscard]] double leveling(VertexId v, PartId from, PartId to) const;

  /// The `limits` that these loads were made with, but with no least load above the present one.
  [[nodiscard]] Limits lower_to_loads(Limits limits) const;

  /// Replaces the state of each part by the share of it that is this rank's to use or to mend.
  void confine(std::span<const double> rooms, std::span<const double> surpluses, std::span<const double> sizes);

  void move(VertexId v, PartId from, PartId to) {
    const Weight* weight = vertices_->weight(v);
    for (int d = 0; d < dimensions_; ++d) {
      excess_[d] += added_excess(from, d, -weight[d]) + added_excess(to, d, weight[d]);
      rooms_[at(from) + d] += weight[d];
      rooms_[at(to) + d] -= weight[d];
    }
    empty_ += static_cast<int>(--sizes_[from] == 0) - static_cast<int>(sizes_[to]++ == 0);
  }
  void move_all(std::span<const Move> moves, Pool& pool);

 private:
  /// More than one move can change the rest of the violation, so that filling an empty part always pays.
  static constexpr double kEmptyPenalty = 1024;

  void sum_excess();
  template <class Change>
  void change_all(int count, Pool& pool, const Change& change);

  [[nodiscard]] std::size_t at(PartId p) const { return static_cast<std::size_t>(p) * dimensions_; }
  static Weight excess(Weight room, Weight span) { return std::max<Weight>({-room, room - span, 0}); }
  [[nodiscard]] Weight added_excess(PartId p, int d, Weight added) const {
    return excess(room(p, d) - added, spans_[at(p) + d]) - excess(room(p, d), spans_[at(p) + d]);
  }
  template <class Test>
  [[nodiscard]] bool all_dimensions(const Test& test) const {
    for (int d = 0; d < dimensions_; ++d) {
      if (!test(d)) return false;
    }
    return true;
  }
  template <class Term>
  [[nodiscard]] double scaled_sum(const Term& term) const {
    double sum = 0;
    for (int d = 0; d < dimensions_; ++d) sum += scales_[d] * static_cast<double>(term(d));
    return sum;
  }

  const Vertices* vertices_;
  int dimensions_;
  std::vector<Weight> rooms_;
  std::vector<Weight> spans_;  ///< From the least load to the greatest.
  std::vector<VertexId> sizes_;
  std::vector<Weight> excess_;
  std::vector<double> scales_;
  PartId empty_ = 0;
};

}  // namespace kerf
