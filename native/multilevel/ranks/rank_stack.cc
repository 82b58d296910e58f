#include "multilevel/ranks/rank_stack.h"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "multilevel/initial/splitting.h"
#include "support/arena.h"

namespace kerf {
namespace {

std::vector<Weight> whole_weights(std::span<const double> weights) {
  require(std::ranges::all_of(weights, [](double weight) { return weight >= 0 && weight <= 0x1p54; }),
          "limits in range");
  return {weights.begin(), weights.end()};
}

/// `bounds` has the least loads of all parts, and then the greatest.
Limits limits_in(std::span<const double> bounds, PartId k, int dimensions) {
  const std::size_t cells = static_cast<std::size_t>(k) * dimensions;
  require(k >= 1 && bounds.size() == 2 * cells, "limits for each part");
  Limits limits{k, whole_weights(bounds.first(cells)), whole_weights(bounds.last(cells))};
  require(std::ranges::equal(limits.min, limits.max, std::less_equal()), "no least load above the greatest");
  return limits;
}

}  // namespace

RankStack::RankStack(const RankInput& input, Seat seat, const Settings& settings, Goal goal, Seed seed, Pool& pool)
    : seat_(seat),
      tuning_(settings.tuning),
      context_{pool, tuning_, goal, seed, length(input.entries)},
      has_loose_nets_(input.is_hypergraph) {
  require(seat.rank < seat.ranks && seat.ranks <= 1 << 24, "a rank in range");
  const Graph* const graph = std::get_if<Graph>(&levels_.emplace_back(first_level(input, seat, pool)).structure);
  context_.goal.compact = graph != nullptr && graph->dimensions == 1 && is_mesh(*graph, pool);
}

RankLevel& RankStack::idle_top() {
  clusterer_.reset();
  places_ = Array<Place>();
  regrouping_.reset();
  refiner_.reset();
  levels_.back().vertices().homes.clear();
  return levels_.back();
}

void RankStack::link(std::span<const VertexId> exports) {
  RankLevel& level = idle_top();
  const auto is_own = [owned = level.vertices().owned()](VertexId v) { return v >= 0 && v < owned; };
  require(std::ranges::all_of(exports, is_own), "ghosts that their rank has");
  level.exports.assign(exports.begin(), exports.end());
}

void RankStack::start_clustering(double most_shrink, double least_shrink, std::span<const double> max_weights,
                                 std::span<const PartId> homes) {
  RankLevel& level = idle_top();
  const Vertices& vertices = level.vertices();
  require(most_shrink >= 1 && least_shrink >= 1 && length(max_weights) == vertices.dimensions, "rules for clusters");
  require(!has_loose_nets_ && (homes.empty() || length(homes) == vertices.count), "a home for each vertex");
  groups_.assign(homes.begin(), homes.end());
  const auto left_by = [&](double shrink) { return static_cast<VertexId>(std::ceil(vertices.owned() / shrink)); };
  rules_ = {left_by(most_shrink), whole_weights(max_weights), groups_, left_by(least_shrink)};
  clusterer_ =
      RankClusterer::make(level, seat_, rules_, step_context_.emplace(context_.fork(++steps_).fork(seat_.rank)));
}

RankClusterer& RankStack::clusterer() {
  require(clusterer_ != nullptr, "clustering to be under way");
  return *clusterer_;
}

void RankStack::write_places(std::span<int> outbox) {
  const Array<VertexId>& exports = levels_.back().exports;
  require(outbox.size() == 2 * exports.size(), "room for each place");
  context_.pool.for_each(length(exports),
                         [&](std::size_t i) { std::memcpy(&outbox[2 * i], &places_[exports[i]], sizeof(Place)); });
}

void RankStack::place_clusters(std::span<const int> answers, std::span<int> outbox) {
  places_ = clusterer().places(answers);
  clusterer_.reset();
  write_places(outbox);
}

void RankStack::place(std::span<const int> places, std::span<int> outbox) {
  RankLevel& level = idle_top();
  require(length(places) == 2 * std::int64_t{level.vertices().owned()}, "a place for each vertex");
  places_.resize(level.keys.size());
  if (!places.empty()) std::memcpy(places_.data(), places.data(), places.size_bytes());
  write_places(outbox);
}

Regrouping::Parcels RankStack::start_regrouping(std::span<const int> inbox, VertexId count) {
  const RankLevel& level = levels_.back();
  require(places_.size() == level.keys.size() && inbox.size() == 2 * level.ghosts.size(), "a place for each vertex");
  if (!inbox.empty()) std::memcpy(&places_[places_.size() - level.ghosts.size()], inbox.data(), inbox.size_bytes());
  require(count <= kMostLocalEntries - length(places_), "fewer than 2^31 vertices on one rank");
  const Array<Place> places = std::move(places_);
  return regrouping_.emplace(idle_top(), places, count, seat_, context_.pool).pack();
}

Regrouping& RankStack::regrouping() {
  if (!regrouping_) throw InvalidInput("the engine expected regrouping to be under way");
  return *regrouping_;
}

void RankStack::push(float threshold, int halvings) {
  // The first contractions set the peak of a rank's memory, and their scratch arrays are free by now.
  Arena::trim();
  RankLevel level = regrouping().finish(threshold, halvings);
  idle_top();
  if (std::exchange(has_loose_nets_, false)) levels_.clear();
  levels_.push_back(std::move(level));
}

void RankStack::pop() {
  require(levels_.size() > 1, "a level below the top");
  idle_top();
  levels_.pop_back();
}

RankStack::Copy RankStack::copy() {
  RankLevel& level = idle_top();
  // The serial engine partitions the copy in an arena of its own.
  Arena::trim();
  const Vertices& vertices = level.vertices();
  RowBuilder rows;
  Array<Cost> costs;
  if (const Graph* const graph = std::get_if<Graph>(&level.structure)) {
    for (VertexId v = 0; v < graph->owned(); ++v, rows.close_row()) {
      graph->for_each_edge(v, [&](VertexId u, Cost cost) {
        rows.push(u);
        costs.push_back(cost);
      });
    }
  }
  for (NetId e = 0; e < length(level.counted); ++e) {
    if (level.counted[e] == 0) continue;
    const auto& hypergraph = std::get<Hypergraph>(level.structure);
    for (const VertexId v : hypergraph.pins(e)) rows.push(v);
    rows.close_row();
    costs.push_back(hypergraph.cost(e));
  }
  const auto weights =
      std::span(vertices.weights).first(static_cast<std::size_t>(vertices.owned()) * vertices.dimensions);
  return {rows.finish(), std::move(costs), {weights.begin(), weights.end()}};
}

Parts RankStack::split(std::span<const PartId> given, std::span<const PartId> firsts, std::span<const double> bounds,
                       int rounds) {
  RankLevel& level = idle_top();
  const Vertices& vertices = level.vertices();
  require(
      firsts.size() > 1 && firsts[0] == 0 && std::ranges::adjacent_find(firsts, std::greater_equal()) == firsts.end(),
      "blocks that rise");
  require(!has_loose_nets_ && rounds < 32, "nets on the ranks of their pins");
  const Limits limits = limits_in(bounds, firsts.back(), vertices.dimensions);
  std::vector<Block> blocks;
  for (std::size_t b = 0; b + 1 < firsts.size(); ++b) blocks.push_back({firsts[b], firsts[b + 1]});
  require(length(given) == vertices.owned() &&
              std::ranges::all_of(given, [&](PartId b) { return b >= 0 && b < length(blocks); }),
          "a block for each vertex");

  // The ghosts get a block of their own, which is not split.
  Parts parts(given.begin(), given.end());
  parts.resize(vertices.count, length(blocks));
  blocks.push_back({limits.k, limits.k + 1});
  const Context context = context_.fork(++steps_);
  for (int round = 0; round < rounds; ++round) {
    std::visit(
        [&](const auto& structure) {
          split_blocks(structure, parts, blocks, limits, tuning_.initial.least_attempts, context);
        },
        level.structure);
  }
  parts.resize(vertices.owned());
  return parts;
}

void RankStack::start_refinement(std::span<const PartId> own, std::span<const PartId> inbox, PartId k,
                                 std::span<const double> bounds, std::span<const PartId> homes, double price) {
  RankLevel& level = idle_top();
  Vertices& vertices = level.vertices();
  require(!has_loose_nets_ && price >= 0 && (homes.empty() || length(homes) == vertices.count),
          "a home for each vertex");
  require(std::ranges::all_of(homes, [](PartId home) { return home >= 0; }), "homes in range");
  const Limits limits = limits_in(bounds, k, vertices.dimensions);
  Context context = context_.fork(++steps_);
  context.goal.compact &= homes.empty();
  vertices.homes.resize(homes.size());
  vertices.migration_costs.resize(homes.size());
  // A vertex whose part is gone must move anyway.
  context.pool.for_each(length(homes), [&](VertexId v) {
    const double cost =
        homes[v] < k ? std::min(kMaxTotalCost / 4.0, price * static_cast<double>(*vertices.weight(v))) : 0;
    vertices.homes[v] = std::min(homes[v], k - 1);
    vertices.migration_costs[v] = static_cast<Cost>(std::round(cost));
  });
  Parts parts(own.size() + inbox.size());
  std::ranges::copy(inbox, std::ranges::copy(own, parts.begin()).out);
  refiner_ = RankRefiner::make(level, std::move(parts), limits, context);
}

RankRefiner& RankStack::refiner() {
  require(refiner_ != nullptr, "refinement to be under way");
  return *refiner_;
}

}  // namespace kerf
