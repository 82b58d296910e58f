// The graph of a square matrix. docs/matrices.md states the rule for users.
#pragma once

#include <optional>

#include "request/input.h"

namespace kerf::request {

/// Counts and sums over the rows of a matrix, which tell what kind it is. Those of several ranks add up.
struct Survey {
  double rows;
  // Of the diagonal: the entries other than 0, those below 0, those that are 1, and the sum of the squares.
  double loops, negative_loops, unit_loops, loop_squares;
  /// The places beside the diagonal where the matrix or its transpose has an entry other than 0.
  double links;
  // Of the entries there: those above 0, below 0, of magnitude 1 and beyond it, and the squares of those above 0.
  double positive, negative, units, large, positive_squares;
  /// Those that have the sign of their mirror image, less those that have the opposite sign.
  double agreement;
  // The sum of the magnitudes, and of their differences from the mirror images'.
  double total, asymmetry;
};

struct SquareMatrix {
  std::span<const VertexId> ends;  ///< The row and the column of each entry in turn. Repeated entries add up.
  std::span<const double> values;  ///< One for each entry, or two if they are complex. Empty when all are 1.
  bool is_complex = false;
  std::optional<bool> weighted;
  /// A rank owns the first rows. It gives every entry in them or in their columns, and gets only their neighbours.
  VertexId own_rows = 0;
  std::optional<Survey> whole;  ///< The sum of all ranks' surveys.
};

struct MatrixReading {
  Survey survey;
  bool is_summed;  ///< The weights are not symmetric, so those of the two directions were added.
};

/// Gives items the edges of a matrix that has a row for each. Neighbours are in rising order.
MatrixReading add_matrix(Input& input, const SquareMatrix& matrix, int threads);

}  // namespace kerf::request
