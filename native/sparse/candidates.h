// The plans that look promising for a matrix, judged from a sample of its rows.
#pragma once

#include <vector>

#include "sparse/formats/format.h"

namespace kerf::sparse {

struct Hints {
  /// How many products are to come.
  double calls = 0;
  /// Bit i allows Kind i.
  unsigned kinds = ~0U;
  /// The size of the matrix's blocks, or zeros if that is unknown.
  int height = 0;
  int width = 0;
  bool reorder = true;
  /// Without measuring, the format depends on the matrix alone, and so do the bits of its products.
  bool measure = true;
  /// How many vectors each product will have, and whether they lie row by row.
  int vectors = 1;
  bool in_rows = false;

  [[nodiscard]] bool allows(Kind kind) const { return (kinds >> static_cast<int>(kind) & 1U) != 0; }
};

struct Candidate {
  Plan plan;
  /// A guess at the time of its product, over that of an untuned one.
  double time;
  /// A guess at the time to make it, over that to make a sliced copy.
  double effort;
};

/// Those in the given order come first, the fastest at the front. The others follow, the easiest to make at the front.
std::vector<Candidate> find_candidates(const Csr& csr, const Hints& hints);

}  // namespace kerf::sparse
