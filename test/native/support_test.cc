#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "harness.h"
#include "multilevel/flows/network.h"
#include "support/bitset.h"
#include "support/bucket_queue.h"
#include "support/heap.h"

namespace kerf::test {
namespace {

void pool_runs_each_task_once() {
  Pool pool(7);
  for (int count = 0; count < 300; ++count) {
    std::vector<int> runs(count);
    pool.for_tasks(count, [&](int task, int) { ++runs[task]; });
    check(std::ranges::count(runs, 1) == count, "each task ran once");
  }
}

void pool_collects_in_order() {
  Pool pool(3);
  const auto repeat = [](int item, Array<int>& list, int) { list.insert(list.end(), item % 3, item); };
  Array<int> expected;
  for (int count = 0; count < 200; ++count) {
    check(pool.collect<int>(count, 2, repeat) == expected, "the lists are joined in order");
    repeat(count, expected, 0);
  }
}

void pool_passes_threads_to_the_last_task() {
  Pool pool(2);
  pool.for_nested_tasks(2, [](int task, Pool& inner) {
    PerWorker<int> counts(inner);
    int total = 0;
    // The other task ends at once, so this loop ends too.
    for (; task == 1 && inner.size() == 1; total += 100) {
      inner.for_tasks(100, [&](int, int worker) { ++counts.get(worker, 0); });
    }
    check(counts.get(0, 0) + (task == 1 ? counts.get(1, 0) : 0) == total, "each worker had its own count");
  });
}

void bitset_lists_its_members_in_order() {
  Random random(1);
  Bitset bits(300);
  std::set<int> members;
  for (int step = 0; step < 1000; ++step) {
    const int id = random.below(300);
    bits.set(id, members.erase(id) == 0 && members.insert(id).second);
  }
  std::vector<int> listed;
  for (int word = 0; word < bits.word_count(); ++word) bits.for_each_in(word, [&](int id) { listed.push_back(id); });
  check(std::ranges::equal(listed, members), "the members agree");
}

void bucket_queue_gives_nearly_the_greatest_key() {
  struct Item {
    float key;
  };
  Random random(1);
  BucketQueue<Item> queue;
  std::multiset<float> keys;
  for (int step = 0; step < 5000 || !keys.empty(); ++step) {
    if (step < 5000 && (keys.empty() || random.below(3) > 0)) {
      queue.push({*keys.insert(std::ldexp(static_cast<float>(random.below(201) - 100), random.below(60) - 30))});
      continue;
    }
    const float greatest = *keys.rbegin();
    const float key = queue.pop().key;
    check(greatest - key <= std::abs(greatest) / 32 && !keys.extract(key).empty(), "the top is within 1/32");
  }
  check(queue.empty(), "all items came out");
}

void pool_passes_on_exceptions() {
  std::atomic<bool> stop = false;
  Pool pool(3, &stop);
  const auto message = [&](int culprit) -> std::string {
    try {
      pool.for_tasks(100, [&](int task, int) { check(task != culprit, "all is well"); });
    } catch (const std::exception& error) {
      return error.what();
    }
    return "none";
  };
  check(message(50) == "expected that all is well", "the exception arrives");
  check(message(-1) == "none", "the pool still works");
  stop = true;
  check(message(-1) == Cancelled().what(), "a stopped pool throws");
}

void arena_never_overlaps() {
  Arena arena;
  const Arena::Scope scope(&arena);
  Random random(1);
  std::vector<Array<int>> arrays(12);
  for (int step = 0; step < 500; ++step) {
    const int i = random.below(length(arrays));
    check(std::ranges::count(arrays[i], i) == length(arrays[i]), "an array keeps its contents");
    arrays[i] = Array<int>(random.below(1 << random.below(22)), i);
    if (step % 8 == 0) Arena::trim();
  }
}

void heap_gives_the_greatest_key() {
  Random random(1);
  Heap<int> heap(50);
  std::map<int, int> keys;
  for (int step = 0; step < 5000; ++step) {
    if (keys.empty() || random.below(3) > 0) {
      const int id = random.below(50);
      heap.set(id, keys[id] = random.below(20));
      continue;
    }
    const int greatest = std::ranges::max_element(keys, {}, [](auto entry) { return entry.second; })->second;
    check(keys.extract(heap.pop()).mapped() == greatest, "the top has the greatest key");
  }
}

void flow_equals_the_least_cut() {
  constexpr int kNodes = 9;
  for (Seed seed = 0; seed < 200; ++seed) {
    Random random(seed);
    FlowNetwork network;
    network.reset(kNodes);
    std::vector<std::array<int, 3>> arcs(24);
    for (auto& [tail, head, capacity] : arcs) {
      tail = random.below(kNodes);
      head = (tail + 1 + random.below(kNodes - 1)) % kNodes;
      network.add_arc(tail, head, capacity = random.below(9), 0);
    }
    const auto least_cut = [&] {
      TotalCost least = 1000;
      for (int sinks = 0; sinks < 1 << kNodes; ++sinks) {
        const auto side = [&](int node) { return sinks >> node & 1; };
        TotalCost cut = 0;
        for (const auto& [tail, head, capacity] : arcs) cut += side(tail) < side(head) ? capacity : 0;
        for (int node = 0; node < kNodes; ++node)
          cut += network.is_terminal(node) && !network.reaches(side(node), node) ? 1000 : 0;
        least = std::min(least, cut);
      }
      return least;
    };
    network.solve(1000);
    check(network.flow() == least_cut(), "the first flow is maximal");
    for (int node = 2; node < 6; ++node) {
      if (network.is_terminal(node) || network.reaches(node % 2, node)) continue;
      network.pierce(node % 2, std::array{node}, 1000);
      check(network.flow() == least_cut(), "the flow is maximal after piercing");
    }
  }
}

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
static_assert(kAsserts, "the sanitizer builds check assertions");
#endif

void a_failed_assertion_is_reported() {
  int evaluations = 0;
  const auto fails = [&] { return ++evaluations < 0; };
  const int line = __LINE__ + 1;
  const std::string report = broken_invariant([&] { KERF_ASSERT(fails(), "it holds"); });
  const std::string expected = "support_test.cc:" + std::to_string(line) + ": broken invariant: it holds";
  check(kAsserts ? report.ends_with(expected) : evaluations == 0, "only a checking build evaluates and reports it");
}

}  // namespace

std::vector<Test> support_tests() {
  return {{"a failed assertion names its place and its invariant", a_failed_assertion_is_reported},
          {"the pool runs each task once", pool_runs_each_task_once},
          {"the pool passes on exceptions", pool_passes_on_exceptions},
          {"the pool collects in order", pool_collects_in_order},
          {"the pool passes threads to the last task", pool_passes_threads_to_the_last_task},
          {"a bit set lists its members in order", bitset_lists_its_members_in_order},
          {"the bucket queue gives nearly the greatest key", bucket_queue_gives_nearly_the_greatest_key},
          {"the arena never overlaps, and trims only what is free", arena_never_overlaps},
          {"the heap gives the greatest key", heap_gives_the_greatest_key},
          {"a flow equals the least cut", flow_equals_the_least_cut}};
}

}  // namespace kerf::test
