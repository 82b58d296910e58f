// Assertions state what kerf's own code keeps true, whatever the input. Builds that define KERF_ASSERTIONS check them.
// Others still compile them, and never evaluate them.
#pragma once

#include <stdexcept>
#include <string>

namespace kerf {

#ifdef KERF_ASSERTIONS
inline constexpr bool kAsserts = true;
#else
inline constexpr bool kAsserts = false;
#endif

/// Every interface reports this exception as an internal error.
[[noreturn]] inline void fail_assertion(const char* file, int line, const char* invariant) {
  throw std::logic_error(std::string(file) + ":" + std::to_string(line) + ": broken invariant: " + invariant);
}

}  // namespace kerf

#define KERF_ASSERT(condition, invariant) \
  (::kerf::kAsserts && !(condition) ? ::kerf::fail_assertion(__FILE__, __LINE__, invariant) : void())
