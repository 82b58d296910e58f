// Thins the edges or nets of a level so that each cut keeps its expected cost (Gottesbüren et al., "Linear-Time
// Multilevel Graph Partitioning via Edge Sparsification", ESA 2025). Those that cost at least a bar for each of their
// entries stay as they are. A lighter one stays with a chance in proportion to its cost, and is then raised to the bar.
#pragma once

#include <algorithm>
#include <span>

#include "structure/types.h"
#include "support/random.h"

namespace kerf {

struct Sampled {
  float worth;  ///< The cost for each entry.
  int entries;
};

class Sieve {
 public:
  /// A bar of 0 lets all through.
  explicit Sieve(float bar = 0) : bar_(bar) {}
  /// Lets about `entries` of the sample through, if it has more than `tolerated`, and otherwise all.
  Sieve(std::span<const Sampled> sample, double tolerated, double entries) {
    const auto passing = [&](float bar) {
      double sum = 0;
      for (const Sampled& item : sample)
        sum += item.worth >= bar ? 1.0 * item.entries : 1.0 * item.entries * item.worth / bar;
      return sum;
    };
    if (passing(0) <= tolerated) return;
    bar_ = 0x1p-16F;
    for (const float factor : {16.0F, 2.0F, 1.1F}) {
      while (passing(bar_ * factor) > entries && bar_ < kMaxTotalCost) bar_ *= factor;
    }
  }

  [[nodiscard]] float bar() const { return bar_; }
  [[nodiscard]] bool is_open() const { return bar_ == 0; }

  /// The new cost of an edge or a net with `entries`, or -1 if it is dropped. `key` tells it from the others.
  [[nodiscard]] Cost pass(Cost cost, int entries, std::uint64_t key) const {
    // No net may grow by so much that the sum of all could leave its range.
    const double raised = std::min({1.0 * bar_ * entries, kMostGrowth * cost, kMostRaised});
    const Seed bits = mix(0, key);
    const bool kept = static_cast<double>(static_cast<std::int64_t>(bits >> 32)) * 0x1p-32 * raised < cost;
    const auto rounded = static_cast<Cost>(raised + static_cast<double>(bits & 0xffff) * 0x1p-16);
    return is_open() ? cost : kept ? std::max(cost, rounded) : -1;
  }

 private:
  static constexpr double kMostGrowth = 16;
  static constexpr double kMostRaised = kMaxTotalCost / 1024.0;

  float bar_ = 0;
};

}  // namespace kerf
