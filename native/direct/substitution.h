// Triangular solves with a supernodal factor. Forwards, a panel gathers from its sources, and backwards from its own
// rows. So each entry has one writer and one order of summation, whatever the threads. Cost: two passes over the
// factor.
#pragma once

#include <atomic>

#include "direct/dense.h"
#include "direct/inverse.h"
#include "support/pool.h"

namespace kerf::direct {

/// Calls `body(task, worker)`, and begins the tasks in their order, so that costly ones can be put first.
template <class Body>
void for_tasks_in_order(Pool& pool, int count, const Body& body) {
  std::atomic<int> next = 0;
  pool.for_tasks(std::min(count, pool.size()), [&](int, int worker) {
    for (int task = 0; (task = next++) < count;) body(task, worker);
  });
}

/// The numbers of a factor. The diagonal blocks of `lower` hold both triangles of LU, and `upper` holds the rest of U
/// transposed. Cholesky has neither `upper` nor `swaps`.
template <class T>
struct PanelValues {
  const Panels& panels;
  T* lower = nullptr;
  T* upper = nullptr;
  /// For each column, the row of its diagonal block that was swapped with its own.
  int* swaps = nullptr;

  [[nodiscard]] Block<T> block(T* triangle, const Panel& panel) const {
    return {triangle + panel.first_value, panel.width};
  }
};

template <class T, int kCount>
class Substitution {
 public:
  using Entry = Batch<T, kCount>;

  Substitution(const PanelValues<T>& values, double* x) : values_(values), x_(sparse::numbers_at<Entry>(x)) {}

  void run(sparse::Context& context, const Schedule& schedule) const {
    const auto for_level = [&](const std::vector<int>& level, auto step) {
      context.for_tasks(length(level), sparse::kParallelWork, [&](int i) { (this->*step)(level[i]); });
    };
    const std::vector<Range>& subtrees = schedule.subtrees;
    for_tasks_in_order(context.pool(), length(subtrees), [&](int task, int) {
      for (int i = subtrees[task].begin; i < subtrees[task].end; ++i) forward(i);
    });
    for (const std::vector<int>& level : schedule.levels) for_level(level, &Substitution::forward);
    for (int i = length(schedule.levels) - 1; i >= 0; --i) for_level(schedule.levels[i], &Substitution::backward);
    for_tasks_in_order(context.pool(), length(subtrees), [&](int task, int) {
      for (int i = subtrees[task].end - 1; i >= subtrees[task].begin; --i) backward(i);
    });
  }

 private:
  /// Four sums take turns, so that none waits for its last addition.
  static void subtract_dot(Entry& target, const T* row, const Entry* x, int count) {
    Entry sums[4] = {};
    int k = 0;
    for (; k + 4 <= count; k += 4) {
      for (int i = 0; i < 4; ++i) sums[i].subtract(row[k + i], x[k + i]);
    }
    for (; k < count; ++k) sums[0].subtract(row[k], x[k]);
    sums[0].add(sums[2]);
    sums[1].add(sums[3]);
    sums[0].add(sums[1]);
    target.add(sums[0]);
  }

  void forward(int index) const {
    const Panels& panels = values_.panels;
    for (const Source& source : panels.sources_of(index)) {
      const Panel& from = panels.list[source.panel];
      const Block<T> block = values_.block(values_.lower, from);
      for (int i = source.rows.begin; i < source.rows.end; ++i) {
        subtract_dot(x_[panels.rows_of(from)[i]], block[i], x_ + from.first, from.width);
      }
    }
    const Panel& panel = panels.list[index];
    const Block<T> block = values_.block(values_.lower, panel);
    Entry* const own = x_ + panel.first;
    for (int i = 0; i < panel.width; ++i) {
      if (values_.swaps != nullptr) std::swap(own[i], own[values_.swaps[panel.first + i]]);
      subtract_dot(own[i], block[i], own, i);
      if (values_.swaps == nullptr) own[i].divide(block[i][i]);
    }
  }

  void backward(int index) const {
    const Panel& panel = values_.panels.list[index];
    const int* const rows = values_.panels.rows_of(panel);
    const bool is_cholesky = values_.upper == nullptr;
    const Block<T> block = values_.block(is_cholesky ? values_.lower : values_.upper, panel);
    Entry* const own = x_ + panel.first;
    // Row i of the transposed triangle times the entry that it stands for.
    const auto spread = [&](int i, int count) {
      const Entry known = x_[rows[i]];
      const T* const row = block[i];
      for (int k = 0; k < count; ++k) own[k].subtract(is_cholesky ? conjugate_of(row[k]) : row[k], known);
    };
    for (int i = panel.width; i < panel.height; ++i) spread(i, panel.width);
    const Block<T> diagonal = values_.block(values_.lower, panel);
    for (int i = panel.width - 1; i >= 0; --i) {
      if (!is_cholesky) subtract_dot(own[i], diagonal[i] + i + 1, own + i + 1, panel.width - i - 1);
      own[i].divide(diagonal[i][i]);
      if (is_cholesky) spread(i, i);
    }
  }

  const PanelValues<T>& values_;
  Entry* x_;
};

}  // namespace kerf::direct
