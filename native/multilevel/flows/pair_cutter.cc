// Flow-based refinement of two parts (Gottesbüren, Heuer and Sanders, SEA 2022).
//
// A region around their cut becomes a flow network, with the rest of each part as a terminal. A minimum cut there
// usually breaks the limits. So the lighter side claims more vertices, the farthest from the old cut first, until a
// minimum cut is balanced or no better than the old one (FlowCutter; Hamann and Strasser, ALENEX 2016). Each claim
// covers a fixed share of the missing weight, so the cost is that of a logarithmic number of flow updates.
#include "multilevel/flows/pair_cutter.h"

#include <algorithm>
#include <type_traits>

#include "structure/graph.h"
#include "structure/hypergraph.h"

namespace kerf {
namespace {

/// Larger nets are left out of the network. They are almost always cut anyway.
constexpr int kLargestNet = 256;
/// Keeps the arcs of a network countable in 32 bits, and the time of one flow short enough to stop after.
constexpr Index kMostEntries = 1 << 20;

template <class Structure>
constexpr bool kIsGraph = std::is_same_v<Structure, Graph>;

}  // namespace

template <class Structure>
PairCutter<Structure>::PairCutter(const Structure& structure, const Parts& parts, const Loads& loads,
                                  const Context& context)
    : structure_(structure), parts_(parts), loads_(loads), context_(context), node_of_(structure.count, kOutside) {
  if constexpr (!kIsGraph<Structure>) net_seen_.resize(structure.net_count());
}

template <class Structure>
std::vector<VertexId> PairCutter<Structure>::run(std::array<PartId, 2> pair, std::span<const VertexId> seeds) {
  pair_ = pair;
  region_.clear();
  entries_ = 0;
  grow_region(0, seeds);
  second_side_ = kFirstNode + length(region_);
  grow_region(1, seeds);
  build_network();

  const int side = find_cut();
  std::vector<VertexId> changes;
  for (const VertexId v : region_) {
    const int node = std::exchange(node_of_[v], kOutside);
    if (side >= 0 && network_.reaches(side, node) != (side_of(node) == side)) changes.push_back(v);
  }
  return changes;
}

template <class Structure>
void PairCutter<Structure>::grow_region(int side, std::span<const VertexId> seeds) {
  const PartId part = pair_[side];
  std::vector<Weight>& taken = region_weights_[side];
  taken.assign(structure_.dimensions, 0);
  const std::size_t first = region_.size();
  // The region may outweigh what the part can spare, since only the cut through it must keep the limits.
  const auto end = first + static_cast<std::size_t>(context_.tuning.flows.region * (loads_.size(part) - 1));
  Index entries = 0;
  const auto take = [&](VertexId v) {
    if (parts_[v] != part || node_of_[v] != kOutside || structure_.is_fixed(v)) return;
    if (structure_.degree(v) > kMostEntries - entries || region_.size() >= end) return;
    for (int d = 0; d < structure_.dimensions; ++d) taken[d] += structure_.weight(v)[d];
    entries += structure_.degree(v);
    node_of_[v] = kFirstNode + length(region_);
    region_.push_back(v);
  };
  for (const VertexId v : seeds) take(v);
  std::size_t next = first;
  for (int depth = 0; depth < context_.tuning.flows.depth; ++depth) {
    for (const std::size_t layer = region_.size(); next < layer; ++next) {
      structure_.for_each_neighbor(region_[next], context_.seed, [&](VertexId u, float) { take(u); });
    }
  }
  entries_ += entries;
}

template <class Structure>
int PairCutter<Structure>::node_or_terminal(VertexId v) const {
  if (node_of_[v] != kOutside) return node_of_[v];
  return parts_[v] == pair_[0] ? 0 : parts_[v] == pair_[1] ? 1 : kOutside;
}

template <class Structure>
void PairCutter<Structure>::connect(int a, int b, Cost cost) {
  if (cost == 0) return;
  network_.add_arc(a, b, cost, cost);
  if (side_of(a) != side_of(b)) old_cut_ += cost;
}

template <class Structure>
void PairCutter<Structure>::build_network() {
  network_.reset(kFirstNode + length(region_));
  old_cut_ = 0;
  for (const VertexId v : region_) {
    add_edges(v);
    for (const int side : {0, 1}) connect(side, node_of_[v], structure_.home_bonus(v, pair_[side]));
  }
  for (const NetId e : nets_) net_seen_[e] = false;
  nets_.clear();
}

template <class Structure>
void PairCutter<Structure>::add_edges(VertexId v) {
  if constexpr (kIsGraph<Structure>) {
    std::array<Cost, 2> to_terminals{};
    structure_.for_each_edge(v, [&](VertexId u, Cost cost) {
      const int node = node_or_terminal(u);
      if (node > node_of_[v]) connect(node_of_[v], node, cost);
      if (node == 0 || node == 1) to_terminals[node] += cost;
    });
    for (const int side : {0, 1}) connect(side, node_of_[v], to_terminals[side]);
  } else {
    for (const NetId e : structure_.nets(v)) {
      if (net_seen_[e] || structure_.net_size(e) > kLargestNet) continue;
      net_seen_[e] = true;
      nets_.push_back(e);
      add_net(e);
    }
  }
}

/// A net is an arc that each pin can enter and leave (Lawler, Networks 1973). With a terminal among its pins, one end
/// of that arc is the terminal.
template <class Structure>
void PairCutter<Structure>::add_net(NetId e) {
  if constexpr (!kIsGraph<Structure>) {
    ends_.clear();
    std::array<bool, 2> has_terminal{};
    std::array<bool, 2> has_side{};
    bool already_cut = false;
    for (const VertexId u : structure_.pins(e)) {
      const int node = node_or_terminal(u);
      already_cut |= node == kOutside;
      if (node == kOutside) continue;
      has_side[side_of(node)] = true;
      if (node >= kFirstNode) ends_.push_back(node);
      if (node < kFirstNode) has_terminal[node] = true;
    }
    const Cost cost = structure_.cost(e) * (context_.goal.per_part + (already_cut ? 0 : context_.goal.per_cut));
    const bool anchored = has_terminal[0] || has_terminal[1];
    const int size = length(ends_) + static_cast<int>(anchored);
    if (cost == 0 || size < 2 || (has_terminal[0] && has_terminal[1])) return;
    if (size == 2) return connect(ends_[0], anchored ? static_cast<int>(has_terminal[1]) : ends_[1], cost);

    const int entry = has_terminal[0] ? 0 : network_.add_node();
    const int exit = has_terminal[1] ? 1 : network_.add_node();
    network_.add_arc(entry, exit, cost, 0);
    for (const int node : ends_) {
      if (!has_terminal[0]) network_.add_arc(node, entry, cost, 0);
      if (!has_terminal[1]) network_.add_arc(exit, node, cost, 0);
    }
    if (has_side[0] && has_side[1]) old_cut_ += cost;
  }
}

/// Returns the side whose reach is a better and balanced cut, or -1.
template <class Structure>
int PairCutter<Structure>::find_cut() {
  network_.solve(old_cut_);
  weighed_ = {};
  next_to_annex_ = {};
  while (network_.flow() < old_cut_) {
    std::array<double, 2> shortfalls{};
    for (const int side : {0, 1}) {
      weigh(side);
      const auto [shortfall, excess] = shortfall_and_excess(side);
      if (shortfall <= 0 && excess <= 0) return side;
      shortfalls[side] = shortfall;
    }
    const int side = static_cast<int>(shortfalls[1] > shortfalls[0]);
    if (shortfalls[side] <= 0 || !advance(side, shortfalls[side])) break;
  }
  return -1;
}

template <class Structure>
void PairCutter<Structure>::weigh(int side) {
  if (weighed_[side] == 0) {
    gains_[side] = region_weights_[side];
    for (Weight& gain : gains_[side]) gain = -gain;
  }
  for (const int node : network_.reach(side).subspan(weighed_[side])) {
    if (node < kFirstNode || node >= kFirstNode + length(region_)) continue;
    for (int d = 0; d < structure_.dimensions; ++d) gains_[side][d] += structure_.weight(region_[node - kFirstNode])[d];
  }
  weighed_[side] = network_.reach(side).size();
}

/// By how much the reach of a side is too light, and too heavy, as shares of the total weight.
template <class Structure>
std::pair<double, double> PairCutter<Structure>::shortfall_and_excess(int side) const {
  const PartId own = pair_[side];
  const PartId other = pair_[1 - side];
  double shortfall = 0;
  double excess = 0;
  for (int d = 0; d < structure_.dimensions; ++d) {
    const auto total = static_cast<double>(std::max<Weight>(structure_.totals[d], 1));
    const Weight least = -std::min(loads_.surplus(own, d), loads_.room(other, d));
    const Weight most = std::min(loads_.room(own, d), loads_.surplus(other, d));
    shortfall = std::max(shortfall, static_cast<double>(least - gains_[side][d]) / total);
    excess = std::max(excess, static_cast<double>(gains_[side][d] - most) / total);
  }
  return {shortfall, excess};
}

/// A side claims its own vertices from the farthest to the cut, and then the others from the cut on.
template <class Structure>
int PairCutter<Structure>::nth_to_claim(int side, int n) const {
  const std::array<int, 3> bounds = {kFirstNode, second_side_, kFirstNode + length(region_)};
  const int own = bounds[side + 1] - bounds[side];
  return n < own ? bounds[side + 1] - 1 - n : bounds[1 - side] + n - own;
}

/// Enlarges the reach of a side, at no cost if it can. Returns false when no vertex is left to claim.
template <class Structure>
bool PairCutter<Structure>::advance(int side, double shortfall) {
  for (int& n = next_to_annex_[side]; n < length(region_); ++n) {
    const int node = nth_to_claim(side, n);
    if (network_.reaches(0, node) || network_.reaches(1, node)) continue;
    network_.annex(side, node);
    return true;
  }
  ends_.clear();
  double wanted = context_.tuning.flows.piercing * shortfall;
  for (int n = 0; n < length(region_) && wanted >= 0; ++n) {
    const int node = nth_to_claim(side, n);
    if (network_.reaches(side, node) || network_.is_terminal(node)) continue;
    ends_.push_back(node);
    wanted -= loads_.mass(region_[node - kFirstNode]);
  }
  if (ends_.empty()) return false;
  context_.pool.throw_if_stopped();
  network_.pierce(side, ends_, old_cut_);
  weighed_[1 - side] = 0;
  next_to_annex_ = {};
  return true;
}

template class PairCutter<Graph>;
template class PairCutter<Hypergraph>;

}  // namespace kerf
