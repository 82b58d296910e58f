// Balances contiguous parts. Weight cannot jump, so it is handed along a chain of neighbouring parts, from one that has
// too much to the nearest that has room. A vertex takes with it whatever hangs from it alone, which is what lets
// weight move in trees and road networks. No step breaks a limit, and a link that lets nothing through is not tried
// again until something has changed. A step costs the size of the giving part, and all steps together a
// bounded number of passes over the links.
#include "multilevel/constraints/relay.h"

#include <algorithm>
#include <queue>
#include <set>
#include <vector>

#include "support/tally.h"

namespace kerf {
namespace {

class Relay {
 public:
  Relay(const Links& links, ContiguityGuard& guard, const Vertices& vertices, const Limits& limits, Parts& parts,
        Pool& pool)
      : links_(links),
        guard_(guard),
        vertices_(vertices),
        parts_(parts),
        loads_(vertices, limits, parts, pool),
        members_(limits.k),
        neighbors_(limits.k),
        budget_(std::max(kPasses * links.size(), kLeastBudget)) {}

  void run(Pool& pool) {
    constexpr int kMostRounds = 32;
    constexpr int kMostChains = 64;
    for (int round = 0; round < kMostRounds && loads_.violation() > 0 && budget_ > 0; ++round) {
      const double before = loads_.violation();
      survey(pool);
      for (PartId p = 0; p < loads_.k(); ++p) {
        for (int chain = 0; chain < kMostChains && (loads_.overloaded(p) || loads_.underweight(p)); ++chain) {
          pool.throw_if_stopped();
          if (budget_ <= 0 || !relieve(p)) break;
        }
      }
      if (loads_.violation() >= before) break;
    }
  }

 private:
  static constexpr std::int64_t kPasses = 32;
  static constexpr std::int64_t kLeastBudget = 1 << 25;

  void survey(Pool& pool) {
    budget_ -= links_.size();
    blocked_.clear();
    for (auto& members : members_) members.clear();
    for (VertexId v = 0; v < vertices_.count; ++v) members_[parts_[v]].push_back(v);
    PerWorker<Tally<int>> tallies(pool);
    pool.for_tasks(loads_.k(), [&](PartId p, int worker) {
      Tally<int>& met = tallies.get(worker, loads_.k());
      met.add(p, 0);
      for (const VertexId v : members_[p]) links_.for_each_neighbor(v, [&](VertexId u) { met.add(parts_[u], 0); });
      neighbors_[p].assign(met.keys().begin() + 1, met.keys().end());
      std::ranges::sort(neighbors_[p]);
      met.clear();
    });
  }

  /// What a part has to offer in a dimension: room when weight is to be shed, and otherwise weight.
  [[nodiscard]] Weight spare(PartId p, int d, bool shedding) const {
    return shedding ? loads_.room(p, d) : loads_.surplus(p, d);
  }

  /// Runs one chain from or to part `p`. Returns false when there is none.
  bool relieve(PartId p) {
    const bool shedding = loads_.overloaded(p);
    int d = 0;
    while (d < vertices_.dimensions && spare(p, d, shedding) >= 0) ++d;
    if (d == vertices_.dimensions) return false;
    const auto oriented = [&](PartId near, PartId far) {
      return shedding ? std::pair(near, far) : std::pair(far, near);
    };

    std::vector<PartId> toward(loads_.k(), kNoPart);
    std::vector<PartId> queue = {toward[p] = p};
    std::size_t next = 0;
    for (; next < queue.size() && spare(queue[next], d, shedding) <= 0; ++next) {
      for (const PartId far : neighbors_[queue[next]]) {
        if (toward[far] != kNoPart || blocked_.contains(oriented(queue[next], far))) continue;
        toward[far] = queue[next];
        queue.push_back(far);
      }
    }
    if (next == queue.size()) return false;

    // From the far end, so that each step makes the room or the surplus that the next one needs.
    for (PartId far = queue[next]; far != p; far = toward[far]) {
      const auto [from, to] = oriented(toward[far], far);
      if (hand_over(from, to, d, -spare(p, d, shedding)) > 0) continue;
      blocked_.emplace(from, to);
      break;
    }
    return true;
  }

  /// Moves about `wanted` of weight `d`, smoothest boundary first, and returns how much it moved.
  Weight hand_over(PartId from, PartId to, int d, Weight wanted) {
    std::priority_queue<std::pair<int, VertexId>> queue;
    const auto offer = [&](VertexId v) {
      if (parts_[v] != from) return;
      int near = 0;
      int own = 0;
      links_.for_each_neighbor(v, [&](VertexId u) {
        near += static_cast<int>(parts_[u] == to);
        own += static_cast<int>(parts_[u] == from);
      });
      budget_ -= length(links_[v]) + 4;
      if (near > 0) queue.emplace(near - own, v);
    };
    std::ranges::for_each(members_[from], offer);

    Weight moved = 0;
    while (moved < wanted && !queue.empty() && budget_ > 0) {
      const VertexId v = queue.top().second;
      queue.pop();
      if (parts_[v] != from || !move_branch(v, to)) continue;
      for (const VertexId u : branch_) moved += vertices_.weight(u)[d];
      // A hub would be counted again for each of its neighbours that leaves.
      links_.for_each_neighbor(v, [&](VertexId u) {
        if (links_[u].size() <= 4 * links_[v].size() + 64) offer(u);
      });
    }
    return moved;
  }

  bool move_branch(VertexId v, PartId to) {
    constexpr int kBudget = 1 << 16;
    const PartId from = parts_[v];
    const auto movable = [&](VertexId u) {
      return !vertices_.is_fixed(u) && loads_.can_take(to, u) && loads_.can_give(from, u);
    };
    budget_ += guard_.work();
    const bool found = movable(v) && guard_.find_branch(v, kBudget, branch_);
    budget_ -= guard_.work();
    if (!found) return false;
    std::size_t taken = 0;
    while (taken < branch_.size() && movable(branch_[taken])) loads_.move(branch_[taken++], from, to);
    if (taken < branch_.size()) {
      while (taken > 0) loads_.move(branch_[--taken], to, from);
      return false;
    }
    for (const VertexId u : branch_) {
      guard_.record({u, from, to});
      parts_[u] = to;
      members_[to].push_back(u);
    }
    return true;
  }

  const Links& links_;
  ContiguityGuard& guard_;
  const Vertices& vertices_;
  Parts& parts_;
  Loads loads_;
  std::vector<std::vector<VertexId>> members_;  ///< May also hold vertices that have left.
  std::vector<std::vector<PartId>> neighbors_;
  std::int64_t budget_;  ///< The links that may still be read.
  std::set<std::pair<PartId, PartId>> blocked_;
  std::vector<VertexId> branch_;
};

}  // namespace

void relay_weight(const Links& links, ContiguityGuard& guard, const Vertices& vertices, const Limits& limits,
                  Parts& parts, Pool& pool) {
  Relay(links, guard, vertices, limits, parts, pool).run(pool);
}

}  // namespace kerf
