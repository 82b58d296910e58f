// Cache blocking by columns (Im and Yelick, 2001), for a matrix whose popular columns come first. Each block is a
// matrix of its own in another format. Its stretch of x stays in the second-level cache, and 16 bits can name its
// columns. A block costs a pass over y, so once one would have fewer entries than rows, all columns that are left stay
// together.
#include "sparse/formats/format.h"
#include "sparse/formats/orders.h"
#include "sparse/pattern.h"

#include <numeric>

namespace kerf::sparse {
namespace {

/// Their entries of x take half of a small second-level cache.
constexpr int kBlockColumns = 1 << 15;

class ColumnBlocks final : public Format {
 public:
  ColumnBlocks(const Csr& csr, const Plan& inner) : inner_(inner) {
    const std::vector<int> counts = count_columns(csr);
    std::vector<int> next(csr.offsets, csr.offsets + csr.rows);
    for (int begin = 0, end = 0; blocks_.empty() || begin < csr.columns; begin = end) {
      const auto entries = [&] { return std::accumulate(counts.begin() + begin, counts.begin() + end, 0); };
      end = begin + std::min(kBlockColumns, csr.columns - begin);
      if (entries() < csr.rows) end = csr.columns;
      Pattern pattern(csr.rows, csr.columns, entries(), csr.complex);
      int size = pattern.offsets()[0] = 0;
      for (int row = 0; row < csr.rows; pattern.offsets()[++row] = size) {
        for (int& k = next[row]; k < csr.offsets[row + 1] && csr.indices[k] < end; ++k) {
          pattern.indices()[size++] = csr.indices[k];
        }
      }
      blocks_.push_back({std::move(pattern), {}, {}});
    }
  }

  bool load(Context& context, const Csr& csr) override {
    const std::ptrdiff_t width = csr.width();
    for (Block& block : blocks_) block.values.reserve(block.csr().entries() * width);
    context.for_ranges(csr.rows, kWindowRows, work_of(csr), [&](Range rows) {
      const double* from = csr.values + csr.offsets[rows.begin] * width;
      for (int row = rows.begin; row < rows.end; ++row) {
        for (const Block& block : blocks_) {
          const Csr own = block.csr();
          std::copy_n(from, own.length(row) * width, block.values.data() + own.offsets[row] * width);
          from += own.length(row) * width;
        }
      }
    });
    return std::ranges::all_of(blocks_, [&](Block& block) {
      if (block.format) return block.format->load(context, block.csr());
      block.format = make_format(context, block.csr(), inner_);
      return block.format != nullptr;
    });
  }

  void multiply(Context& context, const Csr& /*csr*/, const Product& product) override {
    Product part = product;
    for (Block& block : blocks_) {
      block.format->multiply(context, block.csr(), part);
      part.y.scaling.beta = {1, 0};
    }
  }

  [[nodiscard]] std::size_t bytes() const override {
    std::size_t total = 0;
    for (const Block& block : blocks_) total += block.format->bytes();
    return total;
  }

 private:
  struct Block {
    Pattern pattern;
    Buffer<double> values;
    std::unique_ptr<Format> format;

    [[nodiscard]] Csr csr() const { return pattern.with(values.data()); }
  };

  Plan inner_;
  std::vector<Block> blocks_;
};

}  // namespace

std::unique_ptr<Format> make_column_blocks(const Csr& csr, const Plan& inner) {
  return std::make_unique<ColumnBlocks>(csr, inner);
}

}  // namespace kerf::sparse
