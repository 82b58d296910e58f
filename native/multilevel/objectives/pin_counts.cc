#include "multilevel/objectives/pin_counts.h"

namespace kerf {

PinCounts::PinCounts(const Hypergraph& hypergraph, const Parts& parts, PartId k, Pool& pool)
    : hypergraph_(hypergraph), pool_(pool), k_(k), lists_(hypergraph.net_count()), shares_(hypergraph.entry_count()) {
  PerWorker<std::vector<int>> all_places(pool);
  pool.for_ranges(length(lists_), grain_for(length(lists_), hypergraph.entry_count()),
                  [&](int begin, int end, int worker) {
                    // The place of a part in the list at hand. It is never reset: the list itself tells whether it is
                    // stale.
                    std::vector<int>& places = all_places.get(worker, k, 0);
                    std::int64_t reads = 0;
                    for (NetId e = begin; e < end; ++e) {
                      PinShare* const shares = &shares_[hypergraph.first_pin(e)];
                      int size = 0;
                      for (const VertexId v : hypergraph.pins(e)) {
                        const PartId part = parts[v];
                        int& place = places[part];
                        if (place >= size || shares[place].part != part) shares[place = size++] = {part, 0, 0};
                        ++shares[place].count;
                        shares[place].pins ^= v;
                      }
                      lists_[e] = {hypergraph.first_pin(e), size};
                      reads += std::int64_t{size - 1} * hypergraph.net_size(e);
                    }
                    further_reads_ += reads;
                  });
}

Array<PinCounts::Link> PinCounts::link_by_net(std::span<const Move> moves, int grain) {
  if (last_link_.empty()) last_link_ = pool_.filled(length(lists_), kNoLink);
  Array<Link> links(pool_.sum(length(moves), [&](int i) { return hypergraph_.degree(moves[i].vertex); }));
  std::atomic<int> taken = 0;
  pool_.for_ranges(length(moves), grain, [&](int begin, int end, int) {
    int count = 0;
    for (int i = begin; i < end; ++i) count += hypergraph_.degree(moves[i].vertex);
    for (int i = begin, next = taken.fetch_add(count); i < end; ++i) {
      for (const NetId e : hypergraph_.nets(moves[i].vertex)) {
        links[next] = {e, i, relaxed::exchange(last_link_[e], next)};
        ++next;
      }
    }
  });
  return links;
}

}  // namespace kerf
