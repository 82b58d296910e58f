#include "sparse/matrix.h"

#include <utility>

#include "sparse/gapless.h"
#include "sparse/timing.h"

namespace kerf::sparse {
namespace {

constexpr int kLeastPanel = 4;
/// With fewer entries than this to a column, laying the vectors out in rows costs more than it saves.
constexpr std::int64_t kPanelDensity = 12;
/// Timing both ways to take several vectors costs about a third of this many products.
constexpr double kLeastBatchedCalls = 100;

}  // namespace

int Matrix::multiply_panels(Context& context, const Csr& csr, int count, Dense x, Dense y, const Scaling& scaling) {
  const bool is_in_rows = x.column_stride == 1;
  const Batching batching = plan().batching;
  const bool seems_slower = !is_in_rows && csr.entries() < kPanelDensity * csr.columns;
  if (csr.complex || batching == Batching::kSingly || (batching == Batching::kGuessed && seems_slower)) return 0;
  int done = 0;
  while (count - done >= kLeastPanel) {
    const int size = count - done >= kLanes ? kLanes : kLeastPanel;
    const Dense given = x.from_column(done);
    const Dense results = y.from_column(done);
    done += size;
    if (choice_.format && choice_.format->multiply_together(context, size, given, results, scaling)) continue;
    const Dense panel = is_in_rows ? given : Dense{spare_[0].reserve(std::size_t{kLanes} * csr.columns), size, 1};
    context.for_ranges(is_in_rows ? 0 : csr.columns, 256, std::int64_t{size} * csr.columns, [&](Range rows) {
      for (std::ptrdiff_t i = rows.begin; i < rows.end; ++i) {
        for (int j = 0; j < size; ++j) panel.data[i * size + j] = given.column(j).data[i * given.row_stride];
      }
    });
    rows_.multiply_panel(context, csr, size, panel, results, scaling);
  }
  return done;
}

void Matrix::multiply(Context& context, const double* values, int count, Dense x, Dense y, const Scaling& scaling,
                      bool conjugate) {
  const Csr csr = pattern_.with(values);
  Format& format = choice_.format ? *choice_.format : rows_;
  for (int j = multiply_panels(context, csr, count, x, y, scaling); j < count; ++j) {
    const Gapless input(x.column(j), csr.columns, csr.width(), spare_[0]);
    const Gapless output(y.column(j), csr.rows, csr.width(), spare_[1], scaling.reads_output());
    format.multiply(context, csr, {input.data(), {output.data(), scaling}, conjugate});
    output.write_back();
  }
}

void Matrix::sweep(Context& context, const double* values, const SweepVectors& vectors) {
  const Csr csr = pattern_.with(values);
  const Gapless x(vectors.x, csr.columns, csr.width(), spare_[0]);
  const Gapless y(vectors.y, csr.rows, csr.width(), spare_[1], vectors.y_scaling.reads_output());
  const Gapless w(vectors.w, csr.rows, csr.width(), spare_[2]);
  const Gapless z(vectors.z, csr.columns, csr.width(), spare_[3], vectors.z_scaling.reads_output());
  const Product first = {x.data(), {y.data(), vectors.y_scaling}, vectors.conjugate_first};
  rows_.sweep(context, csr, {first, w.data(), vectors.conjugate_second}, {z.data(), vectors.z_scaling});
  y.write_back();
  z.write_back();
}

double Matrix::tune(Context& context, const double* values, const Hints& hints) {
  choice_.speedup = 1;
  sparse::tune(context, pattern_.with(values), hints, choice_);
  const bool has_choice = hints.measure && hints.vectors >= kLeastPanel && !shape().complex;
  if (has_choice && hints.calls >= kLeastBatchedCalls) tune_batching(context, values, hints);
  return choice_.speedup;
}

void Matrix::tune_batching(Context& context, const double* values, const Hints& hints) {
  const Csr csr = shape();
  const int count = std::min(hints.vectors, kLanes);
  std::vector<double> numbers((static_cast<std::size_t>(csr.columns) + csr.rows) * count, 1.0);
  const auto vectors = [&](double* data, int rows) {
    return hints.in_rows ? Dense{data, count, 1} : Dense{data, 1, rows};
  };
  const Dense x = vectors(numbers.data(), csr.columns);
  const Dense y = vectors(numbers.data() + static_cast<std::size_t>(csr.columns) * count, csr.rows);
  const auto time = [&](Batching batching) {
    choice_.plan.batching = batching;
    return best_seconds([&] { multiply(context, values, count, x, y, {}); }, 2, 1e-5);
  };
  const double singly = time(Batching::kSingly);
  if (time(Batching::kTogether) > singly) choice_.plan.batching = Batching::kSingly;
}

bool Matrix::apply(Context& context, const double* values, const Plan& plan) {
  std::unique_ptr<Format> format;
  if (plan.kind != Kind::kCsr || plan.order != Order::kGiven) {
    format = make_format(context, pattern_.with(values), plan);
    if (!format) return false;
  }
  choice_ = {plan, std::move(format)};
  return true;
}

void Matrix::reload(Context& context, const double* values) {
  if (!choice_.format) return;
  // If loading throws, no half-loaded format is left.
  Choice choice = std::exchange(choice_, {});
  if (choice.format->load(context, pattern_.with(values))) choice_ = std::move(choice);
}

std::size_t Matrix::footprint() const {
  // An order holds the compressed rows once more, and blocks of columns twice.
  const int copies = plan().order == Order::kGiven ? 0 : plan().order == Order::kColumnBlocks ? 2 : 1;
  return pattern_.bytes() + (choice_.format ? choice_.format->bytes() : 0) + copies * rows_.bytes();
}

}  // namespace kerf::sparse
