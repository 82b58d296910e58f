// Maximum flow by blocking flows (Dinitz, 1970). A phase labels all that it can reach and not just the nearest
// terminals, so paths of many lengths are filled at once and phases are few. Nothing leads out of what a side already
// reaches, so after piercing the search starts from the new terminals alone.
#include "multilevel/flows/network.h"

#include <algorithm>
#include <limits>
#include <numeric>

#include "support/array.h"
#include "support/assertion.h"

namespace kerf {

void FlowNetwork::reset(int nodes) {
  nodes_ = nodes;
  flow_ = 0;
  links_.clear();
}

void FlowNetwork::solve(TotalCost bound) {
  first_arc_.assign(nodes_ + 1, 0);
  for (const Link& link : links_) {
    ++first_arc_[link.tail + 1];
    ++first_arc_[link.head + 1];
  }
  std::partial_sum(first_arc_.begin(), first_arc_.end(), first_arc_.begin());
  next_arc_ = first_arc_;
  arcs_.resize(2 * links_.size());
  for (const Link& link : links_) {
    const int out = next_arc_[link.tail]++;
    const int back = next_arc_[link.head]++;
    const auto forward = static_cast<std::uint32_t>(link.forward);
    const auto backward = static_cast<std::uint32_t>(link.backward);
    arcs_[out] = {link.head, back, {forward, backward}};
    arcs_[back] = {link.tail, out, {backward, forward}};
  }

  levels_.assign(nodes_, -1);
  queue_.clear();
  terminal_.assign(nodes_, kInner);
  terminal_[1] = 1;
  reached_[0].assign(nodes_, 0);
  reach_[0].clear();
  pierce(0, std::array{0}, bound);
}

void FlowNetwork::pierce(int side, std::span<const int> nodes, TotalCost bound) {
  for (const int node : reach_[side]) terminal_[node] = static_cast<std::int8_t>(side);
  for (const int node : nodes) {
    KERF_ASSERT(!is_terminal(node), "only inner nodes are pierced");
    terminal_[node] = static_cast<std::int8_t>(side);
  }
  augment(side, nodes, bound);
  if (flow_ >= bound) return;
  spread(side, nodes);

  const int other = 1 - side;
  path_.clear();
  for (int node = 0; node < nodes_; ++node) {
    if (terminal_[node] == other) path_.push_back(node);
  }
  reached_[other].assign(nodes_, 0);
  reach_[other].clear();
  spread(other, path_);
  if constexpr (kAsserts) check_maximum_flow();
}

/// A flow is maximum if it equals the capacity of a cut, and the reach of each side must be such a cut.
void FlowNetwork::check_maximum_flow() const {
  Array<int> next = first_arc_;
  std::vector<TotalCost> inflows(nodes_);
  std::array<TotalCost, 2> cuts{};
  for (const auto [tail, head, forward, backward] : links_) {
    const auto [along, against] = arcs_[next[tail]++].left;
    const Arc& twin = arcs_[next[head]++];
    KERF_ASSERT(twin.left[0] == against && twin.left[1] == along, "an arc and its twin agree");
    KERF_ASSERT(TotalCost{along} + against == TotalCost{forward} + backward, "no flow exceeds its capacity");
    inflows[head] += TotalCost{forward} - along;
    inflows[tail] -= TotalCost{forward} - along;
    if (reaches(0, tail) != reaches(0, head)) cuts[0] += reaches(0, tail) ? forward : backward;
    if (reaches(1, tail) != reaches(1, head)) cuts[1] += reaches(1, head) ? forward : backward;
  }
  TotalCost arrived = 0;
  for (int node = 0; node < nodes_; ++node) {
    KERF_ASSERT(is_terminal(node) || inflows[node] == 0, "inner nodes conserve the flow");
    if (terminal_[node] == 1) arrived += inflows[node];
  }
  KERF_ASSERT(arrived == flow_ && cuts[0] == flow_ && cuts[1] == flow_, "the flow equals the cut of each side");
}

void FlowNetwork::annex(int side, int node) {
  KERF_ASSERT(!reaches(0, node) && !reaches(1, node), "annexing a node opens no path");
  terminal_[node] = static_cast<std::int8_t>(side);
  spread(side, std::array{node});
}

void FlowNetwork::spread(int side, std::span<const int> starts) {
  std::vector<int>& reach = reach_[side];
  const auto visit = [&](int node) {
    if (reached_[side][node] != 0) return;
    reached_[side][node] = 1;
    reach.push_back(node);
  };
  std::size_t next = reach.size();
  for (const int node : starts) visit(node);
  for (; next < reach.size(); ++next) {
    const int node = reach[next];
    for (int a = first_arc_[node]; a < first_arc_[node + 1]; ++a) {
      if (arcs_[a].left[side] > 0) visit(arcs_[a].head);
    }
  }
}

void FlowNetwork::augment(int side, std::span<const int> starts, TotalCost bound) {
  while (flow_ < bound && label(side, starts)) {
    for (const int start : starts) push_from(side, start);
  }
}

/// Sets the distance from `starts` of each inner node in reach. Returns whether the other side is in reach.
bool FlowNetwork::label(int side, std::span<const int> starts) {
  for (const int node : queue_) levels_[node] = -1;
  queue_.assign(starts.begin(), starts.end());
  for (const int node : starts) levels_[node] = 0;
  bool connected = false;
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int node = queue_[next];
    next_arc_[node] = first_arc_[node];
    for (int a = first_arc_[node]; a < first_arc_[node + 1]; ++a) {
      const int head = arcs_[a].head;
      if (arcs_[a].left[side] == 0 || levels_[head] >= 0) continue;
      connected |= terminal_[head] == 1 - side;
      if (terminal_[head] != kInner) continue;
      levels_[head] = levels_[node] + 1;
      queue_.push_back(head);
    }
  }
  return connected;
}

void FlowNetwork::push_from(int side, int start) {
  path_.clear();
  const auto tip = [&] { return path_.empty() ? start : arcs_[path_.back()].head; };
  for (;;) {
    const int node = tip();
    if (terminal_[node] == 1 - side) {
      std::uint32_t amount = std::numeric_limits<std::uint32_t>::max();
      for (const int a : path_) amount = std::min(amount, arcs_[a].left[side]);
      for (const int a : path_) {
        Arc& arc = arcs_[a];
        arcs_[arc.twin].left[1 - side] = arc.left[side] -= amount;
        arcs_[arc.twin].left[side] = arc.left[1 - side] += amount;
      }
      flow_ += amount;
      path_.erase(std::ranges::find_if(path_, [&](int a) { return arcs_[a].left[side] == 0; }), path_.end());
      continue;
    }
    const auto leads_on = [&](const Arc& arc) {
      return arc.left[side] > 0 && (levels_[arc.head] == levels_[node] + 1 || terminal_[arc.head] == 1 - side);
    };
    int& a = next_arc_[node];
    while (a < first_arc_[node + 1] && !leads_on(arcs_[a])) ++a;
    if (a < first_arc_[node + 1]) {
      path_.push_back(a);
    } else if (path_.empty()) {
      return;
    } else {
      levels_[node] = -1;
      path_.pop_back();
    }
  }
}

}  // namespace kerf
