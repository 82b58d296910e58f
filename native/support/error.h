#pragma once

#include <exception>
#include <stdexcept>

namespace kerf {

/// The caller's arrays or options are malformed. The message says where.
class InvalidInput : public std::invalid_argument {
 public:
  using std::invalid_argument::invalid_argument;
};

/// The caller asked the search to stop.
class Cancelled : public std::exception {
 public:
  [[nodiscard]] const char* what() const noexcept override { return "the search was cancelled"; }
};

}  // namespace kerf
