// Size-constrained clustering: each vertex that is still alone joins the cluster that it rates highest.
//
// The vertices are cut into chunks of consecutive ids, which take their turns in a few rounds. A task goes through one
// chunk in a random order. It makes the joins within that chunk at once, on a private copy, and sees all other chunks
// as they were at the start of the round. A join across chunks is a request. The requests of a round are sorted by
// their cluster and granted in order, so the threads leave no trace.
//
// Vertices left alone, such as the leaves of a full hub, merge with others that favour the same cluster (two-hop
// matching; LaSalle et al., IA3 2015).
//
// A vertex that chooses among equal edges chooses blindly, and may cross a bottleneck. Once the clusters stand, it can
// see where most of its neighbours went. So in a second pass every vertex may change its cluster, as in label
// propagation (Meyerhenke et al., SEA 2014). Cost: one pass over the neighbours, or two.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <optional>
#include <type_traits>

#include "multilevel/coarsening/clustering.h"
#include "structure/graph.h"
#include "support/atomic.h"
#include "support/sparse_tally.h"

namespace kerf {

template <class Structure>
class Clusterer {
 public:
  Clusterer(const Structure& structure, const ClusterRules& rules, const Context& context)
      : structure_(structure),
        rules_(rules),
        context_(context),
        pool_(context.pool),
        bits_(chunk_bits(structure)),
        more_(structure.dimensions - 1),
        count_(structure.owned()),
        clusters_(structure.count, more_),
        has_members_(structure.count),
        favored_(structure.count) {
    pool_.for_each(structure.count, [&](VertexId v) {
      clusters_.nodes[v].leader = v;
      has_members_[v] = 0;
      favored_[v] = kUnrated;
      for (int d = 0; d <= more_; ++d) clusters_.weight(v, d) = static_cast<float>(structure.weight(v)[d]);
    });
    for (int d = 0; d <= more_; ++d) {
      const auto total = static_cast<double>(structure.totals[d] + 1);
      scales_.push_back({static_cast<float>(count_ / total), static_cast<float>(rules.max_weight[d])});
    }
  }

  Array<VertexId> run() {
    play_rounds(0, kRounds);
    merge_strangers();
    if (rules_.reconsiders) reconsider();
    return labels();
  }

 protected:
  static constexpr int kRounds = 8;
  /// A request is refused once its cluster's penalty has grown by this factor.
  static constexpr float kStale = 1.5;
  /// The penalty of the first pass keeps clusters even. In the second, as much would hold vertices in the wrong ones.
  static constexpr double kSecondPenalty = 0.3;
  /// A net is saved only once it lies whole in a cluster, and a large one rates low, so it draws no crowd as a hub
  /// does. So in a hypergraph that penalty fades where a cluster may hold more than about this many mean vertices.
  static constexpr double kTightLimit = 100;

  void play_rounds(int first, int last) {
    for (int round = first; round < last; ++round) play(round);
  }

  /// Merging strangers harms the cut, so it goes only as far as is needed to keep the levels few.
  void merge_strangers() {
    const VertexId enough = rules_.enough;
    if (count_ > 1.1 * rules_.wanted && count_ > enough) merge_leftovers(count_ - std::max(enough, rules_.wanted));
  }

  /// For each vertex, the one that founded its cluster. After `reconsider`, that one may have left.
  Array<VertexId> labels() {
    pool_.for_each(structure_.count, [&](VertexId v) { favored_[v] = clusters_.nodes[v].leader; });
    return std::move(favored_);
  }

  /// The favoured cluster of a vertex that has had no turn.
  static constexpr VertexId kUnrated = -2;

  /// The base-2 logarithm of the size of a chunk. A small structure is one chunk, unless other ranks must take turns
  /// with it.
  static int chunk_bits(const Structure& structure) {
    const VertexId count = structure.owned();
    const Index entries = structure.entry_count();
    const int bits = static_cast<int>(std::bit_width(static_cast<unsigned>(count)));
    const bool is_small = entries < (1 << 15) && count < (1 << 12) && structure.ghosts == 0;
    return is_small ? bits : std::clamp(bits - (entries < (1 << 20) ? 7 : 10), 4, 12);
  }

  /// A leader holds the weights of its cluster. The first lies beside the leader's id, so that a rating takes one
  /// cache miss for a neighbour that is alone.
  struct Node {
    VertexId leader;
    float weight;
  };
  struct Nodes {
    Nodes(std::size_t count, int more) : nodes(count), further(count * more), more(more) {}
    float& weight(std::size_t i, int d) { return d == 0 ? nodes[i].weight : further[i * more + d - 1]; }
    void copy(Nodes& from, std::size_t source, std::size_t place, std::size_t count) {
      std::copy_n(from.nodes.data() + source, count, nodes.data() + place);
      std::copy_n(from.further.data() + source * more, count * more, further.data() + place * more);
    }

    Array<Node> nodes;
    Array<float> further;
    int more;
  };
  struct Scale {
    float penalty;  ///< For each unit of weight. A rating is divided by 1 plus that of the cluster.
    float limit;
  };
  struct Request {
    VertexId vertex;
    VertexId leader;
    float seen;  ///< What the cluster weighed when it was chosen.
  };
  struct Turn {
    Turn(VertexId first, int size, int more) : first(first), size(size), own(size, more) {}
    [[nodiscard]] bool holds(VertexId v) const {
      return static_cast<unsigned>(v - first) < static_cast<unsigned>(size);
    }

    VertexId first;
    int size;
    Nodes own;
    std::vector<Request> requests;
  };

  using Turns = std::vector<std::optional<Turn>>;

  /// Calls `take(turn, ratings)` for each chunk of a round.
  template <class Take>
  Turns take_turns(int round, const Take& take) {
    Turns turns(task_count(std::max(task_count(structure_.owned(), 1 << bits_) - round, 0), kRounds));
    pool_.for_tasks(length(turns), [&](int task, int worker) {
      const VertexId first = (task * kRounds + round) << bits_;
      Turn turn(first, std::min(1 << bits_, structure_.owned() - first), more_);
      turn.own.copy(clusters_, turn.first, 0, turn.size);
      take(turn, ratings_.get(worker, structure_.count));
      turns[task] = std::move(turn);
    });
    return turns;
  }

  /// What follows the turns is light, and for a small level not worth handing out.
  Pool& pool_after(const Turns& turns) { return length(turns) << bits_ < 2048 ? alone_ : pool_; }

  /// Calls `answer(request)` in order for each cluster, and returns how often that was true.
  template <class Answer>
  int answer_all(const Turns& turns, const Answer& answer) {
    const int shards = std::min(length(turns), kShards);
    Buckets<Request> all = scatter<Request>(length(turns), shards, pool_after(turns), [&](int task, const auto& put) {
      for (const Request& request : turns[task]->requests) put(shard_of(request.leader >> 6, shards), request);
    });
    std::atomic<int> granted = 0;
    pool_after(turns).for_tasks(shards, [&](int shard, int) {
      const std::span<const Request> requests = all[shard];
      int count = 0;
      for (int i = 0; i < length(requests); ++i) {
        if (i + kLookahead < length(requests)) prefetch(&clusters_.nodes[requests[i + kLookahead].leader]);
        count += static_cast<int>(answer(requests[i]));
      }
      granted += count;
    });
    return granted;
  }

  void play(int round) {
    Turns turns = take_turns(round, [&](Turn& turn, SparseTally<float>& ratings) { join(turn, ratings); });
    if (turns.empty()) return;
    pool_after(turns).for_tasks(length(turns), [&](int task, int) {
      clusters_.copy(turns[task]->own, 0, turns[task]->first, turns[task]->size);
    });
    pool_after(turns).for_tasks(length(turns), [&](int task, int) {
      for (Request& request : turns[task]->requests) request.leader = final_leader(request);
    });
    count_ -= answer_all(turns, [&](const Request& request) {
      clusters_.nodes[request.vertex].leader = request.vertex;
      return request.leader != request.vertex && grant(request);
    });
  }

  /// The second pass. Every change is a request, and a cluster still counts the weight of those that have left it.
  void reconsider() {
    double softer = kSecondPenalty;
    if constexpr (!std::is_same_v<Structure, Graph>) {
      const double tightness = kTightLimit / (scales_[0].penalty * scales_[0].limit + 1);
      softer = std::min(softer, tightness * tightness);
    }
    for (Scale& scale : scales_) scale.penalty *= static_cast<float>(softer);
    const bool may_shrink = count_ > rules_.wanted;
    const auto change = [&](Turn& turn, SparseTally<float>& ratings) {
      std::vector<VertexId> order(turn.size);
      std::iota(order.begin(), order.end(), turn.first);
      for (int i = 0; i < turn.size; ++i) {
        look_ahead(order, i);
        VertexId& leader = turn.own.nodes[i].leader;
        if (!may_shrink && leader == order[i] && has_members_[leader] == 0) continue;
        const Request request = choose<true>(order[i], turn, ratings);
        if (request.leader == kNoVertex || request.leader == leader) continue;
        leader = request.leader;
        turn.requests.push_back(request);
      }
    };
    for (int round = 0; round < kRounds; ++round) {
      const Turns turns = take_turns(round, change);
      if (!turns.empty()) answer_all(turns, [&](const Request& request) { return grant(request); });
    }
  }

  void look_ahead(std::span<const VertexId> order, int i) const {
    structure_.look_ahead(order.subspan(i), [&](VertexId u) { prefetch(&clusters_.nodes[u]); });
  }

  void join(Turn& turn, SparseTally<float>& ratings) {
    std::vector<VertexId> order;
    for (VertexId v = turn.first; v < turn.first + turn.size; ++v) {
      if (has_members_[v] == 0) order.push_back(v);
    }
    Random(mix(context_.seed, turn.first)).shuffle(order);

    int joins = 0;
    const auto quota = static_cast<int>(turn.size - std::int64_t{turn.size} * rules_.wanted / structure_.owned());
    for (int i = 0; i < length(order) && joins + length(turn.requests) < quota; ++i) {
      look_ahead(order, i);
      const VertexId v = order[i];
      if (has_members_[v] != 0) continue;
      const Request request = choose<false>(v, turn, ratings);
      const VertexId leader = request.leader;
      if (leader == kNoVertex) continue;
      // The neighbours that come later see a request as granted.
      turn.own.nodes[v - turn.first].leader = leader;
      if (turn.holds(leader)) {
        absorb(turn.own, leader - turn.first, v);
        has_members_[leader] = 1;
        ++joins;
      } else {
        turn.requests.push_back(request);
      }
    }
    count_ -= joins;
  }

  /// With `kMayStay`, `v` is in a cluster already, which is one of its choices.
  template <bool kMayStay>
  Request choose(VertexId v, Turn& turn, SparseTally<float>& ratings) {
    const auto node = [first = turn.first, size = static_cast<unsigned>(turn.size), own = turn.own.nodes.data(),
                       all = clusters_.nodes.data()](VertexId u) {
      return *(static_cast<unsigned>(u - first) < size ? own + (u - first) : all + u);
    };
    ratings.add_all(structure_.most_neighbors(v), [&](const auto& add) {
      structure_.for_each_neighbor(
          v, context_.seed, [&](VertexId u, float rating) { add(node(u).leader, kMayStay && u == v ? 0 : rating); });
    });

    // A positive float compares as its bits do, so the best of rating and id together is found without a branch.
    const auto rank = [](float rating, VertexId leader) {
      return std::uint64_t{std::bit_cast<std::uint32_t>(rating)} << 32 | (leader + 1U);
    };
    std::uint64_t best = 0;
    std::uint64_t favored = 0;
    const auto salt = static_cast<std::uint32_t>(context_.seed) + static_cast<std::uint32_t>(v);
    const VertexId own = node(v).leader;
    const float own_weight = kMayStay ? weight_of(v, 0) : node(v).weight;
    const float room = scales_[0].limit - own_weight;
    const float penalty = scales_[0].penalty;
    const bool plain = more_ == 0 && rules_.groups.empty();
    const bool at_random = context_.tuning.coarsening.random_ratings != 0;
    ratings.drain([&](VertexId leader, float sum) {
      // A little noise breaks ties at random.
      const float noise = static_cast<float>(((leader ^ salt) * 0x9e3779b1U) >> 22) * 0x1p-20F;
      const float rating = at_random ? noise : sum * (1 + noise);
      const float weight = node(leader).weight - (kMayStay && leader == own ? own_weight : 0);
      const std::uint64_t other = -static_cast<std::uint64_t>(kMayStay || leader != v);
      favored = std::max(favored, rank(rating, leader) & other);
      const std::uint64_t offer =
          rank(rating / (1 + penalty * weight), leader) & other & -static_cast<std::uint64_t>(weight <= room);
      if (plain) {
        best = std::max(best, offer);
      } else if (offer > best && (rules_.groups.empty() || rules_.groups[v] == rules_.groups[leader])) {
        float penalties = 1;
        bool fits = true;
        for (int d = 0; d <= more_; ++d) {
          const float load =
              (turn.holds(leader) ? turn.own.weight(leader - turn.first, d) : clusters_.weight(leader, d)) -
              (leader == own ? weight_of(v, d) : 0);
          penalties += scales_[d].penalty * load;
          fits &= load + weight_of(v, d) <= scales_[d].limit;
        }
        if (fits) best = std::max(best, rank(rating / penalties, leader));
      }
    });
    favored_[v] = static_cast<VertexId>(favored & UINT32_MAX) - 1;
    const VertexId leader = static_cast<VertexId>(best & UINT32_MAX) - 1;
    return {v, leader, leader == kNoVertex ? 0 : node(leader).weight};
  }

  /// The cluster that was asked for may itself have moved on in this round. Of two that ask for each other, the lesser
  /// stays. A request that leads nowhere in a few steps returns to its vertex.
  [[nodiscard]] VertexId final_leader(const Request& request) const {
    constexpr int kMostSteps = 4;
    VertexId leader = request.leader;
    for (int step = 0; step < kMostSteps; ++step) {
      const VertexId next = clusters_.nodes[leader].leader;
      if (clusters_.nodes[next].leader == leader) return std::min(leader, next);
      leader = next;
    }
    return request.vertex;
  }

  /// A hub looks light to all its neighbours of one round. Had they come in turn, most would have gone elsewhere.
  bool grant(const Request& request) {
    const auto penalty = [&](float weight) { return 1 + scales_[0].penalty * weight; };
    return penalty(clusters_.nodes[request.leader].weight) <= kStale * penalty(request.seen) &&
           try_join(request.vertex, request.leader);
  }

  void merge_leftovers(int joins) {
    struct Leftover {
      std::uint64_t key;
      VertexId vertex;
    };
    const int shards = shards_for(structure_.count);
    Buckets<Leftover> leftovers =
        scatter_items<Leftover>(structure_.owned(), structure_.count, shards, pool_, [&](VertexId v, const auto& put) {
          if (has_members_[v] != 0 || clusters_.nodes[v].leader != v || favored_[v] == kUnrated) return;
          // Isolated vertices favour nothing, and merge with those near them in number.
          const std::uint32_t favored = favored_[v] == kNoVertex ? ~(v >> 12) : clusters_.nodes[favored_[v]].leader;
          const std::uint64_t group = rules_.groups.empty() ? 0 : rules_.groups[v];
          const std::uint64_t key = group << 32 | favored;
          put(shard_of(key, shards), {key, v});
        });
    pool_.for_tasks(shards, [&](int shard, int) {
      const std::span<Leftover> own = leftovers[shard];
      std::ranges::sort(own, {}, [](const Leftover& leftover) { return std::pair(leftover.key, leftover.vertex); });
      std::int64_t quota = std::int64_t{joins} * length(own) / std::max(length(leftovers.values), 1) + 1;
      for (int i = 1, open = 0; i < length(own) && quota > 0; ++i) {
        const bool joined = own[i].key == own[open].key && try_join(own[i].vertex, own[open].vertex);
        quota -= static_cast<int>(joined);
        open = joined ? open : i;
      }
    });
  }

  bool try_join(VertexId v, VertexId leader) {
    for (int d = 0; d <= more_; ++d) {
      if (clusters_.weight(leader, d) + weight_of(v, d) > scales_[d].limit) return false;
    }
    absorb(clusters_, leader, v);
    clusters_.nodes[v].leader = leader;
    has_members_[leader] = 1;
    return true;
  }

  void absorb(Nodes& nodes, int leader, VertexId v) const {
    for (int d = 0; d <= more_; ++d) nodes.weight(leader, d) += weight_of(v, d);
  }
  [[nodiscard]] float weight_of(VertexId v, int d) const { return static_cast<float>(structure_.weight(v)[d]); }

  const Structure& structure_;
  const ClusterRules& rules_;
  const Context& context_;
  Pool& pool_;
  Pool alone_ = pool_.single();
  const int bits_;
  const int more_;  ///< The weights of a vertex after its first.
  std::atomic<VertexId> count_;
  Nodes clusters_;
  Array<std::uint8_t> has_members_;
  Array<VertexId> favored_;  ///< The cluster that each vertex rated highest, whether or not it had room.
  std::vector<Scale> scales_;
  PerWorker<SparseTally<float>> ratings_{pool_};
};

}  // namespace kerf
