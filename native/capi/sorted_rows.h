// Compressed rows as C callers give them: in any order within a row, and with repeats.
#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

#include "request/checks.h"
#include "sparse/pattern.h"
#include "support/array.h"

namespace kerf::capi {

/// A pattern with sorted rows and no repeats, and for each entry that the caller gave, its place in that.
struct SortedRows {
  sparse::Pattern pattern;
  std::vector<int> places;
};

inline SortedRows sort_rows(int rows, int columns, const int* given_offsets, const int* given_indices, bool complex) {
  using namespace request;
  const auto offsets = check_offsets(given_offsets, check_integer("rows", rows, 0));
  const auto indices = check_ids("indices", given_indices, offsets.back(), 0, check_integer("columns", columns, 0) - 1);
  std::vector<int> order(indices.size());
  std::vector<int> places(indices.size());
  std::vector<int> bounds = {0};
  std::vector<int> kept;
  std::iota(order.begin(), order.end(), 0);
  for (int row = 0; row < rows; ++row) {
    const auto entries = std::span(order).subspan(offsets[row], offsets[row + 1] - offsets[row]);
    std::ranges::sort(entries, {}, [&](int i) { return indices[i]; });
    for (const int i : entries) {
      if (length(kept) == bounds.back() || kept.back() != indices[i]) kept.push_back(indices[i]);
      places[i] = length(kept) - 1;
    }
    bounds.push_back(length(kept));
  }
  return {{columns, bounds, kept, complex}, std::move(places)};
}

/// The values of the sorted pattern, which has this shape.
inline std::vector<double> sum_values(const double* given, const std::vector<int>& places, const sparse::Csr& shape) {
  const std::size_t width = shape.width();
  const auto all = request::check_array("values", given, places.size() * width);
  std::vector<double> values(shape.entries() * width);
  for (std::size_t i = 0; i < places.size(); ++i) {
    for (std::size_t part = 0; part < width; ++part) values[places[i] * width + part] += all[i * width + part];
  }
  return values;
}

}  // namespace kerf::capi
