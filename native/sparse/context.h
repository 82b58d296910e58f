#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>

#include "sparse/kernels/kernels.h"

namespace kerf {
class Pool;
struct Settings;
}  // namespace kerf

namespace kerf::sparse {

/// Work is counted in entries of a matrix. Less than this takes a few microseconds, which threads would not shorten.
inline constexpr std::int64_t kParallelWork = 20000;

/// The threads and the instruction set that calls run on. It serves one call at a time.
class Context {
 public:
  /// `partitioning` is for the orders of tuned formats, and must outlive it.
  Context(int threads, const Settings& partitioning, const Kernels& kernels = best_kernels());
  Context(const Context&) = delete;
  Context& operator=(const Context&) = delete;
  ~Context();

  void set_threads(int threads);
  [[nodiscard]] Pool& pool() { return *pool_; }
  [[nodiscard]] const Settings& partitioning() const { return partitioning_; }
  [[nodiscard]] const Kernels& kernels() const { return kernels_; }
  [[nodiscard]] const RowKernels& row_kernels(bool complex) const {
    return complex ? complex_kernels() : kernels_.rows;
  }

  /// Calls `body(task)` for each task below `count`, on this thread alone if they come to little `work`.
  template <class Body>
  void for_tasks(int count, std::int64_t work, const Body& body) {
    if (work >= kParallelWork && count > 1) return share(count, std::cref(body));
    for (int task = 0; task < count; ++task) body(task);
  }

  /// Calls `body(range)` for ranges of `grain` items that cover those below `count`.
  template <class Body>
  void for_ranges(int count, int grain, std::int64_t work, const Body& body) {
    for_tasks(count / grain + static_cast<int>(count % grain != 0), work, [&](int task) {
      const int begin = task * grain;
      body(Range{begin, begin + std::min(grain, count - begin)});
    });
  }

 private:
  void share(int count, const std::function<void(int)>& body);

  std::unique_ptr<Pool> pool_;
  const Settings& partitioning_;
  const Kernels& kernels_;
};

}  // namespace kerf::sparse
