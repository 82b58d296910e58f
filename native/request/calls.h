// What every interface can ask for. The calls throw InvalidInput, Conflict, LimitExceeded and what the engine throws.
#pragma once

#include <span>
#include <vector>

#include "ordering/dissection.h"
#include "request/assessment.h"

namespace kerf::request {

Result partition(const Input& input, const Options& options);
/// A feasible partition stays feasible and never gets worse, and another is first repaired.
Result improve(const Input& input, std::span<const PartId> parts, const Options& options);
/// Takes the cheapest of the old partition, the old one repaired, and a fresh one renumbered.
Result repartition(const Input& input, std::span<const PartId> parts, const Options& options);
Evaluation evaluate(const Input& input, std::span<const PartId> parts, const Options& options, Extras extras);

struct PointResult : Evaluation {
  geometric::CutTree tree;
};

/// Writes the part of each item, which lies at its point in space.
PointResult cut_points(Input items, const geometric::Points& points, const Options& options, std::span<PartId> parts);
/// `coordinates` holds x0, y0, z0, x1, ... for the items, or with the option `sphere` latitudes and longitudes.
Result partition_points(Input items, int dimension, std::span<const double> coordinates, const Options& options);

/// The problem of ordering or separating a graph.
Task ordering_task(const Input& graph, const Options& options);
/// The vertices of a graph in an order that keeps the Cholesky factor sparse. See `nested_dissection` for `tree`.
std::vector<VertexId> dissect(const Input& graph, const Options& options, Dissection dissection,
                              std::span<int> tree = {});

}  // namespace kerf::request
