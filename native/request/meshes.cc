// Each cell counts the nodes that it has in common with the others at its nodes. The time is the sum of the squares of
// the nodes' degrees, but for the hubs of a fan: a neighbour that needs n common nodes is found without any n - 1.
#include "request/meshes.h"

#include <algorithm>
#include <numeric>

#include "request/checks.h"
#include "support/sparse_tally.h"

namespace kerf::request {
namespace {

/// Counts what one row has in common with the others. `columns` lists the rows of each entry in rising order.
class OverlapCounter {
 public:
  OverlapCounter(const Rows& rows, const Rows& columns, bool counts_repeats)
      : rows_(rows),
        columns_(columns),
        counts_repeats_(counts_repeats),
        tally_(std::max(rows.size(), columns.size())) {}

  /// Calls `visit(other, count)` for each row that overlaps, this one too. It may miss those with `ignored` at most.
  template <class Visit>
  void for_each(int row, int ignored, const Visit& visit) {
    // Below this degree, counting a column's rows is quicker than looking for it in each row that is met.
    constexpr int kLeastHubDegree = 256;
    tally_.add_all(rows_.width(row), [&](const auto& add) {
      for (const int column : rows_[row]) add(column, 1);
    });
    own_.clear();
    hubs_.clear();
    std::int64_t bound = 0;
    tally_.drain([&](int column, int times) {
      if (columns_.width(column) >= kLeastHubDegree && length(hubs_) < ignored) return hubs_.push_back(column);
      own_.insert(own_.end(), counts_repeats_ ? times : 1, column);
      bound += columns_.width(column);
    });
    tally_.add_all(bound, [&, counts_repeats = counts_repeats_](const auto& add) {
      for (const int column : own_) {
        int previous = -1;
        for (const int other : columns_[column])
          add(other, static_cast<int>((std::exchange(previous, other) != other) | counts_repeats));
      }
    });
    tally_.drain([&](int other, int count) {
      for (const int hub : hubs_) count += static_cast<int>(std::ranges::count(rows_[other], hub) > 0);
      visit(other, count);
    });
  }

 private:
  const Rows& rows_;
  const Rows& columns_;
  bool counts_repeats_;
  SparseTally<int> tally_;
  std::vector<int> own_;
  std::vector<int> hubs_;
};

/// Joins each row to the others with which it has at least `least` entries in common, or all but one of either.
Input join_overlapping(Input graph, const Rows& rows, const Rows& columns, int least, bool counts_repeats,
                       int threads) {
  const auto check_size = [](std::size_t size) {
    if (size > kMaxCount) throw LimitExceeded("the graph of the mesh has over " + show(kMaxCount) + " entries");
  };
  int fewest = least;
  for (int row = 0; row < rows.size(); ++row) {
    if (rows.width(row) > 0) fewest = std::min(fewest, rows.width(row) - 1);
  }
  Pool pool(threads);
  PerWorker<OverlapCounter> overlaps(pool);
  std::vector<Index> offsets(rows.size() + std::size_t{1});
  auto entries = pool.collect<VertexId>(rows.size(), 512, [&](int row, Array<VertexId>& list, int worker) {
    const std::size_t begin = list.size();
    const int enough = std::min(least, rows.width(row) - 1);
    overlaps.get(worker, rows, columns, counts_repeats)
        .for_each(row, counts_repeats ? 0 : fewest - 1, [&](int other, int count) {
          if (count >= fewest && other != row && (count >= enough || count >= rows.width(other) - 1))
            list.push_back(other);
        });
    check_size(list.size());
    offsets[row + 1] = static_cast<Index>(list.size() - begin);
  });
  check_size(entries.size() + rows.size());
  std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
  graph.is_hypergraph = false;
  graph.offsets = graph.keep(std::move(offsets));
  graph.entries = graph.keep(std::move(entries));
  return graph;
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

/// A cell has most in common with the neighbour across its largest face. Two nodes there mean a plane, and three or
/// four mean linear solids. Beyond that the cells are of higher order, and an edge has at most half the nodes of a
/// face.
int Mesh::face_size(int count) const {
  constexpr int kProbes = 256;
  OverlapCounter overlaps(cells_, cells_of_nodes_, false);
  std::vector<int> largest;
  for (std::int64_t probe = 0, probes = std::min(count, kProbes); probe < probes; ++probe) {
    const int cell = static_cast<int>(probe * count / probes);
    int most = 0;
    overlaps.for_each(cell, 0, [&](int other, int common) {
      if (other != cell && common < cells_.width(cell)) most = std::max(most, common);
    });
    if (most > 0) largest.push_back(most);
  }
  // The upper quartile heeds solids among shells, and not a few quadrilaterals that share two sides.
  std::ranges::sort(largest);
  const int usual = largest.empty() ? 0 : largest[3 * largest.size() / 4];
  return usual <= 2 ? 2 : std::max(3, usual / 2 + 1);
}

Input Mesh::dual_by_faces(int face_size, const double* cell_weights) const {
  return join_overlapping(items_of("cell_weights", cells_.size(), 1, cell_weights), cells_, cells_of_nodes_, face_size,
                          false, threads_);
}

Input Mesh::dual_graph(int common_nodes, const double* cell_weights) const {
  if (check_integer("commonNodes", common_nodes, 0) == 0) return dual_by_faces(face_size(cells_.size()), cell_weights);
  bool has_repeats = false;
  for (int node = 0; node < cells_of_nodes_.size() && !has_repeats; ++node)
    has_repeats = std::ranges::adjacent_find(cells_of_nodes_[node]) != cells_of_nodes_[node].end();
  return join_overlapping(items_of("cell_weights", cells_.size(), 1, cell_weights), cells_, cells_of_nodes_,
                          common_nodes, has_repeats, threads_);
}

Input Mesh::nodal_graph(const double* node_weights) const {
  return join_overlapping(items_of("node_weights", cells_of_nodes_.size(), 1, node_weights), cells_of_nodes_, cells_, 1,
                          false, threads_);
}

Input Mesh::hypergraph(const double* cell_weights) const {
  Input nets = items_of("cell_weights", cells_.size(), 1, cell_weights);
  add_nets(nets, cells_of_nodes_.size(), cells_of_nodes_.offsets().data(), cells_of_nodes_.entries(), nullptr);
  return nets;
}

std::vector<PartId> share_entries(const Rows& rows, std::span<const PartId> parts, PartId k, int count) {
  constexpr int kMostSweeps = 16;
  /// Each entry that several parts touch has a chain of the others.
  struct Rival {
    PartId part;
    int next;
  };
  std::vector<Rival> rivals;
  std::vector<int> chains(count, -1);
  std::vector<PartId> owners(count, kNoPart);
  std::vector<int> sizes(k);
  for (int row = 0; row < rows.size(); ++row) {
    for (const int entry : rows[row]) {
      if (owners[entry] == kNoPart) ++sizes[owners[entry] = parts[row]];
      if (owners[entry] == parts[row]) continue;
      int link = chains[entry];
      while (link >= 0 && rivals[link].part != parts[row]) link = rivals[link].next;
      if (link < 0) rivals.push_back({parts[row], std::exchange(chains[entry], length(rivals))});
    }
  }
  bool moved = true;
  for (int sweep = 0; sweep < kMostSweeps && std::exchange(moved, false); ++sweep) {
    for (int entry = 0; entry < count; ++entry) {
      for (int link = chains[entry]; link >= 0; link = rivals[link].next) {
        PartId& rival = rivals[link].part;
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
