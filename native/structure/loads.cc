#include "structure/loads.h"

namespace kerf {

Loads::Loads(const Vertices& vertices, const Limits& limits, std::span<const PartId> parts, Pool& pool)
    : vertices_(&vertices),
      dimensions_(vertices.dimensions),
      rooms_(limits.max),
      spans_(limits.max),
      sizes_(limits.k),
      excess_(dimensions_) {
  for (const Weight total : vertices.totals) scales_.push_back(1 / static_cast<double>(std::max<Weight>(total, 1)));
  std::mutex mutex;
  pool.for_ranges(vertices.count, std::max(1 << 15, limits.k), [&](int begin, int end, int) {
    std::vector<Weight> loads(rooms_.size());
    std::vector<VertexId> sizes(limits.k);
    for (VertexId v = begin; v < end; ++v) {
      ++sizes[parts[v]];
      for (int d = 0; d < dimensions_; ++d) loads[at(parts[v]) + d] += vertices.weight(v)[d];
    }
    const std::lock_guard lock(mutex);
    std::ranges::transform(rooms_, loads, rooms_.begin(), std::minus());
    std::ranges::transform(sizes_, sizes, sizes_.begin(), std::plus());
  });
  for (std::size_t i = 0; i < rooms_.size(); ++i) {
    spans_[i] -= limits.min[i];
    excess_[i % dimensions_] += excess(rooms_[i], spans_[i]);
  }
  empty_ = static_cast<PartId>(std::ranges::count(sizes_, 0));
}

double Loads::relief(VertexId v, PartId from, PartId to) const {
  const Weight* weight = vertices_->weight(v);
  const int filled = static_cast<int>(sizes_[to] == 0) - static_cast<int>(sizes_[from] == 1);
  return kEmptyPenalty * filled -
         scaled_sum([&](int d) { return added_excess(from, d, -weight[d]) + added_excess(to, d, weight[d]); });
}

double Loads::leveling(VertexId v, PartId from, PartId to) const {
  const Weight* weight = vertices_->weight(v);
  return scaled_sum([&](int d) {
    return scales_[d] * static_cast<double>(weight[d]) * static_cast<double>(room(to, d) - room(from, d) - weight[d]);
  });
}

}  // namespace kerf
