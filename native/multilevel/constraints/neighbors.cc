// Lowers the greatest number of neighbouring parts. Two parts that barely touch are pulled apart by handing the
// vertices on one side of the contact to a third part (Selvakkumaran and Karypis, TCAD 2006). Cost of a try: the
// border of the two parts.
#include "multilevel/constraints/neighbors.h"

#include <algorithm>
#include <limits>
#include <set>
#include <tuple>

namespace kerf {

NeighborGuard::NeighborGuard(const Links& links, Parts& parts, PartId k, Guard* next)
    : links_(links), parts_(parts), next_(next), contacts_(k) {
  for (VertexId v = 0; v < links.vertex_count(); ++v) {
    links.for_each_neighbor(v, [&](VertexId u) {
      if (parts[u] != parts[v]) ++contacts_[parts[v]][parts[u]];
    });
  }
  cap_ = most_neighbors();
}

int NeighborGuard::most_neighbors() const {
  int most = 0;
  for (const auto& contacts : contacts_) most = std::max(most, length(contacts));
  return most;
}

void NeighborGuard::count(PartId a, PartId b, int change) {
  if (a == b) return;
  cut_ += change;
  for (const auto& [own, other] : {std::pair(a, b), std::pair(b, a)}) {
    auto& contacts = contacts_[own];
    excess_ -= std::max(length(contacts) - cap_, 0);
    if ((contacts[other] += change) == 0) contacts.erase(other);
    excess_ += std::max(length(contacts) - cap_, 0);
  }
}

void NeighborGuard::shift(const Move& move) {
  links_.for_each_neighbor(move.vertex, [&](VertexId u) {
    count(move.from, parts_[u], -1);
    count(move.to, parts_[u], 1);
  });
}

bool NeighborGuard::allows(const Move& move) {
  bool makes_contact = false;
  links_.for_each_neighbor(move.vertex, [&](VertexId u) {
    makes_contact = makes_contact || (parts_[u] != move.to && !contacts_[move.to].contains(parts_[u]));
  });
  if (makes_contact) {
    const std::int64_t before = excess_;
    shift(move);
    const bool crowds = excess_ > before;
    shift({move.vertex, move.to, move.from});
    if (crowds) return false;
  }
  return next_ == nullptr || next_->allows(move);
}

void NeighborGuard::record(const Move& move) {
  shift(move);
  if (next_ != nullptr) next_->record(move);
}

void NeighborGuard::move_all(std::span<const VertexId> group, PartId to) {
  for (const VertexId v : group) {
    shift({v, parts_[v], to});
    parts_[v] = to;
  }
}

bool NeighborGuard::break_contact(PartId crowded, PartId other, const Vertices& vertices) {
  std::vector<VertexId> best_group;
  PartId best_target = kNoPart;
  std::pair<std::int64_t, std::int64_t> best = {excess_, std::numeric_limits<std::int64_t>::min()};
  for (const auto& [from, avoided] : {std::pair(crowded, other), std::pair(other, crowded)}) {
    std::set<VertexId> touching;
    for (const VertexId v : boundaries_[from]) {
      if (parts_[v] != from) continue;
      links_.for_each_neighbor(v, [&, avoided = avoided](VertexId u) {
        if (parts_[u] == avoided) touching.insert(v);
      });
    }
    const std::vector<VertexId> group(touching.begin(), touching.end());
    if (std::ranges::any_of(group, [&](VertexId v) { return vertices.is_fixed(v); })) continue;
    std::set<PartId> targets;
    for (const VertexId v : group) links_.for_each_neighbor(v, [&](VertexId u) { targets.insert(parts_[u]); });
    for (const PartId to : targets) {
      if (to == crowded || to == other) continue;
      move_all(group, to);
      if (std::pair(excess_, cut_) < best)
        std::tie(best, best_group, best_target) = std::tuple(std::pair(excess_, cut_), group, to);
      move_all(group, from);
    }
  }
  move_all(best_group, best_target);
  for (const VertexId v : best_group) {
    boundaries_[best_target].push_back(v);
    links_.for_each_neighbor(v, [&](VertexId u) { boundaries_[parts_[u]].push_back(u); });
  }
  return !best_group.empty();
}

bool NeighborGuard::prune_to(int cap, const Vertices& vertices) {
  constexpr int kMostTries = 6;
  cap_ = cap;
  excess_ = 0;
  for (const auto& contacts : contacts_) excess_ += std::max(length(contacts) - cap, 0);
  boundaries_.assign(contacts_.size(), {});
  for (VertexId v = 0; v < links_.vertex_count(); ++v) {
    bool on_boundary = false;
    links_.for_each_neighbor(v, [&](VertexId u) { on_boundary |= parts_[u] != parts_[v]; });
    if (on_boundary) boundaries_[parts_[v]].push_back(v);
  }

  while (excess_ > 0) {
    const auto crowded = std::ranges::max_element(contacts_, {}, [](const auto& contacts) { return contacts.size(); });
    std::vector<std::pair<int, PartId>> slightest;
    for (const auto& [other, links] : *crowded) slightest.emplace_back(links, other);
    std::ranges::sort(slightest);
    slightest.resize(std::min(length(slightest), kMostTries));
    const auto part = static_cast<PartId>(crowded - contacts_.begin());
    if (std::ranges::none_of(slightest, [&](auto contact) { return break_contact(part, contact.second, vertices); }))
      break;
  }
  return excess_ == 0;
}

}  // namespace kerf
