// Contraction of clusters. Parallel edges and identical nets merge, and those inside one cluster vanish. Identical nets
// are found by a hash of their pins that ignores order. Cost: linear in the entries.
//
// Among hubs and in random graphs few edges merge, and every level would be as large as the input. Such a level is
// sparsified. The threshold comes from a sample, so the edges that are dropped are never stored.
#include "multilevel/coarsening/contraction.h"

#include <algorithm>
#include <bit>
#include <vector>

#include "multilevel/coarsening/invariants.h"
#include "multilevel/coarsening/sparsifier.h"
#include "support/sparse_tally.h"

namespace kerf {
namespace {

/// Few enough that their pieces are large, and enough for many threads.
int grain_of(int count, Index entries) { return std::max(8 * grain_for(count, entries), count / 512); }

Vertices merge_vertices(const Vertices& fine, const Clustering& clustering, Pool& pool) {
  Vertices coarse;
  coarse.count = clustering.count();
  coarse.dimensions = fine.dimensions;
  coarse.totals = fine.totals;
  coarse.weights.resize(static_cast<std::size_t>(coarse.count) * fine.dimensions);
  coarse.fixed.resize(fine.fixed.empty() ? 0 : coarse.count);
  coarse.homes.resize(fine.homes.empty() ? 0 : coarse.count);
  coarse.migration_costs.resize(coarse.homes.size(), 0);
  pool.for_each(coarse.count, [&](VertexId c) {
    const std::span<const VertexId> members = clustering.members[c];
    for (int d = 0; d < fine.dimensions; ++d) {
      Weight sum = 0;
      for (const VertexId v : members) sum += fine.weight(v)[d];
      coarse.weight(c)[d] = sum;
    }
    if (!fine.fixed.empty()) coarse.fixed[c] = fine.fixed[members[0]];
    if (fine.homes.empty()) return;
    coarse.homes[c] = fine.homes[members[0]];
    for (const VertexId v : members) coarse.migration_costs[c] += fine.migration_costs[v];
  });
  return coarse;
}

class EdgeMerger {
 public:
  EdgeMerger(const Graph& graph, std::span<const VertexId> cluster_of, const Rows& members, VertexId bound,
             const Graph* added, Pool& pool)
      : graph_(graph), cluster_of_(cluster_of), members_(members), bound_(bound), added_(added), pool_(pool) {}

  /// The threshold is read off a few runs of clusters, spread over all.
  Sparsifier find_sparsifier(const EntryLimit& limit) {
    constexpr int kRuns = 128;
    constexpr int kSkip = 32;
    const int stride = std::max(members_.size() / kRuns, 1);
    const auto draw = static_cast<std::uint32_t>(std::min(1.0, 0x1p12 * kSkip / graph_.entry_count()) * UINT32_MAX);
    std::atomic<std::int64_t> seen = 0;
    Array<Sampled> sample =
        pool_.collect<Sampled>(members_.size() / stride, 1, [&](int run, Array<Sampled>& list, int worker) {
          const VertexId begin = run * stride;
          for_each_row(begin, begin + task_count(stride, kSkip), worker,
                       [&](VertexId c, int degrees, SparseTally<Cost>& row) {
                         seen += degrees;
                         row.drain([&](VertexId other, Cost cost) {
                           if (other != c && mix(c, other) >> 32 <= draw) list.push_back({static_cast<float>(cost), 1});
                         });
                       });
        });
    const double drawn = static_cast<double>(seen) / graph_.entry_count() * draw / UINT32_MAX;
    return {sample, drawn * limit.tolerated, drawn * limit.wanted};
  }

  WrittenRows write(const Sparsifier& sparsifier) {
    return {members_.size(), grain_of(members_.size(), graph_.entry_count()), pool_,
            [&](VertexId begin, VertexId end, RowPiece& piece, int worker) {
              for_each_row(begin, end, worker, [&](VertexId c, int degrees, SparseTally<Cost>& row) {
                VertexId* const entries = piece.entry_space(std::min(degrees, bound_));
                Cost* const costs = piece.cost_space(std::min(degrees, bound_));
                int size = 0;
                row.drain([&](VertexId other, Cost cost) {
                  entries[size] = other;
                  costs[size] = sparsifier.keeps_all() ? cost : sparsifier.new_cost(cost, 1, edge_key(c, other));
                  size += static_cast<int>(other != c) & static_cast<int>(costs[size] >= 0);
                });
                piece.advance(size, size);
              });
            }};
  }

 private:
  /// The same from both ends.
  static std::uint64_t edge_key(std::uint64_t a, std::uint64_t b) { return std::min(a, b) << 32 | std::max(a, b); }

  /// Calls `visit(cluster, sum of its members' degrees, row)`, which must drain the row.
  template <class Visit>
  void for_each_row(VertexId begin, VertexId end, int worker, const Visit& visit) {
    SparseTally<Cost>& row = rows_.get(worker, bound_);
    const VertexId* const cluster_of = cluster_of_.data();
    std::span<const VertexId> upcoming = members_.between(begin, end);
    for (VertexId c = begin; c < end; ++c) {
      int degrees = added_ == nullptr ? 0 : added_->degree(c);
      for (const VertexId v : members_[c]) degrees += graph_.degree(v);
      row.add_all(degrees, [&](const auto& add) {
        for (const VertexId v : members_[c]) {
          graph_.look_ahead(upcoming, [&](VertexId u) { prefetch(cluster_of + u); });
          upcoming = upcoming.subspan(1);
          graph_.for_each_edge(v, [&](VertexId u, Cost cost) { add(cluster_of[u], cost); });
        }
        if (added_ != nullptr) added_->for_each_edge(c, add);
      });
      visit(c, degrees, row);
    }
  }

  const Graph& graph_;
  std::span<const VertexId> cluster_of_;
  const Rows& members_;
  VertexId bound_;
  const Graph* added_;
  Pool& pool_;
  PerWorker<SparseTally<Cost>> rows_{pool_};
};

/// The nets that still join two or more clusters, each with its distinct clusters.
WrittenRows map_pins(const Hypergraph& hypergraph, const Clustering& clustering, Pool& pool) {
  PerWorker<SparseTally<int>> tallies(pool);
  const VertexId* const cluster_of = clustering.cluster_of.data();
  return {hypergraph.net_count(), grain_of(hypergraph.net_count(), hypergraph.entry_count()), pool,
          [&](NetId begin, NetId end, RowPiece& piece, int worker) {
            SparseTally<int>& distinct = tallies.get(worker, clustering.count());
            const VertexId* const last = &hypergraph.pins(end - 1).back();
            for (NetId e = begin; e < end; ++e) {
              VertexId* const pins = piece.entry_space(hypergraph.net_size(e));
              int size = 0;
              distinct.add_all(hypergraph.net_size(e), [&](const auto& add) {
                for (const VertexId& v : hypergraph.pins(e)) {
                  prefetch(cluster_of + (&v)[std::min<std::ptrdiff_t>(std::ptrdiff_t{4} * kLookahead, last - &v)]);
                  add(cluster_of[v], 0);
                }
              });
              distinct.drain([&](VertexId c, int) { pins[size++] = c; });
              if (size < 2) continue;
              *piece.cost_space(1) = hypergraph.cost(e);
              piece.advance(size, 1);
            }
          }};
}

/// Samples the nets at evenly spaced pins, so that large ones are drawn as often as they count.
Sparsifier find_sparsifier(const WrittenRows& nets, const EntryLimit& limit, Pool& pool) {
  const Rows& pins = nets.rows;
  const Index step = pins.total() / 4096 + 1;
  const auto sample = pool.collect<Sampled>(pins.size(), 4096, [&](NetId e, Array<Sampled>& list, int) {
    const int draws = pins.end(e) / step - pins.begin(e) / step;
    if (draws > 0 && nets.costs[e] != kMerged)
      list.push_back({static_cast<float>(nets.costs[e]) / static_cast<float>(pins.width(e)), draws});
  });
  return {sample, limit.tolerated / step, limit.wanted / step};
}

WrittenRows merge_nets(const Hypergraph& hypergraph, const Clustering& clustering, EntryLimit& limit, Pool& pool) {
  WrittenRows mapped = map_pins(hypergraph, clustering, pool);
  const Rows& pins = mapped.rows;
  Array<Cost>& costs = mapped.costs;
  merge_identical(pins, costs, clustering.count(), pool);

  const Sparsifier sparsifier = pins.total() > limit.tolerated ? find_sparsifier(mapped, limit, pool) : Sparsifier();
  limit.sparsified = !sparsifier.keeps_all();
  return {pins.size(), grain_of(pins.size(), pins.total()), pool, [&](NetId begin, NetId end, RowPiece& piece, int) {
            for (NetId e = begin; e < end; ++e) {
              const Cost cost = costs[e] == kMerged ? kMerged : sparsifier.new_cost(costs[e], pins.width(e), e);
              if (cost < 0) continue;
              std::ranges::copy(pins[e], piece.entry_space(pins.width(e)));
              *piece.cost_space(1) = cost;
              piece.advance(pins.width(e), 1);
            }
          }};
}

}  // namespace

void merge_identical(const Rows& pins, Array<Cost>& costs, VertexId vertex_count, Pool& pool) {
  struct Entry {
    std::uint32_t hash;
    NetId net;
  };
  Array<std::uint32_t> hashes(pins.size());
  pool.for_ranges(pins.size(), grain_for(pins.size(), pins.total()), [&](NetId begin, NetId end, int) {
    for (NetId e = begin; e < end; ++e) {
      Seed hash = 0;
      for (const VertexId v : pins[e]) hash += mix(0, v);
      hashes[e] = static_cast<std::uint32_t>(hash);
    }
  });
  const int shards = shards_for(pins.size());
  Buckets<Entry> nets = scatter_items<Entry>(pins.size(), pins.size(), shards, pool, [&](NetId e, const auto& put) {
    put(shard_of(hashes[e], shards), {hashes[e], e});
  });
  PerWorker<SparseTally<int>> tallies(pool);
  pool.for_tasks(shards, [&](int shard, int worker) {
    SparseTally<int>& difference = tallies.get(worker, vertex_count);
    const auto identical = [&](NetId a, NetId b) {
      if (pins.width(a) != pins.width(b)) return false;
      if (std::ranges::equal(pins[a], pins[b])) return true;
      difference.add_all(2 * std::int64_t{pins.width(a)}, [&](const auto& add) {
        for (const VertexId v : pins[a]) add(v, 1);
        for (const VertexId v : pins[b]) add(v, -1);
      });
      bool same = true;
      difference.drain([&](VertexId, int sum) { same &= sum == 0; });
      return same;
    };
    Array<Entry> table(std::bit_ceil(3 * nets[shard].size() + 1), {0, -1});
    for (const Entry& entry : nets[shard]) {
      std::size_t slot = entry.hash & (table.size() - 1);
      while (table[slot].net >= 0 && !(table[slot].hash == entry.hash && identical(table[slot].net, entry.net)))
        slot = (slot + 1) & (table.size() - 1);
      if (table[slot].net < 0) {
        table[slot] = entry;
      } else {
        costs[table[slot].net] += std::exchange(costs[entry.net], kMerged);
      }
    }
  });
}

WrittenRows merge_edges(const Graph& graph, std::span<const VertexId> cluster_of, const Rows& members, VertexId bound,
                        const Graph& added, Pool& pool) {
  return EdgeMerger(graph, cluster_of, members, bound, &added, pool).write(Sparsifier());
}

Graph contract(const Graph& graph, const Clustering& clustering, EntryLimit& limit, Pool& pool) {
  EdgeMerger merger(graph, clustering.cluster_of, clustering.members, clustering.count(), nullptr, pool);
  const Sparsifier sparsifier = graph.entry_count() > limit.tolerated ? merger.find_sparsifier(limit) : Sparsifier();
  limit.sparsified = !sparsifier.keeps_all();
  WrittenRows edges = merger.write(sparsifier);
  Graph coarse(merge_vertices(graph, clustering, pool), std::move(edges.rows), std::move(edges.costs));
  if constexpr (kAsserts) check_contraction(graph, clustering, coarse, limit.sparsified);
  return coarse;
}

Hypergraph contract(const Hypergraph& hypergraph, const Clustering& clustering, EntryLimit& limit, Pool& pool) {
  WrittenRows nets = merge_nets(hypergraph, clustering, limit, pool);
  Hypergraph coarse(merge_vertices(hypergraph, clustering, pool), std::move(nets.rows), std::move(nets.costs), pool);
  if constexpr (kAsserts) check_contraction(hypergraph, clustering, coarse, limit.sparsified);
  return coarse;
}

}  // namespace kerf
