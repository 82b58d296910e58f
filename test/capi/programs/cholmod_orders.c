/* Has CHOLMOD factor the Matrix Market file on standard input with both of its METIS orderings. It prints the entries
 * of each factor and the residual of a solve. */
#include <cholmod.h>
#include <stdio.h>

int main(void) {
  cholmod_common common;
  cholmod_start(&common);
  cholmod_sparse* matrix = cholmod_read_sparse(stdin, &common);
  const int orderings[] = {CHOLMOD_METIS, CHOLMOD_NESDIS};
  for (int i = 0; i < 2 && matrix != NULL; ++i) {
    common.nmethods = 1;
    common.method[0].ordering = orderings[i];
    cholmod_factor* factor = cholmod_analyze(matrix, &common);
    if (factor == NULL || factor->ordering != orderings[i] || !cholmod_factorize(matrix, factor, &common)) return 1;
    cholmod_dense* b = cholmod_ones(matrix->nrow, 1, CHOLMOD_REAL, &common);
    double plus[] = {1, 0}, minus[] = {-1, 0};
    cholmod_sdmult(matrix, 0, minus, plus, cholmod_solve(CHOLMOD_A, factor, b, &common), b, &common);
    printf("%.0f %g\n", common.lnz, cholmod_norm_dense(b, 0, &common));
  }
  return matrix == NULL;
}
