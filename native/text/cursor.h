// Reads the numbers in the lines of a block. It declines all but the plain ways to write them.
#pragma once

#include <bit>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>

#include "text/file.h"

namespace kerf::text {

class Cursor {
 public:
  /// The text must be that of Blocks::load, whose line feeds and padding make other checks of bounds needless.
  explicit Cursor(const char* at) : at_(at) {}

  [[nodiscard]] const char* position() const { return at_; }

  /// Goes to the next token of the line, if there is one.
  bool has_token() {
    if (at_[0] == ' ' && at_[1] > ' ') {
      ++at_;
      return true;
    }
    while (*at_ == ' ' || *at_ == '\t') ++at_;
    return *at_ != '\n' && *at_ != '\r';
  }

  void end_line() {
    decline_unless(!has_token());
    at_ += static_cast<int>(*at_ == '\r');
    decline_unless(*at_++ == '\n');
  }

  /// The token at the cursor, which is from 1 to `bound`, less 1.
  int id(int bound) {
    const std::uint64_t value = digits() - 1;
    decline_unless(value < static_cast<std::uint64_t>(bound) && is_at_gap());
    return static_cast<int>(value);
  }

  /// The next token, which is a finite number of at least 0.
  double amount() {
    decline_unless(has_token());
    const char* const start = at_;
    const std::uint64_t whole = digits();
    if (is_at_gap() && at_ > start) return static_cast<double>(whole);
    return real(start, whole);
  }

 private:
  /// A double holds any number of this many digits exactly.
  static constexpr int kExactDigits = 15;
  static constexpr int kLongestReal = 60;

  static bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
  [[nodiscard]] bool is_at_gap() const { return static_cast<unsigned char>(*at_) <= ' '; }

  /// Reads up to kExactDigits digits. The first eight are found and added up within one 64-bit word.
  std::uint64_t digits() {
    std::uint64_t value = 0;
    int count = 0;
    if constexpr (std::endian::native == std::endian::little) {
      std::memcpy(&value, at_, sizeof value);
      value ^= 0x3030303030303030;
      count = std::countr_zero((value | (value + 0x7676767676767676)) & 0x8080808080808080) / 8;
      if (count == 0) return 0;
      value <<= 64 - 8 * count;
      value = (value * 10 + (value >> 8)) & 0x00ff00ff00ff00ff;
      value = (value * 100 + (value >> 16)) & 0x0000ffff0000ffff;
      value = (value * 10000 + (value >> 32)) & 0xffffffff;
      at_ += count;
      if (count < 8) return value;
    }
    for (; count < kExactDigits && is_digit(*at_); ++count) value = value * 10 + (*at_++ - '0');
    return value;
  }

  /// Goes on with the token at `start`, whose digits so far make `value`.
  double real(const char* start, std::uint64_t value) {
    decline_unless(at_ > start || *at_ == '.');
    if (*at_ == '.') {
      // Both numbers are exact, so their quotient is rounded correctly.
      double scale = 1;
      for (++at_; at_ - start <= kExactDigits && is_digit(*at_); scale *= 10) value = value * 10 + (*at_++ - '0');
      if (is_at_gap() && scale > 1) return static_cast<double>(value) / scale;
    }
    while (is_digit(*at_) || *at_ == '.' || *at_ == 'e' || *at_ == 'E' || *at_ == '+' || *at_ == '-') ++at_;
    decline_unless(is_at_gap() && at_ - start <= kLongestReal);
    // In a locale with a decimal comma this stops short, and the file is declined.
    char* end = nullptr;
    const double number = std::strtod(start, &end);
    decline_unless(end == at_ && std::isfinite(number));
    return number;
  }

  const char* at_;
};

}  // namespace kerf::text
