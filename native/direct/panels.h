// The structure of a supernodal factor. Rows and columns are named by their places in the order of elimination.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "direct/elimination.h"
#include "sparse/views.h"

namespace kerf::direct {

/// Adjacent columns of the factor that share their rows: a supernode, or a piece of a wide one. Its numbers lie row by
/// row, and the first `width` rows are its diagonal block.
struct Panel {
  int first;
  int width;
  int height;
  /// The next piece of its supernode, or else the first of the parent supernode, or -1.
  int parent;
  std::size_t first_row;
  std::uint64_t first_value;

  [[nodiscard]] int end() const { return first + width; }
};

/// Some rows of an earlier panel, which are columns of the one that it updates.
struct Source {
  int panel;
  sparse::Range rows;
};

struct Panels {
  /// The vertex in each place.
  std::vector<int> order;
  /// Each comes right after its descendants.
  std::vector<Panel> list;
  std::vector<int> panel_of;
  Array<int> rows;
  Array<Source> sources;
  std::vector<std::size_t> first_source;
  /// The numbers that one triangle takes.
  std::uint64_t values = 0;

  [[nodiscard]] const int* rows_of(const Panel& panel) const { return rows.data() + panel.first_row; }
  /// In rising order.
  [[nodiscard]] std::span<const Source> sources_of(int panel) const {
    return {sources.data() + first_source[panel], sources.data() + first_source[panel + 1]};
  }
  [[nodiscard]] std::size_t bytes() const;
};

/// No panel has more than `widest` columns. The order is changed only in ways that add no fill beyond the panels.
Panels find_panels(const Rows& graph, const Elimination& elimination, int widest);

/// A way to share the panels among threads.
struct Schedule {
  /// Runs of panels that are whole subtrees, the costliest first.
  std::vector<sparse::Range> subtrees;
  /// The other panels. Those of one level need only the subtrees and the levels before.
  std::vector<std::vector<int>> levels;
};

Schedule schedule_panels(const Panels& panels, int threads);

}  // namespace kerf::direct
