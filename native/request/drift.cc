// The cuts of a fresh curve move many points, because the parts form a chain: weight that enters one stretch of the
// curve pushes every cut behind it. So its cuts go back towards their earlier places, as far as the limits allow.
#include "request/drift.h"

#include "request/assessment.h"
#include "request/renumbering.h"
#include "support/tally.h"

namespace kerf::request {
namespace {

/// If a smaller share of the weight moves, other numbers would hardly keep more, and are not sought.
constexpr double kFewMoved = 1.0 / 8;
/// A part on a curve uses this much of its room. The rest is for the weight of the points at its ends.
constexpr double kRoomUsed = 0.8;
/// However large its limit, it differs by at most this much of its share.
constexpr double kMostUneven = 0.25;

void relabel(std::span<PartId> parts, std::span<const PartId> numbers) {
  for (PartId& part : parts) part = numbers[part];
}

/// The weight for each leaf of a curve, so that little is traded between one leaf and the next.
std::vector<double> steadier_shares(const Input& items, const Rules& rules, std::span<const PartId> leaves,
                                    std::span<const PartId> parts, std::span<const PartId> previous) {
  std::vector<int> leaf_of(rules.k);
  for (int leaf = 0; leaf < rules.k; ++leaf) leaf_of[leaves[leaf]] = leaf;
  // How far along the curve the end of each leaf should go to get back what it lost.
  std::vector<double> shifts(rules.k);
  for (int i = 0; i < items.count; ++i) {
    if (previous[i] == parts[i] || previous[i] < 0 || previous[i] >= rules.k) continue;
    const int was = leaf_of[previous[i]];
    const int is = leaf_of[parts[i]];
    if (std::abs(is - was) == 1) shifts[std::min(is, was)] += (is - was) * items.weight(i, 0);
  }
  std::vector<double> rooms;
  for (const PartId part : leaves)
    rooms.push_back(std::clamp(kRoomUsed * (rules.aim[part] - rules.fair[part]), 0.0, kMostUneven * rules.fair[part]));
  std::vector<double> shares;
  double ahead = sum_of(rooms);
  double before = 0;
  for (int leaf = 0; leaf < rules.k; ++leaf) {
    // The leaves ahead must be able to make up for the shift.
    ahead = std::max(ahead - rooms[leaf], 0.0);
    const double gain = std::clamp(std::clamp(shifts[leaf], -ahead, ahead) - before, -rooms[leaf], rooms[leaf]);
    shares.push_back(rules.fair[leaves[leaf]] + gain);
    before += gain;
  }
  return shares;
}

}  // namespace

double weight_moved(const Input& items, std::span<const PartId> parts, std::span<const PartId> previous) {
  double moved = 0;
  for (int i = 0; i < items.count; ++i) moved += previous[i] < 0 || previous[i] == parts[i] ? 0 : items.weight(i, 0);
  return moved;
}

void settle(const geometric::Problem& problem, const Input& items, const Rules& rules, geometric::CutTree& tree,
            std::span<PartId> parts) {
  const auto moved = [&](std::span<const PartId> to) { return weight_moved(items, to, problem.previous); };
  if (rules.interchangeable && moved(parts) > kFewMoved * items.totals[0]) {
    const std::vector<PartId> numbers = renumbering(items, parts, problem.previous, rules.k);
    relabel(tree.leaves, numbers);
    relabel(parts, numbers);
  }
  if (!problem.follows_curve() || items.dimensions > 1) return;
  const std::vector<double> shares = steadier_shares(items, rules, tree.leaves, parts, problem.previous);
  geometric::Problem steadier = problem;
  steadier.shares = shares;
  std::vector<PartId> others(parts.size());
  geometric::CutTree other = geometric::partition(steadier, others);
  relabel(others, tree.leaves);
  if (moved(others) >= moved(parts) || !assess(items, rules, others, {}, problem.threads).feasible()) return;
  tree.cuts = std::move(other.cuts);
  std::ranges::copy(others, parts.begin());
}

std::vector<PartId> earlier_parts_of(const Rows& boxes, std::span<const PartId> previous, std::span<const PartId> parts,
                                     PartId k) {
  Tally<int> votes(k);
  std::vector<PartId> earlier(boxes.size());
  for (int box = 0; box < length(earlier); ++box) {
    for (const int point : boxes[box])
      votes.add(previous[point] >= 0 && previous[point] < k ? previous[point] : parts[point], 1);
    earlier[box] = std::ranges::max(votes.keys(), {}, [&](int part) { return votes[part]; });
    votes.clear();
  }
  return earlier;
}

}  // namespace kerf::request
