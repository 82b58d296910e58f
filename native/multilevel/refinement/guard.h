#pragma once

#include <cstdint>

#include "structure/types.h"

namespace kerf {

/// A rule that single moves must obey besides the limits. It sees the same parts as the State that asks it.
class Guard {
 public:
  virtual ~Guard() = default;
  [[nodiscard]] virtual bool allows(const Move& move) = 0;
  virtual void record(const Move& /*move*/) {}
  /// The entries that all its checks have read, where that can be far more than the degrees of their vertices.
  [[nodiscard]] virtual std::int64_t work() const { return 0; }
};

}  // namespace kerf
