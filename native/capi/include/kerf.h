/* kerf: balanced partitions of graphs, hypergraphs, meshes and points, orderings, and sparse kernels. C99.
 *
 * Ids start at 0. Every array is copied or read during the call, and none is kept. A function that can fail returns a
 * status, and then leaves its outputs as they were, except that a handle becomes NULL. The library never prints, exits
 * or lets an exception out.
 *
 * Any threads may use a graph, a hypergraph, a result or unchanging options at once. A matrix or a factor serves one
 * call at a time.
 */
#ifndef KERF_H
#define KERF_H

#include <stdint.h>

#if defined(_WIN32) && defined(KERF_BUILDING)
#define KERF_API __declspec(dllexport)
#elif defined(__GNUC__)
#define KERF_API __attribute__((visibility("default")))
#else
#define KERF_API
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* NOLINTBEGIN: these are C's names and idioms. */

/* One of the values below. They match the codes of a KerfError in JavaScript. */
typedef int32_t kerf_status;
enum {
  KERF_OK = 0,
  KERF_INVALID_ARGUMENT = 1,        /* An argument has the wrong range or structure. */
  KERF_CONFLICTING_CONSTRAINTS = 2, /* The options contradict one another, or the input. */
  KERF_LIMIT_EXCEEDED = 3,          /* The input is larger than kerf can hold. */
  KERF_OUT_OF_RESOURCES = 4,        /* The system refused memory or threads. */
  KERF_INTERNAL = 5,                /* A fault in kerf. */
  KERF_CANCELLED = 6,               /* The signal of the options was aborted. */
  KERF_SINGULAR_MATRIX = 7          /* A matrix has no inverse, to working precision. */
};

typedef struct kerf_graph kerf_graph;
typedef struct kerf_hypergraph kerf_hypergraph;
typedef struct kerf_options kerf_options;
typedef struct kerf_result kerf_result;
typedef struct kerf_matrix kerf_matrix;
typedef struct kerf_factor kerf_factor;
typedef struct kerf_signal kerf_signal;
typedef void (*kerf_progress)(double fraction, void* data);

/* Such as "1.2.3". */
KERF_API const char* kerf_version(void);
/* The message of this thread's last failure. It is valid until the next. */
KERF_API const char* kerf_last_error(void);

/* --- Input. Weights are finite and at least 0, or NULL when all are 1. Each destroy function takes NULL too. --- */

/* The neighbours of vertex v are neighbors[offsets[v]] up to, but without, neighbors[offsets[v + 1]]. Each edge is
 * listed from both ends, with the same weight. Loops are dropped, and repeated edges become one. `vertex_weights` has
 * `weights_per_vertex` entries, from 1 to 64, for each vertex in turn. */
KERF_API kerf_status kerf_graph_create(int32_t num_vertices, const int32_t* offsets, const int32_t* neighbors,
                                       const double* edge_weights, int32_t weights_per_vertex,
                                       const double* vertex_weights, kerf_graph** graph);
/* The same from a list that has each edge once: u0, v0, u1, v1, ... The weights of repeated edges are added. */
KERF_API kerf_status kerf_graph_from_edges(int32_t num_vertices, int32_t num_edges, const int32_t* edges,
                                           const double* edge_weights, int32_t weights_per_vertex,
                                           const double* vertex_weights, kerf_graph** graph);
/* The graph of a square matrix. `entries` has the row and the column of each entry in turn. `values` has a number for
 * each, or two if `is_complex`, or is NULL when all are 1. Repeated entries add up, and zeros are no edges. `weighted`
 * is 1 for weights, 0 for the pattern, or -1 for the rule in docs/matrices.md: an adjacency matrix keeps its weights,
 * an operator counts by its pattern, and other negative entries are an error. `is_summed`, unless it is NULL, tells
 * whether the weights are not symmetric, so that those of the two directions were added. */
KERF_API kerf_status kerf_graph_from_matrix(int32_t size, int32_t num_entries, const int32_t* entries,
                                            const double* values, int32_t is_complex, int32_t weighted,
                                            int32_t weights_per_vertex, const double* vertex_weights,
                                            int32_t* is_summed, kerf_graph** graph);
/* What each vertex costs in the "volume" objective. No other thread may be using the graph. */
KERF_API kerf_status kerf_graph_set_vertex_sizes(kerf_graph* graph, const double* sizes);
/* The rows of a graph, which live as long as it does. */
KERF_API int32_t kerf_graph_num_vertices(const kerf_graph* graph);
KERF_API const int32_t* kerf_graph_offsets(const kerf_graph* graph);
KERF_API const int32_t* kerf_graph_neighbors(const kerf_graph* graph);
KERF_API void kerf_graph_destroy(kerf_graph* graph);

/* The pins of net e are pins[offsets[e]] up to, but without, pins[offsets[e + 1]]. A repeated pin counts once. */
KERF_API kerf_status kerf_hypergraph_create(int32_t num_vertices, int32_t num_nets, const int32_t* offsets,
                                            const int32_t* pins, const double* net_weights, int32_t weights_per_vertex,
                                            const double* vertex_weights, kerf_hypergraph** hypergraph);
KERF_API void kerf_hypergraph_destroy(kerf_hypergraph* hypergraph);

/* --- Meshes. The nodes of cell c are nodes[offsets[c]] up to, but without, nodes[offsets[c + 1]]. --- */

/* A vertex for each cell, and an edge between cells that share `common_nodes` nodes, or all but one of either. With 0,
 * cells must share a face, and the nodes that neighbours have in common show what a face is. */
KERF_API kerf_status kerf_mesh_dual_graph(int32_t num_cells, int32_t num_nodes, const int32_t* offsets,
                                          const int32_t* nodes, int32_t common_nodes, const double* cell_weights,
                                          kerf_graph** graph);
/* A vertex for each node, and an edge between any two nodes of one cell. */
KERF_API kerf_status kerf_mesh_nodal_graph(int32_t num_cells, int32_t num_nodes, const int32_t* offsets,
                                           const int32_t* nodes, const double* node_weights, kerf_graph** graph);
/* A vertex for each cell, and a net for each node. Its km1 counts the extra copies of shared nodes. */
KERF_API kerf_status kerf_mesh_hypergraph(int32_t num_cells, int32_t num_nodes, const int32_t* offsets,
                                          const int32_t* nodes, const double* cell_weights,
                                          kerf_hypergraph** hypergraph);

/* --- Options. They have the names, the values and the defaults that they have in JavaScript. --- */

/* Options for k parts. */
KERF_API kerf_status kerf_options_create(int32_t k, kerf_options** options);
/* For calls in which k follows from other options or from a given partition, and for orderings. */
KERF_API kerf_status kerf_options_create_without_k(kerf_options** options);
KERF_API void kerf_options_destroy(kerf_options* options);
/* A part may weigh (1 + epsilon) * ceil(total / k). The default is 0.03. */
KERF_API kerf_status kerf_options_set_epsilon(kerf_options* options, double epsilon);
/* One epsilon for each weight. */
KERF_API kerf_status kerf_options_set_epsilons(kerf_options* options, int32_t count, const double* epsilons);
/* In place of epsilon: the most that each part may weigh, for each weight of each part in turn. A count of 0 unsets. */
KERF_API kerf_status kerf_options_set_capacities(kerf_options* options, int32_t count, const double* capacities);
/* In place of 1 / k: each part's share of the total, on any scale, laid out like capacities. A count of 0 unsets. */
KERF_API kerf_status kerf_options_set_shares(kerf_options* options, int32_t count, const double* shares);
/* The least that a part may weigh: one number, or laid out like capacities. A count of 0 unsets. Without it, and
 * without capacities, kerf aims for 1 - 3 * epsilon of each share. */
KERF_API kerf_status kerf_options_set_min_weights(kerf_options* options, int32_t count, const double* weights);
/* In place of k: a cap on a part, or one for each weight. kerf uses as few parts as it can. A count of 0 unsets. */
KERF_API kerf_status kerf_options_set_max_part_weight(kerf_options* options, int32_t count, const double* weights);
/* For each vertex, the part that it must be in, or -1. A count of 0 unsets. */
KERF_API kerf_status kerf_options_set_fixed(kerf_options* options, int32_t count, const int32_t* fixed);
/* For each vertex, the number of a group that must stay in one part, or -1. A count of 0 unsets. */
KERF_API kerf_status kerf_options_set_together(kerf_options* options, int32_t count, const int32_t* groups);
/* A connected graph with a vertex for each part, whose edge weights are distances. It implies "steiner". NULL unsets.
 */
KERF_API kerf_status kerf_options_set_target(kerf_options* options, const kerf_graph* target);
/* In place of a target: the sizes of a machine's levels from the top, such as 8 nodes, 2 sockets and 16 cores. Their
 * product is k. It implies "steiner". A count of 0 unsets. */
KERF_API kerf_status kerf_options_set_hierarchy(kerf_options* options, int32_t count, const int32_t* sizes);
/* For each level of the hierarchy, the distance between cores that it is the first to separate. By default the last is
 * 1, and each is 10 times the next. A count of 0 unsets. */
KERF_API kerf_status kerf_options_set_distances(kerf_options* options, int32_t count, const double* distances);
/* Unless 0, gives up a little of the objective so that the part with most neighbouring parts has fewer. */
KERF_API kerf_status kerf_options_set_fewest_neighbors(kerf_options* options, int32_t fewest);
/* Unless 0, each part must be one piece within each connected component. */
KERF_API kerf_status kerf_options_set_contiguous(kerf_options* options, int32_t contiguous);
/* "cut", "km1", "soed", "steiner", or for a graph "volume". The default is "cut" for a graph, and else "km1". */
KERF_API kerf_status kerf_options_set_objective(kerf_options* options, const char* objective);
/* "fast", "default", "quality", "highest_quality" or "large_k". */
KERF_API kerf_status kerf_options_set_preset(kerf_options* options, const char* preset);
/* "direct", "recursive" or "deep". This and the next two override the preset. */
KERF_API kerf_status kerf_options_set_scheme(kerf_options* options, const char* scheme);
/* Independent runs, of which the best is kept, and cycles that then improve it. */
KERF_API kerf_status kerf_options_set_runs(kerf_options* options, int32_t runs);
KERF_API kerf_status kerf_options_set_v_cycles(kerf_options* options, int32_t cycles);
/* For repartitioning: what moving one unit of weight costs, in units of the objective. */
KERF_API kerf_status kerf_options_set_migration_cost(kerf_options* options, double cost);
/* For points: unless 0, they are places on a sphere, each with its latitude and then its longitude, in degrees. */
KERF_API kerf_status kerf_options_set_sphere(kerf_options* options, int32_t sphere);
/* For points: "rcb", which is the default, "rib", "hilbert" or "multijagged". */
KERF_API kerf_status kerf_options_set_method(kerf_options* options, const char* method);
/* For points: the part that each had in the last step, or -1 for a new one. Few points then change parts. */
KERF_API kerf_status kerf_options_set_previous(kerf_options* options, int32_t count, const int32_t* parts);
/* The same seed gives the same partition. The default is 0. */
KERF_API kerf_status kerf_options_set_seed(kerf_options* options, uint32_t seed);
/* The default is every available core. The result does not depend on it. */
KERF_API kerf_status kerf_options_set_threads(kerf_options* options, int32_t threads);
/* Seconds for which to keep improving. Results then vary. The default, 0, sets no limit and takes no extra time. */
KERF_API kerf_status kerf_options_set_time_limit(kerf_options* options, double seconds);

/* A search on a graph or a hypergraph calls `callback` on the caller's thread with the fraction that is done, which
 * never falls, and last with 1. NULL unsets. */
KERF_API kerf_status kerf_options_set_progress(kerf_options* options, kerf_progress callback, void* data);
/* A search or a dissection returns KERF_CANCELLED soon after the signal is aborted. The signal must outlive those
 * calls. NULL unsets. */
KERF_API kerf_status kerf_options_set_signal(kerf_options* options, const kerf_signal* signal);
KERF_API kerf_status kerf_signal_create(kerf_signal** signal);
/* Any thread may call this, and so may a callback or a handler of SIGINT. It cannot be undone. */
KERF_API void kerf_signal_abort(kerf_signal* signal);
KERF_API void kerf_signal_destroy(kerf_signal* signal);

/* --- Partitioning. A partition that misses its limits is still KERF_OK: ask kerf_result_feasible. --- */

KERF_API kerf_status kerf_partition_graph(const kerf_graph* graph, const kerf_options* options, kerf_result** result);
KERF_API kerf_status kerf_partition_hypergraph(const kerf_hypergraph* hypergraph, const kerf_options* options,
                                               kerf_result** result);
/* `coordinates` holds x0, y0, z0, x1, ... and `weights` one number for each point. */
KERF_API kerf_status kerf_partition_points(int32_t num_points, int32_t dimension, const double* coordinates,
                                           const double* weights, const kerf_options* options, kerf_result** result);
/* The same with `weights_per_point` weights for each point in turn. */
KERF_API kerf_status kerf_partition_weighted_points(int32_t num_points, int32_t dimension, const double* coordinates,
                                                    int32_t weights_per_point, const double* weights,
                                                    const kerf_options* options, kerf_result** result);

/* Improves `parts` by V-cycles. A feasible partition never gets worse, and another is first repaired. Here and below,
 * options that imply no k take one more than the greatest part. */
KERF_API kerf_status kerf_improve_graph(const kerf_graph* graph, const int32_t* parts, const kerf_options* options,
                                        kerf_result** result);
KERF_API kerf_status kerf_improve_hypergraph(const kerf_hypergraph* hypergraph, const int32_t* parts,
                                             const kerf_options* options, kerf_result** result);

/* Restores the balance after weights or k have changed, and trades the objective against the weight that moves. */
KERF_API kerf_status kerf_repartition_graph(const kerf_graph* graph, const int32_t* parts, const kerf_options* options,
                                            kerf_result** result);
KERF_API kerf_status kerf_repartition_hypergraph(const kerf_hypergraph* hypergraph, const int32_t* parts,
                                                 const kerf_options* options, kerf_result** result);

/* Measures `parts`, and sets them against the constraints. */
KERF_API kerf_status kerf_evaluate_graph(const kerf_graph* graph, const int32_t* parts, const kerf_options* options,
                                         kerf_result** result);
KERF_API kerf_status kerf_evaluate_hypergraph(const kerf_hypergraph* hypergraph, const int32_t* parts,
                                              const kerf_options* options, kerf_result** result);

/* The arrays and the text of a result live as long as it does. For NULL, these return NULL or 0. */
KERF_API void kerf_result_destroy(kerf_result* result);
/* The number of parts. */
KERF_API int32_t kerf_result_k(const kerf_result* result);
/* The part of each vertex or point. */
KERF_API const int32_t* kerf_result_parts(const kerf_result* result);
/* Each weight of each part in turn. */
KERF_API const double* kerf_result_part_weights(const kerf_result* result);
/* The weight of the edges or nets that span several parts; that times one less than their parts; and times their parts.
 */
KERF_API double kerf_result_cut(const kerf_result* result);
KERF_API double kerf_result_km1(const kerf_result* result);
KERF_API double kerf_result_soed(const kerf_result* result);
/* The communication volume of a graph. */
KERF_API double kerf_result_volume(const kerf_result* result);
/* With a target or a hierarchy: the weight of each edge or net times the length of the tree that joins its parts. */
KERF_API double kerf_result_steiner(const kerf_result* result);
/* The most parts that one part borders. It is measured by evaluating, and with fewest neighbours. Otherwise 0. */
KERF_API int32_t kerf_result_max_neighbors(const kerf_result* result);
/* The connected pieces of all parts. They are counted by evaluating. Otherwise 0. */
KERF_API int32_t kerf_result_pieces(const kerf_result* result);
/* After repartitioning, or with previous parts, the first weight of the vertices or points that changed parts. */
KERF_API double kerf_result_moved_weight(const kerf_result* result);
/* The greatest ratio of a part's weight to its share of the total, less 1. */
KERF_API double kerf_result_imbalance(const kerf_result* result);
/* 1 if every constraint holds and no part is empty. If not, the reason says why; otherwise it is empty. */
KERF_API int32_t kerf_result_feasible(const kerf_result* result);
KERF_API const char* kerf_result_reason(const kerf_result* result);

/* --- Orderings. `order` gets the vertices in their new order. Weights play no part. --- */

/* Keeps the Cholesky factor sparse. Of the options it uses the runs, the seed, the threads and the signal. */
KERF_API kerf_status kerf_nested_dissection(const kerf_graph* graph, const kerf_options* options, int32_t* order);
/* Keeps the entries near the diagonal. */
KERF_API kerf_status kerf_reverse_cuthill_mckee(const kerf_graph* graph, int32_t* order);

/* --- Sparse products. --- */

/* A matrix from compressed rows. Entries may come in any order within a row, and repeated ones are added up. */
KERF_API kerf_status kerf_matrix_create(int32_t rows, int32_t columns, const int32_t* offsets, const int32_t* indices,
                                        const double* values, kerf_matrix** matrix);
KERF_API void kerf_matrix_destroy(kerf_matrix* matrix);
/* New values, in the order of those that it was made from. Its tuned format stays. */
KERF_API kerf_status kerf_matrix_set_values(kerf_matrix* matrix, const double* values);
/* Each matrix has threads of its own, which start with its first large product. The default is one for each core. */
KERF_API kerf_status kerf_matrix_set_threads(kerf_matrix* matrix, int32_t threads);
/* Looks for a faster format, for no longer than so many products would repay. Unless `speedup` is NULL, it gets the
 * time of an untuned product over that of a tuned one. */
KERF_API kerf_status kerf_matrix_tune(kerf_matrix* matrix, double calls, double* speedup);
/* y = alpha * A * x + beta * y. With a beta of 0, y is not read. x and y must not overlap. */
KERF_API kerf_status kerf_matrix_multiply(kerf_matrix* matrix, double alpha, const double* x, double beta, double* y);
/* The same with the transpose of A. */
KERF_API kerf_status kerf_matrix_multiply_transpose(kerf_matrix* matrix, double alpha, const double* x, double beta,
                                                    double* y);

/* --- Direct solves. --- */

/* Factors a square matrix of `size` rows, given as to kerf_matrix_create: by Cholesky if it is Hermitian and definite,
 * and otherwise by LU. If `is_complex` is 1, each value, and each entry of b and x, is a real and an imaginary part.
 * With 0 threads it uses one for each core. It fails with KERF_SINGULAR_MATRIX, and with KERF_OUT_OF_RESOURCES and the
 * size that it needs if the factor would not fit into the memory that is available. */
KERF_API kerf_status kerf_factor_create(int32_t size, const int32_t* offsets, const int32_t* indices,
                                        const double* values, int32_t is_complex, int32_t threads,
                                        kerf_factor** factor);
KERF_API void kerf_factor_destroy(kerf_factor* factor);
/* Factors new values, in the order of those that it was made from, with the analysis that it has. After a failure it
 * cannot solve until this succeeds. */
KERF_API kerf_status kerf_factor_set_values(kerf_factor* factor, const double* values);
/* Solves A x = b, with iterative refinement, for `count` vectors that lie one after another. x may be b. Unless
 * `backward_error` is NULL, it gets the least share by which each row of A and b must change for x to be exact.
 * With NULL, a share above 1e-10 is a failure. */
KERF_API kerf_status kerf_factor_solve(kerf_factor* factor, int32_t count, const double* b, double* x,
                                       double* backward_error);

/* NOLINTEND */

#ifdef __cplusplus
}
#endif

#endif
