#include "structure/loads.h"

namespace kerf {

std::vector<Weight> greatest_loads(const Limits& limits) {
  std::vector<Weight> most(limits.max.size() / limits.k);
  for (std::size_t i = 0; i < limits.max.size(); ++i)
    most[i % most.size()] = std::max(most[i % most.size()], limits.max[i]);
  return most;
}

/// `change(item, add)` calls `add(v, part, times)` for the items below `count`.
template <class Change>
void Loads::change_all(int count, Pool& pool, const Change& change) {
  std::mutex mutex;
  pool.for_ranges(count, std::max({1024, count / 128, 4 * k()}), [&](int begin, int end, int) {
    std::vector<Weight> loads(rooms_.size());
    std::vector<VertexId> sizes(k());
    for (int item = begin; item < end; ++item) {
      change(item, [&](VertexId v, PartId part, int times) {
        sizes[part] += times;
        for (int d = 0; d < dimensions_; ++d) loads[at(part) + d] += times * vertices_->weight(v)[d];
      });
    }
    const std::lock_guard lock(mutex);
    std::ranges::transform(rooms_, loads, rooms_.begin(), std::minus());
    std::ranges::transform(sizes_, sizes, sizes_.begin(), std::plus());
  });
  sum_excess();
}

void Loads::sum_excess() {
  std::ranges::fill(excess_, 0);
  for (std::size_t i = 0; i < rooms_.size(); ++i) excess_[i % dimensions_] += excess(rooms_[i], spans_[i]);
  empty_ = static_cast<PartId>(std::ranges::count(sizes_, 0));
}

Loads::Loads(const Vertices& vertices, const Limits& limits, std::span<const PartId> parts, Pool& pool)
    : vertices_(&vertices),
      dimensions_(vertices.dimensions),
      rooms_(limits.max),
      spans_(limits.max),
      sizes_(limits.k),
      excess_(dimensions_) {
  for (const Weight total : vertices.totals) scales_.push_back(1 / static_cast<double>(std::max<Weight>(total, 1)));
  std::ranges::transform(spans_, limits.min, spans_.begin(), std::minus());
  change_all(vertices.count, pool, [&](VertexId v, const auto& add) { add(v, parts[v], 1); });
}

void Loads::move_all(std::span<const Move> moves, Pool& pool) {
  if (length(moves) < 4 * k()) {
    for (const auto [v, from, to] : moves) move(v, from, to);
    return;
  }
  change_all(length(moves), pool, [&](int i, const auto& add) {
    add(moves[i].vertex, moves[i].from, -1);
    add(moves[i].vertex, moves[i].to, 1);
  });
}

void Loads::confine(std::span<const double> rooms, std::span<const double> surpluses, std::span<const double> sizes) {
  for (std::size_t i = 0; i < rooms_.size(); ++i) {
    rooms_[i] = static_cast<Weight>(rooms[i]);
    spans_[i] = std::max<Weight>(rooms_[i] + static_cast<Weight>(surpluses[i]), 0);
  }
  std::ranges::transform(sizes, sizes_.begin(), [](double size) { return static_cast<VertexId>(size); });
  sum_excess();
}

Limits Loads::lower_to_loads(Limits limits) const {
  for (std::size_t i = 0; i < rooms_.size(); ++i) limits.min[i] = std::min(limits.min[i], limits.max[i] - rooms_[i]);
  return limits;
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
