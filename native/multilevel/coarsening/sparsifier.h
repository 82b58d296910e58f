// Sparsifies the edges or nets of a level so that each cut keeps its expected cost (Gottesbüren et al., "Linear-Time
// Multilevel Graph Partitioning via Edge Sparsification", ESA 2025). Those that cost at least a threshold for each of
// their entries stay as they are. A lighter one stays with a chance in proportion to its cost, and is then raised to
// the threshold.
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

class Sparsifier {
 public:
  /// A threshold of 0 keeps all.
  explicit Sparsifier(float threshold = 0) : threshold_(threshold) {}
  /// Keeps about `entries` of the sample, if it has more than `tolerated`, and otherwise all.
  Sparsifier(std::span<const Sampled> sample, double tolerated, double entries) {
    const auto kept_entries = [&](float threshold) {
      double sum = 0;
      for (const Sampled& item : sample)
        sum += item.worth >= threshold ? 1.0 * item.entries : 1.0 * item.entries * item.worth / threshold;
      return sum;
    };
    if (kept_entries(0) <= tolerated) return;
    threshold_ = 0x1p-16F;
    for (const float factor : {16.0F, 2.0F, 1.1F}) {
      while (kept_entries(threshold_ * factor) > entries && threshold_ < kMaxTotalCost) threshold_ *= factor;
    }
  }

  [[nodiscard]] float threshold() const { return threshold_; }
  [[nodiscard]] bool keeps_all() const { return threshold_ == 0; }

  /// The new cost of an edge or a net with `entries`, or -1 if it is dropped. `key` tells it from the others.
  [[nodiscard]] Cost new_cost(Cost cost, int entries, std::uint64_t key) const {
    // No net may grow by so much that the sum of all could leave its range.
    const double raised = std::min({1.0 * threshold_ * entries, kMostGrowth * cost, kMostRaised});
    const Seed bits = mix(0, key);
    const bool kept = static_cast<double>(static_cast<std::int64_t>(bits >> 32)) * 0x1p-32 * raised < cost;
    const auto rounded = static_cast<Cost>(raised + static_cast<double>(bits & 0xffff) * 0x1p-16);
    return keeps_all() ? cost : kept ? std::max(cost, rounded) : -1;
  }

 private:
  static constexpr double kMostGrowth = 16;
  static constexpr double kMostRaised = kMaxTotalCost / 1024.0;

  float threshold_ = 0;
};

}  // namespace kerf
