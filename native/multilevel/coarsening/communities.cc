// Communities by modularity (Blondel et al., J. Stat. Mech. 2008). Clustering sees one vertex at a time, and may merge
// across the best cut of a circuit or a social graph. Communities show it the larger shape (Heuer and Schlag, SEA
// 2017).
//
// Vertices move to the community that raises the modularity most, in slices that choose in parallel and then move in
// order. The communities are contracted, and all is repeated. Cost: a few passes over the neighbours.
#include "multilevel/coarsening/communities.h"

#include <numeric>
#include <vector>

#include "multilevel/coarsening/contraction.h"
#include "support/tally.h"

namespace kerf {
namespace {

constexpr int kPasses = 3;
constexpr int kSlices = 16;
/// Above 1, communities are smaller than modularity would have them, and so fewer span a good cut.
constexpr double kResolution = 1.5;

/// `strengths` holds the sum of the ratings of each vertex, including those within it. `pressure` is what two units of
/// strength lose by sharing a community.
template <class Structure>
Array<int> move_vertices(const Structure& structure, const Array<float>& strengths, float pressure,
                         const Context& context) {
  Array<int> labels(structure.count);
  std::iota(labels.begin(), labels.end(), 0);
  Array<float> sums = strengths;
  PerWorker<Tally<float>> all_ratings(context.pool);
  const auto choose = [&](VertexId v, Tally<float>& ratings) {
    structure.for_each_neighbor(v, context.seed,
                                [&](VertexId u, float rating) { ratings.add(labels[u], u == v ? 0 : rating); });
    const float repulsion = pressure * strengths[v];
    int best = labels[v];
    float best_gain = ratings[best] - repulsion * (sums[best] - strengths[v]);
    for (const int label : ratings.keys()) {
      if (ratings[label] <= best_gain) continue;
      const float gain = ratings[label] - repulsion * sums[label];
      best = gain > best_gain ? label : best;
      best_gain = std::max(best_gain, gain);
    }
    ratings.clear();
    return best;
  };

  const int runs = (structure.count - 1) / kSlices + 1;
  Array<int> choices(runs);
  for (int pass = 0, moved = structure.count; pass < kPasses && moved > structure.count / 20; ++pass) {
    moved = 0;
    for (int slice = 0; slice < kSlices; ++slice) {
      // Each run of kSlices vertices sends one to each slice.
      const auto member = [&](int run) {
        return run * kSlices + static_cast<int>((mix(context.seed, run) + slice) % kSlices);
      };
      context.pool.for_ranges(runs, grain_for(structure.count, structure.entry_count()),
                              [&](int begin, int end, int worker) {
                                Tally<float>& ratings = all_ratings.get(worker, structure.count);
                                for (int run = begin; run < end; ++run) {
                                  const VertexId v = member(run);
                                  const int best = v < structure.count ? choose(v, ratings) : -1;
                                  choices[run] = best >= 0 && best != labels[v] ? best : -1;
                                }
                              });
      for (int run = 0; run < runs; ++run) {
        if (choices[run] < 0) continue;
        const VertexId v = member(run);
        sums[std::exchange(labels[v], choices[run])] -= strengths[v];
        sums[labels[v]] += strengths[v];
        ++moved;
      }
    }
  }
  return labels;
}

template <class Structure>
Array<int> descend(const Structure& structure, const Array<float>& strengths, float pressure, const Context& context) {
  constexpr double kSettled = 0.95;
  Clustering clustering(move_vertices(structure, strengths, pressure, context), context.pool);
  Array<int>& labels = clustering.cluster_of;
  if (clustering.count() < kSettled * structure.count) {
    Array<float> merged(clustering.count(), 0);
    for (VertexId v = 0; v < structure.count; ++v) merged[labels[v]] += strengths[v];
    const Array<int> coarse = descend(contract(structure, clustering, context.pool), merged, pressure, context.fork(0));
    context.pool.for_each(structure.count, [&](VertexId v) { labels[v] = coarse[labels[v]]; });
  }
  return std::move(labels);
}

}  // namespace

template <class Structure>
Array<int> find_communities(const Structure& structure, const Context& context) {
  const auto phase = context.pool.enter(Phase::kCoarsening);
  if (is_regular(structure, context.pool)) return {};
  Array<float> strengths(structure.count);
  context.pool.for_each(structure.count, [&](VertexId v) {
    float sum = 0;
    structure.for_each_neighbor(v, context.seed, [&](VertexId u, float rating) { sum += u == v ? 0 : rating; });
    strengths[v] = sum;
  });
  const double total = std::accumulate(strengths.begin(), strengths.end(), 0.0);
  if (total == 0) return {};
  Array<int> labels = descend(structure, strengths, static_cast<float>(kResolution / total), context);
  // Isolated vertices must be free to merge with one another.
  context.pool.for_each(structure.count, [&](VertexId v) { labels[v] = strengths[v] == 0 ? -1 : labels[v]; });
  return labels;
}

template Array<int> find_communities(const Graph&, const Context&);
template Array<int> find_communities(const Hypergraph&, const Context&);

}  // namespace kerf
