// Counts the basic blocks that the program runs. The count depends on the compiler, and not on the machine or its load.
#pragma once

#include <cstdint>

namespace kerf::work {

/// Starts a count from 0. If it passes `bound`, the process prints `complaint` and ends with status 1 at once.
void start_count(std::uint64_t bound, const char* complaint);

/// The blocks since `start_count`. Only one thread may have run.
std::uint64_t stop_count();

}  // namespace kerf::work
