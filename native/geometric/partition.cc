// Every method is a recursive bisection by keys, and differs only in those. Reading the coordinates is what takes time,
// so the cells of a generation read them together. Time is O(n log k). Memory is 9 bytes a point, or 17 with Hilbert
// keys, and copies of up to four cells for each thread.
#include "geometric/partition.h"

#include <cmath>
#include <deque>
#include <numeric>
#include <string>

#include "geometric/bisection.h"
#include "geometric/methods.h"
#include "geometric/recovery.h"
#include "geometric/sample.h"
#include "support/random.h"

namespace kerf::geometric {
namespace {

/// Once a generation has more cells than this, each goes on alone.
constexpr int kMostAbreast = 32;
/// More copies at a time would read the points less often, and take more memory.
constexpr int kCopiesAbreast = 4;

/// The cuts of an earlier partition are given up once its points lie this much farther from the centres of their parts
/// than those of a fresh one. Any lower, and chance would do it. A box with sides 2, 1 and 1 has 1.11 of the figure of
/// a cube.
constexpr double kMostDecay = 1.15;
/// That is judged on a sample. With fewer points, the fresh parts would look too good, because they are made to fit it.
constexpr int kJudgedPerPart = 32;
constexpr int kFewestJudged = 4096;

void check(const Points& points, std::span<PartId> parts) {
  require(length(parts) == points.count, "room for the part of each point");
  require(points.dimension() >= 1, "points with at least one coordinate");
  for (const Axis& axis : points.axes) {
    const std::size_t size = std::visit([](auto values) { return values.size(); }, axis.values);
    require(size > 0 && axis.stride > 0 && (size - 1) / axis.stride + 1 >= parts.size(), "a coordinate for each point");
  }
}

void check_finite(const Points& points, const Box& bounds) {
  for (int a = 0; a < points.dimension(); ++a) {
    if (std::isfinite(bounds.radius(a))) continue;
    PointId id = 0;
    while (id + 1 < points.count && std::isfinite(points.axes[a][id])) ++id;
    throw InvalidInput("coordinate " + std::to_string(a) + " of point " + std::to_string(id) + " must be finite");
  }
}

/// Where each point is on the Hilbert curve.
Array<double> trace_curve(const Points& points, const Box& bounds, Ids ids, Pool& pool) {
  const HilbertCurve curve(bounds);
  Array<double> places(ids.size());
  pool.for_ranges(length(ids), kChunk, [&](int begin, int end, int) {
    for_batches(ids.subspan(begin, end - begin),
                [&](Ids batch, int offset) { curve.locate(points, batch, &places[begin + offset]); });
  });
  return places;
}

/// The points of a run of parts, and the cuts that are to divide them.
struct Cell {
  Workspace work;
  PartId first_leaf;
  std::span<Cut> cuts;

  [[nodiscard]] PointId size() const { return length(work.ids); }
  [[nodiscard]] bool is_part() const { return cuts.empty(); }
};

/// Calls `body(cell, begin, end)` for slices of the ids of cells that go side by side.
template <class Body>
void for_slices(std::span<const Cell> cells, Pool& pool, const Body& body) {
  PointId points = 0;
  for (const Cell& cell : cells) points += cell.size();
  const Slicing slicing(length(cells), points);
  slicing.for_each(pool, [&](int c, int slice) {
    body(c, slicing.start(cells[c].work.ids, slice), slicing.start(cells[c].work.ids, slice + 1));
  });
}

class Partitioner {
 public:
  Partitioner(const Problem& problem, const Cloud& cloud, std::span<PartId> leaves, std::span<PartId> parts)
      : problem_(problem), cloud_(cloud), leaves_(leaves), parts_(parts) {}

  /// Writes the part of each point of a cell.
  void divide(const Cell& whole, Pool& pool) const {
    std::vector<Cell> cells = {whole};
    while (!std::ranges::all_of(cells, &Cell::is_part)) {
      const Cell& largest = *std::ranges::max_element(cells, {}, &Cell::size);
      if (CloudCopy::pays(cloud_, largest.size(), length(largest.cuts))) return divide_copies(cells, pool);
      if (length(cells) > kMostAbreast)
        return pool.for_nested_tasks(length(cells), [&](int c, Pool& own) { divide(cells[c], own); });
      cells = halve(cells, pool);
    }
    for_slices(cells, pool, [&](int c, int begin, int end) {
      const PartId part = leaves_[cells[c].first_leaf];
      for (const PointId id : cells[c].work.ids.subspan(begin, end - begin)) parts_[id] = part;
    });
  }

 private:
  /// The next generation. Cells that are parts stay as they are.
  std::vector<Cell> halve(std::span<const Cell> cells, Pool& pool) const {
    std::vector<const Cell*> divided;
    std::vector<Bisection> bisections;
    for (const Cell& cell : cells) {
      if (cell.is_part()) continue;
      divided.push_back(&cell);
      bisections.push_back({Keys(), Quota(), cell.work, cell.cuts[0]});
    }
    pool.for_nested_tasks(length(bisections), [&](int i, Pool& own) {
      bisections[i].keys = orient(*divided[i], own);
      bisections[i].quota = quota_of(*divided[i]);
    });
    bisect(cloud_, bisections, pool);
    std::vector<Cell> halves;
    auto bisection = bisections.begin();
    for (const Cell& cell : cells) {
      if (cell.is_part()) {
        halves.push_back(cell);
        continue;
      }
      const PointId low = (bisection++)->low;
      const PartId low_parts = cell.cuts[0].low_parts;
      const Workspace both{cell.work.spare, cell.work.ids, cell.work.buckets};
      halves.push_back({both.slice(0, low), cell.first_leaf, cell.cuts.subspan(1, low_parts - 1)});
      halves.push_back({both.slice(low, cell.size() - low), cell.first_leaf + low_parts, cell.cuts.subspan(low_parts)});
    }
    return halves;
  }

  void divide_copies(std::span<const Cell> cells, Pool& pool) const {
    const int most = std::max(kCopiesAbreast, pool.size());
    for (int first = 0; first < length(cells); first += most) {
      const std::span<const Cell> group = cells.subspan(first, std::min(most, length(cells) - first));
      std::deque<CloudCopy> copies;
      std::vector<Array<PartId>> parts;
      for (const Cell& cell : group) {
        copies.emplace_back(cloud_, cell.work.ids);
        parts.emplace_back(cell.size());
      }
      for_slices(group, pool, [&](int c, int begin, int end) { copies[c].fill(begin, end); });
      pool.for_nested_tasks(length(group), [&](int c, Pool& own) {
        Array<PointId> ids(group[c].size());
        std::iota(ids.begin(), ids.end(), 0);
        Cell cell = group[c];
        cell.work.ids = ids;
        Partitioner(problem_, copies[c].cloud(), leaves_, parts[c]).divide(cell, own);
      });
      for_slices(group, pool, [&](int c, int begin, int end) {
        for (int i = begin; i < end; ++i) parts_[group[c].work.ids[i]] = parts[c][i];
      });
    }
  }

  [[nodiscard]] std::span<PartId> parts_of(const Cell& cell) const {
    return leaves_.subspan(cell.first_leaf, cell.cuts.size() + 1);
  }

  /// Settles which parts go to each side of the first cut of a cell, and what its keys are.
  Keys orient(const Cell& cell, Pool& pool) const {
    const Points& points = cloud_.points;
    const Workspace work = cell.work;
    Cut& cut = cell.cuts[0];
    if (!problem_.previous.empty()) recover_cut(problem_, cloud_, work, parts_of(cell), cut, pool);
    if (cut.low_parts == 0) cut.low_parts = (length(cell.cuts) + 1) / 2;
    if (problem_.method == Method::kRib) {
      if (cut.normal.empty())
        cut.normal = principal_axis(points, survey(work.ids, kSurveyedForMoments, work.spare), pool);
      return [&](Ids batch, double* keys) { project(points, cut.normal, batch, keys); };
    }
    if (cut.axis == Cut::kNoAxis && !problem_.follows_curve())
      cut.axis = longest_axis(points, survey(work.ids, kSurveyedForBox, work.spare), pool);
    return [&axis = points.axes[std::max(cut.axis, 0)]](Ids batch, double* keys) { axis.gather(batch, keys); };
  }

  [[nodiscard]] Quota quota_of(const Cell& cell) const {
    const PartId low_parts = cell.cuts[0].low_parts;
    const PartId parts = length(cell.cuts) + 1;
    const auto share = [&](PartId count) {
      if (problem_.shares.empty()) return 0.0;
      double sum = 0;
      for (const PartId part : parts_of(cell).first(count)) sum += problem_.shares[part];
      return sum;
    };
    const double whole = share(parts);
    return {whole > 0 ? share(low_parts) / whole : static_cast<double>(low_parts) / parts, low_parts,
            length(cell.work.ids) - (parts - low_parts)};
  }

  const Problem& problem_;
  const Cloud& cloud_;
  std::span<PartId> leaves_;
  std::span<PartId> parts_;
};

CutTree cut_into_parts(const Problem& problem, std::span<PartId> parts) {
  prefer_huge_pages(parts.data(), parts.size_bytes());
  Arena arena;
  const Arena::Scope scope(&arena);
  const Points& points = problem.points;
  Pool pool(std::min(problem.threads, points.count / kChunk + 1));
  Array<PointId> ids(points.count);
  Array<PointId> spare(points.count);
  Array<Bucket> buckets(points.count);
  pool.for_each(points.count, [&](PointId id) { ids[id] = id; });
  CutTree tree{bounding_box(points, ids, pool), std::vector<Cut>(problem.k - 1), std::vector<PartId>(problem.k)};
  std::iota(tree.leaves.begin(), tree.leaves.end(), 0);
  check_finite(points, tree.bounds);
  if (problem.method == Method::kMultijagged && problem.previous.empty()) lay_out_slabs(tree.bounds, tree.cuts);

  Cloud cloud{points, points, problem.weights, {}};
  const Array<double> places = problem.follows_curve() ? trace_curve(points, tree.bounds, ids, pool) : Array<double>();
  if (!places.empty()) cloud.points.axes = {{std::span(places)}};
  Partitioner(problem, cloud, tree.leaves, parts).divide({{ids, spare, buckets}, 0, tree.cuts}, pool);
  return tree;
}

/// Whether `parts` are clearly less compact than those of a problem without earlier parts.
bool has_decayed(const Problem& afresh, std::span<const PartId> parts) {
  const Points& points = afresh.points;
  const std::int64_t wanted = std::max<std::int64_t>(kFewestJudged, std::int64_t{kJudgedPerPart} * afresh.k);
  std::vector<PointId> ids(std::min<std::int64_t>(wanted, points.count));
  Random random(points.count);
  const auto start = [&](std::int64_t i) { return static_cast<PointId>(i * points.count / length(ids)); };
  for (int i = 0; i < length(ids); ++i) ids[i] = start(i) + random.below(start(i + 1) - start(i));

  const Cloud cloud{points, points, afresh.weights, {}};
  CloudCopy copy(cloud, ids);
  copy.fill(0, length(ids));
  Problem small = afresh;
  small.points = copy.cloud().points;
  small.weights = copy.cloud().weights;
  std::vector<PartId> fresh(ids.size());
  cut_into_parts(small, fresh);
  std::vector<PartId> kept(ids.size());
  std::ranges::transform(ids, kept.begin(), [&](PointId id) { return parts[id]; });
  const auto spread = [&](std::vector<PartId> of) { return Sample(points, ids, std::move(of), afresh.k).spread(); };
  return spread(std::move(kept)) > kMostDecay * spread(std::move(fresh));
}

}  // namespace

CutTree partition(const Problem& problem, std::span<PartId> parts) {
  check(problem.points, parts);
  Problem afresh = problem;
  afresh.previous = {};
  // The cuts along a curve have no direction that could turn.
  if (!problem.previous.empty() && !problem.follows_curve()) {
    CutTree tree = cut_into_parts(problem, parts);
    if (!has_decayed(afresh, parts)) return tree;
  }
  return cut_into_parts(afresh, parts);
}

}  // namespace kerf::geometric
