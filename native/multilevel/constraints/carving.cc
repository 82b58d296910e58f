// On a tree, the fewest connected pieces under a cap come from a greedy pass from the leaves up, in which a vertex cuts
// off its heaviest branches until the rest fits (Kundu and Misra, SIAM J. Comput. 1977). A network with few cycles has
// few spanning trees that differ much, so random ones are tried. The first keep the present parts connected. Cost of a
// try: sorting the links.
#include "multilevel/constraints/carving.h"

#include <algorithm>
#include <numeric>
#include <vector>

namespace kerf {
namespace {

using Link = std::pair<VertexId, VertexId>;

/// Enough links to connect what the input connects. A net gives a path through its pins.
std::vector<Link> list_links(const Links& links) {
  std::vector<Link> list;
  for (int node = 0; node < links.node_count(); ++node) {
    const std::span<const int> others = links[node];
    for (int i = 0; i < length(others); ++i) {
      if (others[i] < node && links.is_vertex(node)) list.emplace_back(others[i], node);
      if (i > 0 && !links.is_vertex(node)) list.emplace_back(others[i - 1], others[i]);
    }
  }
  return list;
}

/// A spanning tree. Those of the components are joined in a chain, so a subtree meets each in one piece.
class Tree {
 public:
  /// Prefers the earlier of `list` (Kruskal).
  Tree(const Vertices& vertices, std::span<const Link> list, Pool& pool)
      : vertices_(vertices), parents_(vertices.count, kNoVertex), loads_(vertices.count), is_top_(vertices.count) {
    std::vector<VertexId> sets(vertices.count);
    std::iota(sets.begin(), sets.end(), 0);
    const auto find = [&](VertexId v) {
      while (sets[v] != v) v = sets[v] = sets[sets[v]];
      return v;
    };
    std::vector<Link> edges;
    for (const auto& [u, v] : list) {
      if (find(u) == find(v)) continue;
      sets[find(u)] = find(v);
      edges.emplace_back(u, v);
    }
    is_only_ = edges.size() == list.size();
    for (VertexId v = 0, last = kNoVertex; v < vertices.count; ++v) {
      if (sets[v] == v && last != kNoVertex) edges.emplace_back(last, v);
      if (sets[v] == v) last = v;
    }
    neighbors_ = sort_into_rows(vertices.count, length(edges), 2 * length(edges), pool, [&](int i, const auto& put) {
      put(edges[i].first, edges[i].second);
      put(edges[i].second, edges[i].first);
    });
    order_ = {0};
    for (std::size_t next = 0; next < order_.size(); ++next) {
      for (const VertexId u : neighbors_[order_[next]]) {
        if (u == parents_[order_[next]]) continue;
        parents_[u] = order_[next];
        order_.push_back(u);
      }
    }
  }

  /// Whether the input has no other.
  [[nodiscard]] bool is_only() const { return is_only_; }

  /// Cuts the tree into the fewest pieces of at most `cap`, which each vertex must meet, and returns how many.
  int cut(Weight cap) {
    std::vector<VertexId> branches;
    int count = 1;
    for (auto v = order_.rbegin(); v != order_.rend(); ++v) {
      loads_[*v] = *vertices_.weight(*v);
      is_top_[*v] = parents_[*v] == kNoVertex;
      branches.clear();
      for (const VertexId u : neighbors_[*v]) {
        if (u != parents_[*v]) branches.push_back(u);
      }
      std::ranges::sort(branches, {}, [&](VertexId u) { return std::pair(loads_[u], u); });
      for (const VertexId u : branches) {
        is_top_[u] = loads_[*v] + loads_[u] > cap;
        is_top_[u] ? ++count : loads_[*v] += loads_[u];
      }
    }
    return count;
  }

  /// Cuts the heaviest pieces in two, as evenly as it can, until `missing` more pieces are there.
  void split(int missing) {
    constexpr int kEvenRounds = 32;
    for (int round = 0; round < kEvenRounds && missing > 0; ++round) {
      const std::vector<VertexId> tops = find_tops();
      const auto evenness = [&](VertexId v) { return std::min(loads_[v], loads_[tops[v]] - loads_[v]); };
      std::vector<VertexId> cuts(tops.size(), kNoVertex);
      for (const VertexId v : order_) {
        if (!is_top_[v] && (cuts[tops[v]] == kNoVertex || evenness(v) > evenness(cuts[tops[v]]))) cuts[tops[v]] = v;
      }
      std::erase(cuts, kNoVertex);
      std::ranges::sort(cuts, {}, [&](VertexId v) { return std::pair(-evenness(v), v); });
      for (int i = 0; i < length(cuts) && missing > 0; ++i, --missing) is_top_[cuts[i]] = true;
      weigh();
    }
    for (auto v = order_.rbegin(); missing > 0; ++v) {
      missing -= static_cast<int>(!is_top_[*v]);
      is_top_[*v] = true;
    }
    weigh();
  }

  /// Gives the heaviest piece to the part that may hold most, and so on.
  [[nodiscard]] Parts number(const Limits& limits) const {
    std::vector<VertexId> pieces;
    std::ranges::copy_if(order_, std::back_inserter(pieces), [&](VertexId v) { return is_top_[v]; });
    std::ranges::stable_sort(pieces, {}, [&](VertexId v) { return loads_[v]; });
    std::vector<PartId> numbers(limits.k);
    std::iota(numbers.begin(), numbers.end(), 0);
    std::ranges::stable_sort(numbers, {}, [&](PartId p) { return limits.max[p]; });
    Parts parts(order_.size());
    for (PartId i = 0; i < limits.k; ++i) parts[pieces[i]] = numbers[i];
    for (const VertexId v : order_) parts[v] = parts[is_top_[v] ? v : parents_[v]];
    return parts;
  }

 private:
  [[nodiscard]] std::vector<VertexId> find_tops() const {
    std::vector<VertexId> tops(order_.size());
    for (const VertexId v : order_) tops[v] = is_top_[v] ? v : tops[parents_[v]];
    return tops;
  }

  void weigh() {
    for (const VertexId v : order_) loads_[v] = *vertices_.weight(v);
    for (auto v = order_.rbegin(); v != order_.rend(); ++v) {
      if (!is_top_[*v]) loads_[parents_[*v]] += loads_[*v];
    }
  }

  const Vertices& vertices_;
  Rows neighbors_;
  std::vector<VertexId> order_;  ///< Each vertex after its parent.
  std::vector<VertexId> parents_;
  std::vector<Weight> loads_;  ///< Of each vertex and what hangs from it within its piece.
  std::vector<bool> is_top_;   ///< Whether a vertex is the highest of its piece.
  bool is_only_ = false;
};

}  // namespace

bool carve_trees(const Links& links, const Vertices& vertices, const Limits& limits, Parts& parts,
                 const Context& context) {
  constexpr std::int64_t kWork = 1 << 22;
  constexpr int kMostTries = 256;
  if (vertices.dimensions > 1 || !vertices.fixed.empty()) return false;
  const Weight heaviest = std::ranges::max(vertices.weights);
  Weight cap = std::ranges::max(limits.max);
  if (heaviest > cap) return false;

  std::vector<Link> list = list_links(links);
  Random random(context.seed);
  const auto tries = std::clamp<std::int64_t>(kWork / (links.size() + vertices.count), 2, kMostTries);
  for (std::int64_t i = 0; i < tries; ++i) {
    context.pool.throw_if_stopped();
    random.shuffle(list);
    if (2 * i < tries)
      std::stable_partition(list.begin(), list.end(),
                            [&](Link link) { return parts[link.first] == parts[link.second]; });
    Tree tree(vertices, list, context.pool);
    if (tree.cut(cap) > limits.k) {
      if (tree.is_only()) break;
      continue;
    }
    // The lowest cap that will do makes the pieces most alike.
    for (Weight too_low = heaviest - 1; cap - too_low > 1;) {
      const Weight middle = too_low + (cap - too_low) / 2;
      (tree.cut(middle) > limits.k ? too_low : cap) = middle;
    }
    tree.split(limits.k - tree.cut(cap));
    parts = tree.number(limits);
    return true;
  }
  return false;
}

}  // namespace kerf
