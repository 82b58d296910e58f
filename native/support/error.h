#pragma once

#include <exception>
#include <stdexcept>
#include <string>

namespace kerf {

/// The caller's arrays or options are malformed. The message says where.
class InvalidInput : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// For checks of what only kerf's own code hands over. Users see the errors of native/request, so these are terse.
inline void require(bool holds, const char* what) {
  if (!holds) throw InvalidInput(std::string("the engine expected ") + what);
}

/// A matrix has no inverse, or is so close to one without that rounding errors decide.
class SingularMatrix : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Something is known not to fit into memory. The message says how much it needs.
class TooLarge : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// The caller asked the search to stop.
class Cancelled : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "the search was cancelled"; }
};

}  // namespace kerf
