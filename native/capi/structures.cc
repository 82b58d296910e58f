// The functions of kerf.h that make graphs and hypergraphs, and order them.
#include <algorithm>

#include "capi/handles.h"
#include "ordering/cuthill_mckee.h"
#include "request/calls.h"
#include "request/matrices.h"
#include "request/meshes.h"
#include "request/presets.h"

using namespace kerf::capi;
using namespace kerf::request;

namespace {

Input vertices_of(int32_t count, int32_t weights_per_vertex, const double* weights) {
  return items_of("vertex_weights", check_integer("num_vertices", count, 0), weights_per_vertex, weights);
}

template <class Make>
kerf_status write_order(const kerf_graph* graph, int32_t* order, const Make& make) {
  return guarded([&] {
    const auto places = check_array("order", order, check_pointer("graph", graph).count);
    if (!places.empty()) std::ranges::copy(make(), places.begin());
  });
}

}  // namespace

kerf_status kerf_graph_create(int32_t num_vertices, const int32_t* offsets, const int32_t* neighbors,
                              const double* edge_weights, int32_t weights_per_vertex, const double* vertex_weights,
                              kerf_graph** graph) {
  return create("graph", graph, [&] {
    Input input = vertices_of(num_vertices, weights_per_vertex, vertex_weights);
    add_edges(input, offsets, neighbors, edge_weights, kerf::usable_cores());
    return input;
  });
}

kerf_status kerf_graph_from_edges(int32_t num_vertices, int32_t num_edges, const int32_t* edges,
                                  const double* edge_weights, int32_t weights_per_vertex, const double* vertex_weights,
                                  kerf_graph** graph) {
  return create("graph", graph, [&] {
    Input input = vertices_of(num_vertices, weights_per_vertex, vertex_weights);
    add_pairs(input, num_edges, edges, edge_weights);
    return input;
  });
}

kerf_status kerf_graph_from_matrix(int32_t size, int32_t num_entries, const int32_t* entries, const double* values,
                                   int32_t is_complex, int32_t weighted, int32_t weights_per_vertex,
                                   const double* vertex_weights, int32_t* is_summed, kerf_graph** graph) {
  return create("graph", graph, [&] {
    Input input = vertices_of(size, weights_per_vertex, vertex_weights);
    const std::size_t count = check_integer("num_entries", num_entries, 0, kMaxCount / 2);
    const std::span numbers(values, values == nullptr ? 0 : count * (is_complex == 0 ? 1 : 2));
    const auto choice = check_integer("weighted", weighted, -1, 1) < 0 ? std::nullopt : std::optional(weighted == 1);
    const SquareMatrix matrix = {
        check_array("entries", entries, 2 * count), numbers, is_complex != 0, choice, size, {}};
    const MatrixReading reading = add_matrix(input, matrix, kerf::usable_cores());
    if (is_summed != nullptr) *is_summed = reading.is_summed ? 1 : 0;
    return input;
  });
}

kerf_status kerf_graph_set_vertex_sizes(kerf_graph* graph, const double* sizes) {
  return guarded([&] {
    Input& own = check_pointer("graph", graph);
    own.sizes = own.keep_copy(check_amounts("sizes", sizes, own.count));
  });
}

int32_t kerf_graph_num_vertices(const kerf_graph* graph) { return graph == nullptr ? 0 : graph->count; }
const int32_t* kerf_graph_offsets(const kerf_graph* graph) {
  return graph == nullptr ? nullptr : graph->offsets.data();
}
const int32_t* kerf_graph_neighbors(const kerf_graph* graph) {
  return graph == nullptr ? nullptr : graph->entries.data();
}
void kerf_graph_destroy(kerf_graph* graph) { delete graph; }

kerf_status kerf_hypergraph_create(int32_t num_vertices, int32_t num_nets, const int32_t* offsets, const int32_t* pins,
                                   const double* net_weights, int32_t weights_per_vertex, const double* vertex_weights,
                                   kerf_hypergraph** hypergraph) {
  return create("hypergraph", hypergraph, [&] {
    Input input = vertices_of(num_vertices, weights_per_vertex, vertex_weights);
    add_nets(input, num_nets, offsets, pins, net_weights);
    return input;
  });
}

void kerf_hypergraph_destroy(kerf_hypergraph* hypergraph) { delete hypergraph; }

kerf_status kerf_mesh_dual_graph(int32_t num_cells, int32_t num_nodes, const int32_t* offsets, const int32_t* nodes,
                                 int32_t common_nodes, const double* cell_weights, kerf_graph** graph) {
  return create("graph", graph, [&] {
    return Mesh(num_cells, num_nodes, offsets, nodes, kerf::usable_cores()).dual_graph(common_nodes, cell_weights);
  });
}

kerf_status kerf_mesh_nodal_graph(int32_t num_cells, int32_t num_nodes, const int32_t* offsets, const int32_t* nodes,
                                  const double* node_weights, kerf_graph** graph) {
  return create("graph", graph, [&] {
    return Mesh(num_cells, num_nodes, offsets, nodes, kerf::usable_cores()).nodal_graph(node_weights);
  });
}

kerf_status kerf_mesh_hypergraph(int32_t num_cells, int32_t num_nodes, const int32_t* offsets, const int32_t* nodes,
                                 const double* cell_weights, kerf_hypergraph** hypergraph) {
  return create("hypergraph", hypergraph, [&] {
    return Mesh(num_cells, num_nodes, offsets, nodes, kerf::usable_cores()).hypergraph(cell_weights);
  });
}

kerf_status kerf_nested_dissection(const kerf_graph* graph, const kerf_options* options, int32_t* order) {
  return write_order(graph, order, [&] { return dissect(*graph, check_pointer("options", options), kDissection); });
}

kerf_status kerf_reverse_cuthill_mckee(const kerf_graph* graph, int32_t* order) {
  return write_order(graph, order, [&] { return kerf::reverse_cuthill_mckee(graph->offsets, graph->entries); });
}
