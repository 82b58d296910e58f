#include "multilevel/ranks/rank_stack.h"

#include <algorithm>
#include <cmath>

#include "multilevel/initial/splitting.h"
#include "multilevel/validation.h"

namespace kerf {
namespace {

std::vector<Weight> whole_weights(std::span<const double> weights) {
  require(std::ranges::all_of(weights, [](double weight) { return weight >= 0 && weight <= 0x1p60; }),
          "limits in range");
  return {weights.begin(), weights.end()};
}

}  // namespace

RankStack::RankStack(const RankInput& input, Seat seat, const Settings& settings, Goal goal, Seed seed, Pool& pool)
    : seat_(seat),
      tuning_(settings.tuning),
      context_{pool, tuning_, goal, seed, length(input.entries)},
      has_loose_nets_(input.is_hypergraph) {
  require(seat.rank < seat.ranks && seat.ranks <= 1 << 24, "a rank in range");
  validate(settings);
  const Graph* const graph = std::get_if<Graph>(&levels_.emplace_back(first_level(input, pool)).structure);
  context_.goal.compact = graph != nullptr && graph->dimensions == 1 && is_mesh(*graph, pool);
}

RankLevel& RankStack::idle_top() {
  clusterer_.reset();
  leaders_.clear();
  regrouping_.reset();
  refiner_.reset();
  levels_.back().vertices().homes.clear();
  return levels_.back();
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
  clusterer_ = RankClusterer::make(level, rules_, step_context_.emplace(context_.fork(++steps_).fork(seat_.rank)));
}

RankClusterer& RankStack::clusterer() {
  require(clusterer_ != nullptr, "clustering to be under way");
  return *clusterer_;
}

VertexId RankStack::place_leaders(std::span<const int> answers, std::span<int> places) {
  require(places.size() == 2 * levels_.back().keys.size(), "a place for each vertex");
  leaders_ = clusterer().leaders(answers);
  clusterer_.reset();
  const Array<VertexId> own = context_.pool.filter(length(leaders_), [&](VertexId v) { return leaders_[v] == v; });
  context_.pool.for_each(length(own), [&](VertexId cluster) {
    places[2 * static_cast<std::size_t>(own[cluster])] = seat_.rank;
    places[2 * static_cast<std::size_t>(own[cluster]) + 1] = cluster;
  });
  return length(own);
}

void RankStack::place_members(std::span<int> places) {
  require(places.size() == 2 * levels_.back().keys.size(), "a place for each vertex");
  context_.pool.for_each(length(leaders_), [&](VertexId v) {
    if (leaders_[v] != v)
      std::copy_n(&places[2 * static_cast<std::size_t>(leaders_[v])], 2, &places[2 * static_cast<std::size_t>(v)]);
  });
}

Regrouping::Parcels RankStack::start_regrouping(std::span<const int> places, VertexId count) {
  return regrouping_.emplace(idle_top(), places, count, seat_.rank, seat_.ranks, context_.pool).pack();
}

Regrouping& RankStack::regrouping() {
  if (!regrouping_) throw InvalidInput("the engine expected regrouping to be under way");
  return *regrouping_;
}

Array<Place> RankStack::push(float bar, int halvings) {
  Array<Place> ghosts;
  RankLevel level = regrouping().finish(bar, halvings, ghosts);
  idle_top();
  if (std::exchange(has_loose_nets_, false)) levels_.clear();
  levels_.push_back(std::move(level));
  return ghosts;
}

void RankStack::pop() {
  require(levels_.size() > 1, "a level below the top");
  idle_top();
  levels_.pop_back();
}

RankStack::Copy RankStack::copy() {
  RankLevel& level = idle_top();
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
  const std::size_t cells = static_cast<std::size_t>(firsts.back()) * vertices.dimensions;
  require(!has_loose_nets_ && bounds.size() == 2 * cells && rounds < 32, "limits for each part");
  const Limits limits{firsts.back(), whole_weights(bounds.first(cells)), whole_weights(bounds.last(cells))};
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
        [&](const auto& structure) { split_blocks(structure, parts, blocks, limits, tuning_.least_attempts, context); },
        level.structure);
  }
  parts.resize(vertices.owned());
  return parts;
}

void RankStack::start_refinement(std::span<const PartId> parts, PartId k, std::span<const PartId> homes, double price) {
  RankLevel& level = idle_top();
  Vertices& vertices = level.vertices();
  require(!has_loose_nets_ && price >= 0 && (homes.empty() || length(homes) == vertices.count),
          "a home for each vertex");
  require(std::ranges::all_of(homes, [](PartId home) { return home >= 0; }), "homes in range");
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
  refiner_ = RankRefiner::make(level, parts, k, context);
}

RankRefiner& RankStack::refiner() {
  require(refiner_ != nullptr, "refinement to be under way");
  return *refiner_;
}

}  // namespace kerf
