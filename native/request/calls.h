// What the C libraries can ask for. Each call does what its namesake in lib/ does, with the same parts and errors. They
// throw InvalidInput, Conflict, LimitExceeded and what the engine throws.
#pragma once

#include <span>
#include <vector>

#include "ordering/dissection.h"
#include "request/assessment.h"

namespace kerf::request {

Result partition(const Input& input, const Options& options);
Result improve(const Input& input, std::span<const PartId> parts, const Options& options);
Result repartition(const Input& input, std::span<const PartId> parts, const Options& options);
Result evaluate(const Input& input, std::span<const PartId> parts, const Options& options);

/// `coordinates` holds x0, y0, z0, x1, ... for the items.
Result partition_points(Input items, int dimension, std::span<const double> coordinates, const Options& options);

/// The problem of ordering or separating a graph.
Task ordering_task(const Input& graph, const Options& options);
/// The vertices of a graph in an order that keeps the Cholesky factor sparse. See `nested_dissection` for `tree`.
std::vector<VertexId> dissect(const Input& graph, const Options& options, Dissection dissection,
                              std::span<int> tree = {});

}  // namespace kerf::request
