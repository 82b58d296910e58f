/* The C interface of Mt-KaHyPar 1.6, as libkerf_mtkahypar implements it. Each function does what its namesake in
 * kerf/mtkahypar does, with the same parts. docs/mtkahypar.md has the differences from Mt-KaHyPar.
 *
 * A function that has no `error` argument reports a bad argument on standard error, and returns 0. */
#ifndef KERF_MTKAHYPAR_H
#define KERF_MTKAHYPAR_H

#include <stdbool.h>

#include "mtkahypartypes.h"

#if defined(_WIN32) && defined(KERF_BUILDING)
#define MT_KAHYPAR_API __declspec(dllexport)
#elif defined(__GNUC__)
#define MT_KAHYPAR_API __attribute__((visibility("default")))
#else
#define MT_KAHYPAR_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* For the whole process. 0 threads means every core. */
MT_KAHYPAR_API void mt_kahypar_initialize(size_t threads, bool interleaved);
MT_KAHYPAR_API void mt_kahypar_set_seed(size_t seed);
MT_KAHYPAR_API void mt_kahypar_free_error_content(mt_kahypar_error_t* error);

/* Contexts. An ini text may set preset-type, mode and num-vcycles. */
MT_KAHYPAR_API mt_kahypar_context_t* mt_kahypar_context_from_preset(mt_kahypar_preset_type_t preset);
MT_KAHYPAR_API mt_kahypar_context_t* mt_kahypar_context_from_file(const char* path, mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_context_t* mt_kahypar_context_from_string(const char* ini, mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_status_t mt_kahypar_set_context_parameter(mt_kahypar_context_t* context,
                                                                    mt_kahypar_context_parameter_type_t type,
                                                                    const char* text, mt_kahypar_error_t* error);
MT_KAHYPAR_API void mt_kahypar_set_partitioning_parameters(mt_kahypar_context_t* context, mt_kahypar_partition_id_t k,
                                                           double epsilon, mt_kahypar_objective_t objective);
MT_KAHYPAR_API void mt_kahypar_set_individual_target_block_weights(mt_kahypar_context_t* context,
                                                                   mt_kahypar_partition_id_t k,
                                                                   const mt_kahypar_hypernode_weight_t* weights);
MT_KAHYPAR_API mt_kahypar_preset_type_t mt_kahypar_get_preset(const mt_kahypar_context_t* context);
MT_KAHYPAR_API mt_kahypar_partition_id_t mt_kahypar_get_num_blocks(const mt_kahypar_context_t* context);
MT_KAHYPAR_API double mt_kahypar_get_epsilon(const mt_kahypar_context_t* context);
MT_KAHYPAR_API mt_kahypar_objective_t mt_kahypar_get_objective(const mt_kahypar_context_t* context);
MT_KAHYPAR_API void mt_kahypar_free_context(mt_kahypar_context_t* context);

/* Input. Weights may be NULL, and `edges` holds the two ends of each edge in turn. */
MT_KAHYPAR_API mt_kahypar_hypergraph_t mt_kahypar_read_hypergraph_from_file(const char* path,
                                                                            const mt_kahypar_context_t* context,
                                                                            mt_kahypar_file_format_type_t format,
                                                                            mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_hypergraph_t mt_kahypar_create_hypergraph(
    const mt_kahypar_context_t* context, mt_kahypar_hypernode_id_t num_vertices, mt_kahypar_hyperedge_id_t num_nets,
    const size_t* offsets, const mt_kahypar_hypernode_id_t* pins, const mt_kahypar_hyperedge_weight_t* net_weights,
    const mt_kahypar_hypernode_weight_t* vertex_weights, mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_hypergraph_t mt_kahypar_create_graph(
    const mt_kahypar_context_t* context, mt_kahypar_hypernode_id_t num_vertices, mt_kahypar_hyperedge_id_t num_edges,
    const mt_kahypar_hypernode_id_t* edges, const mt_kahypar_hyperedge_weight_t* edge_weights,
    const mt_kahypar_hypernode_weight_t* vertex_weights, mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_target_graph_t* mt_kahypar_read_target_graph_from_file(const char* path,
                                                                                 const mt_kahypar_context_t* context,
                                                                                 mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_target_graph_t* mt_kahypar_create_target_graph(
    const mt_kahypar_context_t* context, mt_kahypar_hypernode_id_t num_vertices, mt_kahypar_hyperedge_id_t num_edges,
    const mt_kahypar_hypernode_id_t* edges, const mt_kahypar_hyperedge_weight_t* edge_weights,
    mt_kahypar_error_t* error);
MT_KAHYPAR_API void mt_kahypar_free_hypergraph(mt_kahypar_hypergraph_t hypergraph);
MT_KAHYPAR_API void mt_kahypar_free_target_graph(mt_kahypar_target_graph_t* target);

/* Questions about the input. A graph has a net for each direction of an edge. */
MT_KAHYPAR_API bool mt_kahypar_is_graph(mt_kahypar_hypergraph_t hypergraph);
MT_KAHYPAR_API mt_kahypar_hypernode_id_t mt_kahypar_num_hypernodes(mt_kahypar_hypergraph_t hypergraph);
MT_KAHYPAR_API mt_kahypar_hyperedge_id_t mt_kahypar_num_hyperedges(mt_kahypar_hypergraph_t hypergraph);
MT_KAHYPAR_API mt_kahypar_hypernode_id_t mt_kahypar_num_pins(mt_kahypar_hypergraph_t hypergraph);
MT_KAHYPAR_API mt_kahypar_hypernode_id_t mt_kahypar_hypergraph_weight(mt_kahypar_hypergraph_t hypergraph);
MT_KAHYPAR_API mt_kahypar_hyperedge_id_t mt_kahypar_hypernode_degree(mt_kahypar_hypergraph_t hypergraph,
                                                                     mt_kahypar_hypernode_id_t vertex);
MT_KAHYPAR_API mt_kahypar_hypernode_weight_t mt_kahypar_hypernode_weight(mt_kahypar_hypergraph_t hypergraph,
                                                                         mt_kahypar_hypernode_id_t vertex);
MT_KAHYPAR_API mt_kahypar_hyperedge_id_t mt_kahypar_get_incident_hyperedges(mt_kahypar_hypergraph_t hypergraph,
                                                                            mt_kahypar_hypernode_id_t vertex,
                                                                            mt_kahypar_hyperedge_id_t* nets);
MT_KAHYPAR_API mt_kahypar_hypernode_id_t mt_kahypar_hyperedge_size(mt_kahypar_hypergraph_t hypergraph,
                                                                   mt_kahypar_hyperedge_id_t net);
MT_KAHYPAR_API mt_kahypar_hyperedge_weight_t mt_kahypar_hyperedge_weight(mt_kahypar_hypergraph_t hypergraph,
                                                                         mt_kahypar_hyperedge_id_t net);
MT_KAHYPAR_API mt_kahypar_hypernode_id_t mt_kahypar_get_hyperedge_pins(mt_kahypar_hypergraph_t hypergraph,
                                                                       mt_kahypar_hyperedge_id_t net,
                                                                       mt_kahypar_hypernode_id_t* pins);
MT_KAHYPAR_API mt_kahypar_hypernode_id_t mt_kahypar_edge_source(mt_kahypar_hypergraph_t hypergraph,
                                                                mt_kahypar_hyperedge_id_t edge);
MT_KAHYPAR_API mt_kahypar_hypernode_id_t mt_kahypar_edge_target(mt_kahypar_hypergraph_t hypergraph,
                                                                mt_kahypar_hyperedge_id_t edge);

/* Fixed vertices: a block or -1 for each. */
MT_KAHYPAR_API mt_kahypar_status_t mt_kahypar_add_fixed_vertices(mt_kahypar_hypergraph_t hypergraph,
                                                                 const mt_kahypar_partition_id_t* blocks,
                                                                 mt_kahypar_partition_id_t k,
                                                                 mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_status_t mt_kahypar_add_fixed_vertices_from_file(mt_kahypar_hypergraph_t hypergraph,
                                                                           const char* path,
                                                                           mt_kahypar_partition_id_t k,
                                                                           mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_status_t mt_kahypar_read_fixed_vertices_from_file(const char* path,
                                                                            mt_kahypar_hypernode_id_t num_vertices,
                                                                            mt_kahypar_partition_id_t* blocks,
                                                                            mt_kahypar_error_t* error);
MT_KAHYPAR_API void mt_kahypar_remove_fixed_vertices(mt_kahypar_hypergraph_t hypergraph);
MT_KAHYPAR_API bool mt_kahypar_is_fixed_vertex(mt_kahypar_hypergraph_t hypergraph, mt_kahypar_hypernode_id_t vertex);
MT_KAHYPAR_API mt_kahypar_partition_id_t mt_kahypar_fixed_vertex_block(mt_kahypar_hypergraph_t hypergraph,
                                                                       mt_kahypar_hypernode_id_t vertex);

/* Solving. Every preset is compatible with every input. */
MT_KAHYPAR_API mt_kahypar_partitioned_hypergraph_t mt_kahypar_partition(mt_kahypar_hypergraph_t hypergraph,
                                                                        const mt_kahypar_context_t* context,
                                                                        mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_partitioned_hypergraph_t mt_kahypar_map(mt_kahypar_hypergraph_t hypergraph,
                                                                  mt_kahypar_target_graph_t* target,
                                                                  const mt_kahypar_context_t* context,
                                                                  mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_status_t mt_kahypar_improve_partition(mt_kahypar_partitioned_hypergraph_t partition,
                                                                const mt_kahypar_context_t* context, size_t cycles,
                                                                mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_status_t mt_kahypar_improve_mapping(mt_kahypar_partitioned_hypergraph_t partition,
                                                              mt_kahypar_target_graph_t* target,
                                                              const mt_kahypar_context_t* context, size_t cycles,
                                                              mt_kahypar_error_t* error);
MT_KAHYPAR_API bool mt_kahypar_check_compatibility(mt_kahypar_hypergraph_t hypergraph, mt_kahypar_preset_type_t preset);
MT_KAHYPAR_API bool mt_kahypar_check_partition_compatibility(mt_kahypar_partitioned_hypergraph_t partition,
                                                             mt_kahypar_preset_type_t preset);

/* Partitions. One stays valid when its hypergraph is freed. */
MT_KAHYPAR_API mt_kahypar_partitioned_hypergraph_t mt_kahypar_create_partitioned_hypergraph(
    mt_kahypar_hypergraph_t hypergraph, const mt_kahypar_context_t* context, mt_kahypar_partition_id_t k,
    const mt_kahypar_partition_id_t* blocks, mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_partitioned_hypergraph_t
mt_kahypar_read_partition_from_file(mt_kahypar_hypergraph_t hypergraph, const mt_kahypar_context_t* context,
                                    mt_kahypar_partition_id_t k, const char* path, mt_kahypar_error_t* error);
MT_KAHYPAR_API mt_kahypar_status_t mt_kahypar_write_partition_to_file(mt_kahypar_partitioned_hypergraph_t partition,
                                                                      const char* path, mt_kahypar_error_t* error);
MT_KAHYPAR_API void mt_kahypar_get_partition(mt_kahypar_partitioned_hypergraph_t partition,
                                             mt_kahypar_partition_id_t* blocks);
MT_KAHYPAR_API void mt_kahypar_get_block_weights(mt_kahypar_partitioned_hypergraph_t partition,
                                                 mt_kahypar_hypernode_weight_t* weights);
MT_KAHYPAR_API mt_kahypar_partition_id_t mt_kahypar_num_blocks(mt_kahypar_partitioned_hypergraph_t partition);
MT_KAHYPAR_API mt_kahypar_hypernode_weight_t mt_kahypar_block_weight(mt_kahypar_partitioned_hypergraph_t partition,
                                                                     mt_kahypar_partition_id_t block);
MT_KAHYPAR_API mt_kahypar_partition_id_t mt_kahypar_block_id(mt_kahypar_partitioned_hypergraph_t partition,
                                                             mt_kahypar_hypernode_id_t vertex);
MT_KAHYPAR_API mt_kahypar_hyperedge_id_t
mt_kahypar_num_incident_cut_hyperedges(mt_kahypar_partitioned_hypergraph_t partition, mt_kahypar_hypernode_id_t vertex);
MT_KAHYPAR_API mt_kahypar_partition_id_t mt_kahypar_connectivity(mt_kahypar_partitioned_hypergraph_t partition,
                                                                 mt_kahypar_hyperedge_id_t net);
MT_KAHYPAR_API mt_kahypar_hypernode_id_t mt_kahypar_num_pins_in_block(mt_kahypar_partitioned_hypergraph_t partition,
                                                                      mt_kahypar_hyperedge_id_t net,
                                                                      mt_kahypar_partition_id_t block);
MT_KAHYPAR_API void mt_kahypar_free_partitioned_hypergraph(mt_kahypar_partitioned_hypergraph_t partition);

/* Measures. One that is beyond an int comes back as INT_MAX, with a line on standard error. */
MT_KAHYPAR_API double mt_kahypar_imbalance(mt_kahypar_partitioned_hypergraph_t partition,
                                           const mt_kahypar_context_t* context);
MT_KAHYPAR_API mt_kahypar_hyperedge_weight_t mt_kahypar_cut(mt_kahypar_partitioned_hypergraph_t partition);
MT_KAHYPAR_API mt_kahypar_hyperedge_weight_t mt_kahypar_km1(mt_kahypar_partitioned_hypergraph_t partition);
MT_KAHYPAR_API mt_kahypar_hyperedge_weight_t mt_kahypar_soed(mt_kahypar_partitioned_hypergraph_t partition);
MT_KAHYPAR_API mt_kahypar_hyperedge_weight_t mt_kahypar_steiner_tree(mt_kahypar_partitioned_hypergraph_t partition,
                                                                     mt_kahypar_target_graph_t* target);

#ifdef __cplusplus
}
#endif

#endif
