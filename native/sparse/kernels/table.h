// The real kernels are written once, over the types Four and Eight. The file of an instruction set includes kernels.h,
// turns its instructions on, names its namespace KERF_ISA, defines the two types there, and then includes this.
//
// These headers include nothing else: a library function that was compiled here might be the copy that the linker
// keeps, and would then run on processors that lack the instructions.
#pragma once

#include "sparse/kernels/dense_loops.h"
#include "sparse/kernels/row_loops.h"
#include "sparse/kernels/vector_loops.h"
#include "sparse/kernels/window_loops.h"

namespace kerf::sparse::KERF_ISA {

constexpr Kernels table(const char* name) {
  return {name,
          {multiply_rows, sweep_rows, substitute, store_sums},
          multiply_panel,
          multiply_sliced,
          multiply_complex_sliced,
          multiply_tiled,
          map_entries,
          reduce_entries,
          descend,
          subtract_product};
}

}  // namespace kerf::sparse::KERF_ISA
