// Size-constrained clustering: each vertex that is still alone joins the cluster to which it is tied most strongly.
//
// Vertices take their turns in a few rounds. All of one round choose in parallel, against the clusters as the round
// found them, and then join in order, so the threads leave no trace (Gottesbüren and Hamann, Euro-Par 2022). Those
// left alone, such as the leaves of a full hub, merge with others that favour the same cluster (two-hop matching,
// LaSalle et al., IA3 2015). Cost: at most one pass over the ties.
#include "multilevel/coarsening/clustering.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <unordered_map>

#include "structure/graph.h"
#include "structure/hypergraph.h"
#include "support/tally.h"

namespace kerf {
namespace {

constexpr int kRounds = 16;

template <class Structure>
class Clusterer {
 public:
  Clusterer(const Structure& structure, const ClusterRules& rules, const Context& context)
      : structure_(structure),
        rules_(rules),
        context_(context),
        count_(structure.count),
        leaders_(count_),
        favorites_(count_),
        alone_(count_, 1),
        clusters_(structure.weights) {
    std::iota(leaders_.begin(), leaders_.end(), 0);
    for (const Weight total : structure.totals) {
      scales_.push_back(static_cast<float>(count_) / static_cast<float>(std::max<Weight>(total, 1)));
    }
  }

  Clustering run() {
    for (int round = 0; round < kRounds && count_ > rules_.wanted; ++round) play(round);
    // Merging strangers harms the cut, so it goes only as far as is needed to keep the levels few.
    const VertexId enough =
        std::max(rules_.wanted, static_cast<VertexId>(structure_.count / context_.tuning.least_shrink));
    if (count_ > enough) merge_leftovers(enough);
    return number();
  }

 private:
  struct Choice {
    VertexId vertex;
    VertexId leader;
  };

  /// Each run of kRounds vertices sends one of them to each round, starting at a random one.
  void play(int round) {
    const int runs = (structure_.count - 1) / kRounds + 1;
    choices_.resize(runs);
    context_.pool.for_ranges(
        runs, grain_for(structure_.count, structure_.volume()), [&](int begin, int end, int worker) {
          Tally<float>& ties = ties_.get(worker, structure_.count);
          for (int run = begin; run < end; ++run) {
            const VertexId v =
                run * kRounds + static_cast<int>((mix(context_.seed, run) + std::uint64_t{7} * round) % kRounds);
            choices_[run] = {v, v < structure_.count && alone_[v] != 0 ? choose(v, ties) : kNoVertex};
          }
        });
    for (const auto [v, chosen] : choices_) {
      if (chosen == kNoVertex || alone_[v] == 0) continue;
      if (const VertexId leader = leaders_[chosen]; fits(v, leader)) join(v, leader);
      if (count_ <= rules_.wanted) return;
    }
  }

  VertexId choose(VertexId v, Tally<float>& ties) {
    structure_.for_each_tie(v, context_.seed, [&](VertexId u, float strength) { ties.add(leaders_[u], strength); });
    VertexId best = kNoVertex;
    VertexId favorite = kNoVertex;
    float best_rating = -1;
    float strongest = -1;
    const auto salt = static_cast<std::uint32_t>(context_.seed) + static_cast<std::uint32_t>(v);
    const auto penalty = static_cast<float>(context_.tuning.weight_penalty);
    for (const VertexId leader : ties.keys()) {
      if (leader == v) continue;
      // A little noise breaks ties at random.
      const float noise = static_cast<float>(((leader ^ salt) * 0x9e3779b1U) >> 22) * 0x1p-20F;
      const float strength = context_.tuning.random_ties != 0 ? noise : ties[leader] * (1 + noise);
      if (strength > strongest) {
        strongest = strength;
        favorite = leader;
      }
      if (strength <= best_rating) continue;
      const float rating = strength / (1 + penalty * relative_weight(leader));
      if (rating > best_rating && same_group(v, leader) && fits(v, leader)) {
        best_rating = rating;
        best = leader;
      }
    }
    ties.clear();
    favorites_[v] = favorite;
    return best;
  }

  void merge_leftovers(VertexId enough) {
    // The open cluster for each favourite, within each group. Isolated vertices share the favourite kNoVertex.
    std::unordered_map<std::int64_t, VertexId> open;
    for (VertexId v = 0; v < structure_.count && count_ > enough; ++v) {
      if (alone_[v] == 0) continue;
      const VertexId favorite = favorites_[v] == kNoVertex ? kNoVertex : leaders_[favorites_[v]];
      const std::int64_t group = rules_.groups.empty() ? 0 : rules_.groups[v];
      const auto [entry, is_new] = open.try_emplace(group * (std::int64_t{1} << 32) + favorite, v);
      if (!is_new && fits(v, entry->second)) join(v, entry->second);
      entry->second = leaders_[v];
    }
  }

  Clustering number() {
    Array<VertexId>& numbers = favorites_;
    VertexId next = 0;
    for (VertexId v = 0; v < structure_.count; ++v) {
      numbers[v] = next;
      next += static_cast<int>(leaders_[v] == v);
    }
    context_.pool.for_each(structure_.count, [&](VertexId v) { leaders_[v] = numbers[leaders_[v]]; });
    return {std::move(leaders_), count_};
  }

  [[nodiscard]] std::size_t at(VertexId v) const { return static_cast<std::size_t>(v) * structure_.dimensions; }
  [[nodiscard]] bool same_group(VertexId u, VertexId v) const {
    return rules_.groups.empty() || rules_.groups[u] == rules_.groups[v];
  }

  /// The weight of a cluster over that of a mean vertex.
  [[nodiscard]] float relative_weight(VertexId leader) const {
    float sum = 0;
    for (int d = 0; d < structure_.dimensions; ++d) sum += scales_[d] * static_cast<float>(clusters_[at(leader) + d]);
    return sum;
  }

  [[nodiscard]] bool fits(VertexId v, VertexId leader) const {
    for (int d = 0; d < structure_.dimensions; ++d) {
      if (clusters_[at(leader) + d] + clusters_[at(v) + d] > rules_.max_weight[d]) return false;
    }
    return true;
  }

  void join(VertexId v, VertexId leader) {
    for (int d = 0; d < structure_.dimensions; ++d) clusters_[at(leader) + d] += clusters_[at(v) + d];
    leaders_[v] = leader;
    alone_[v] = alone_[leader] = 0;
    --count_;
  }

  const Structure& structure_;
  const ClusterRules& rules_;
  const Context& context_;
  VertexId count_;
  Array<VertexId> leaders_;
  Array<VertexId> favorites_;  ///< The most strongly tied cluster, whether or not it had room.
  Array<std::uint8_t> alone_;
  Array<Weight> clusters_;  ///< The weights of each cluster, at its leader.
  std::vector<float> scales_;
  Array<Choice> choices_;
  PerWorker<Tally<float>> ties_{context_.pool};
};

}  // namespace

template <class Structure>
Clustering find_clusters(const Structure& structure, const ClusterRules& rules, const Context& context) {
  return Clusterer<Structure>(structure, rules, context).run();
}

template Clustering find_clusters(const Graph&, const ClusterRules&, const Context&);
template Clustering find_clusters(const Hypergraph&, const ClusterRules&, const Context&);

}  // namespace kerf
