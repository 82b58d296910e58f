#include "support/pool.h"

#include <utility>

#include "support/array.h"
#include "support/cpu.h"

namespace kerf {
namespace {

// Loops follow one another within microseconds, and waking a thread takes tens of them. So a waiting thread first
// spins, then offers its core to others, and only then sleeps.
constexpr int kSpins = 256;
constexpr int kYields = 4096;

void back_off(int attempt) {
  if (attempt < kSpins) {
    relax_core();
  } else {
    std::this_thread::yield();
  }
}

}  // namespace

Pool::~Pool() {
  if (threads_.empty()) return;
  {
    const std::lock_guard lock(mutex_);
    closing_ = true;
  }
  wake_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Pool::run(int count, const Job& job) {
  while (length(threads_) + 1 < std::min(size_, count)) {
    threads_.emplace_back([this, worker = length(threads_) + 1, arena = Arena::current()] {
      const Arena::Scope scope(arena);
      while (await_work()) drain(worker);
    });
  }
  job_ = &job;
  count_ = count;
  unfinished_ = count;
  unclaimed_ = count;
  if (sleepers_ > 0) {
    const std::lock_guard lock(mutex_);
    wake_.notify_all();
  }
  drain(0);
  for (int attempt = 0; unfinished_ > 0; attempt = std::min(attempt + 1, kSpins)) back_off(attempt);
  if (failed_.exchange(false)) std::rethrow_exception(std::exchange(failure_, nullptr));
}

void Pool::drain(int worker) {
  for (int left = unclaimed_; left > 0;) {
    if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
    try {
      throw_if_stopped();
      if (!failed_) (*job_)(count_ - left, worker);
    } catch (...) {
      if (!failed_.exchange(true)) failure_ = std::current_exception();
    }
    --unfinished_;
    left = unclaimed_;
  }
}

bool Pool::await_work() {
  const auto called = [this] { return unclaimed_ > 0 || closing_; };
  for (int attempt = 0; attempt < kSpins + kYields; ++attempt) {
    if (called()) return !closing_;
    back_off(attempt);
  }
  std::unique_lock lock(mutex_);
  ++sleepers_;
  wake_.wait(lock, called);
  --sleepers_;
  return !closing_;
}

}  // namespace kerf
