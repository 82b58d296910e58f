#include "multilevel/objectives/pin_counts.h"

namespace kerf {

PinCounts::PinCounts(const Hypergraph& hypergraph, const Parts& parts, PartId k, Pool& pool)
    : k_(k), lists_(hypergraph.net_count()) {
  Index total = 0;
  for (NetId e = 0; e < hypergraph.net_count(); ++e) {
    lists_[e].begin = total;
    total += std::min(hypergraph.net_size(e), k);
  }
  shares_.resize(total);

  PerWorker<std::vector<int>> all_places(pool);
  pool.for_ranges(length(lists_), grain_for(length(lists_), hypergraph.volume()), [&](int begin, int end, int worker) {
    // The place of a part in the list at hand. It is never reset: the list itself tells whether it is stale.
    std::vector<int>& places = all_places.get(worker, k, 0);
    for (NetId e = begin; e < end; ++e) {
      PinShare* const shares = &shares_[lists_[e].begin];
      int size = 0;
      for (const VertexId v : hypergraph.pins(e)) {
        const PartId part = parts[v];
        int& place = places[part];
        if (place >= size || shares[place].part != part) shares[place = size++] = {part, 0, 0};
        ++shares[place].count;
        shares[place].pins ^= v;
      }
      lists_[e].size = size;
    }
  });
}

}  // namespace kerf
