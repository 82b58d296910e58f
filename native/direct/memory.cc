#include "direct/memory.h"

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

#include "support/error.h"

#ifdef __APPLE__
#include <unistd.h>
#endif

namespace kerf::direct {
namespace {

#ifdef __linux__
/// The number after `key` at the start of a line of a file, or 0.
double number_in(const char* path, const char* key) {
  std::FILE* file = std::fopen(path, "re");
  if (file == nullptr) return 0;
  double number = 0;
  for (char line[128]; number == 0 && std::fgets(line, sizeof line, file) != nullptr;) {
    if (std::strncmp(line, key, std::strlen(key)) == 0) number = std::strtod(line + std::strlen(key), nullptr);
  }
  std::fclose(file);
  return number;
}
#endif

std::string show_bytes(double bytes) {
  const int power = bytes < 1e6 ? 0 : bytes < 1e9 ? 1 : 2;
  constexpr double kUnits[] = {1e3, 1e6, 1e9};
  const auto tenths = static_cast<std::int64_t>(10 * bytes / kUnits[power] + 0.5);  // NOLINT: it is not negative.
  return std::to_string(tenths / 10) + "." + std::to_string(tenths % 10) + " " + "kMG"[power] + "B";
}

}  // namespace

double available_memory() {
  auto bytes = static_cast<double>(PTRDIFF_MAX);
#ifdef __linux__
  if (const double free = number_in("/proc/meminfo", "MemAvailable:"); free > 0) {
    bytes = std::min(bytes, 1024 * (free + number_in("/proc/meminfo", "SwapFree:")));
  }
  if (const double limit = number_in("/sys/fs/cgroup/memory.max", ""); limit > 0) {
    bytes = std::min(bytes, std::max(limit - number_in("/sys/fs/cgroup/memory.stat", "anon "), 0.0));
  }
#elif defined(__APPLE__)
  bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
#endif
  return bytes;
}

void check_memory(double bytes, double most_bytes, bool is_bound) {
  if (bytes <= most_bytes) return;
  throw TooLarge(std::string("the factor needs ") + (is_bound ? "at least " : "") + show_bytes(bytes) +
                 " of memory, but may take only " + show_bytes(most_bytes));
}

void refuse_memory(double bytes) {
  throw TooLarge("the factor needs " + show_bytes(bytes) + " of memory, which the system refused");
}

}  // namespace kerf::direct
