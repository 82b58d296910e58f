#pragma once

#include "request/task.h"

namespace kerf::request {

/// Maps a problem by its distances, for any k. It heeds `fixed`, and the loads as far as each bisection can.
std::vector<PartId> multisect(const Task& task, const Engine& engine);

}  // namespace kerf::request
