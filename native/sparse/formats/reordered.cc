// A square matrix with its rows and columns in an order that suits the cache. Each product moves x into that order and
// y out of it, and another format does the rest.
#include <cstdint>

#include "sparse/formats/orders.h"
#include "sparse/formats/rows.h"
#include "support/array.h"
#include "support/cpu.h"

namespace kerf::sparse {
namespace {

constexpr int kGrain = 4096;

/// Entry i of `to` becomes entry `sources[i]` of `from`.
void gather_entries(double* to, const double* from, std::span<const int> sources, bool complex) {
  if (complex) {
    for (const std::ptrdiff_t source : sources) to = std::copy_n(from + 2 * source, 2, to);
  } else {
    for (const int source : sources) *to++ = from[source];
  }
}

class Reordered final : public Format {
 public:
  Reordered(Context& context, const Csr& csr, const Plan& plan)
      : plan_(plan),
        order_(find_order(context, csr, plan.order)),
        places_(csr.rows),
        pattern_(csr.rows, csr.columns, csr.entries(), csr.complex) {
    int* const offsets = pattern_.offsets();
    offsets[0] = 0;
    for (int i = 0; i < csr.rows; ++i) {
      places_[order_[i]] = i;
      offsets[i + 1] = offsets[i] + csr.length(order_[i]);
    }
    write_pattern(context, csr);
    values_.reserve(csr.entries() * csr.width());
    plan_.order = Order::kGiven;
    if (plan.order == Order::kColumnBlocks) inner_ = make_column_blocks(own(), plan_);
  }

  bool load(Context& context, const Csr& csr) override {
    gather(context, values_.data(), csr.values, {sources_.data(), static_cast<std::size_t>(csr.entries())});
    if (inner_) return inner_->load(context, own());
    inner_ = make_format(context, own(), plan_);
    return inner_ != nullptr;
  }

  void multiply(Context& context, const Csr& csr, const Product& product) override {
    double* const x = x_.reserve(csr.rows * csr.width());
    double* const y = y_.reserve(csr.rows * csr.width());
    gather(context, x, product.x, order_);
    inner_->multiply(context, own(), {x, {y, {}}, product.conjugate});
    context.for_ranges(csr.rows, kGrain / 2, csr.rows, [&](Range rows) {
      double sums[kGrain];
      gather_entries(sums, y, std::span(places_).subspan(rows.begin, rows.size()), csr.complex);
      context.row_kernels(csr.complex).store(sums, rows, product.y);
    });
  }

  bool multiply_together(Context& context, int count, Dense x, Dense y, const Scaling& scaling) override {
    const Csr csr = own();
    const std::size_t size = std::size_t{kLanes} * csr.rows;
    const Dense from = {x_.reserve(size), count, 1};
    const Dense to = {y_.reserve(size), count, 1};
    // `body` gets a row of the caller's vectors, and its place in the own ones.
    const auto for_rows = [&](const auto& body) {
      context.for_ranges(csr.rows, kGrain, std::int64_t{count} * csr.rows, [&](Range rows) {
        for (std::ptrdiff_t i = rows.begin; i < rows.end; ++i) body(i, std::ptrdiff_t{places_[i]} * count);
      });
    };
    for_rows([&](std::ptrdiff_t row, std::ptrdiff_t place) {
      for (int j = 0; j < count; ++j) from.data[place + j] = x.column(j).data[row * x.row_stride];
    });
    if (!rows_) rows_ = std::make_unique<Rows>(csr);
    rows_->multiply_panel(context, csr, count, from, to, {scaling.alpha, {}});
    const double beta = scaling.beta.re;
    for_rows([&](std::ptrdiff_t row, std::ptrdiff_t place) {
      for (int j = 0; j < count; ++j) {
        double& entry = y.column(j).data[row * y.row_stride];
        entry = beta == 0 ? to.data[place + j] : to.data[place + j] + beta * entry;
      }
    });
    return true;
  }

  [[nodiscard]] std::size_t bytes() const override { return inner_->bytes() + 2 * order_.size() * sizeof(int); }
  [[nodiscard]] std::span<const int> order() const override { return order_; }

 private:
  [[nodiscard]] Csr own() const { return pattern_.with(values_.data()); }

  void gather(Context& context, double* to, const double* from, std::span<const int> sources) const {
    const Csr csr = own();
    context.for_ranges(length(sources), kGrain, length(sources), [&](Range range) {
      gather_entries(to + range.begin * csr.width(), from, sources.subspan(range.begin, range.size()), csr.complex);
    });
  }

  void write_pattern(Context& context, const Csr& csr) {
    int* const sources = sources_.reserve(csr.entries());
    context.for_ranges(csr.rows, kGrain, work_of(csr), [&](Range rows) {
      std::vector<std::uint64_t> entries;  // The new column above the old place.
      for (int i = rows.begin; i < rows.end; ++i) {
        if (i + kLookahead < rows.end) prefetch(csr.indices + csr.offsets[order_[i + kLookahead]]);
        entries.clear();
        for (int k = csr.offsets[order_[i]]; k < csr.offsets[order_[i] + 1]; ++k) {
          entries.push_back(static_cast<std::uint64_t>(places_[csr.indices[k]]) << 32 | k);
        }
        std::sort(entries.begin(), entries.end());
        for (int k = pattern_.offsets()[i]; const std::uint64_t entry : entries) {
          pattern_.indices()[k] = static_cast<int>(entry >> 32);
          sources[k++] = static_cast<int>(entry & UINT32_MAX);
        }
      }
    });
  }

  Plan plan_;  ///< That of the inner format.
  std::vector<int> order_;
  std::vector<int> places_;
  Pattern pattern_;
  /// Where each entry is in the matrix as it was given.
  Buffer<int> sources_;
  Buffer<double> values_;
  Buffer<double> x_;
  Buffer<double> y_;
  std::unique_ptr<Format> inner_;
  std::unique_ptr<Rows> rows_;
};

}  // namespace

std::unique_ptr<Format> make_reordered(Context& context, const Csr& csr, const Plan& plan) {
  return std::make_unique<Reordered>(context, csr, plan);
}

}  // namespace kerf::sparse
