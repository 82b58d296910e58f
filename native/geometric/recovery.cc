// Where two directions are about as long, the least drift turns a fresh cut, and most points change parts. So a cell
// takes the direction that best divides its earlier parts. For each of a few directions, those parts are put in the
// order of their centres, and a sample shows how many points each split of that order leaves on the wrong side. The
// numbers of the parts only break ties, so they may have been changed. The cost is that of sorting the sample a few
// times.
#include "geometric/recovery.h"

#include <optional>

#include "geometric/methods.h"
#include "geometric/sample.h"

namespace kerf::geometric {
namespace {

/// The sample has this many points for each part. With fewer, a cut that nearly fits is taken for the right one.
constexpr int kSurveyedPerPart = 48;
/// Where parts are small it has at most this share of the points, to bound the time, but still some of each part.
constexpr int kMostSurveyedOneIn = 8;
constexpr int kFewestSurveyedPerPart = 8;
/// The samples of a generation of cells have at least this many points together, which takes next to no time.
constexpr int kFewestSurveyed = 4096;
/// In many dimensions, trying every axis would take far longer than the cut does.
constexpr int kMostTriedAxes = 16;
/// In more dimensions, a sample is too small to fit a plane to, and the fit is slow.
constexpr int kMostFittedAxes = 32;
/// A cut that misplaces more of the sample tells nothing. One through parts that were dealt at random misplaces half.
constexpr double kMostMisplaced = 1.0 / 3;
/// A cut that misplaces less is taken for the earlier one without trying others. A slanted one is yet to be fitted
/// again.
constexpr double kSurelyRight = 0.004;
constexpr double kSurelyRightOnSlant = 0.02;
/// A plane is fitted again to the points within this share of the sample to each side, and a few more for a small one.
constexpr int kNearOneIn = 20;
constexpr int kFewestNear = 3;

using Direction = std::vector<double>;

/// A division of the groups of a sample.
struct Split {
  Direction direction;
  std::vector<bool> is_high;
  int misplaced = INT32_MAX;
  /// Two points of the sample, a little below the cut and a little above.
  std::array<PointId, 2> near{};
  /// Lower is better.
  std::pair<std::int64_t, int> rank = {INT64_MAX, 0};
};

/// The points among `ids` that were in one of `parts`, grouped by its place there.
std::optional<Sample> sample_of(const Problem& problem, const Cloud& cloud, Ids ids, std::span<const PartId> parts) {
  std::vector<PointId> known(ids.size());
  std::vector<int> groups(ids.size());
  // Apart from the search, these scattered reads overlap.
  for (int i = 0; i < length(ids); ++i) groups[i] = problem.previous[cloud.origin(ids[i])];
  int count = 0;
  for (int i = 0; i < length(ids); ++i) {
    int place = 0;
    for (int left = length(parts); left > 1; left -= left / 2)
      place += parts[place + left / 2] <= groups[i] ? left / 2 : 0;
    if (parts[place] != groups[i]) continue;
    known[count] = ids[i];
    groups[count++] = place;
  }
  if (count == 0) return {};
  groups.resize(count);
  return Sample(cloud.points, Ids(known).first(count), std::move(groups), length(parts));
}

/// Points or centres, each with its key, in the order in which a cut takes them.
template <class Place>
std::vector<std::pair<double, int>> sorted_along(const Direction& direction, int count, const Place& place) {
  std::vector<std::pair<double, int>> keys(count);
  for (int i = 0; i < count; ++i) keys[i] = {inner(place(i), direction), i};
  std::ranges::sort(keys, [&](const auto& a, const auto& b) {
    if (a.first != b.first) return a.first < b.first;
    if (std::ranges::equal(place(a.second), place(b.second))) return a.second < b.second;
    return std::ranges::lexicographical_compare(place(a.second), place(b.second));
  });
  return keys;
}

/// The best split across a direction. Each side gets about a third of the groups at least, which keeps the tree
/// shallow.
Split split_along(const Sample& sample, const Direction& direction) {
  if (direction.empty()) return {};
  const int count = sample.num_groups();
  const auto points = sorted_along(direction, sample.size(), [&](int i) { return sample.point(i); });
  if (points.front().first == points.back().first) return {};
  const auto groups = sorted_along(direction, count, [&](int group) { return sample.center(group); });
  std::vector<int> place_of(count);
  for (int place = 0; place < count; ++place) place_of[groups[place].second] = place;
  // The groups are dealt the points in order. Each split between the group that gets a point and its own misplaces it.
  std::vector<int> changes(count);
  for (int place = 0, next = 0; place < count; ++place) {
    for (const int end = next + sample.group_size(groups[place].second); next < end; ++next) {
      const int own = place_of[sample.group(points[next].second)];
      ++changes[std::min(own, place)];
      --changes[std::max(own, place)];
    }
  }
  Split best{direction, std::vector<bool>(count)};
  int best_low = 0;
  for (int low = 1, misplaced = 0, greatest = 0; low < count; ++low) {
    misplaced += changes[low - 1];
    greatest = std::max(greatest, groups[low - 1].second);
    if (std::min(low, count - low) < count / 3) continue;
    // In a regular grid of parts several cuts nearly fit. The earlier one most likely has the low numbers on one side.
    const std::int64_t doubt = greatest < low ? misplaced : std::int64_t{2} * misplaced + 8;
    const std::pair rank(doubt, std::abs(count - 2 * low));
    if (rank >= best.rank) continue;
    best.rank = rank;
    best.misplaced = misplaced;
    best_low = low;
  }
  int below = 0;
  for (int group = 0; group < count; ++group) {
    best.is_high[group] = place_of[group] >= best_low;
    below += best.is_high[group] ? 0 : sample.group_size(group);
  }
  const int reach = sample.size() / kNearOneIn + kFewestNear;
  best.near = {sample.id(points[std::max(below - reach, 0)].second),
               sample.id(points[std::min(below + reach, sample.size()) - 1].second)};
  return best;
}

/// The axes along which the centres spread most, from the greatest spread down.
std::vector<Direction> likely_axes(const Sample& sample) {
  std::vector<std::pair<double, int>> spreads;
  for (int a = 0; a < sample.dimension(); ++a) {
    double sum = 0;
    double squares = 0;
    for (int group = 0; group < sample.num_groups(); ++group) {
      const double x = sample.center(group)[a];
      sum += sample.group_size(group) * x;
      squares += sample.group_size(group) * x * x;
    }
    spreads.emplace_back(sum * sum / sample.size() - squares, a);
  }
  std::ranges::sort(spreads);
  spreads.resize(std::min(length(spreads), kMostTriedAxes));
  std::vector<Direction> axes;
  for (const auto& [spread, axis] : spreads) axes.emplace_back(sample.dimension())[axis] = 1;
  return axes;
}

void keep_better(Split& best, Split other) {
  if (other.rank < best.rank) best = std::move(other);
}

Split split_across_axes(const Sample& sample) {
  Split best;
  for (const Direction& axis : likely_axes(sample)) {
    keep_better(best, split_along(sample, axis));
    if (best.misplaced <= kSurelyRight * sample.size() && std::is_sorted(best.is_high.begin(), best.is_high.end()))
      break;
  }
  return best;
}

/// Unless the principal axis fits, starts from the order of the numbers, and then from each likely direction. Fits a
/// plane to the split and splits across that plane, for as long as it helps.
Split split_on_slant(const Sample& sample, const Direction& principal) {
  Split best = split_along(sample, principal);
  if (best.misplaced == 0 || sample.dimension() > kMostFittedAxes) return best;
  const auto fitted = [&](const std::vector<bool>& is_high) {
    return split_along(sample, separating_normal(sample, is_high));
  };
  std::vector<bool> in_order(sample.num_groups() / 2);
  in_order.resize(sample.num_groups(), true);
  keep_better(best, fitted(in_order));
  std::vector<Direction> starts = likely_axes(sample);
  starts.insert(starts.begin(), principal);
  for (const Direction& start : starts) {
    if (best.misplaced <= kSurelyRightOnSlant * sample.size()) break;
    Split split = split_along(sample, start);
    for (std::vector<bool> tried; split.is_high != tried;) {
      tried = split.is_high;
      keep_better(split, fitted(tried));
    }
    keep_better(best, std::move(split));
  }
  return best;
}

bool separates(const Sample& sample, const std::vector<bool>& is_high, const Direction& direction) {
  double last_low = -INFINITY;
  double first_high = INFINITY;
  for (int i = 0; i < sample.size() && last_low <= first_high; ++i) {
    const double key = inner(sample.point(i), direction);
    if (is_high[sample.group(i)]) {
      first_high = std::min(first_high, key);
    } else {
      last_low = std::max(last_low, key);
    }
  }
  return last_low <= first_high && std::isfinite(first_high - last_low);
}

/// The least tilt moves points, so the plane is fitted again, to those of many points that are near it.
Direction refit(const Problem& problem, const Cloud& cloud, Ids many, std::span<const PartId> parts, const Split& split,
                const Direction& principal) {
  if (cloud.points.dimension() > kMostFittedAxes) return split.direction;
  std::array<double, 2> ends{};
  project(cloud.points, split.direction, split.near, ends.data());
  std::vector<PointId> near;
  Batch keys;
  for_batches(many, [&](Ids batch, int) {
    project(cloud.points, split.direction, batch, keys.data());
    for (int i = 0; i < length(batch); ++i) {
      if (std::min(keys[i] - ends[0], ends[1] - keys[i]) >= 0) near.push_back(batch[i]);
    }
  });
  const std::optional<Sample> sample = sample_of(problem, cloud, near, parts);
  if (!sample) return split.direction;
  // Points at rest keep the very plane of a fresh cut.
  if (separates(*sample, split.is_high, principal)) return principal;
  const Direction normal = separating_normal(*sample, split.is_high);
  return normal.empty() ? split.direction : normal;
}

}  // namespace

void recover_cut(const Problem& problem, const Cloud& cloud, Workspace work, std::span<PartId> parts, Cut& cut,
                 Pool& pool) {
  const int part_size = length(work.ids) / length(parts);
  const int per_part = std::max({std::min(part_size / kMostSurveyedOneIn, kSurveyedPerPart), kFewestSurveyedPerPart,
                                 kFewestSurveyed / problem.k});
  const Ids few = survey(work.ids, std::min(per_part, part_size) * length(parts), work.spare);
  const std::optional<Sample> sample = sample_of(problem, cloud, few, parts);
  if (!sample) return;
  const bool is_slanted = problem.method == Method::kRib;
  const Ids many = is_slanted ? survey(work.ids, kSurveyedForMoments, work.spare) : Ids();
  const Direction principal = is_slanted ? principal_axis(cloud.points, many, pool) : Direction();
  const Split split = is_slanted ? split_on_slant(*sample, principal) : split_across_axes(*sample);
  if (split.misplaced > kMostMisplaced * sample->size()) return;

  if (is_slanted) {
    cut.normal = refit(problem, cloud, many, parts, split, principal);
  } else {
    cut.axis = static_cast<int>(std::ranges::find(split.direction, 1.0) - split.direction.begin());
  }
  std::array<std::vector<PartId>, 2> sides;
  for (int i = 0; i < length(parts); ++i) sides[split.is_high[i] ? 1 : 0].push_back(parts[i]);
  std::ranges::copy(sides[1], std::ranges::copy(sides[0], parts.begin()).out);
  cut.low_parts = length(sides[0]);
}

}  // namespace kerf::geometric
