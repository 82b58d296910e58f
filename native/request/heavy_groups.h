// Edges that are marked with a huge weight can form a long chain, which no refiner moves as a whole. So if a search has
// cut one, what they hold together is contracted for another search, wherever it fits into a part.
#pragma once

#include <optional>

#include "request/assessment.h"

namespace kerf::request {

struct HeavyGroups {
  Groups groups;
  std::vector<double> costs;  ///< 0 within a group.
};

/// Groups that join more of the heavy edges or nets than `found` does, if there are any.
std::optional<HeavyGroups> group_heavy(const Input& input, const Rules& rules, const Result& found, Pool& pool);

}  // namespace kerf::request
