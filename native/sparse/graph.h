// A square matrix as the partitioning engine sees it.
#pragma once

#include <span>

#include "multilevel/engine.h"
#include "sparse/views.h"
#include "structure/rows.h"

namespace kerf::sparse {

/// The graph of B + Bᵀ without loops, where row j of B is row `matched[j]` of the matrix, or else row j.
kerf::Rows symmetric_graph(const Csr& csr, std::span<const int> matched = {});

/// A problem with a part for each load. It views its arguments.
Problem problem_of(const kerf::Rows& graph, std::span<const double> loads, const Settings& settings, int threads);

}  // namespace kerf::sparse
