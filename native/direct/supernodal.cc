// Left-looking supernodal Cholesky and LU (Ng and Peyton, 1993). A panel subtracts the products of the earlier panels
// that have rows in its columns, and is then factored as a dense block. The products go straight into the factor, so
// there is no stack of frontal matrices. LU has the structure of A + Aᵀ, pivots within the diagonal blocks, and raises
// pivots that are tiny all the same (Li and Demmel, 1998; Schenk and Gärtner, 2004).
//
// Threads first take whole subtrees, and then share the rows of the panels above those. An entry receives its updates
// in the order of their sources in either case, so its bits do not depend on the threads.
#include <limits>

#include "direct/substitution.h"

namespace kerf::direct {
namespace {

/// In a matrix whose entries are scaled to about 1, raising a pivot to this size and dividing by it lose equally much.
constexpr double kLeastPivot = 0x1p-26;
/// Each task copies the same part of each source, which fewer rows would not repay.
constexpr int kLeastRows = 96;
/// Levels with fewer entries than this stay on one thread.
constexpr std::int64_t kLeastShared = 4096;

template <class T>
class Supernodal final : public Inverse {
 public:
  Supernodal(const Panels& panels, bool is_cholesky) : panels_(panels), values_{panels} {
    const auto size = static_cast<std::size_t>(panels.values);
    values_.lower = memory_.reserve(is_cholesky ? size : 2 * size);
    if (is_cholesky) return;
    values_.upper = values_.lower + size;
    values_.swaps = swaps_.reserve(panels.order.size());
  }

  /// Returns false if Cholesky meets a pivot that is not positive.
  bool factor(sparse::Context& context, const Arranged& matrix) {
    Pool& pool = context.pool();
    schedule_ = schedule_panels(panels_, pool.size());
    assemble(context, matrix);
    PerWorker<Scratch> scratch(pool);
    const auto scratch_of = [&](int worker) -> Scratch& { return scratch.get(worker, context.kernels()); };
    for_tasks_in_order(pool, length(schedule_.subtrees), [&](int task, int worker) {
      for (int i = schedule_.subtrees[task].begin; i < schedule_.subtrees[task].end; ++i) {
        factor_alone(i, scratch_of(worker));
      }
    });
    for (const std::vector<int>& level : schedule_.levels) {
      const std::vector<Piece> pieces = split_level(level, pool.size());
      if (pieces.empty()) {
        for (const int i : level) factor_alone(i, scratch_of(0));
      }
      for_tasks_in_order(pool, length(pieces), [&](int i, int worker) { update(pieces[i], scratch_of(worker)); });
      for_tasks_in_order(pool, length(pieces), [&](int i, int worker) { divide(pieces[i], scratch_of(worker)); });
    }
    return !failed_;
  }

  void solve(sparse::Context& context, double* x, int count) override {
    if (count == 1) return Substitution<T, 1>(values_, x).run(context, schedule_);
    Substitution<T, kBatch>(values_, x).run(context, schedule_);
  }

  [[nodiscard]] double entries() const override { return static_cast<double>(memory_.bytes()) / sizeof(T); }
  [[nodiscard]] std::size_t bytes() const override { return memory_.bytes() + swaps_.bytes(); }

 private:
  /// Some rows of a panel. Those of the diagonal block are never parted.
  struct Piece {
    int panel;
    Range rows;
  };

  struct Scratch {
    explicit Scratch(const sparse::Kernels& kernels) : algebra(kernels) {}

    DenseAlgebra<T> algebra;
    /// For each row of the matrix that the piece has, its row in the panel.
    Array<int> places;
    Array<int> rows;
    int columns[widest_panel(false)];
  };

  [[nodiscard]] bool is_cholesky() const { return values_.upper == nullptr; }

  void assemble(sparse::Context& context, const Arranged& matrix) {
    constexpr std::size_t kStretch = std::size_t{1} << 18;
    const std::size_t size = memory_.bytes() / sizeof(T);
    context.for_tasks(static_cast<int>(size / kStretch) + 1, static_cast<std::int64_t>(size), [&](int task) {
      std::fill_n(memory_.data() + task * kStretch, std::min(kStretch, size - task * kStretch), T{});
    });
    const std::vector<int> places = places_of(matrix.columns);
    const auto entry = [&](T* triangle, int row, int column) -> T& {
      const Panel& panel = panels_.list[panels_.panel_of[column]];
      const int* const rows = panels_.rows_of(panel);
      const auto i =
          row < panel.end() ? row - panel.first : std::lower_bound(rows + panel.width, rows + panel.height, row) - rows;
      return values_.block(triangle, panel)[static_cast<int>(i)][column - panel.first];
    };
    context.for_ranges(matrix.csr.rows, 1024, matrix.csr.entries(), [&](Range rows) {
      for (int i = rows.begin; i < rows.end; ++i) {
        const int end = panels_.list[panels_.panel_of[i]].end();
        matrix.for_row<T>(i, [&](int column, T value) {
          const int j = places[column];
          if (!is_cholesky()) {
            (j < end ? entry(values_.lower, i, j) : entry(values_.upper, j, i)) = value;
          } else if (j >= i) {
            entry(values_.lower, j, i) = conjugate_of(value);
          }
        });
      }
    });
  }

  /// No pieces stand for a level that is not worth sharing.
  [[nodiscard]] std::vector<Piece> split_level(const std::vector<int>& level, int threads) const {
    std::int64_t rows = 0;
    std::int64_t entries = 0;
    for (const int i : level) {
      rows += panels_.list[i].height;
      entries += std::int64_t{panels_.list[i].height} * panels_.list[i].width;
    }
    std::vector<Piece> pieces;
    if (entries < kLeastShared) return pieces;
    for (const int i : level) pieces.push_back({i, {0, panels_.list[i].width}});
    // The pieces shrink, so that the threads end together.
    for (const int i : level) {
      const Panel& panel = panels_.list[i];
      for (int begin = panel.width; begin < panel.height; begin = pieces.back().rows.end) {
        const int share = static_cast<int>(std::max<std::int64_t>(rows / threads / 2, kLeastRows));
        pieces.push_back({i, {begin, begin + std::min(share, panel.height - begin)}});
        rows -= pieces.back().rows.size();
      }
    }
    return pieces;
  }

  void factor_alone(int panel, Scratch& scratch) {
    const Piece whole = {panel, {0, panels_.list[panel].height}};
    update(whole, scratch);
    divide(whole, scratch);
  }

  /// Subtracts what the sources owe to the piece, and factors the diagonal block if the piece has it.
  void update(const Piece& piece, Scratch& scratch) {
    if (failed_.load(std::memory_order_relaxed)) return;
    const Panel& panel = panels_.list[piece.panel];
    const int* const rows = panels_.rows_of(panel);
    scratch.places.resize(panels_.order.size());
    scratch.rows.resize(panels_.order.size());
    for (int i = piece.rows.begin; i < piece.rows.end; ++i) scratch.places[rows[i]] = i;
    for (const Source& source : panels_.sources_of(piece.panel)) {
      const Panel& from = panels_.list[source.panel];
      const int* const own = panels_.rows_of(from);
      const auto find = [&](int row) {
        return static_cast<int>(std::lower_bound(own + source.rows.end, own + from.height, rows[row]) - own);
      };
      const Range part = {piece.rows.begin == 0 ? source.rows.begin : find(piece.rows.begin),
                          piece.rows.end == panel.height ? from.height : find(piece.rows.end)};
      if (part.size() > 0) subtract_source(panel, source, part, scratch);
    }
    if (piece.rows.begin > 0) return;
    const Block<T> diagonal = values_.block(values_.lower, panel);
    if (is_cholesky()) {
      if (!scratch.algebra.cholesky(panel.width, diagonal)) failed_ = true;
      return;
    }
    // With no rows below it, the block has had the choice of all pivots, and a small one does no harm.
    const double least = panel.height > panel.width ? kLeastPivot : std::numeric_limits<double>::epsilon() / 16;
    scratch.algebra.lu(panel.width, diagonal, values_.swaps + panel.first, least);
  }

  /// `part` has the rows of the source that are wanted.
  void subtract_source(const Panel& panel, const Source& source, Range part, Scratch& scratch) const {
    const Panel& from = panels_.list[source.panel];
    const int* const own = panels_.rows_of(from);
    int* const places = scratch.rows.data();
    for (int i = 0; i < part.size(); ++i) places[i] = scratch.places[own[part.begin + i]];
    for (int j = 0; j < source.rows.size(); ++j) scratch.columns[j] = own[source.rows.begin + j] - panel.first;
    const auto subtract = [&](T* triangle, T* other, int begin, int diagonal) {
      const auto across = Operand<T>::plain(values_.block(other, from).from(source.rows.begin, 0), is_cholesky());
      scratch.algebra.subtract(part.end - begin, source.rows.size(), from.width,
                               values_.block(triangle, from).from(begin, 0), across, values_.block(triangle, panel),
                               {places + (begin - part.begin), scratch.columns, diagonal});
    };
    if (is_cholesky()) return subtract(values_.lower, values_.lower, part.begin, part.begin - source.rows.begin);
    subtract(values_.lower, values_.upper, part.begin, Scatter::kWhole);
    subtract(values_.upper, values_.lower, std::max(part.begin, source.rows.end), Scatter::kWhole);
  }

  /// Divides the rows of the piece that lie below the diagonal block by that block.
  void divide(const Piece& piece, Scratch& scratch) const {
    if (failed_.load(std::memory_order_relaxed)) return;
    const Panel& panel = panels_.list[piece.panel];
    const Block<T> diagonal = values_.block(values_.lower, panel);
    // So many rows stay in the cache.
    constexpr int kStep = 192;
    for (int begin = std::max(piece.rows.begin, panel.width); begin < piece.rows.end; begin += kStep) {
      const int count = std::min(kStep, piece.rows.end - begin);
      const auto triangle = is_cholesky() ? Operand<T>::plain(diagonal, true) : Operand<T>::transposed(diagonal);
      scratch.algebra.solve_rows(count, panel.width, diagonal.from(begin, 0), triangle, true);
      if (is_cholesky()) continue;
      const Block<T> upper = values_.block(values_.upper, panel).from(begin, 0);
      for (int j = 0; j < panel.width; ++j) {
        const int other = values_.swaps[panel.first + j];
        for (int i = 0; i < count && other != j; ++i) std::swap(upper[i][j], upper[i][other]);
      }
      scratch.algebra.solve_rows(count, panel.width, upper, Operand<T>::plain(diagonal, false), false);
    }
  }

  const Panels& panels_;
  Schedule schedule_;
  sparse::Buffer<T> memory_;
  sparse::Buffer<int> swaps_;
  PanelValues<T> values_;
  std::atomic<bool> failed_ = false;
};

}  // namespace

std::unique_ptr<Inverse> factor_panels(sparse::Context& context, const Arranged& matrix, const Panels& panels,
                                       bool is_cholesky) {
  return sparse::with_numbers(matrix.csr.complex, [&](auto zero) -> std::unique_ptr<Inverse> {
    auto factors = std::make_unique<Supernodal<decltype(zero)>>(panels, is_cholesky);
    if (!factors->factor(context, matrix)) return nullptr;
    return factors;
  });
}

}  // namespace kerf::direct
