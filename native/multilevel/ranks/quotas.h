#pragma once

#include <span>
#include <vector>

#include "structure/loads.h"
#include "support/random.h"

namespace kerf {

/// The numbers that the ranks add up after their moves, or their sums.
template <class Number>
struct Census {
  [[nodiscard]] static std::size_t size(PartId k, int dimensions) { return (dimensions + std::size_t{3}) * k + 2; }

  Census(std::span<Number> all, PartId k, int dimensions)
      : loads(all.first(static_cast<std::size_t>(k) * dimensions)),
        sizes(all.subspan(loads.size(), k)),
        supply(all.subspan(loads.size() + k, k)),
        demand(all.last(k + 2).first(k)),
        twice_cost(all[all.size() - 2]),
        work(all.back()) {}

  std::span<Number> loads;   ///< Those of each part in turn.
  std::span<Number> sizes;   ///< The vertices of each part,
  std::span<Number> supply;  ///< those on its boundary,
  std::span<Number> demand;  ///< and those whose best move leads into it.
  Number& twice_cost;
  Number& work;  ///< So far on this level, in entries.
};

/// A census of this rank, and its sums over the ranks before this one and over all.
struct Scanned {
  std::vector<double> own;
  std::vector<double> before;
  std::vector<double> total;
};

/// The weight above and below the limits, as shares of the total. An empty part counts as a large excess.
struct Misfit {
  double excess = 0;
  double shortfall = 0;
};
Misfit misfit_of(std::span<const double> total, const Limits& limits);

/// What this rank may add to each load and take from it, or if negative must. And the size of each part as it sees it.
struct Quotas {
  std::vector<double> rooms;
  std::vector<double> surpluses;
  std::vector<double> sizes;
};

/// A part's room goes to the ranks whose vertices want to enter it, and its excess to those that have its boundary.
/// That keeps the cut low, but may leave a rank with more excess than room. With `is_urgent`, each rank gets room for
/// all its excess, in whichever parts. All ranks must give the same `seed`.
Quotas share_out(const Scanned& scanned, const Limits& limits, bool is_urgent, Seed seed);

}  // namespace kerf
