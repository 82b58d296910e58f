#pragma once

#include <unordered_map>
#include <vector>

#include "multilevel/constraints/links.h"
#include "multilevel/refinement/guard.h"
#include "support/tally.h"

namespace kerf {

/// A cost, raised for the greatest number of neighbours of a part. One of 5 is worth 4% of it, and one of 60 1.2%.
inline double cost_with_neighbors(double cost, int neighbors) { return cost * (1 + neighbors / 22.0); }

/// The number of links between each two parts.
class Contacts {
 public:
  Contacts(const Links& links, const Parts& parts, PartId k, Pool& pool);

  [[nodiscard]] int operator()(PartId a, PartId b) const;
  [[nodiscard]] int neighbor_count(PartId p) const { return neighbor_counts_[p]; }
  /// The links between different parts.
  [[nodiscard]] std::int64_t cut() const { return cut_; }
  /// The first of the parts with most neighbours.
  [[nodiscard]] PartId most_connected() const;
  [[nodiscard]] int most_neighbors() const { return neighbor_count(most_connected()); }

  /// By how much the neighbours beyond `cap`, summed over all parts, would grow if a group of vertices changed parts.
  /// `reach` counts the links from the group to the other vertices of each part.
  [[nodiscard]] int excess_growth(const Tally<int>& reach, PartId from, PartId to, int cap) const;
  void move(const Tally<int>& reach, PartId from, PartId to);

 private:
  /// Up to this many parts there is a full table.
  static constexpr PartId kDense = 512;

  [[nodiscard]] std::int64_t place(PartId a, PartId b) const {
    return std::int64_t{std::min(a, b)} * length(neighbor_counts_) + std::max(a, b);
  }
  void add(PartId a, PartId b, int links);

  std::vector<int> neighbor_counts_;
  std::int64_t cut_ = 0;
  std::vector<int> table_;
  std::unordered_map<std::int64_t, int> map_;
};

/// Allows no move that gives a part more neighbours than any part had at first.
class NeighborGuard : public Guard {
 public:
  /// Keeps `contacts` up to date. A move must also please `next`, if there is one.
  NeighborGuard(const Links& links, const Parts& parts, PartId k, Contacts& contacts, Guard* next)
      : links_(links), parts_(parts), contacts_(contacts), next_(next), cap_(contacts.most_neighbors()), reach_(k) {}

  [[nodiscard]] bool allows(const Move& move) override;
  void record(const Move& move) override;
  [[nodiscard]] std::int64_t work() const override { return work_ + (next_ == nullptr ? 0 : next_->work()); }

 private:
  void look_around(VertexId v);

  const Links& links_;
  const Parts& parts_;
  Contacts& contacts_;
  Guard* next_;
  int cap_;
  Tally<int> reach_;
  std::int64_t work_ = 0;
};

}  // namespace kerf
