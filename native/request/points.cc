// Partitions of points. One cut cannot balance several weights, nor always one that comes in lumps. So where cuts alone
// miss the limits, space is cut into many small boxes by the same method, and the graph engine groups those. The tree
// then has several leaves for each part.
#include <numbers>

#include "measures/amounts.h"
#include "request/calls.h"
#include "request/checks.h"
#include "request/drift.h"
#include "support/tally.h"

namespace kerf::request {
namespace {

using geometric::Box;
using geometric::CutTree;

/// The cosine and the sine by their series, bit for bit as in lib/geometric/sphere.ts. Those of libraries differ from
/// one another and between processors, which would reorder the points of a regular grid.
std::pair<double, double> direction_of(double degrees) {
  const double quarters = std::floor(degrees / 90 + 0.5);
  const double x = (degrees - 90 * quarters) * (std::numbers::pi / 180);
  double cos = 1;
  double sin = 1;
  for (int n = 16; n > 0; n -= 2) {
    cos = 1 - cos * (x * x / (n * (n - 1)));
    sin = 1 - sin * (x * x / (n * (n + 1)));
  }
  const int quarter = static_cast<int>(quarters);
  const double sign = (quarter & 2) != 0 ? -1 : 1;
  return (quarter & 1) != 0 ? std::pair(-sign * sin * x, sign * cos) : std::pair(sign * cos, sign * sin * x);
}

/// The points of the unit sphere at latitudes and longitudes.
std::vector<double> to_space(std::span<const double> places) {
  std::vector<double> vectors;
  for (std::size_t i = 0; i < places.size(); i += 2) {
    const double latitude = places[i];
    double longitude = places[i + 1];
    if (std::abs(latitude) > 90) {
      refuse("the latitude of point " + std::to_string(i / 2),
             "from -90 to 90 (the latitude comes before the longitude)", show(latitude));
    }
    if (longitude < -180 || longitude >= 180) longitude = std::fmod(std::fmod(longitude, 360) + 540, 360) - 180;
    const auto [radius, up] = direction_of(latitude);
    const auto [east, north] = direction_of(longitude);
    vectors.insert(vectors.end(), {radius * east + 0.0, radius * north + 0.0, up + 0.0});
  }
  return vectors;
}

/// For each run of as many values as there are totals, the sum of their fractions of the totals.
std::vector<double> blend(std::span<const double> values, std::span<const double> totals) {
  if (totals.size() == 1) return {values.begin(), values.end()};
  std::vector<double> blended(values.size() / totals.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (const double total = totals[i % totals.size()]; total > 0) blended[i / totals.size()] += values[i] / total;
  }
  return blended;
}

/// The one share for each part that a cut can balance. Without weights, whole numbers of points.
std::vector<double> shares_of(const Input& items, const Rules& rules) {
  if (rules.interchangeable) return {};
  const bool is_capped = rules.source == Source::kCapacities;
  std::vector<double> room = is_capped ? rules.max : rules.fair;
  for (std::size_t i = 0; i < room.size() && is_capped; ++i)
    room[i] = items.whole[items.dimension_of(i)] ? std::floor(room[i]) : room[i];
  std::vector<double> totals(items.dimensions);
  for (int d = 0; d < items.dimensions; ++d) totals[d] = items.totals[d] > 0 ? sum_of(room, d, items.dimensions) : 0;
  std::vector<double> shares = blend(room, totals);
  if (!items.weights.empty()) return shares;
  // Rounding once, and not at every cut, keeps each part within one point of its share.
  const double whole = sum_of(shares);
  double before = 0;
  double given = 0;
  for (double& share : shares) {
    before += share;
    given += share = std::round(before / whole * items.count) - given;
  }
  return shares;
}

/// Calls `visit(leaf, box)` for the leaves that meet `box`, from low to high, with what they hold of it. The subtree
/// has `count` leaves from `first` on, and begins with cut number `index`.
template <class Visit>
void for_each_meeting(const CutTree& tree, const Box& box, int index, int first, int count, const Visit& visit) {
  if (count == 1) return visit(first, box);
  const geometric::Cut& cut = tree.cuts[index];
  Box side = box;
  side.max[cut.axis] = std::min(box.max[cut.axis], cut.position);
  if (cut.position >= box.min[cut.axis]) for_each_meeting(tree, side, index + 1, first, cut.low_parts, visit);
  side.max[cut.axis] = box.max[cut.axis];
  side.min[cut.axis] = std::max(box.min[cut.axis], cut.position);
  if (cut.position <= box.max[cut.axis])
    for_each_meeting(tree, side, index + cut.low_parts, first + cut.low_parts, count - cut.low_parts, visit);
}

/// Pairs of boxes that touch, or that are taken to. In many dimensions nearly all do, so each is tied only to those
/// beside it in the tree. The contacts of slanted and curved regions are slow to find. So the points are cut once more,
/// across the axes, and the regions that share one of those cells count as neighbours.
std::vector<int> tie_boxes(geometric::Problem problem, const CutTree& tree, std::span<const PartId> boxes) {
  constexpr std::size_t kMostSpatialAxes = 3;
  constexpr int kTiesPerCell = 4;
  const int count = problem.k;
  const bool is_spatial = problem.points.axes.size() <= kMostSpatialAxes;
  std::vector<int> ends;
  if (is_spatial &&
      std::ranges::none_of(tree.cuts, [](const auto& cut) { return cut.axis == geometric::Cut::kNoAxis; })) {
    for_each_meeting(tree, tree.bounds, 0, 0, count, [&](int leaf, const Box& box) {
      for_each_meeting(tree, box, 0, 0, count, [&](int other, const Box&) { ends.insert(ends.end(), {leaf, other}); });
    });
    return ends;
  }
  for (int box = 1; box < count; ++box) ends.insert(ends.end(), {box - 1, box});
  if (!is_spatial) return ends;
  problem.method = geometric::Method::kRcb;
  problem.k = (count + 1) / 2;
  std::vector<PartId> cell_of(boxes.size());
  geometric::partition(problem, cell_of);
  Pool pool(1);
  const Rows cells = members_of(cell_of, problem.k, pool);
  Tally<int> sharing(count);
  for (int cell = 0; cell < problem.k; ++cell) {
    for (const int point : cells[cell]) sharing.add(boxes[point], 0);
    const std::span<const int> own = sharing.keys();
    for (int i = 0; i < length(own); ++i) {
      for (int j = i + 1; j < std::min(i + 1 + kTiesPerCell, length(own)); ++j)
        ends.insert(ends.end(), {own[i], own[j]});
    }
    sharing.clear();
  }
  return ends;
}

/// Replaces the result and the parts, if groups of boxes meet the limits.
void regroup(geometric::Problem problem, const Input& items, const Rules& rules, const Options& given,
             PointResult& result, std::span<PartId> parts) {
  constexpr std::int64_t kFirstBoxesPerPart = 32;
  constexpr std::int64_t kMostBoxes = 1 << 18;
  for (int d = 0; d < items.dimensions; ++d) {
    const double most = rules.roomiest(items, d);
    for (std::size_t i = d; i < items.weights.size(); i += items.dimensions) {
      if (exceeds(items.weights[i], most, items.whole[d])) return;
    }
  }
  Options options;
  options.k = rules.k;
  options.capacities = rules.max;
  options.seed = given.seed;
  options.threads = given.threads;
  options.monitor.stop = given.monitor.stop;
  problem.shares = {};
  const std::span<const PartId> previous = std::exchange(problem.previous, {});
  const std::int64_t most = std::min<std::int64_t>(items.count, std::max(kMostBoxes, kFirstBoxesPerPart * rules.k));
  for (std::int64_t count = kFirstBoxesPerPart * rules.k;; count *= 8) {
    problem.k = static_cast<PartId>(std::min(count, most));
    std::vector<PartId> boxes(items.count);
    CutTree tree = geometric::partition(problem, boxes);
    const std::vector<int> ends = tie_boxes(problem, tree, boxes);
    Input graph = items_of("weights", problem.k, items.dimensions,
                           measures::weigh_parts(items.weights, items.dimensions, boxes, problem.k).data());
    add_pairs(graph, length(ends) / 2, ends.data(), nullptr);
    Pool pool(1);
    Result grouping =
        previous.empty()
            ? partition(graph, options)
            : repartition(graph, earlier_parts_of(members_of(boxes, problem.k, pool), previous, parts, rules.k),
                          options);
    if (grouping.feasible()) {
      tree.leaves = grouping.parts;
      std::ranges::transform(boxes, parts.begin(), [&](PartId box) { return grouping.parts[box]; });
      result = {assess(items, rules, parts, {}, options.threads), std::move(tree)};
      return;
    }
    if (count >= most) return;
  }
}

void check_fit_for_points(const Options& options) {
  const bool steers = options.objective || options.preset || options.scheme || options.runs || options.v_cycles ||
                      options.time_limit > 0 || options.fewest_neighbors || options.migration_cost;
  const bool constrains = options.contiguous || options.has_machine() || !options.distances.empty() ||
                          !options.fixed.empty() || !options.together.empty() || !options.min_weights.empty() ||
                          !options.max_part_weight.empty();
  if (steers || constrains)
    throw Conflict("points take only k, epsilon, shares, capacities, method, sphere, previous, seed and threads");
}

}  // namespace

PointResult cut_points(Input items, const geometric::Points& points, const Options& options, std::span<PartId> parts) {
  check_fit_for_points(options);
  items.nouns = {"point", "points"};
  const geometric::Method method = options.method.value_or(geometric::Method::kRcb);
  const int most_axes = method == geometric::Method::kHilbert ? 3
                        : method == geometric::Method::kRib   ? geometric::kMostInertialAxes
                                                              : points.dimension();
  if (points.dimension() > most_axes) {
    refuse("the dimension",
           "at most " + show(most_axes) + " for the method " + geometric::kMethodNames[static_cast<int>(method)],
           show(points.dimension()));
  }
  if (!options.previous.empty()) check_length("previous", options.previous.size(), items.count);
  const PartId earlier_k = options.previous.empty() ? 0 : std::ranges::max(options.previous) + 1;
  const auto previous = earlier_k > 0 ? options.previous : std::span<const PartId>();
  const Rules rules = rules_of(items, options, earlier_k > 0 ? std::optional(earlier_k) : std::nullopt);
  check_conflicts(items, rules);
  const auto weights = items.dimensions == 1 ? items.weights : items.keep(blend(items.weights, items.totals));
  const std::vector<double> shares = shares_of(items, rules);
  const geometric::Problem problem{points, method, rules.k, weights, shares, options.threads, previous};
  CutTree tree = geometric::partition(problem, parts);
  if (!previous.empty()) settle(problem, items, rules, tree, parts);
  PointResult result{assess(items, rules, parts, {}, options.threads), std::move(tree)};
  if (!result.feasible()) regroup(problem, items, rules, options, result, parts);
  if (!options.previous.empty()) result.moved_weight = weight_moved(items, parts, options.previous);
  return result;
}

Result partition_points(Input items, int dimension, std::span<const double> coordinates, const Options& options) {
  for (std::size_t i = 0; i < coordinates.size(); ++i) {
    if (!std::isfinite(coordinates[i]))
      refuse("coordinates[" + std::to_string(i) + "], coordinate " + std::to_string(i % dimension) + " of point " +
                 std::to_string(i / dimension) + ",",
             "finite", show(coordinates[i]));
  }
  std::vector<double> vectors;
  if (options.sphere) {
    if (std::exchange(dimension, 3) != 2)
      refuse("the dimension", "2 on a sphere, for latitude and longitude",
             std::to_string(coordinates.size() / std::max(items.count, 1)));
    coordinates = vectors = to_space(coordinates);
  }
  geometric::Points points{items.count, {}};
  for (int axis = 0; axis < dimension; ++axis) {
    const auto column = coordinates.subspan(coordinates.empty() ? 0 : axis);
    points.axes.push_back({column, static_cast<std::size_t>(dimension)});
  }
  std::vector<PartId> parts(items.count);
  return {cut_points(std::move(items), points, options, parts), std::move(parts)};
}

}  // namespace kerf::request
