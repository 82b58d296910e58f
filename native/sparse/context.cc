#include "sparse/context.h"

#include "support/pool.h"

namespace kerf::sparse {

Context::Context(int threads, const Settings& partitioning, const Kernels& kernels)
    : partitioning_(partitioning), kernels_(kernels) {
  set_threads(threads);
}
Context::~Context() = default;

void Context::set_threads(int threads) { pool_ = std::make_unique<Pool>(std::max(threads, 1)); }

void Context::share(int count, const std::function<void(int)>& body) {
  pool_->for_tasks(count, [&](int task, int) { body(task); });
}

}  // namespace kerf::sparse
