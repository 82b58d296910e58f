// Random numbers that are the same on every platform, which those of <random> are not. The mixer is that of
// SplitMix64 (Steele, Lea and Flood, OOPSLA 2014).
#pragma once

#include <cstdint>
#include <utility>

namespace kerf {

using Seed = std::uint64_t;

/// A well-mixed function of both arguments. It also derives the seed of a subtask from its number.
constexpr Seed mix(Seed seed, std::uint64_t salt) {
  Seed bits = seed + (salt + 1) * 0x9e3779b97f4a7c15ULL;
  bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9ULL;
  bits = (bits ^ (bits >> 27)) * 0x94d049bb133111ebULL;
  return bits ^ (bits >> 31);
}

class Random {
 public:
  explicit Random(Seed seed) : seed_(seed) {}

  Seed next() { return mix(seed_, draws_++); }
  /// A number from 0 to `bound` - 1.
  int below(int bound) { return static_cast<int>(((next() >> 32) * static_cast<std::uint64_t>(bound)) >> 32); }

  template <class Container>
  void shuffle(Container& items) {
    for (int i = static_cast<int>(items.size()) - 1; i > 0; --i) std::swap(items[i], items[below(i + 1)]);
  }

 private:
  Seed seed_;
  std::uint64_t draws_ = 0;
};

}  // namespace kerf
