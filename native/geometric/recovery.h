// Finds the cuts of an earlier partition again, from its parts alone.
#pragma once

#include <span>

#include "geometric/bisection.h"

namespace kerf::geometric {

/// Sets `low_parts` of the cut that best divides the earlier parts of a cell, and its axis or for inertial bisection
/// its normal. `parts` are their numbers in rising order. Those of the low side move to the front, and each side stays
/// in order. Changes nothing if no cut divides them. Overwrites `work.spare`.
void recover_cut(const Problem& problem, const Cloud& cloud, Workspace work, std::span<PartId> parts, Cut& cut,
                 Pool& pool);

}  // namespace kerf::geometric
