#include "multilevel/coarsening/hierarchy.h"

#include <cstdint>
#include <unordered_map>

namespace kerf {

Array<int> intersect_groups(std::span<const int> a, std::span<const int> b) {
  if (a.empty()) return {b.begin(), b.end()};
  if (b.empty()) return {a.begin(), a.end()};
  Array<int> groups(a.size());
  std::unordered_map<std::int64_t, int> numbers;
  for (int v = 0; v < length(a); ++v) {
    groups[v] = numbers.try_emplace(a[v] * (std::int64_t{1} << 32) + b[v], length(numbers)).first->second;
  }
  return groups;
}

}  // namespace kerf
