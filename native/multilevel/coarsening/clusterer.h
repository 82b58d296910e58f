// Size-constrained clustering: each vertex that is still alone joins the cluster that it rates highest.
//
// The vertices are cut into chunks of consecutive ids, which take their turns in a few rounds. A task goes through one
// chunk in a random order. It makes the joins within that chunk at once, on a private copy, and sees all other chunks
// as they were at the start of the round. A join across chunks is a request. The requests of a round are sorted by
// their cluster and granted in order, so the threads leave no trace.
//
// Vertices left alone, such as the leaves of a full hub, merge with others that favour the same cluster (two-hop
// matching; LaSalle et al., IA3 2015). Cost: at most one pass over the neighbours.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <optional>

#include "multilevel/coarsening/clustering.h"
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
      scales_.push_back({static_cast<float>(context.tuning.coarsening.weight_penalty * count_ / total),
                         static_cast<float>(rules.max_weight[d])});
    }
  }

  Array<VertexId> run() {
    play_rounds(0, kRounds);
    return finish();
  }

 protected:
  static constexpr int kRounds = 8;

  void play_rounds(int first, int last) {
    const int chunks = task_count(structure_.owned(), 1 << bits_);
    for (int round = first; round < std::min(last, chunks); ++round) play(round, (chunks - round - 1) / kRounds + 1);
  }

  /// Returns the leader of each vertex.
  Array<VertexId> finish() {
    // Merging strangers harms the cut, so it goes only as far as is needed to keep the levels few.
    const VertexId enough = rules_.enough;
    if (count_ > 1.1 * rules_.wanted && count_ > enough) merge_leftovers(count_ - std::max(enough, rules_.wanted));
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
    float penalty;  ///< For each unit of weight.
    float limit;
  };
  struct Request {
    VertexId vertex;
    VertexId leader;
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

  void play(int round, int chunks) {
    std::vector<std::optional<Turn>> turns(chunks);
    pool_.for_tasks(chunks, [&](int task, int worker) {
      const VertexId first = (task * kRounds + round) << bits_;
      Turn turn(first, std::min(1 << bits_, structure_.owned() - first), more_);
      take_turn(turn, ratings_.get(worker, structure_.count));
      turns[task] = std::move(turn);
    });
    // What follows is light, and for a small level not worth handing out.
    Pool alone = pool_.single();
    Pool& pool = chunks << bits_ < 2048 ? alone : pool_;
    pool.for_tasks(chunks,
                   [&](int task, int) { clusters_.copy(turns[task]->own, 0, turns[task]->first, turns[task]->size); });
    pool.for_tasks(chunks, [&](int task, int) {
      for (Request& request : turns[task]->requests) request.leader = final_leader(request);
    });
    const int shards = std::min(chunks, kShards);
    Buckets<Request> requests = scatter<Request>(chunks, shards, pool, [&](int task, const auto& put) {
      for (const Request& request : turns[task]->requests) put(shard_of(request.leader >> 6, shards), request);
    });
    pool.for_tasks(shards, [&](int shard, int) { grant(requests[shard]); });
  }

  void take_turn(Turn& turn, SparseTally<float>& ratings) {
    turn.own.copy(clusters_, turn.first, 0, turn.size);
    std::vector<VertexId> order;
    for (VertexId v = turn.first; v < turn.first + turn.size; ++v) {
      if (has_members_[v] == 0) order.push_back(v);
    }
    Random(mix(context_.seed, turn.first)).shuffle(order);

    int joins = 0;
    const auto quota = static_cast<int>(turn.size - std::int64_t{turn.size} * rules_.wanted / structure_.owned());
    for (int i = 0; i < length(order) && joins + length(turn.requests) < quota; ++i) {
      structure_.look_ahead(std::span(order).subspan(i), [&](VertexId u) { prefetch(&clusters_.nodes[u]); });
      const VertexId v = order[i];
      const VertexId leader = has_members_[v] == 0 ? choose(v, turn, ratings) : kNoVertex;
      if (leader == kNoVertex) continue;
      // The neighbours that come later see a request as granted.
      turn.own.nodes[v - turn.first].leader = leader;
      if (turn.holds(leader)) {
        absorb(turn.own, leader - turn.first, v - turn.first);
        has_members_[leader] = 1;
        ++joins;
      } else {
        turn.requests.push_back({v, leader});
      }
    }
    count_ -= joins;
  }

  VertexId choose(VertexId v, Turn& turn, SparseTally<float>& ratings) {
    const auto node = [first = turn.first, size = static_cast<unsigned>(turn.size), own = turn.own.nodes.data(),
                       all = clusters_.nodes.data()](VertexId u) {
      return *(static_cast<unsigned>(u - first) < size ? own + (u - first) : all + u);
    };
    ratings.add_all(structure_.most_neighbors(v), [&](const auto& add) {
      structure_.for_each_neighbor(v, context_.seed, [&](VertexId u, float rating) { add(node(u).leader, rating); });
    });

    // A positive float compares as its bits do, so the best of rating and id together is found without a branch.
    const auto rank = [](float rating, VertexId leader) {
      return std::uint64_t{std::bit_cast<std::uint32_t>(rating)} << 32 | (leader + 1U);
    };
    std::uint64_t best = 0;
    std::uint64_t favored = 0;
    const auto salt = static_cast<std::uint32_t>(context_.seed) + static_cast<std::uint32_t>(v);
    const float room = scales_[0].limit - node(v).weight;
    const float penalty = scales_[0].penalty;
    const bool plain = more_ == 0 && rules_.groups.empty();
    const bool at_random = context_.tuning.coarsening.random_ratings != 0;
    ratings.drain([&](VertexId leader, float sum) {
      // A little noise breaks ties at random.
      const float noise = static_cast<float>(((leader ^ salt) * 0x9e3779b1U) >> 22) * 0x1p-20F;
      const float rating = at_random ? noise : sum * (1 + noise);
      const float weight = node(leader).weight;
      const std::uint64_t other = -static_cast<std::uint64_t>(leader != v);
      favored = std::max(favored, rank(rating, leader) & other);
      const std::uint64_t offer =
          rank(rating / (1 + penalty * weight), leader) & other & -static_cast<std::uint64_t>(weight <= room);
      if (plain) {
        best = std::max(best, offer);
      } else if (offer > best && (rules_.groups.empty() || rules_.groups[v] == rules_.groups[leader])) {
        float penalties = 1;
        bool fits = true;
        for (int d = 0; d <= more_; ++d) {
          const float load = turn.holds(leader) ? turn.own.weight(leader - turn.first, d) : clusters_.weight(leader, d);
          penalties += scales_[d].penalty * load;
          fits &= load + turn.own.weight(v - turn.first, d) <= scales_[d].limit;
        }
        if (fits) best = std::max(best, rank(rating / penalties, leader));
      }
    });
    favored_[v] = static_cast<VertexId>(favored & UINT32_MAX) - 1;
    return static_cast<VertexId>(best & UINT32_MAX) - 1;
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

  void grant(std::span<const Request> requests) {
    int joins = 0;
    for (int i = 0; i < length(requests); ++i) {
      if (i + kLookahead < length(requests)) prefetch(&clusters_.nodes[requests[i + kLookahead].leader]);
      const auto [v, leader] = requests[i];
      clusters_.nodes[v].leader = v;
      joins += static_cast<int>(leader != v && try_join(v, leader));
    }
    count_ -= joins;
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
      if (clusters_.weight(leader, d) + clusters_.weight(v, d) > scales_[d].limit) return false;
    }
    absorb(clusters_, leader, v);
    clusters_.nodes[v].leader = leader;
    has_members_[leader] = 1;
    return true;
  }

  void absorb(Nodes& nodes, int leader, int v) const {
    for (int d = 0; d <= more_; ++d) nodes.weight(leader, d) += nodes.weight(v, d);
  }

  const Structure& structure_;
  const ClusterRules& rules_;
  const Context& context_;
  Pool& pool_;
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
