/* Calls the functions of mtkahypar.h on small inputs. The arguments are a METIS file of the path 1 - 2 - 3 - 4, whose
 * middle edge alone is light, and a file to write. */
#include <assert.h>
#include <mtkahypar.h>
#include <string.h>

static mt_kahypar_error_t error;

static void expect_error(mt_kahypar_status_t status, const char* text) {
  assert(error.status == status && strstr(error.msg, text) != NULL && error.msg_len == strlen(error.msg));
  mt_kahypar_free_error_content(&error);
}

static void check_hypergraph(mt_kahypar_context_t* context, const char* file) {
  const size_t offsets[] = {0, 3, 5, 8};
  mt_kahypar_hypernode_id_t pins[] = {0, 1, 2, 2, 3, 3, 4, 5}, found[3];
  const int fixed[] = {1, -1, -1, -1, -1, -1}, net_weights[] = {4, 2, 4}, roomy[] = {6, 6};
  int blocks[6];
  mt_kahypar_hypergraph_t nets = mt_kahypar_create_hypergraph(context, 6, 3, offsets, pins, net_weights, NULL, &error);
  assert(!mt_kahypar_is_graph(nets) && mt_kahypar_num_pins(nets) == 8 && mt_kahypar_hypergraph_weight(nets) == 6);
  assert(mt_kahypar_get_incident_hyperedges(nets, 3, found) == 2 && found[0] == 1 && found[1] == 2);
  assert(mt_kahypar_get_hyperedge_pins(nets, 2, found) == 3 && found[2] == 5 &&
         mt_kahypar_hyperedge_weight(nets, 1) == 2);
  assert(mt_kahypar_add_fixed_vertices(nets, fixed, 2, &error) == SUCCESS &&
         mt_kahypar_fixed_vertex_block(nets, 0) == 1);

  mt_kahypar_partitioned_hypergraph_t partition = mt_kahypar_partition(nets, context, &error);
  mt_kahypar_get_partition(partition, blocks);
  assert(blocks[2] == 1 && blocks[3] == 0 && mt_kahypar_soed(partition) == 4 &&
         mt_kahypar_connectivity(partition, 1) == 2);
  assert(mt_kahypar_num_incident_cut_hyperedges(partition, 2) == 1 &&
         mt_kahypar_num_pins_in_block(partition, 0, 1) == 3);
  assert(mt_kahypar_write_partition_to_file(partition, file, &error) == SUCCESS);
  mt_kahypar_free_partitioned_hypergraph(partition);
  partition = mt_kahypar_read_partition_from_file(nets, context, 2, file, &error);
  assert(mt_kahypar_read_fixed_vertices_from_file(file, 5, blocks, &error) == INVALID_INPUT);
  expect_error(INVALID_INPUT, "line 6: expected the end of the file");
  mt_kahypar_free_hypergraph(nets);
  mt_kahypar_set_individual_target_block_weights(context, 2, roomy);
  assert(mt_kahypar_cut(partition) == 2 && mt_kahypar_imbalance(partition, context) == 0);
  mt_kahypar_free_partitioned_hypergraph(partition);

  pins[7] = 1UL << 32;
  assert(mt_kahypar_create_hypergraph(context, 6, 3, offsets, pins, NULL, NULL, &error).hypergraph == NULL);
  expect_error(INVALID_INPUT, "pins[7] must be");
}

static void check_graph(const mt_kahypar_context_t* context, const char* file) {
  const mt_kahypar_hypernode_id_t link[] = {0, 1};
  const int distance = 7, mixed[] = {0, 1, 0, 1};
  mt_kahypar_hypergraph_t graph = mt_kahypar_read_hypergraph_from_file(file, context, METIS, &error);
  assert(mt_kahypar_num_hyperedges(graph) == 6 && mt_kahypar_edge_source(graph, 2) == 1 &&
         mt_kahypar_edge_target(graph, 2) == 2);
  mt_kahypar_target_graph_t* target = mt_kahypar_create_target_graph(context, 2, 1, link, &distance, &error);
  mt_kahypar_partitioned_hypergraph_t partition = mt_kahypar_map(graph, target, context, &error);
  assert(mt_kahypar_steiner_tree(partition, target) == 7);
  mt_kahypar_free_partitioned_hypergraph(partition);
  partition = mt_kahypar_create_partitioned_hypergraph(graph, context, 2, mixed, &error);
  assert(mt_kahypar_improve_partition(partition, context, 1, &error) == SUCCESS && mt_kahypar_km1(partition) == 1);
  mt_kahypar_free_partitioned_hypergraph(partition);
  mt_kahypar_free_target_graph(target);
  mt_kahypar_free_hypergraph(graph);
}

int main(int count, char** words) {
  assert(count == 3 && mt_kahypar_context_from_file("no such file", &error) == NULL);
  expect_error(INVALID_INPUT, "cannot read no such file");
  mt_kahypar_context_t* context = mt_kahypar_context_from_string("# A comment\npreset-type = quality\n", &error);
  assert(mt_kahypar_get_preset(context) == QUALITY);
  assert(mt_kahypar_set_context_parameter(context, EPSILON, "much", &error) == INVALID_PARAMETER);
  expect_error(INVALID_PARAMETER, "EPSILON must be a number");
  mt_kahypar_set_partitioning_parameters(context, 2, 0.03, KM1);
  check_graph(context, words[1]);
  check_hypergraph(context, words[2]);
  mt_kahypar_free_context(context);
  return error.status;
}
