#pragma once

#include <vector>

#include "sparse/formats/format.h"

namespace kerf::sparse {

/// The row and column of a square matrix to put in each place. It depends on the pattern alone.
std::vector<int> find_order(Context& context, const Csr& csr, Order order);

/// How many entries each column has.
std::vector<int> count_columns(const Csr& csr);

}  // namespace kerf::sparse
