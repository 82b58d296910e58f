#pragma once

#include <vector>

#include "direct/inverse.h"

namespace kerf::direct {

struct Matching {
  /// The row to put in each place, so that the product of the diagonal is large. Empty if there is none without zeros.
  std::vector<int> rows;
  /// Then a row that is left without a column.
  int unmatched = -1;
  /// They leave no entry much above 1, and as a rule those on the new diagonal near 1.
  Scales scales;
  /// These only bring the largest entry of each row, and then of each column, near 1.
  Scales plain_scales;
};

/// With `columns_first`, the plain scales bring the largest entry of each column near 1, and then that of each row.
Matching match_rows(const sparse::Csr& csr, bool columns_first = false);

}  // namespace kerf::direct
