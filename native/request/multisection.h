#pragma once

#include <vector>

#include "request/options.h"
#include "request/task.h"

namespace kerf::request {

/// Maps a problem by its distances, for any k. It heeds `fixed` and the migration costs, and the loads and `contiguous`
/// as far as each split can. `options` choose the effort of the splits, of which the first gets the task's time limit.
std::vector<PartId> multisect(const Task& task, const Options& options, const Monitor& monitor);

}  // namespace kerf::request
