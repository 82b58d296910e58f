// Two parts that barely touch are pulled apart by handing the vertices on one side of the contact to a third part
// (Selvakkumaran and Karypis, TCAD 2006). One pass over the boundary of a part finds both sides of its slightest
// contacts, and the cheapest to break goes first. Cost: a bounded number of passes over the links.
#include "multilevel/constraints/pruning.h"

#include <algorithm>
#include <limits>
#include <vector>

namespace kerf {
namespace {

class Pruner {
 public:
  Pruner(const Links& links, const Vertices& vertices, const Limits& limits, Parts& parts, Contacts& contacts,
         Pool& pool)
      : links_(links),
        vertices_(vertices),
        parts_(parts),
        contacts_(contacts),
        loads_(vertices, limits, parts, pool),
        boundaries_(limits.k),
        listed_in_(pool.filled(vertices.count, kNoPart)),
        in_group_(pool.filled(vertices.count, std::uint8_t{0})),
        reach_(limits.k),
        budget_(kPasses * links.size() + (1 << 20)) {
    const auto on_boundary = [&](VertexId v) {
      bool touches = false;
      links.for_each_neighbor(v, [&](VertexId u) { touches |= parts[u] != parts[v]; });
      return touches;
    };
    for (const VertexId v : pool.filter(vertices.count, on_boundary)) list(v);
  }

  /// Takes a neighbour from `part`, without leaving more neighbours beyond `cap` in all. Returns whether it could.
  bool relieve(PartId part, int cap) {
    if (budget_ < 0) return false;
    const std::vector<std::vector<VertexId>> sides = find_sides(part);
    Handover best;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      // Slighter contacts come first, and wider ones are tried only for want of those.
      if (best.group != nullptr && i >= 2 * kLeastTries) break;
      if (!sides[i].empty()) best = std::min(best, plan(sides[i], cap));
    }
    if (best.group == nullptr) return false;
    const PartId from = parts_[best.group->front()];
    look_around(*best.group);
    contacts_.move(reach_, from, best.to);
    for (const VertexId v : *best.group) {
      loads_.move(v, from, parts_[v] = best.to);
      list(v);
      links_.for_each_neighbor(v, [&](VertexId u) { list(u); });
    }
    return true;
  }

 private:
  static constexpr std::int64_t kPasses = 16;
  static constexpr std::size_t kLeastTries = 3;
  static constexpr std::size_t kMostTries = 16;
  /// How far a part may go over its limit, as a share of the mean part.
  static constexpr double kOverload = 0.1;

  struct Handover {
    const std::vector<VertexId>* group = nullptr;
    PartId to = kNoPart;
    double price = std::numeric_limits<double>::infinity();

    bool operator<(const Handover& other) const { return price < other.price; }
  };

  void list(VertexId v) {
    if (std::exchange(listed_in_[v], parts_[v]) != parts_[v]) boundaries_[parts_[v]].push_back(v);
  }

  /// For each of the slightest contacts of a part: its own vertices there, and then those of the other part.
  std::vector<std::vector<VertexId>> find_sides(PartId part) {
    std::vector<std::pair<int, PartId>> slightest;
    for (PartId p = 0; p < loads_.k(); ++p) {
      if (p != part && contacts_(part, p) > 0) slightest.emplace_back(contacts_(part, p), p);
    }
    std::ranges::sort(slightest);
    slightest.resize(std::min(slightest.size(), kMostTries));
    reach_.clear();
    for (int i = 0; i < length(slightest); ++i) reach_.add(slightest[i].second, i + 1);

    std::vector<std::vector<VertexId>> sides(2 * slightest.size());
    budget_ -= loads_.k();
    for (const VertexId v : boundaries_[part]) {
      if (parts_[v] != part) continue;
      budget_ -= length(links_[v]);
      links_.for_each_neighbor(v, [&](VertexId u) {
        const std::size_t rank = reach_[parts_[u]];
        if (rank == 0) return;
        sides[2 * rank - 2].push_back(v);
        sides[2 * rank - 1].push_back(u);
      });
    }
    for (std::vector<VertexId>& side : sides) {
      std::ranges::sort(side);
      side.erase(std::unique(side.begin(), side.end()), side.end());
      if (std::ranges::any_of(side, [&](VertexId v) { return vertices_.is_fixed(v); })) side.clear();
    }
    return sides;
  }

  void look_around(const std::vector<VertexId>& group) {
    reach_.clear();
    for (const VertexId v : group) in_group_[v] = 1;
    for (const VertexId v : group) {
      budget_ -= length(links_[v]);
      links_.for_each_neighbor(v, [&](VertexId u) {
        if (in_group_[u] == 0) reach_.add(parts_[u], 1);
      });
    }
    for (const VertexId v : group) in_group_[v] = 0;
  }

  /// The best part for a group. A part that it does not touch will do if none of the others does.
  Handover plan(const std::vector<VertexId>& group, int cap) {
    const PartId from = parts_[group[0]];
    double mass = 0;
    for (const VertexId v : group) mass += loads_.mass(v);
    if (length(group) == loads_.size(from)) return {};
    look_around(group);
    Handover best;
    const auto consider = [&](PartId to) {
      const double overload = std::min(mass - loads_.free_mass(to), mass);
      if (to == from || mass - loads_.free_mass(to) > kOverload * vertices_.dimensions / loads_.k()) return;
      // Each vertex too many is taken to cut one more link when it is turned out.
      const double price = reach_[from] - reach_[to] + std::max(overload, 0.0) * vertices_.count / vertices_.dimensions;
      if (price >= best.price) return;
      budget_ -= length(reach_.keys());
      if (contacts_.excess_growth(reach_, from, to, cap) < 0) best = {&group, to, price};
    };
    std::ranges::for_each(reach_.keys(), consider);
    const bool is_placed = best.group != nullptr;
    for (PartId to = 0; to < loads_.k() && !is_placed; ++to) {
      if (reach_[to] == 0 && contacts_(from, to) > 0) consider(to);
    }
    budget_ -= is_placed ? 0 : loads_.k();
    return best;
  }

  const Links& links_;
  const Vertices& vertices_;
  Parts& parts_;
  Contacts& contacts_;
  Loads loads_;
  std::vector<std::vector<VertexId>> boundaries_;  ///< May also hold vertices that have left.
  Parts listed_in_;
  Array<std::uint8_t> in_group_;
  Tally<int> reach_;
  std::int64_t budget_;  ///< The links that may still be read.
};

}  // namespace

void prune_contacts(const Links& links, const Vertices& vertices, const Limits& limits, int cap, Parts& parts,
                    Contacts& contacts, Pool& pool) {
  Pruner pruner(links, vertices, limits, parts, contacts, pool);
  Parts kept_parts = parts;
  Contacts kept_contacts = contacts;
  const int first = contacts.most_neighbors();
  const auto first_cut = static_cast<double>(contacts.cut());
  for (int next = first - 1; next >= cap; --next) {
    pool.throw_if_stopped();
    while (contacts.most_neighbors() > next && pruner.relieve(contacts.most_connected(), next)) {
    }
    if (contacts.most_neighbors() > next) break;
    // Refinement wins back about half of what is cut here.
    const double cut = (static_cast<double>(contacts.cut()) + first_cut) / 2 - 1;
    if (cost_with_neighbors(cut, next) > cost_with_neighbors(first_cut, first)) break;
    kept_parts = parts;
    kept_contacts = contacts;
  }
  parts = std::move(kept_parts);
  contacts = std::move(kept_contacts);
}

}  // namespace kerf
