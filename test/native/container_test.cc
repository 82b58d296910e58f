// The containers that parallel loops fill, each set against a plain sequential one.
#include <algorithm>
#include <chrono>
#include <map>

#include "harness.h"
#include "structure/row_writer.h"
#include "support/sparse_tally.h"
#include "support/worklist.h"

namespace kerf::test {
namespace {

using Lists = std::vector<std::vector<int>>;

void check_rows_equal(const Rows& rows, const Lists& expected) {
  check(rows.size() == length(expected) && rows.begin(0) == 0 && rows.begin(rows.size()) == rows.total(),
        "the offsets cover all entries");
  bool same = true;
  for (int row = 0; row < rows.size(); ++row) same &= std::ranges::equal(rows[row], expected[row]);
  check(same, "each row has its values in order");
}

void sparse_tally_sums_in_order() {
  // Small bounds give each key a cell. The middle one changes between that and hashing as the count does.
  for (const int bound : {1, 100, 40000, INT32_MAX - (1 << 16)}) {
    SparseTally<int> tally(bound);
    Random random(bound);
    for (const int count : {0, 1, 900, 12000, 3, 2000, 0}) {
      std::vector<int> keys(count);
      for (int& key : keys) key = random.below(bound);
      if (count > 1) keys.front() = 0, keys.back() = bound - 1;
      std::vector<std::pair<int, int>> expected;
      std::map<int, int> places;
      tally.add_all(count, [&](const auto& add) {
        for (int i = 0; i < 3 * count; ++i) {
          const int key = keys[i < count ? i : random.below(count)];
          const int value = random.below(5) - 2;
          add(key, value);
          const auto [place, is_new] = places.try_emplace(key, length(expected));
          if (is_new) expected.emplace_back(key, 0);
          expected[place->second].second += value;
        }
      });
      std::vector<std::pair<int, int>> found;
      tally.drain([&](int key, int sum) { found.emplace_back(key, sum); });
      check(found == expected, "the sums come in the order of their keys' first use");
    }
  }
}

void scatter_keeps_the_order_of_tasks() {
  Pool pool(5);
  for (const int tasks : {0, 1, 40}) {
    const auto emit = [](int task, const auto& put) {
      for (int i = 0; i < task * 7 % 50; ++i) put(Random(task + i).below(6) * 2, 100 * task + i);
    };
    Lists expected(13);
    for (int task = 0; task < tasks; ++task)
      emit(task, [&](int bucket, int value) { expected[bucket].push_back(value); });
    Buckets<int> buckets = scatter<int>(tasks, length(expected), pool, emit);
    check_rows_equal({std::move(buckets.offsets), std::move(buckets.values)}, expected);
  }
}

void sorting_into_rows_is_stable() {
  Pool pool(5);
  // Only the last two are sorted into bands first, and the last band of one is short.
  for (const auto& [rows, items] :
       {std::pair(0, 0), {7, 0}, {255, 20000}, {5000, 3000}, {256, 140000}, {70001, 140000}}) {
    const auto emit = [rows = rows](int item, const auto& put) {
      for (int i = 0; i < item % 3; ++i) put(item % 5 == 0 ? rows - 1 : Random(item + i).below(rows), item);
    };
    Lists expected(rows);
    for (int item = 0; item < items; ++item) emit(item, [&](int row, int value) { expected[row].push_back(value); });
    check_rows_equal(sort_into_rows(rows, items, items, pool, emit), expected);
  }
}

void written_rows_are_joined_in_order() {
  Pool pool(5);
  for (const int count : {0, 1, 16, 17, 3000}) {
    for (const bool with_costs : {false, true}) {
      // Some items make no row, and some an empty one.
      Lists expected;
      Array<Cost> costs;
      for (int item = 0; item < count; ++item) {
        if (item / 40 % 3 == 1) continue;
        expected.emplace_back(item % 7, item);
        if (with_costs) costs.push_back(-item);
      }
      const WrittenRows written(count, 16, pool, [&](int begin, int end, RowPiece& piece, int) {
        for (int item = begin; item < end; ++item) {
          std::fill_n(piece.entry_space(10), 10, item);
          *piece.cost_space(1) = -item;
          if (item / 40 % 3 != 1) piece.advance(item % 7, static_cast<int>(with_costs));
        }
      });
      check_rows_equal(written.rows, expected);
      check(written.costs == costs, "the costs follow the rows");
    }
  }
}

void worklist_gives_each_id_once() {
  for (const int threads : {1, 5}) {
    Pool pool(threads);
    for (const int bound : {1, 4096, 300001}) {
      Worklist list(bound);
      for (const int count : {20000, 0, 5}) {
        Array<int> ids(count);
        for (int i = 0; i < count; ++i) ids[i] = i == 0 ? bound - 1 : Random(i / 2).below(bound);
        pool.for_each(count, [&](int i) { list.insert(ids[i], pool.is_shared()); });
        std::ranges::sort(ids);
        ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
        check(list.drain(pool) == ids, "the ids since the last drain come once each, rising");
      }
    }
  }
}

void profile_books_work_by_phase_and_width() {
  Profile profile;
  Pool pool(1, nullptr, &profile);
  const auto tick = [](int, int) {
    for (const auto start = std::chrono::steady_clock::now(); std::chrono::steady_clock::now() == start;) continue;
  };
  {
    const auto phase = pool.enter(Phase::kJet);
    const auto inner = pool.enter(Phase::kFm);
    pool.for_tasks(4, tick);
  }
  {
    const auto phase = pool.enter(Phase::kFlows);
    pool.for_nested_tasks(8, [&](int, Pool& inner) { inner.for_tasks(8, tick); });
  }
  const Profile::Account& few = profile[Phase::kJet];
  const Profile::Account& many = profile[Phase::kFlows];
  check(profile[Phase::kFm].work == 0, "the outermost phase counts");
  check(few.work > 0 && few.narrow == few.work, "four tasks are narrow");
  check(few.forecast < few.work && few.forecast >= 0.99 * few.work / 4, "four tasks are up to four times as fast");
  check(many.narrow < many.work && many.forecast >= 0.99 * many.work / Profile::kThreads, "nested widths multiply");
}

}  // namespace

std::vector<Test> container_tests() {
  return {{"a sparse tally sums in order", sparse_tally_sums_in_order},
          {"scatter keeps the order of tasks", scatter_keeps_the_order_of_tasks},
          {"sorting into rows is stable", sorting_into_rows_is_stable},
          {"written rows are joined in order", written_rows_are_joined_in_order},
          {"a worklist gives each id once", worklist_gives_each_id_once},
          {"a profile books work by phase and width", profile_books_work_by_phase_and_width}};
}

}  // namespace kerf::test
