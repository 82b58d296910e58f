#pragma once

#include "request/scaling.h"
#include "request/searches.h"

namespace kerf::request {

/// Solves a task that has distances. `start` is its initial partition and migration costs in the caller's terms.
Result map(Task task, const Options& options, const Start& start, const Judge& judge, Searches& searches);

}  // namespace kerf::request
