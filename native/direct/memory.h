// Whether a factor fits. A system that overcommits grants any allocation, and ends the process when it is used.
#pragma once

namespace kerf::direct {

/// The bytes that this process can still take, as far as the system tells.
double available_memory();

/// Throws TooLarge if `bytes` exceed `most_bytes`. With `is_bound`, the factor needs even more.
void check_memory(double bytes, double most_bytes, bool is_bound = false);

/// Throws TooLarge, for an allocation that failed.
[[noreturn]] void refuse_memory(double bytes);

}  // namespace kerf::direct
