// `std::to_chars` for a double refers to the routine of libc++ that writes fixed notation, whichever format is asked
// for. That routine has 105 kB of tables. scripts/build-wasm.js has the linker put this one in its place, which gives
// the same digits more slowly.
#include <algorithm>
#include <charconv>
#include <cstdint>
#include <cstdio>
#include <string>

std::to_chars_result write_fixed(char* first, char* last, double number,
                                 std::uint32_t precision) asm("__wrap__ZNSt3__220__d2fixed_buffered_nEPcS0_dj");

std::to_chars_result write_fixed(char* first, char* last, double number, std::uint32_t precision) {
  const int decimals = static_cast<int>(precision);
  const int length = std::snprintf(nullptr, 0, "%.*f", decimals, number);
  if (length < 0 || length > last - first) return {.ptr = last, .ec = std::errc::value_too_large};
  // The caller's buffer may have no room for the zero with which `snprintf` ends.
  std::string text(length, ' ');
  std::snprintf(text.data(), text.size() + 1, "%.*f", decimals, number);
  return {.ptr = std::ranges::copy(text, first).out, .ec = {}};
}
