// Shares out the room and the excess of each part between the ranks, so that each can move vertices without asking.
//
// An amount is cut in proportion to some claim of each rank. A rank knows the claims before its own and their total, so
// it finds both ends of its share, and the shares add up exactly. Cost: linear in the number of parts.
#include "multilevel/ranks/quotas.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>

namespace kerf {
namespace {

using Sums = Census<const double>;

/// A rank's stretch of the way from 0 to 1.
struct Claim {
  double begin;
  double end;
};

std::optional<Claim> claim_of(double own, double before, double total) {
  if (total == 0) return {};
  return Claim{before / total, (before + own) / total};
}

/// Cuts amounts into whole lots, because a share that is smaller than a vertex would be of no use.
struct Cutter {
  double lot;
  double shift;  ///< From 0 to 1. It says which ranks get the odd lots.

  [[nodiscard]] double up_to(double amount, double at) const {
    return at >= 1 ? amount : std::min(amount, lot * std::floor(amount * at / lot + shift));
  }
  [[nodiscard]] double share(double amount, Claim claim) const {
    return up_to(amount, claim.end) - up_to(amount, claim.begin);
  }
};

std::vector<double> totals_of(const Sums& total) {
  std::vector<double> totals(total.loads.size() / total.sizes.size());
  for (std::size_t cell = 0; cell < total.loads.size(); ++cell) totals[cell % totals.size()] += total.loads[cell];
  return totals;
}

/// With one weight, the rooms of all parts are laid end to end, and a rank gets a stretch of them. With several, a
/// vertex needs room for each in the same part, so a rank gets that stretch of every room.
void share_rooms(Quotas& quotas, std::span<const double> loads, const Limits& limits, Claim claim) {
  const auto room = [&](std::size_t cell) { return static_cast<double>(limits.max[cell]) - loads[cell]; };
  double all = 0;
  for (std::size_t cell = 0; cell < loads.size(); ++cell) all += std::max(room(cell), 0.0);
  double passed = 0;
  for (std::size_t cell = 0; cell < loads.size(); ++cell) {
    if (room(cell) < 0) continue;
    const auto cut_at = [&](double at) {
      return length(loads) > limits.k ? std::round(at * room(cell))
                                      : std::clamp(std::round(at * all) - passed, 0.0, room(cell));
    };
    quotas.rooms[cell] = cut_at(claim.end) - cut_at(claim.begin);
    passed += room(cell);
  }
}

}  // namespace

Misfit misfit_of(std::span<const double> sums, const Limits& limits) {
  const Sums total(sums, limits.k, length(limits.max) / limits.k);
  const std::vector<double> totals = totals_of(total);
  Misfit misfit{static_cast<double>(totals.size() * std::ranges::count(total.sizes, 0))};
  for (std::size_t cell = 0; cell < total.loads.size(); ++cell) {
    const double all = std::max(totals[cell % totals.size()], 1.0);
    misfit.excess += std::max(total.loads[cell] - static_cast<double>(limits.max[cell]), 0.0) / all;
    misfit.shortfall += std::max(static_cast<double>(limits.min[cell]) - total.loads[cell], 0.0) / all;
  }
  return misfit;
}

Quotas share_out(const Scanned& scanned, const Limits& limits, bool is_urgent, Seed seed) {
  const int dimensions = length(limits.max) / limits.k;
  const Sums own(scanned.own, limits.k, dimensions);
  const Sums before(scanned.before, limits.k, dimensions);
  const Sums total(scanned.total, limits.k, dimensions);
  const auto claim = [&](std::span<const double> Sums::*counts, std::size_t i) {
    return claim_of((own.*counts)[i], (before.*counts)[i], (total.*counts)[i]);
  };
  const auto vertices = [](const Sums& of) { return std::accumulate(of.sizes.begin(), of.sizes.end(), 0.0); };
  const Claim even = claim_of(vertices(own), vertices(before), vertices(total)).value_or(Claim{});
  std::vector<double> lots = totals_of(total);
  for (double& lot : lots) lot = lot > vertices(total) ? std::ceil(2 * lot / std::max(vertices(total), 1.0)) : 1;

  Quotas quotas;
  std::array<double, 3> excess{};  // In lots: that of the ranks before this one, with this one, and of all.
  for (PartId p = 0; p < limits.k; ++p) {
    const double shift = static_cast<double>(mix(seed, p) >> 40) * 0x1p-24;
    const Claim takers = claim(&Sums::demand, p).value_or(even);
    for (int d = 0; d < dimensions; ++d) {
      const std::size_t cell = quotas.rooms.size();
      const Cutter cutter{lots[d], shift};
      const Claim holders = claim(&Sums::loads, cell).value_or(even);
      const Claim givers = is_urgent ? holders : claim(&Sums::supply, p).value_or(holders);
      const double room = static_cast<double>(limits.max[cell]) - total.loads[cell];
      const double surplus = total.loads[cell] - static_cast<double>(limits.min[cell]);
      const double own_room = room >= 0 ? cutter.share(room, takers) : -cutter.share(-room, givers);
      const double own_surplus = surplus >= 0 ? cutter.share(surplus, givers) : -cutter.share(-surplus, takers);
      quotas.rooms.push_back(own_room);
      quotas.surpluses.push_back(is_urgent || room < 0 ? std::max({own_surplus, -own_room, 0.0}) : own_surplus);
      for (int i = 0; i < 3 && room < 0; ++i)
        excess[i] += cutter.up_to(-room, std::array{givers.begin, givers.end, 1.0}[i]) / lots[d];
    }
    // A rank sees one vertex more than it may take away. One rank sees an empty part as empty, and fills it.
    const Cutter cutter{1, shift};
    const std::optional<Claim> members = claim(&Sums::sizes, p);
    quotas.sizes.push_back(members ? std::min(1 + cutter.share(total.sizes[p] - 1, *members), 0x1p30)
                                   : 1 - cutter.share(1, even));
  }
  if (is_urgent && excess[2] > 0)
    share_rooms(quotas, total.loads, limits, {excess[0] / excess[2], excess[1] / excess[2]});
  return quotas;
}

}  // namespace kerf
