// The kernels for AVX-512. They differ from those for AVX2 only in that eight doubles fill one register.
#include "sparse/kernels/kernels.h"

#ifdef KERF_X86_KERNELS
#include <immintrin.h>

#ifdef __clang__
#pragma clang attribute push(__attribute__((target("avx512f,avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx512f,avx2,fma")
#endif

#define KERF_ISA avx512
#include "sparse/kernels/avx_four.h"

namespace kerf::sparse::avx512 {

struct Eight {
  static constexpr int kCount = 8;
  static constexpr int kRegisters = 1;
  __m512d lanes;

  static Eight all(double value) { return {_mm512_set1_pd(value)}; }
  static Eight load(const double* from) { return {_mm512_loadu_pd(from)}; }
  /// A masked broadcast loads straight into its lane, so nothing is shuffled.
  template <class Index>
  static Eight gather(const double* x, const Index* at) {
    __m512d found = _mm512_set1_pd(x[at[0]]);
#pragma GCC unroll 8
    for (int i = 1; i < kCount; ++i) found = _mm512_mask_broadcastsd_pd(found, 1 << i, _mm_load_sd(x + at[i]));
    return {found};
  }

  void store(double* to) const { _mm512_storeu_pd(to, lanes); }
  [[nodiscard]] Eight plus(Eight other) const { return {_mm512_add_pd(lanes, other.lanes)}; }
  [[nodiscard]] Eight times(Eight other) const { return {_mm512_mul_pd(lanes, other.lanes)}; }
  [[nodiscard]] Eight plus_product(Eight a, Eight b) const { return {_mm512_fmadd_pd(a.lanes, b.lanes, lanes)}; }
  [[nodiscard]] bool has_nan() const { return _mm512_cmp_pd_mask(lanes, lanes, _CMP_UNORD_Q) != 0; }
};

}  // namespace kerf::sparse::avx512

#include "sparse/kernels/table.h"

#ifdef __clang__
#pragma clang attribute pop
#endif

namespace kerf::sparse {
extern constinit const Kernels kAvx512Kernels = avx512::table("avx512");
}
#endif
