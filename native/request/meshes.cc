#include "request/meshes.h"

#include <algorithm>
#include <map>
#include <numeric>

#include "request/checks.h"
#include "support/sparse_tally.h"

namespace kerf::request {
namespace {

/// Joins each row to the others with which it has at least `least` entries in common, or all but one of either.
void join_overlapping(Input& graph, const Rows& rows, const Rows& columns, int least, int threads) {
  Pool pool(threads);
  PerWorker<SparseTally<int>> tallies(pool);
  graph.is_hypergraph = false;
  graph.offsets.assign(rows.size() + std::size_t{1}, 0);
  const auto entries = pool.collect<VertexId>(rows.size(), 512, [&](int row, Array<VertexId>& list, int worker) {
    SparseTally<int>& shared = tallies.get(worker, std::max(rows.size(), columns.size()));
    // A collapsed cell repeats nodes, which count once.
    shared.add_all(rows.width(row), [&](const auto& add) {
      for (const int column : rows[row]) add(column, 0);
    });
    const std::size_t begin = list.size();
    std::int64_t bound = 0;
    shared.drain([&](int column, int) {
      list.push_back(column);
      bound += columns.width(column);
    });
    shared.add_all(bound, [&](const auto& add) {
      for (const int column : std::span(list).subspan(begin)) {
        int previous = -1;
        for (const int other : columns[column]) add(other, static_cast<int>(std::exchange(previous, other) != other));
      }
    });
    list.resize(begin);
    shared.drain([&](int other, int count) {
      if (other != row && count >= std::min({least, rows.width(row) - 1, rows.width(other) - 1})) list.push_back(other);
    });
    if (list.size() > kMaxCount) throw LimitExceeded("the graph of the mesh has over " + show(kMaxCount) + " entries");
    graph.offsets[row + 1] = static_cast<Index>(list.size() - begin);
  });
  if (entries.size() + rows.size() > kMaxCount)
    throw LimitExceeded("the graph of the mesh has over " + show(kMaxCount) + " entries");
  std::partial_sum(graph.offsets.begin(), graph.offsets.end(), graph.offsets.begin());
  graph.entries.assign(entries.begin(), entries.end());
}

}  // namespace

Mesh::Mesh(int num_cells, int num_nodes, const Index* offsets, const int* nodes, int threads)
    : threads_(std::min(threads, kMostThreads)) {
  const auto bounds = check_offsets(offsets, check_integer("num_cells", num_cells, 0));
  cells_ = Rows(bounds, check_ids("nodes", nodes, bounds.back(), 0, check_integer("num_nodes", num_nodes, 0) - 1));
  Pool pool(threads_);
  cells_of_nodes_ = sort_into_rows(num_nodes, num_cells, cells_.total(), pool, [&](int cell, const auto& put) {
    for (const int node : cells_[cell]) put(node, cell);
  });
}

Input Mesh::dual_graph(int common_nodes, const double* cell_weights) const {
  int largest = 0;
  for (int cell = 0; cell < cells_.size(); ++cell) largest = std::max(largest, cells_.width(cell));
  const int least = check_integer("commonNodes", common_nodes, 0) > 0 ? common_nodes : largest > 4 ? 3 : 2;
  Input graph = items_of("cell_weights", cells_.size(), 1, cell_weights);
  join_overlapping(graph, cells_, cells_of_nodes_, least, threads_);
  return graph;
}

Input Mesh::nodal_graph(const double* node_weights) const {
  Input graph = items_of("node_weights", cells_of_nodes_.size(), 1, node_weights);
  join_overlapping(graph, cells_of_nodes_, cells_, 1, threads_);
  return graph;
}

Input Mesh::hypergraph(const double* cell_weights) const {
  Input nets = items_of("cell_weights", cells_.size(), 1, cell_weights);
  add_nets(nets, cells_of_nodes_.size(), cells_of_nodes_.offsets().data(), cells_of_nodes_.entries(), nullptr);
  return nets;
}

std::vector<PartId> share_entries(const Rows& rows, std::span<const PartId> parts, PartId k, int count) {
  constexpr int kMostSweeps = 16;
  std::vector<PartId> owners(count, kNoPart);
  std::vector<int> sizes(k);
  // The other parts that touch each shared entry, the first found last.
  std::map<int, std::vector<PartId>> rivals;
  for (int row = 0; row < rows.size(); ++row) {
    for (const int entry : rows[row]) {
      if (owners[entry] == kNoPart) ++sizes[owners[entry] = parts[row]];
      if (owners[entry] == parts[row]) continue;
      std::vector<PartId>& known = rivals[entry];
      if (std::ranges::count(known, parts[row]) == 0) known.insert(known.begin(), parts[row]);
    }
  }
  bool moved = true;
  for (int sweep = 0; sweep < kMostSweeps && std::exchange(moved, false); ++sweep) {
    for (auto& [entry, others] : rivals) {
      for (PartId& rival : others) {
        if (sizes[rival] + 1 >= sizes[owners[entry]]) continue;
        std::swap(owners[entry], rival);
        ++sizes[owners[entry]];
        --sizes[rival];
        moved = true;
      }
    }
  }
  for (PartId part = 0; PartId & owner : owners) {
    if (owner != kNoPart) continue;
    while (sizes[part] >= task_count(count, k)) ++part;
    ++sizes[owner = part];
  }
  return owners;
}

}  // namespace kerf::request
