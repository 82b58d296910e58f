// With -fsanitize-coverage=trace-pc, the compiler calls a hook in each basic block. This file is compiled without it.
// The C library has no such calls, so the linker sends the filling and copying of memory through here too: clearing a
// whole array for each small step is a common way to be quadratic.

#include "counter.h"

#include <cstddef>
#include <cstdio>
#include <cstdlib>

namespace kerf::work {
namespace {

/// What one turn of a vectorized loop would handle.
constexpr std::size_t kBytesPerBlock = 32;

std::uint64_t blocks = 0;
std::uint64_t most_blocks = UINT64_MAX;
const char* last_words = "";

[[noreturn, gnu::cold, gnu::noinline]] void give_up() {
  std::puts(last_words);
  std::fflush(stdout);
  std::_Exit(EXIT_FAILURE);
}

void add(std::uint64_t count) {
  blocks += count;
  if (blocks > most_blocks) give_up();
}

}  // namespace

void start_count(std::uint64_t bound, const char* complaint) {
  blocks = 0;
  most_blocks = bound;
  last_words = complaint;
}

std::uint64_t stop_count() {
  most_blocks = UINT64_MAX;
  return blocks;
}

// NOLINTBEGIN(bugprone-reserved-identifier, readability-identifier-naming): the compiler and the linker fix the names.
extern "C" {

void* __real_memset(void* to, int value, std::size_t size);
void* __real_memcpy(void* to, const void* from, std::size_t size);
void* __real_memmove(void* to, const void* from, std::size_t size);

void __sanitizer_cov_trace_pc() { add(1); }

void* __wrap_memset(void* to, int value, std::size_t size) {
  add(size / kBytesPerBlock);
  return __real_memset(to, value, size);
}

void* __wrap_memcpy(void* to, const void* from, std::size_t size) {
  add(size / kBytesPerBlock);
  return __real_memcpy(to, from, size);
}

void* __wrap_memmove(void* to, const void* from, std::size_t size) {
  add(size / kBytesPerBlock);
  return __real_memmove(to, from, size);
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-identifier-naming)

}  // namespace kerf::work
