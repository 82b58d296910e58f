/* The types of mtkahypar.h, with the names, the values and the layouts that they have in Mt-KaHyPar 1.6. */
#ifndef KERF_MTKAHYPARTYPES_H
#define KERF_MTKAHYPARTYPES_H

#include <stddef.h>

/* NOLINTBEGIN: these are Mt-KaHyPar's names. */

typedef unsigned long mt_kahypar_hypernode_id_t;
typedef unsigned long mt_kahypar_hyperedge_id_t;
typedef int mt_kahypar_hypernode_weight_t;
typedef int mt_kahypar_hyperedge_weight_t;
typedef int mt_kahypar_partition_id_t;

typedef enum {
  DETERMINISTIC,
  DETERMINISTIC_QUALITY,
  LARGE_K,
  DEFAULT,
  QUALITY,
  HIGHEST_QUALITY
} mt_kahypar_preset_type_t;
typedef enum { CUT, KM1, SOED } mt_kahypar_objective_t;
typedef enum { METIS, HMETIS } mt_kahypar_file_format_type_t;
typedef enum { NUM_BLOCKS, EPSILON, OBJECTIVE, NUM_VCYCLES, VERBOSE } mt_kahypar_context_parameter_type_t;
typedef enum {
  SUCCESS,
  INVALID_INPUT,
  INVALID_PARAMETER,
  UNSUPPORTED_OPERATION,
  SYSTEM_ERROR,
  OTHER_ERROR
} mt_kahypar_status_t;

/* A call that fails fills this, and one that succeeds leaves it alone. mt_kahypar_free_error_content frees `msg`. */
typedef struct {
  const char* msg;
  size_t msg_len;
  mt_kahypar_status_t status;
} mt_kahypar_error_t;

typedef struct mt_kahypar_context_s mt_kahypar_context_t;
typedef struct mt_kahypar_target_graph_s mt_kahypar_target_graph_t;
typedef struct mt_kahypar_hypergraph_s mt_kahypar_hypergraph_s;
typedef struct mt_kahypar_partitioned_hypergraph_s mt_kahypar_partitioned_hypergraph_s;

/* These handles go by value. After a failure the pointer is NULL. kerf uses only the static and multilevel types. */
typedef enum {
  STATIC_GRAPH,
  DYNAMIC_GRAPH,
  STATIC_HYPERGRAPH,
  DYNAMIC_HYPERGRAPH,
  NULLPTR_HYPERGRAPH
} mt_kahypar_hypergraph_type_t;
typedef struct {
  mt_kahypar_hypergraph_s* hypergraph;
  mt_kahypar_hypergraph_type_t type;
} mt_kahypar_hypergraph_t;

typedef enum {
  MULTILEVEL_GRAPH_PARTITIONING,
  N_LEVEL_GRAPH_PARTITIONING,
  MULTILEVEL_HYPERGRAPH_PARTITIONING,
  N_LEVEL_HYPERGRAPH_PARTITIONING,
  LARGE_K_PARTITIONING,
  NULLPTR_PARTITION
} mt_kahypar_partition_type_t;
typedef struct {
  mt_kahypar_partitioned_hypergraph_s* partitioned_hg;
  mt_kahypar_partition_type_t type;
} mt_kahypar_partitioned_hypergraph_t;

/* NOLINTEND */

#endif
