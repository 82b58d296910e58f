/* A program for Mt-KaHyPar 1.6 that knows nothing of kerf. It partitions an hMETIS file, and writes the blocks.
 *
 *   cc mtkahypar_program.c $(pkg-config --cflags --libs kerf_mtkahypar) && ./a.out circuit.hgr 8 circuit.part
 */
#include <mtkahypar.h>
#include <stdio.h>

int main(int count, char** words) {
  if (count != 4) return 2;
  mt_kahypar_error_t error = {0};
  mt_kahypar_initialize(2, false);
  mt_kahypar_set_seed(42);
  mt_kahypar_context_t* context = mt_kahypar_context_from_preset(DEFAULT);
  mt_kahypar_set_partitioning_parameters(context, 2, 0.03, KM1);
  mt_kahypar_set_context_parameter(context, NUM_BLOCKS, words[2], &error);

  mt_kahypar_hypergraph_t hypergraph = mt_kahypar_read_hypergraph_from_file(words[1], context, HMETIS, &error);
  if (error.status == SUCCESS) {
    mt_kahypar_partitioned_hypergraph_t partition = mt_kahypar_partition(hypergraph, context, &error);
    if (partition.partitioned_hg != NULL) {
      printf("km1 %d, imbalance %.4f\n", mt_kahypar_km1(partition), mt_kahypar_imbalance(partition, context));
      mt_kahypar_write_partition_to_file(partition, words[3], &error);
    }
    mt_kahypar_free_partitioned_hypergraph(partition);
  }
  const int status = error.status;
  if (status != SUCCESS) fprintf(stderr, "%s\n", error.msg);
  mt_kahypar_free_error_content(&error);
  mt_kahypar_free_hypergraph(hypergraph);
  mt_kahypar_free_context(context);
  return status;
}
