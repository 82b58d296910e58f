// The graphs and the hypergraph of a mesh. They need only the nodes of each cell, in any order.
#pragma once

#include "request/input.h"
#include "structure/rows.h"

namespace kerf::request {

class Mesh {
 public:
  /// Checks and views the nodes of each cell.
  Mesh(int num_cells, int num_nodes, const Index* offsets, const int* nodes, int threads);

  [[nodiscard]] const Rows& cells() const { return cells_; }
  /// For each node, the cells that have it, in rising order.
  [[nodiscard]] const Rows& cells_of_nodes() const { return cells_of_nodes_; }

  /// How many common nodes tell a face from an edge or a corner, as the first `count` cells show.
  [[nodiscard]] int face_size(int count) const;
  /// Joins cells that share a face: `face_size` different nodes, or all but one of either.
  [[nodiscard]] Input dual_by_faces(int face_size, const double* cell_weights) const;
  /// Joins cells as METIS does, which counts a node as often as both cells list it. 0 joins them by their faces.
  [[nodiscard]] Input dual_graph(int common_nodes, const double* cell_weights) const;
  /// Joins any two nodes of one cell.
  [[nodiscard]] Input nodal_graph(const double* node_weights) const;
  /// A vertex for each cell, and a net for each node.
  [[nodiscard]] Input hypergraph(const double* cell_weights) const;

 private:
  int threads_;
  Rows cells_;
  Rows cells_of_nodes_;
};

/// For each of `count` entries, the part of one of the rows that list it, so that the parts get nearly equal numbers.
/// An entry of no row may go anywhere.
std::vector<PartId> share_entries(const Rows& rows, std::span<const PartId> parts, PartId k, int count);

}  // namespace kerf::request
