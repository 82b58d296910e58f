#include "request/checks.h"

#include <array>
#include <charconv>
#include <cmath>
#include <limits>

namespace kerf::request {
namespace {

std::string entry(const char* name, std::size_t i) { return std::string(name) + "[" + std::to_string(i) + "]"; }

std::string whole_number(double least, double most, double found) {
  if (most >= kMaxCount && !(found > most)) return "a whole number of at least " + show(least);
  return "a whole number from " + show(least) + " to " + show(most);
}

}  // namespace

std::string show(double number) {
  if (std::isnan(number)) return "NaN";
  if (number < 0) return "-" + show(-number);
  if (std::isinf(number)) return "Infinity";
  std::array<char, 32> buffer{};
  const std::string text(
      buffer.data(),
      std::to_chars(buffer.data(), buffer.data() + buffer.size(), std::abs(number), std::chars_format::scientific).ptr);
  const std::string mantissa = text.substr(0, text.find('e'));
  const int exponent = std::stoi(text.substr(mantissa.size() + 1));
  if (exponent < -6 || exponent > 20) return mantissa + (exponent > 0 ? "e+" : "e") + std::to_string(exponent);
  std::string digits = mantissa;
  std::erase(digits, '.');
  if (exponent < 0) return "0." + std::string(-exponent - 1, '0') + digits;
  const std::size_t point = exponent + 1;
  return digits.size() > point ? digits.insert(point, ".") : digits.append(point - digits.size(), '0');
}

void refuse(const std::string& name, const std::string& expected, const std::string& found) {
  throw InvalidInput(name + " must be " + expected + ", but is " + found);
}

std::int32_t check_integer(const char* name, std::int32_t value, std::int32_t least, std::int32_t most) {
  if (value > kMaxCount && most == kMaxCount)
    throw LimitExceeded(name + (" is " + show(value) + ", but kerf can hold " + show(most)));
  return static_cast<std::int32_t>(check_whole(name, value, least, most));
}

double check_whole(const char* name, double value, double least, double most) {
  if (!(value >= least && value <= most && value == std::floor(value)))
    refuse(name, whole_number(least, most, value), show(value));
  return value;
}

double check_amount(const char* name, double value) {
  if (!(value >= 0 && std::isfinite(value))) refuse(name, "a finite number of at least 0", show(value));
  return value;
}

int check_choice(const char* name, std::string_view value, std::span<const char* const> choices) {
  std::string list;
  for (std::size_t i = 0; i < choices.size(); ++i) {
    if (value == choices[i]) return static_cast<int>(i);
    list.append(i == 0 ? "one of " : ", ").append(choices[i]);
  }
  refuse(name, list, '"' + std::string(value.substr(0, 60)) + '"');
}

void check_length(const char* name, std::size_t found, std::size_t expected) {
  if (found != expected) refuse(std::string("the length of ") + name, std::to_string(expected), std::to_string(found));
}

std::span<const std::int32_t> check_offsets(const std::int32_t* offsets, std::int32_t rows) {
  if (check_pointer("offsets", offsets) != 0) refuse("offsets[0]", "0", show(offsets[0]));
  for (std::int32_t row = 0; row < rows; ++row) {
    if (offsets[row + 1] >= offsets[row]) continue;
    refuse(entry("offsets", row + 1), "at least the offset before it, " + show(offsets[row]), show(offsets[row + 1]));
  }
  if (offsets[rows] > kMaxCount - rows)
    throw LimitExceeded("rows and their entries may come to " + show(kMaxCount) + " at most");
  return {offsets, static_cast<std::size_t>(rows) + 1};
}

std::span<const std::int32_t> check_ids(const char* name, const std::int32_t* ids, std::size_t count,
                                        std::int32_t least, std::int32_t most) {
  const auto all = check_array(name, ids, count);
  int in_range = 1;  // Not a bool, which would keep the loop from vectorising.
  for (const std::int32_t id : all) in_range &= (id >= least) & (id <= most);
  for (std::size_t i = 0; in_range == 0 && i < count; ++i) {
    if (all[i] < least || all[i] > most) refuse(entry(name, i), whole_number(least, most, all[i]), show(all[i]));
  }
  return all;
}

void check_parts(std::span<const std::int32_t> parts, std::size_t count, std::int32_t k) {
  check_length("parts", parts.size(), count);
  check_ids("parts", parts.data(), count, 0, k - 1);
}

std::span<const double> check_amounts(const char* name, const double* amounts, std::size_t count) {
  if (amounts == nullptr) return {};
  // This loop vectorises, and nearly all amounts are too small for any sum of them to overflow.
  const double harmless = std::numeric_limits<double>::max() / 2 / static_cast<double>(count + 1);
  double are_harmless = 1;
  for (std::size_t i = 0; i < count; ++i)
    are_harmless = ((amounts[i] >= 0) & (amounts[i] <= harmless)) ? are_harmless : 0;
  if (are_harmless != 0) return {amounts, count};
  double sum = 0;
  for (std::size_t i = 0; i < count; sum += amounts[i++]) {
    if (!(amounts[i] >= 0 && std::isfinite(amounts[i]))) check_amount(entry(name, i).c_str(), amounts[i]);
  }
  check_amount((std::string("the sum of ") + name).c_str(), sum);
  return {amounts, count};
}

}  // namespace kerf::request
