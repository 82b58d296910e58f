#pragma once

#include <cstdint>
#include <variant>

#include "sparse/triangle.h"

namespace kerf::direct {

enum class IncompleteKind : std::uint8_t { kIc0, kIlu0, kIlut };

/// Mirrors `IncompleteForm` in lib/backend/sparse.ts, where each field is described.
struct IncompleteForm {
  IncompleteKind kind;
  double drop_tolerance;
  int fill;
  double shift;
};

struct IncompleteFactors {
  sparse::Triangle lower;
  sparse::Triangle upper;

  [[nodiscard]] std::size_t footprint() const { return lower.footprint() + upper.footprint(); }
};

/// The factors of a square matrix, or else the row that overflows or has no pivot.
std::variant<IncompleteFactors, int> factor_incompletely(const sparse::Csr& csr, const IncompleteForm& form);

}  // namespace kerf::direct
