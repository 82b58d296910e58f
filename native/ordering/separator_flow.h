#pragma once

#include "ordering/separator.h"

namespace kerf {

/// Replaces a separator by the lightest one within `depth` steps of it, and keeps the sides within `imbalance`. Returns
/// whether that is lighter.
bool cut_band(const Graph& graph, Parts& sides, int depth, double imbalance);

}  // namespace kerf
