// Eight doubles as two times four. See table.h for how it is included.
#pragma once

namespace kerf::sparse::KERF_ISA {

struct Eight {
  static constexpr int kCount = 8;
  static constexpr int kRegisters = 2;
  Four low;
  Four high;

  static Eight all(double value) { return {Four::all(value), Four::all(value)}; }
  static Eight load(const double* from) { return {Four::load(from), Four::load(from + 4)}; }
  template <class Index>
  static Eight gather(const double* x, const Index* at) {
    return {Four::gather(x, at), Four::gather(x, at + 4)};
  }

  void store(double* to) const {
    low.store(to);
    high.store(to + 4);
  }
  [[nodiscard]] Eight plus(Eight other) const { return {low.plus(other.low), high.plus(other.high)}; }
  [[nodiscard]] Eight times(Eight other) const { return {low.times(other.low), high.times(other.high)}; }
  [[nodiscard]] Eight plus_product(Eight a, Eight b) const {
    return {low.plus_product(a.low, b.low), high.plus_product(a.high, b.high)};
  }
  /// It may also say so of infinities with both signs.
  [[nodiscard]] bool has_nan() const { return low.plus(high).has_nan(); }
};

}  // namespace kerf::sparse::KERF_ISA
