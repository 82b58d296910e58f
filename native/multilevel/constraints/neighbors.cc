#include "multilevel/constraints/neighbors.h"

#include <algorithm>

namespace kerf {

Contacts::Contacts(const Links& links, const Parts& parts, PartId k, Pool& pool)
    : neighbor_counts_(k), table_(k <= kDense ? static_cast<std::size_t>(k) * k : 0) {
  struct Contact {
    PartId a;
    PartId b;
    int links;
  };
  const Rows members = members_of(parts, k, pool);
  PerWorker<Tally<int>> tallies(pool);
  const auto all = pool.collect<Contact>(k, 1, [&](PartId p, Array<Contact>& list, int worker) {
    Tally<int>& reach = tallies.get(worker, k);
    for (const VertexId v : members[p]) {
      links.for_each_neighbor(v, [&](VertexId u) {
        if (parts[u] > p) reach.add(parts[u], 1);
      });
    }
    for (const PartId other : reach.keys()) list.push_back({p, other, reach[other]});
    reach.clear();
  });
  for (const Contact& contact : all) add(contact.a, contact.b, contact.links);
}

int Contacts::operator()(PartId a, PartId b) const {
  if (!table_.empty()) return table_[place(a, b)];
  const auto found = map_.find(place(a, b));
  return found == map_.end() ? 0 : found->second;
}

PartId Contacts::most_connected() const {
  return static_cast<PartId>(std::ranges::max_element(neighbor_counts_) - neighbor_counts_.begin());
}

void Contacts::add(PartId a, PartId b, int links) {
  if (a == b) return;
  int& count = table_.empty() ? map_[place(a, b)] : table_[place(a, b)];
  const int change = static_cast<int>(count + links > 0) - static_cast<int>(count > 0);
  count += links;
  cut_ += links;
  neighbor_counts_[a] += change;
  neighbor_counts_[b] += change;
}

int Contacts::excess_growth(const Tally<int>& reach, PartId from, PartId to, int cap) const {
  const auto growth = [&](PartId p, int change) {
    return std::max(neighbor_count(p) + change - cap, 0) - std::max(neighbor_count(p) - cap, 0);
  };
  const int between = (*this)(from, to);
  const int mutual = static_cast<int>(between + reach[from] - reach[to] > 0) - static_cast<int>(between > 0);
  int lost = 0;
  int won = 0;
  int excess = 0;
  for (const PartId p : reach.keys()) {
    if (p == from || p == to) continue;
    const int loses = static_cast<int>((*this)(from, p) == reach[p]);
    const int wins = static_cast<int>((*this)(to, p) == 0);
    lost += loses;
    won += wins;
    excess += growth(p, wins - loses);
  }
  return excess + growth(from, mutual - lost) + growth(to, mutual + won);
}

void Contacts::move(const Tally<int>& reach, PartId from, PartId to) {
  for (const PartId p : reach.keys()) {
    add(from, p, -reach[p]);
    add(to, p, reach[p]);
  }
}

void NeighborGuard::look_around(VertexId v) {
  reach_.clear();
  links_.for_each_neighbor(v, [&](VertexId u) { reach_.add(parts_[u], 1); });
  work_ += length(links_[v]);
}

bool NeighborGuard::allows(const Move& move) {
  look_around(move.vertex);
  return contacts_.excess_growth(reach_, move.from, move.to, cap_) <= 0 && (next_ == nullptr || next_->allows(move));
}

void NeighborGuard::record(const Move& move) {
  look_around(move.vertex);
  contacts_.move(reach_, move.from, move.to);
  if (next_ != nullptr) next_->record(move);
}

}  // namespace kerf
