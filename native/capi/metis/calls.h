// METIS's functions in any dialect. They throw what those of request/calls.h do, and then have written nothing.
#pragma once

#include "capi/metis/dialect.h"
#include "request/options.h"

namespace kerf::metis {

using In = const void*;
using Out = void*;

/// The arguments that give a graph, or a mesh with its `entries` from 0 or 1 to `bound`.
struct RowArguments {
  In offsets;
  In entries;
};

/// The arguments that say what a partition must meet. All but `parts` may be null.
struct Goals {
  In weights;
  In sizes;
  In parts;
  In shares;
  In loads;
  In options;
};

struct MeshArguments {
  In num_cells;
  In num_nodes;
  RowArguments cells;
  /// Null for the graph of the nodes.
  In common_nodes;
  bool is_dual;
};

/// The seed, and what the environment says of the preset and the threads.
request::Options common_options(const Dialect& dialect, In options);
/// Gives weighted items their edges.
void add_edges(const Dialect& dialect, request::Input& graph, RowArguments rows, In costs, int base, int threads);

void part_graph(const Dialect& dialect, bool bisects, In count, In dimensions, RowArguments rows, In costs,
                const Goals& goals, Out objective, Out parts);
void part_mesh(const Dialect& dialect, const MeshArguments& mesh, const Goals& goals, Out objective, Out cell_parts,
               Out node_parts);
/// The two arrays come from malloc.
std::pair<Out, Out> mesh_to_graph(const Dialect& dialect, const MeshArguments& mesh, In base);

/// With `domains` above 0, also writes `sizes`.
void dissect(const Dialect& dialect, int count, RowArguments rows, In options, Out order, Out places, int domains = 0,
             Out sizes = nullptr);
void separate(const Dialect& dialect, int count, RowArguments rows, In weights, In options, Out size, Out sides);
void refine_separator(const Dialect& dialect, int count, RowArguments rows, In weights, Out sides, In exits,
                      double load);
void order_by_parts(const Dialect& dialect, int count, RowArguments rows, In parts, Out places);

/// Throws unless there is room for `count` values.
void check_output(const char* name, Out array, std::size_t count);

}  // namespace kerf::metis
