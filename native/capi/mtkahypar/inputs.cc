// Hypergraphs, graphs, target graphs and fixed vertices.
#include "capi/mtkahypar/files.h"
#include "capi/mtkahypar/handles.h"

using namespace kerf::mtkahypar;
using namespace kerf::request;

namespace {

/// What is out of range stays so.
int narrow(size_t id) { return static_cast<int>(std::min<size_t>(id, INT32_MAX)); }

template <class Id>
std::vector<int> narrow_all(const char* name, const Id* ids, size_t count) {
  std::vector<int> narrowed(count);
  std::ranges::transform(check_array(name, ids, count), narrowed.begin(), narrow);
  return narrowed;
}

std::vector<double> widen(const int* weights, size_t count) {
  return weights == nullptr ? std::vector<double>() : std::vector<double>(weights, weights + count);
}

Input vertices_with(size_t count, const int* weights) {
  check_integer("vertices", narrow(count), 0);
  return items_of("vertexWeights", narrow(count), 1, widen(weights, count).data());
}

Input graph_with(Input graph, size_t count, const mt_kahypar_hypernode_id_t* edges, const int* weights) {
  check_integer("edgeCount", narrow(count), 0, kMaxCount / 2);
  // An edge that is given twice counts twice, as it would as a net.
  std::vector<double> costs = widen(weights, count);
  costs.resize(count, 1);
  add_pairs(graph, narrow(count), narrow_all("edges", edges, 2 * count).data(), costs.data());
  return graph;
}

template <class Make>
mt_kahypar_hypergraph_t make_instance(const Context* context, mt_kahypar_error_t* error, const Make& make_input) {
  auto* const handle = make(error, [&] {
    of(context);
    return new mt_kahypar_hypergraph_s{std::make_shared<Instance>(make_input())};
  });
  if (handle == nullptr) return {nullptr, NULLPTR_HYPERGRAPH};
  return {handle, handle->instance->input.is_hypergraph ? STATIC_HYPERGRAPH : STATIC_GRAPH};
}

template <class Make>
mt_kahypar_target_graph_t* make_target(const Context* context, mt_kahypar_error_t* error, const Make& make_input) {
  return make(error, [&] {
    of(context);
    return new mt_kahypar_target_graph_s{checked_target(make_input())};
  });
}

template <class Id>
size_t copy_out(std::span<const int> ids, Id* out) {
  std::ranges::copy(ids, check_array("the output", out, ids.size()).begin());
  return ids.size();
}

}  // namespace

mt_kahypar_hypergraph_t mt_kahypar_read_hypergraph_from_file(const char* path, const mt_kahypar_context_t* context,
                                                             mt_kahypar_file_format_type_t format,
                                                             mt_kahypar_error_t* error) {
  return make_instance(context, error, [&] {
    return check_integer("format", format, METIS, HMETIS) == HMETIS ? read_hmetis(path) : read_metis(path, false);
  });
}

mt_kahypar_hypergraph_t mt_kahypar_create_hypergraph(
    const mt_kahypar_context_t* context, mt_kahypar_hypernode_id_t num_vertices, mt_kahypar_hyperedge_id_t num_nets,
    const size_t* offsets, const mt_kahypar_hypernode_id_t* pins, const mt_kahypar_hyperedge_weight_t* net_weights,
    const mt_kahypar_hypernode_weight_t* vertex_weights, mt_kahypar_error_t* error) {
  return make_instance(context, error, [&] {
    Input input = vertices_with(num_vertices, vertex_weights);
    const int count = check_integer("nets", narrow(num_nets), 0);
    const std::vector<int> bounds = narrow_all("offsets", offsets, num_nets + 1);
    const std::vector<int> entries = narrow_all("pins", pins, check_offsets(bounds.data(), count).back());
    add_nets(input, count, bounds.data(), entries.data(), widen(net_weights, num_nets).data());
    return input;
  });
}

mt_kahypar_hypergraph_t mt_kahypar_create_graph(
    const mt_kahypar_context_t* context, mt_kahypar_hypernode_id_t num_vertices, mt_kahypar_hyperedge_id_t num_edges,
    const mt_kahypar_hypernode_id_t* edges, const mt_kahypar_hyperedge_weight_t* edge_weights,
    const mt_kahypar_hypernode_weight_t* vertex_weights, mt_kahypar_error_t* error) {
  return make_instance(context, error, [&] {
    return graph_with(vertices_with(num_vertices, vertex_weights), num_edges, edges, edge_weights);
  });
}

mt_kahypar_target_graph_t* mt_kahypar_read_target_graph_from_file(const char* path, const mt_kahypar_context_t* context,
                                                                  mt_kahypar_error_t* error) {
  return make_target(context, error, [&] { return read_metis(path, true); });
}

mt_kahypar_target_graph_t* mt_kahypar_create_target_graph(const mt_kahypar_context_t* context,
                                                          mt_kahypar_hypernode_id_t num_vertices,
                                                          mt_kahypar_hyperedge_id_t num_edges,
                                                          const mt_kahypar_hypernode_id_t* edges,
                                                          const mt_kahypar_hyperedge_weight_t* edge_weights,
                                                          mt_kahypar_error_t* error) {
  return make_target(context, error,
                     [&] { return graph_with(vertices_with(num_vertices, nullptr), num_edges, edges, edge_weights); });
}

void mt_kahypar_free_hypergraph(mt_kahypar_hypergraph_t hypergraph) { delete hypergraph.hypergraph; }

void mt_kahypar_free_target_graph(mt_kahypar_target_graph_t* target) { delete target; }

bool mt_kahypar_is_graph(mt_kahypar_hypergraph_t hypergraph) {
  return ask([&] { return !of(hypergraph).input.is_hypergraph; });
}

mt_kahypar_hypernode_id_t mt_kahypar_num_hypernodes(mt_kahypar_hypergraph_t hypergraph) {
  return ask([&] { return of(hypergraph).input.count; });
}

mt_kahypar_hyperedge_id_t mt_kahypar_num_hyperedges(mt_kahypar_hypergraph_t hypergraph) {
  return ask([&] { return of(hypergraph).count_nets(); });
}

mt_kahypar_hypernode_id_t mt_kahypar_num_pins(mt_kahypar_hypergraph_t hypergraph) {
  return ask([&] { return of(hypergraph).input.entries.size(); });
}

mt_kahypar_hypernode_id_t mt_kahypar_hypergraph_weight(mt_kahypar_hypergraph_t hypergraph) {
  return ask([&] { return static_cast<mt_kahypar_hypernode_id_t>(std::min(of(hypergraph).input.totals[0], 0x1p63)); });
}

mt_kahypar_hyperedge_id_t mt_kahypar_hypernode_degree(mt_kahypar_hypergraph_t hypergraph,
                                                      mt_kahypar_hypernode_id_t vertex) {
  return ask([&] { return of(hypergraph).nets_of(vertex).size(); });
}

mt_kahypar_hypernode_weight_t mt_kahypar_hypernode_weight(mt_kahypar_hypergraph_t hypergraph,
                                                          mt_kahypar_hypernode_id_t vertex) {
  return ask([&] { return to_int(of(hypergraph).input.weight(of(hypergraph).check_vertex(vertex), 0)); });
}

mt_kahypar_hyperedge_id_t mt_kahypar_get_incident_hyperedges(mt_kahypar_hypergraph_t hypergraph,
                                                             mt_kahypar_hypernode_id_t vertex,
                                                             mt_kahypar_hyperedge_id_t* nets) {
  return ask([&] { return copy_out(of(hypergraph).nets_of(vertex), nets); });
}

mt_kahypar_hypernode_id_t mt_kahypar_hyperedge_size(mt_kahypar_hypergraph_t hypergraph, mt_kahypar_hyperedge_id_t net) {
  return ask([&] { return of(hypergraph).pins_of(net).size(); });
}

mt_kahypar_hyperedge_weight_t mt_kahypar_hyperedge_weight(mt_kahypar_hypergraph_t hypergraph,
                                                          mt_kahypar_hyperedge_id_t net) {
  return ask([&] { return to_int(of(hypergraph).input.cost(of(hypergraph).check_net(net))); });
}

mt_kahypar_hypernode_id_t mt_kahypar_get_hyperedge_pins(mt_kahypar_hypergraph_t hypergraph,
                                                        mt_kahypar_hyperedge_id_t net,
                                                        mt_kahypar_hypernode_id_t* pins) {
  return ask([&] { return copy_out(of(hypergraph).pins_of(net), pins); });
}

mt_kahypar_hypernode_id_t mt_kahypar_edge_source(mt_kahypar_hypergraph_t hypergraph, mt_kahypar_hyperedge_id_t edge) {
  return ask([&] { return of(hypergraph).input.is_hypergraph ? 0 : of(hypergraph).pins_of(edge)[0]; });
}

mt_kahypar_hypernode_id_t mt_kahypar_edge_target(mt_kahypar_hypergraph_t hypergraph, mt_kahypar_hyperedge_id_t edge) {
  return ask([&] { return of(hypergraph).input.is_hypergraph ? 0 : of(hypergraph).pins_of(edge)[1]; });
}

mt_kahypar_status_t mt_kahypar_add_fixed_vertices(mt_kahypar_hypergraph_t hypergraph,
                                                  const mt_kahypar_partition_id_t* blocks, mt_kahypar_partition_id_t k,
                                                  mt_kahypar_error_t* error) {
  return attempt(error, [&] {
    const auto all = check_ids("blocks", blocks, of(hypergraph).input.count, -1, check_integer("k", k, 1) - 1);
    of(hypergraph).fixed.assign(all.begin(), all.end());
  });
}

mt_kahypar_status_t mt_kahypar_add_fixed_vertices_from_file(mt_kahypar_hypergraph_t hypergraph, const char* path,
                                                            mt_kahypar_partition_id_t k, mt_kahypar_error_t* error) {
  return attempt(error, [&] {
    of(hypergraph).fixed = read_parts(path, of(hypergraph).input.count, -1, check_integer("k", k, 1) - 1);
  });
}

mt_kahypar_status_t mt_kahypar_read_fixed_vertices_from_file(const char* path, mt_kahypar_hypernode_id_t num_vertices,
                                                             mt_kahypar_partition_id_t* blocks,
                                                             mt_kahypar_error_t* error) {
  return attempt(error, [&] { copy_out(read_parts(path, narrow(num_vertices), -1, kMaxCount), blocks); });
}

void mt_kahypar_remove_fixed_vertices(mt_kahypar_hypergraph_t hypergraph) {
  attempt(nullptr, [&] { of(hypergraph).fixed.clear(); });
}

bool mt_kahypar_is_fixed_vertex(mt_kahypar_hypergraph_t hypergraph, mt_kahypar_hypernode_id_t vertex) {
  return ask([&] { return of(hypergraph).fixed_block(vertex) >= 0; });
}

mt_kahypar_partition_id_t mt_kahypar_fixed_vertex_block(mt_kahypar_hypergraph_t hypergraph,
                                                        mt_kahypar_hypernode_id_t vertex) {
  return ask([&] { return of(hypergraph).fixed_block(vertex); });
}
