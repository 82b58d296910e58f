// A fork-join thread pool.
//
// Each worker starts on its own stretch of a loop's tasks, so that it meets the data that it left in its cache in the
// loop before. It then takes tasks from the far end of the others' stretches. So which worker runs which task is left
// to chance, and a result must never depend on it. A loop waits only for tasks that were claimed, never for an idle
// worker, so surplus threads do little harm.
#pragma once

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "support/array.h"
#include "support/error.h"
#include "support/profile.h"

namespace kerf {

/// Without threads every pool has one, and the code that shares a loop is left out of the binary.
#ifdef __wasm__
inline constexpr bool kHasThreads = false;
#else
inline constexpr bool kHasThreads = true;
#endif

/// Marks a call that WebAssembly must not inline. Its engines switch to optimised code only when a function is called
/// again, so a long loop that was inlined would run unoptimised to its end.
#ifdef __wasm__
#define KERF_OWN_CALL [[clang::noinline]]
#else
#define KERF_OWN_CALL
#endif

/// Two 64-byte lines, because processors fetch them in pairs.
inline constexpr int kCacheLine = 128;

/// The ranges of `grain` items that cover `count` of them.
inline int task_count(int count, int grain) { return count / grain + static_cast<int>(count % grain != 0); }

/// The most groups that items are sorted into, so that each group can be a task.
inline constexpr int kShards = 64;
/// The groups that are worth making of `count` light items.
inline int shards_for(std::int64_t count) {
  return static_cast<int>(std::clamp<std::int64_t>(count / 2048, 1, kShards));
}
/// Spreads keys evenly over `shards` groups.
inline int shard_of(std::uint64_t key, int shards) {
  return static_cast<int>((key * 0x9e3779b97f4a7c15ULL >> 32) * static_cast<std::uint64_t>(shards) >> 32);
}

class Pool {  // NOLINT(clang-analyzer-optin.performance.Padding): the padding keeps hot counters apart.
 public:
  /// Threads start with the first loop that has work for them. Loops throw Cancelled once `*stop` is true.
  /// With a `profile`, there must be one thread.
  explicit Pool(int threads, const std::atomic<bool>* stop = nullptr, Profile* profile = nullptr)
      : Pool(kHasThreads ? threads : 1, kHasThreads ? threads : 1, stop, profile, nullptr) {}
  Pool(const Pool&) = delete;
  Pool& operator=(const Pool&) = delete;
  ~Pool();

  /// The threads that the next loop may use. That of a nested task can grow.
  [[nodiscard]] int size() const { return kHasThreads ? size_ : 1; }
  /// Workers' numbers are below this.
  [[nodiscard]] int capacity() const { return kHasThreads ? capacity_ : 1; }

  /// The profile, if there is one, counts all work towards `phase` while the result lives.
  [[nodiscard]] Profile::Scope enter(Phase phase) const { return {profile(), phase}; }

  [[nodiscard]] Profile* profile() const { return kHasThreads ? profile_ : nullptr; }
  /// Whether the tasks of a loop may run at the same time. A profile measures the code that would then be used.
  [[nodiscard]] bool is_shared() const { return capacity() > 1 || profile() != nullptr; }
  /// A pool of the calling thread alone, for loops that are too small to share.
  [[nodiscard]] Pool single() const { return Pool(1, stop_); }

  void throw_if_stopped() const {
    if (kHasThreads && stop_ != nullptr && stop_->load(std::memory_order_relaxed)) throw Cancelled();
  }

  /// Calls `body(task, worker)` for each task below `count`, and rethrows the first exception.
  template <class Body>
  void for_tasks(int count, const Body& body) {
    if constexpr (kHasThreads) {
      if (count > size_ && size_ < capacity_) take_spare_threads();
      if (count > 1 && size_ > 1) return run(count, std::cref(body));
    }
    const Profile::Scope loop(profile(), Phase::kOther, count);
    for (int task = 0; task < count; ++task) {
      throw_if_stopped();
      KERF_OWN_CALL body(task, 0);
    }
  }

  /// Calls `body(begin, end, worker)` for ranges of `grain` items that cover those below `count`.
  template <class Body>
  void for_ranges(int count, int grain, const Body& body) {
    for_tasks(task_count(count, grain), [&](int task, int worker) {
      const int begin = task * grain;
      body(begin, begin + std::min(grain, count - begin), worker);
    });
  }

  /// Calls `body(item)` for each item below `count`. For bodies of a few steps.
  template <class Body>
  void for_each(int count, const Body& body) {
    for_ranges(count, light_grain(count), [&](int begin, int end, int) {
      for (int item = begin; item < end; ++item) body(item);
    });
  }

  /// The sum of `term(item)` over the items below `count`.
  template <class Term>
  std::int64_t sum(int count, const Term& term) {
    std::atomic<std::int64_t> total = 0;
    for_ranges(count, light_grain(count), [&](int begin, int end, int) {
      std::int64_t partial = 0;
      for (int item = begin; item < end; ++item) partial += term(item);
      total += partial;
    });
    return total;
  }

  template <class T>
  Array<T> filled(int count, T value) {
    Array<T> array(count);
    for_ranges(count, 8 * light_grain(count),
               [&](int begin, int end, int) { std::fill(array.data() + begin, array.data() + end, value); });
    return array;
  }

  /// The items below `count` that pass `test`, in rising order.
  template <class Test>
  Array<int> filter(int count, const Test& test) {
    return collect_ranges<int>(count, light_grain(count), [&](int begin, int end, Array<int>& list, int) {
      list.resize(end - begin);
      int size = 0;
      for (int item = begin; item < end; ++item) {
        list[size] = item;
        size += static_cast<int>(test(item));
      }
      list.resize(size);
    });
  }

  /// All that `body(item, list, worker)` appends to `list`, in the order of the items below `count`.
  template <class T, class Body>
  Array<T> collect(int count, int grain, const Body& body) {
    return collect_ranges<T>(count, grain, [&](int begin, int end, Array<T>& list, int worker) {
      for (int item = begin; item < end; ++item) body(item, list, worker);
    });
  }

  /// The same with `body(begin, end, list, worker)`, whose list starts empty. The ranges have `grain` items or more,
  /// and depend on the number of threads.
  template <class T, class Body>
  Array<T> collect_ranges(int count, int grain, const Body& body) {
    const int threads = profile_ != nullptr ? Profile::kThreads : size_;
    if (!kHasThreads || threads == 1 || count <= grain) {
      Array<T> all;
      KERF_OWN_CALL body(0, count, all, 0);
      return all;
    }
    grain = std::max(grain, count / (8 * threads));
    std::vector<Array<T>> lists(task_count(count, grain));
    for_ranges(count, grain, [&](int begin, int end, int worker) {
      Array<T> list;
      body(begin, end, list, worker);
      lists[begin / grain] = std::move(list);
    });
    std::vector<std::size_t> starts(1);
    for (const Array<T>& list : lists) starts.push_back(starts.back() + list.size());
    Array<T> all(starts.back());
    for_ranges(length(lists), length(all) < 4 * kLightGrain ? length(lists) : 1, [&](int begin, int end, int) {
      for (int i = begin; i < end; ++i) std::ranges::copy(std::exchange(lists[i], {}), all.data() + starts[i]);
    });
    return all;
  }

  /// Calls `body(task, pool)` for tasks of about equal size that have loops of their own. They run side by side, and
  /// each gets a pool with its share of the threads. Those that end early leave their threads to the others.
  template <class Body>
  void for_nested_tasks(int count, const Body& body) {
    if (!kHasThreads || count == 1) {
      for (int task = 0; task < count; ++task) body(task, *this);
      return;
    }
    if (size_ < capacity_) take_spare_threads();
    const int share = std::max(size_ / std::max(count, 1), 1);
    std::atomic<int> spare = size_ - share * count;  // Negative while tasks wait for a thread.
    for_tasks(count, [&](int task, int) {
      // Each worker may bring scratch memory, so a pool no more than doubles.
      Pool inner(share, std::min(2 * share, size_), stop_, profile_, &spare);
      body(task, inner);
      spare += inner.size();
    });
  }

 private:
  using Job = std::function<void(int, int)>;
  static constexpr int kLightGrain = 2048;
  static int light_grain(int count) { return std::max(kLightGrain, count / 1024); }

  /// The unclaimed tasks of one worker.
  struct alignas(kCacheLine) Stretch {
    struct alignas(8) Tasks {
      int begin;
      int end;
    };
    std::atomic<Tasks> tasks = Tasks{0, 0};

    /// The first or the last task, or -1 when none is left.
    int claim(bool first);
  };

  Pool(int size, int capacity, const std::atomic<bool>* stop, Profile* profile, std::atomic<int>* spare)
      : size_(size), capacity_(capacity), stop_(stop), profile_(profile), spare_(spare) {}

  void take_spare_threads();
  void run(int count, const Job& job);
  template <class Test>
  void wait_until(const Test& test);
  void wake_sleepers();
  void serve(int worker);
  void drain(int worker);

  int size_;
  const int capacity_;
  const std::atomic<bool>* const stop_;
  Profile* const profile_;
  std::atomic<int>* const spare_;
  std::vector<std::thread> threads_;
  std::vector<Stretch> stretches_;

  /// A worker reads this only while it holds a task, and it changes only while nobody does.
  alignas(kCacheLine) const Job* job_ = nullptr;
  std::atomic<int> width_ = 0;  ///< The stretches in use.
  std::atomic<unsigned> loops_ = 0;
  alignas(kCacheLine) std::atomic<int> unfinished_ = 0;

  alignas(kCacheLine) std::atomic<int> sleepers_ = 0;
  std::atomic<int> wakers_core_ = -1;
  std::atomic<bool> closing_ = false;
  std::atomic<bool> failed_ = false;
  std::exception_ptr failure_;
  std::mutex mutex_;
  std::condition_variable wake_;
};

/// Scratch memory for each worker of a pool, made when the worker first asks for it.
template <class T>
class PerWorker {
 public:
  explicit PerWorker(const Pool& pool) : slots_(pool.capacity()) {}

  template <class... Arguments>
  T& get(int worker, Arguments&&... arguments) {
    std::optional<T>& value = slots_[worker].value;
    return value ? *value : value.emplace(std::forward<Arguments>(arguments)...);
  }

 private:
  struct alignas(kCacheLine) Slot {
    std::optional<T> value;
  };
  std::vector<Slot> slots_;
};

}  // namespace kerf
