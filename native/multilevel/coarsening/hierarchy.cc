#include "multilevel/coarsening/hierarchy.h"

#include <cstdint>
#include <unordered_map>

namespace kerf {

Array<int> intersect_groups(std::span<const int> a, std::span<const int> b, Pool& pool) {
  if (a.empty()) return {b.begin(), b.end()};
  if (b.empty()) return {a.begin(), a.end()};
  Array<int> groups(a.size());
  const int shards = shards_for(length(a));
  const auto key = [&](int v) { return static_cast<std::uint64_t>(a[v]) << 32 | static_cast<std::uint32_t>(b[v]); };
  Buckets<int> sorted = scatter_items<int>(length(a), length(a), shards, pool,
                                           [&](int v, const auto& put) { put(shard_of(key(v), shards), v); });
  pool.for_tasks(shards, [&](int shard, int) {
    std::unordered_map<std::uint64_t, int> firsts;
    for (const int v : sorted[shard]) groups[v] = firsts.try_emplace(key(v), v).first->second;
  });
  return groups;
}

}  // namespace kerf
