#include "request/heavy_groups.h"

#include "request/costs.h"

namespace kerf::request {
namespace {

/// Calls `visit(u, v, place)` for pairs that span each edge or net, with the place of its cost.
template <class Visit>
void for_each_link(const Input& input, const Visit& visit) {
  for (int row = 0; row < input.rows().count(); ++row) {
    for (Index i = input.offsets[row]; i < input.offsets[row + 1]; ++i)
      input.is_hypergraph ? visit(input.row(row)[0], input.entries[i], row) : visit(row, input.entries[i], i);
  }
}

/// For each vertex, the least that it is tied to by its group, or by edges and nets that cost at least `least`.
std::vector<VertexId> tie(const Input& input, const Rules& rules, double least) {
  std::vector<VertexId> roots(rules.groups ? rules.groups->count() : input.count);
  for (int i = 0; i < length(roots); ++i) roots[i] = rules.groups ? rules.groups->leader(i) : i;
  if (rules.groups) roots = rules.groups->expand(roots);
  const auto find = [&](VertexId v) {
    while (roots[v] != v) v = roots[v] = roots[roots[v]];
    return v;
  };
  for_each_link(input, [&](VertexId u, VertexId v, Index place) {
    if (input.costs[place] < least) return;
    const auto [low, high] = std::minmax({find(u), find(v)});
    roots[high] = low;
  });
  for (VertexId v = 0; v < input.count; ++v) roots[v] = find(v);
  return roots;
}

/// Whether each set fits into the roomiest part, and is fixed to one part at most.
std::vector<bool> find_fitting(const Input& input, const Rules& rules, std::span<const VertexId> roots) {
  std::vector<bool> fits(input.count, true);
  for (int d = 0; d < input.dimensions; ++d) {
    const double most = rules.roomiest(input, d);
    std::vector<double> loads(input.count);
    for (VertexId v = 0; v < input.count; ++v) {
      if (exceeds(loads[roots[v]] += input.weight(v, d), most, input.whole[d])) fits[roots[v]] = false;
    }
  }
  std::vector<PartId> homes(input.count, kNoPart);
  for (VertexId v = 0; v < length(rules.fixed); ++v) {
    if (rules.fixed[v] == kNoPart) continue;
    const PartId other = std::exchange(homes[roots[v]], rules.fixed[v]);
    if (other != kNoPart && other != rules.fixed[v]) fits[roots[v]] = false;
  }
  return fits;
}

}  // namespace

std::optional<HeavyGroups> group_heavy(const Input& input, const Rules& rules, const Result& found, Pool& pool) {
  const std::vector<double> tiers = heavy_tiers(input.costs, pool);
  if (tiers.empty() || found.cut < tiers[0]) return {};
  std::vector<VertexId> labels = tie(input, rules, INFINITY);
  for (auto least = tiers.rbegin(); least != tiers.rend(); ++least) {
    const std::vector<VertexId> roots = tie(input, rules, *least);
    const std::vector<bool> fits = find_fitting(input, rules, roots);
    for (VertexId v = 0; v < input.count; ++v) labels[v] = fits[roots[v]] ? roots[v] : labels[v];
  }
  if (std::ranges::equal(labels, found.parts, [&](VertexId root, PartId part) { return found.parts[root] == part; }))
    return {};

  std::vector<double> costs(input.costs.size());
  for_each_link(input, [&](VertexId u, VertexId v, Index place) {
    if (labels[u] != labels[v]) costs[place] = input.costs[place];
  });
  std::vector<int> sizes(input.count);
  for (const VertexId root : labels) ++sizes[root];
  for (VertexId& root : labels) root = sizes[root] > 1 ? root : -1;
  Groups groups(std::move(labels));
  if (groups.count() < rules.k) return {};
  return HeavyGroups{std::move(groups), std::move(costs)};
}

}  // namespace kerf::request
