#pragma once

#include <span>
#include <vector>

#include "request/input.h"

namespace kerf::request {

/// The new number of each of k parts, so that most weight keeps its number in `old`.
std::vector<PartId> renumbering(const Input& input, std::span<const PartId> parts, std::span<const PartId> old,
                                PartId k);

}  // namespace kerf::request
