// What lies between the parts of a partition, in the user's units. Each vertex has a part below k.
#pragma once

#include <vector>

#include "measures/user_rows.h"

namespace kerf::measures {

struct Cuts {
  double cut = 0;
  double km1 = 0;
};

Cuts cuts_of(const UserRows& rows, std::span<const PartId> parts, PartId k, Pool& pool);

/// Each vertex of a graph sends its size to each other part among its neighbours. Without `sizes`, all are 1.
double volume_of(const UserRows& graph, std::span<const double> sizes, std::span<const PartId> parts, PartId k,
                 Pool& pool);

/// For each part, how many others it shares an edge of a graph with.
std::vector<int> neighbor_counts(const UserRows& graph, std::span<const PartId> parts, PartId k, Pool& pool);

}  // namespace kerf::measures
