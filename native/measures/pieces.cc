// Union-find with path halving, on all threads at once and without locks. A root is only ever hung below a lower
// vertex, so in any order of events each piece ends with its least vertex as the root. The time is near linear.
#include "measures/pieces.h"

#include <utility>

namespace kerf::measures {
namespace {

class Forest {
 public:
  Forest(int count, Pool& pool) : parents_(count) {
    pool.for_each(count, [&](VertexId v) { parents_[v].store(v, std::memory_order_relaxed); });
  }

  VertexId root_of(VertexId v) {
    for (;;) {
      const VertexId parent = parents_[v].load(std::memory_order_relaxed);
      const VertexId grandparent = parents_[parent].load(std::memory_order_relaxed);
      if (parent == grandparent) return parent;
      parents_[v].store(grandparent, std::memory_order_relaxed);
      v = grandparent;
    }
  }

  /// Returns the root that both had at some time.
  VertexId join(VertexId a, VertexId b) {
    for (;;) {
      a = root_of(a);
      b = root_of(b);
      if (a > b) std::swap(a, b);
      if (a == b || parents_[b].compare_exchange_weak(b, a, std::memory_order_relaxed)) return a;
    }
  }

 private:
  std::vector<std::atomic<VertexId>> parents_;
};

void join_edges(const UserRows& graph, std::span<const PartId> parts, Forest& forest, Pool& pool) {
  graph.for_chunks(pool, [&](int, int begin, int end, int) {
    for (VertexId v = begin; v < end; ++v) {
      VertexId root = v;
      for (Index i = graph.offsets[v]; i < graph.offsets[v + 1]; ++i) {
        const VertexId u = graph.entries[i];
        if (u < v && parts[u] == parts[v]) root = forest.join(root, u);
      }
    }
  });
}

void join_pins(const UserRows& nets, std::span<const PartId> parts, PartId k, Forest& forest, Pool& pool) {
  // For each part, the last net that met it, and a vertex of the part's piece there.
  PerWorker<std::vector<std::pair<NetId, VertexId>>> meetings(pool);
  nets.for_chunks(pool, [&](int, int begin, int end, int worker) {
    auto& met = meetings.get(worker, k, std::pair(-1, kNoVertex));
    for (NetId e = begin; e < end; ++e) {
      for (Index i = nets.offsets[e]; i < nets.offsets[e + 1]; ++i) {
        const VertexId v = nets.entries[i];
        auto& [net, partner] = met[parts[v]];
        partner = std::exchange(net, e) == e ? forest.join(partner, v) : v;
      }
    }
  });
}

}  // namespace

std::vector<VertexId> find_pieces(const UserRows& rows, std::span<const PartId> parts, PartId k, Pool& pool) {
  Forest forest(length(parts), pool);
  rows.are_nets ? join_pins(rows, parts, k, forest, pool) : join_edges(rows, parts, forest, pool);
  std::vector<VertexId> roots(parts.size());
  pool.for_each(length(parts), [&](VertexId v) { roots[v] = forest.root_of(v); });
  return roots;
}

}  // namespace kerf::measures
