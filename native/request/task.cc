#include "request/task.h"

namespace kerf::request {

Task on_nets(Task task) {
  if (task.is_hypergraph) return task;
  const bool by_volume = task.objective == Objective::kVolume;
  std::vector<Index> offsets = {0};
  std::vector<VertexId> pins;
  std::vector<Cost> costs;
  const auto add_net = [&](VertexId v, std::span<const VertexId> others, std::span<const Cost> given, Index place) {
    pins.push_back(v);
    pins.insert(pins.end(), others.begin(), others.end());
    offsets.push_back(static_cast<Index>(pins.size()));
    costs.push_back(given.empty() ? 1 : given[place]);
  };
  for (VertexId v = 0; v < task.num_vertices; ++v) {
    const Index begin = task.offsets[v];
    const Index end = task.offsets[v + 1];
    if (by_volume) add_net(v, task.entries.subspan(begin, end - begin), task.vertex_sizes, v);
    for (Index i = begin; i < end && !by_volume; ++i) {
      if (task.entries[i] > v) add_net(v, task.entries.subspan(i, 1), task.costs, i);
    }
  }
  task.is_hypergraph = true;
  task.offsets = task.keep(std::move(offsets));
  task.entries = task.keep(std::move(pins));
  task.costs = task.keep(std::move(costs));
  task.vertex_sizes = {};
  if (by_volume) task.objective = Objective::kKm1;
  return task;
}

}  // namespace kerf::request
