// The kernels in plain C++. Compilers turn the short loops of fixed length into NEON or SSE2.
#include "sparse/kernels/kernels.h"

#define KERF_ISA portable

namespace kerf::sparse::portable {

struct Four {
  static constexpr int kCount = 4;
  double lanes[kCount];

  static Four all(double value) { return {{value, value, value, value}}; }
  static Four load(const double* from) { return {{from[0], from[1], from[2], from[3]}}; }
  template <class Index>
  static Four gather(const double* x, const Index* at) {
    return {{x[at[0]], x[at[1]], x[at[2]], x[at[3]]}};
  }
  static Four pairs(const double* a, const double* b) { return {{a[0], a[1], b[0], b[1]}}; }

  [[nodiscard]] Four swapped() const { return {{lanes[1], lanes[0], lanes[3], lanes[2]}}; }
  void store(double* to) const {
    for (int i = 0; i < kCount; ++i) to[i] = lanes[i];
  }
  [[nodiscard]] Four plus(Four other) const {
    for (int i = 0; i < kCount; ++i) other.lanes[i] += lanes[i];
    return other;
  }
  [[nodiscard]] Four times(Four other) const {
    for (int i = 0; i < kCount; ++i) other.lanes[i] *= lanes[i];
    return other;
  }
  [[nodiscard]] Four plus_product(Four a, Four b) const { return plus(a.times(b)); }
  [[nodiscard]] double sum() const { return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]); }
  /// It may also say so of infinities with both signs.
  [[nodiscard]] bool has_nan() const { return sum() != sum(); }
};

}  // namespace kerf::sparse::portable

#include "sparse/kernels/eight_from_four.h"
#include "sparse/kernels/table.h"

namespace kerf::sparse {
extern constinit const Kernels kPortableKernels = portable::table("portable");
}
