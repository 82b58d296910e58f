#pragma once

#include <vector>

#include "structure/rows.h"

namespace kerf::direct {

/// A fill-reducing order of a graph without loops. It takes a small share of the time of nested dissection.
std::vector<int> order_by_approximate_degree(const Rows& graph);

}  // namespace kerf::direct
