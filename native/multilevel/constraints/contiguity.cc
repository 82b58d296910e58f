// Whether a part stays connected without a vertex. Searches start from all its neighbours at once and merge as they
// meet, until at most one is still going (Even and Shiloach, JACM 1981). The cost is therefore that of the small
// pieces and the short detours, not that of the part. Where detours are long, as in a random graph, searches share a
// budget that grows with the degrees of their vertices.
#include "multilevel/constraints/contiguity.h"

#include <algorithm>

namespace kerf {
namespace {

constexpr int kUnreached = -1;
/// The links that each search may read for each of its vertex, on average.
constexpr int kEarned = 24;
/// All searches together read each link this often at most. After that, only what needs no search is allowed.
constexpr int kMostPasses = 4;

}  // namespace

ContiguityGuard::ContiguityGuard(const Links& links, const Pieces& components, const Parts& parts)
    : links_(links), components_(components), parts_(parts), front_of_(links.node_count(), kUnreached) {
  for (VertexId v = 0; v < links.vertex_count(); ++v) ++presence_[place(v, parts[v])];
}

bool ContiguityGuard::allows(const Move& move) {
  constexpr int kBudget = 4096;
  return may_join(move.vertex, move.to) && find_branch(move.vertex, kBudget, branch_) && branch_.size() == 1;
}

void ContiguityGuard::record(const Move& move) {
  --presence_[place(move.vertex, move.from)];
  ++presence_[place(move.vertex, move.to)];
}

bool ContiguityGuard::leads_to(int node, PartId part, VertexId except) const {
  if (links_.is_vertex(node)) return parts_[node] == part;
  return std::ranges::any_of(links_[node], [&](VertexId u) { return u != except && parts_[u] == part; });
}

bool ContiguityGuard::may_join(VertexId v, PartId part) const {
  if (std::ranges::any_of(links_[v], [&](int node) { return leads_to(node, part, v); })) return true;
  const auto present = presence_.find(place(v, part));
  return present == presence_.end() || present->second == 0;
}

int ContiguityGuard::root(int front) {
  while (fronts_[front].parent != front) front = fronts_[front].parent = fronts_[fronts_[front].parent].parent;
  return front;
}

bool ContiguityGuard::find_branch(VertexId v, int budget, std::vector<VertexId>& branch) {
  const PartId part = parts_[v];
  fronts_.clear();
  queue_.clear();
  for (const int node : links_[v]) {
    if (front_of_[node] != kUnreached || !leads_to(node, part, v)) continue;
    front_of_[node] = length(fronts_);
    fronts_.push_back({length(fronts_), 1});
    queue_.push_back(node);
  }

  int open = length(fronts_);
  work_ += length(links_[v]);
  const std::int64_t most = kMostPasses * links_.size() + (1 << 25);
  earned_ += kEarned * std::int64_t{length(links_[v]) + 8};
  budget = static_cast<int>(std::clamp<std::int64_t>(std::min(earned_, most) - work_, 0, budget));
  for (std::size_t next = 0; open > 1 && next < queue_.size() && budget > 0; ++next) {
    const int node = queue_[next];
    // A hub is not read. Its front stays open, and others can still meet it there.
    if (length(links_[node]) > budget) continue;
    const int front = root(front_of_[node]);
    budget -= length(links_[node]);
    work_ += length(links_[node]);
    for (const int other : links_[node]) {
      if (other == v || !links_.within(other, part, parts_)) continue;
      if (front_of_[other] == kUnreached) {
        front_of_[other] = front;
        ++fronts_[front].waiting;
        queue_.push_back(other);
      } else if (const int met = root(front_of_[other]); met != front) {
        fronts_[met].parent = front;
        fronts_[front].waiting += fronts_[met].waiting;
        --open;
      }
    }
    // The last front is the part itself, even if it has just run out.
    if (open > 1 && --fronts_[front].waiting == 0) --open;
  }

  branch.assign(1, v);
  for (const int node : queue_) {
    const int front = root(std::exchange(front_of_[node], kUnreached));
    if (links_.is_vertex(node) && fronts_[front].waiting == 0) branch.push_back(node);
  }
  return open <= 1;
}

}  // namespace kerf
