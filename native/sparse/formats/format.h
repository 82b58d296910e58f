// The ways to store a matrix for products.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "sparse/context.h"

namespace kerf::sparse {

/// In the order of FORMATS in lib/backend/sparse.ts.
enum class Kind { kCsr, kBlocks, kSliced, kDiagonals, kSymmetric };
inline constexpr int kKinds = 5;
inline constexpr int kLargestBlock = 8;

/// In the order of ORDERS in lib/backend/sparse.ts.
enum class Order { kGiven, kBreadthFirst, kPartitioned, kColumnBlocks };
/// How a product takes several vectors, in the order of BATCHINGS there. A guess goes by their layout.
enum class Batching { kGuessed, kSingly, kTogether };

struct Plan {
  Kind kind = Kind::kCsr;
  /// Those of a block.
  int height = 1;
  int width = 1;
  /// Whether slices have 16-bit offsets where they can.
  bool narrow = false;
  Order order = Order::kGiven;
  Batching batching = Batching::kGuessed;

  bool operator==(const Plan&) const = default;
};

/// Each call is given the compressed rows whose pattern the format was made from.
class Format {
 public:
  Format() = default;
  Format(const Format&) = delete;
  Format& operator=(const Format&) = delete;
  virtual ~Format() = default;

  /// Takes the values. Returns false if the format cannot hold them, and must then be dropped.
  [[nodiscard]] virtual bool load(Context& context, const Csr& csr) = 0;
  virtual void multiply(Context& context, const Csr& csr, const Product& product) = 0;
  /// The real product with `count` vectors, 4 or 8, in one pass. Returns false if it leaves that to the compressed
  /// rows.
  virtual bool multiply_together(Context& /*context*/, int /*count*/, Dense /*x*/, Dense /*y*/,
                                 const Scaling& /*scaling*/) {
    return false;
  }
  /// How much of the matrix a product reads.
  [[nodiscard]] virtual std::size_t bytes() const = 0;
  /// The row and column that a reordered format has in each place.
  [[nodiscard]] virtual std::span<const int> order() const { return {}; }
};

/// A format with its values loaded, or null if the plan does not suit the matrix.
std::unique_ptr<Format> make_format(Context& context, const Csr& csr, const Plan& plan);

// These leave the values to be loaded. Tiles and half storage are for real matrices.
std::unique_ptr<Format> make_sliced(Context& context, const Csr& csr, bool narrow);
std::unique_ptr<Format> make_tiled(Context& context, const Csr& csr, TileShape shape);
std::unique_ptr<Format> make_symmetric(const Csr& csr);
std::unique_ptr<Format> make_reordered(Context& context, const Csr& csr, const Plan& plan);
std::unique_ptr<Format> make_column_blocks(const Csr& csr, const Plan& inner);

/// The windows of a padded format, in multiples of `unit` rows.
std::vector<Range> windows_of(const Csr& csr, int unit);

}  // namespace kerf::sparse
