// Four doubles in one AVX register, for the AVX2 and the AVX-512 kernels. See table.h for how it is included.
#pragma once

namespace kerf::sparse::KERF_ISA {

struct Four {
  static constexpr int kCount = 4;
  __m256d lanes;

  static Four all(double value) { return {_mm256_set1_pd(value)}; }
  static Four load(const double* from) { return {_mm256_loadu_pd(from)}; }

  // The gather instruction is slower than single loads on AMD's processors, and on Intel's since their microcode
  // guards it. Loads are what limits a product, so one load brings several indices.
  static Four gather(const double* x, const int* at) {
    std::uint64_t low;
    std::uint64_t high;
    __builtin_memcpy(&low, at, sizeof low);
    __builtin_memcpy(&high, at + 2, sizeof high);
    return from(x + (low & 0xffffffff), x + (low >> 32), x + (high & 0xffffffff), x + (high >> 32));
  }
  static Four gather(const double* x, const std::uint16_t* at) {
    std::uint32_t low;
    std::uint32_t high;
    __builtin_memcpy(&low, at, sizeof low);
    __builtin_memcpy(&high, at + 2, sizeof high);
    return from(x + (low & 0xffff), x + (low >> 16), x + (high & 0xffff), x + (high >> 16));
  }
  /// Two complex numbers.
  static Four pairs(const double* a, const double* b) { return {_mm256_set_m128d(_mm_loadu_pd(b), _mm_loadu_pd(a))}; }

  /// With the two numbers of each pair exchanged.
  [[nodiscard]] Four swapped() const { return {_mm256_permute_pd(lanes, 0b0101)}; }
  void store(double* to) const { _mm256_storeu_pd(to, lanes); }
  [[nodiscard]] Four plus(Four other) const { return {_mm256_add_pd(lanes, other.lanes)}; }
  [[nodiscard]] Four times(Four other) const { return {_mm256_mul_pd(lanes, other.lanes)}; }
  [[nodiscard]] Four plus_product(Four a, Four b) const { return {_mm256_fmadd_pd(a.lanes, b.lanes, lanes)}; }
  [[nodiscard]] double sum() const {
    const __m128d half = _mm_add_pd(_mm256_castpd256_pd128(lanes), _mm256_extractf128_pd(lanes, 1));
    return _mm_cvtsd_f64(_mm_add_sd(half, _mm_unpackhi_pd(half, half)));
  }
  [[nodiscard]] bool has_nan() const { return _mm256_movemask_pd(_mm256_cmp_pd(lanes, lanes, _CMP_UNORD_Q)) != 0; }

 private:
  static Four from(const double* a, const double* b, const double* c, const double* d) {
    const __m256d low = _mm256_blend_pd(_mm256_broadcast_sd(a), _mm256_broadcast_sd(b), 0b0010);
    const __m256d high = _mm256_blend_pd(_mm256_broadcast_sd(c), _mm256_broadcast_sd(d), 0b1000);
    return {_mm256_blend_pd(low, high, 0b1100)};
  }
};

}  // namespace kerf::sparse::KERF_ISA
