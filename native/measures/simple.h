#pragma once

#include "measures/user_rows.h"

namespace kerf::measures {

/// Whether no row lists a vertex twice. A graph must also have no loops, and list each edge from both ends with the
/// same cost. The entries need not be in range.
bool is_simple(const UserRows& rows, Pool& pool, bool allows_repeats = false);

}  // namespace kerf::measures
