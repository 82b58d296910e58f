// A stable counting sort on all threads. Each task counts what it has for each bucket, and then writes it to places
// that no other task has. Cost: two passes over the values, plus tasks times buckets.
#pragma once

#include <cstddef>
#include <span>

#include "support/pool.h"

namespace kerf {

template <class T>
struct Buckets {
  Array<int> offsets;
  Array<T> values;

  [[nodiscard]] std::span<T> operator[](int bucket) {
    return {values.data() + offsets[bucket], values.data() + offsets[bucket + 1]};
  }
};

/// `emit(task, put)` calls `put(bucket, value)` for the values of a task, and is called twice for each. A bucket holds
/// its values in the order of the tasks.
template <class T, class Emit>
Buckets<T> scatter(int tasks, int buckets, Pool& pool, const Emit& emit) {
  const std::size_t stride = buckets + kCacheLine / sizeof(int);
  Array<int> places(tasks * stride);
  pool.for_tasks(tasks, [&](int task, int) {
    int* const counts = &places[task * stride];
    std::fill_n(counts, buckets, 0);
    emit(task, [&](int bucket, const T&) { ++counts[bucket]; });
  });
  Buckets<T> result{Array<int>(buckets + std::size_t{1}), {}};
  int total = 0;
  for (int bucket = 0; bucket < buckets; ++bucket) {
    result.offsets[bucket] = total;
    for (int task = 0; task < tasks; ++task) total += std::exchange(places[task * stride + bucket], total);
  }
  result.offsets[buckets] = total;
  result.values.resize(total);
  pool.for_tasks(tasks, [&](int task, int) {
    int* const next = &places[task * stride];
    emit(task, [&](int bucket, const T& value) { result.values[next[bucket]++] = value; });
  });
  return result;
}

/// The same for the items below `count`, with `emit(item, put)`. They have about `expected` values in all.
template <class T, class Emit>
Buckets<T> scatter_items(int count, std::int64_t expected, int buckets, Pool& pool, const Emit& emit) {
  const int tasks = shards_for(expected);
  return scatter<T>(tasks, buckets, pool, [&](int task, const auto& put) {
    const auto start = [&](std::int64_t i) { return static_cast<int>(i * count / tasks); };
    for (int item = start(task), end = start(task + 1); item < end; ++item) emit(item, put);
  });
}

}  // namespace kerf
