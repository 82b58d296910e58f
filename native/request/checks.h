// Checks of arguments, in the words of lib/core/checks.ts.
#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "support/error.h"

namespace kerf::request {

/// The most vertices that a structure may have, and the most that its rows and their entries may come to.
inline constexpr std::int32_t kMaxCount = 0x7ffe0000;
inline constexpr int kMostThreads = 1024;

/// The options contradict one another, or the input.
class Conflict : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// The input is larger than kerf can hold.
class LimitExceeded : public std::length_error {
 public:
  using std::length_error::length_error;
};

/// A number as JavaScript writes it.
std::string show(double number);
/// Every message has one form: what it is about, what was expected and what was found.
[[noreturn]] void refuse(const std::string& name, const std::string& expected, const std::string& found);

std::int32_t check_integer(const char* name, std::int32_t value, std::int32_t least, std::int32_t most = kMaxCount);
/// For a number of any kind, such as an option.
double check_whole(const char* name, double value, double least, double most);
double check_amount(const char* name, double value);
/// The place of `value` among `choices`.
int check_choice(const char* name, std::string_view value, std::span<const char* const> choices);
void check_length(const char* name, std::size_t found, std::size_t expected);

template <class T>
T& check_pointer(const char* name, T* pointer) {
  if (pointer == nullptr) refuse(name, "a pointer", "NULL");
  return *pointer;
}

/// Only an empty array may be NULL.
template <class T>
std::span<T> check_array(const char* name, T* data, std::size_t count) {
  return count == 0 ? std::span<T>() : std::span<T>(&check_pointer(name, data), count);
}

std::span<const std::int32_t> check_offsets(const std::int32_t* offsets, std::int32_t rows);
std::span<const std::int32_t> check_ids(const char* name, const std::int32_t* ids, std::size_t count,
                                        std::int32_t least, std::int32_t most);
/// A part below k for each of `count` items.
void check_parts(std::span<const std::int32_t> parts, std::size_t count, std::int32_t k);
/// Finite numbers of at least 0, whose sum is finite too. NULL gives none.
std::span<const double> check_amounts(const char* name, const double* amounts, std::size_t count);

}  // namespace kerf::request
