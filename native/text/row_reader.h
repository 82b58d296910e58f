// Reads the lines below the header of a METIS or an hMETIS file into compressed rows.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "structure/types.h"
#include "support/pool.h"
#include "text/blocks.h"

namespace kerf::text {

/// Just below the most that the general reader takes, so that it is the one to report that limit.
inline constexpr std::int64_t kMostEntries = (std::int64_t{1} << 31) - (1 << 18);

/// A row is a line with its size, its weights, and its entries. After the rows come lines of one number each.
struct Layout {
  int rows = 0;
  /// Entries are ids from 1 to this.
  int bound = 0;
  bool has_sizes = false;
  int weights_per_row = 0;
  /// Whether a weight follows each entry.
  bool has_entry_weights = false;
  int trailing_lines = 0;
};

/// Where the numbers go. The arrays have exactly the lengths that the layout and RowReader::entries() imply.
struct RowArrays {
  std::span<Index> offsets;
  std::span<int> entries;
  std::span<double> entry_weights;
  std::span<double> sizes;
  std::span<double> row_weights;
  std::span<double> trailing;
};

/// Both steps throw Declined for a text that is not plainly valid.
class RowReader {
 public:
  /// Counts. The text then has room for all that the layout claims.
  RowReader(const Blocks& blocks, const Layout& layout, Pool& pool);

  [[nodiscard]] Index entries() const { return starts_.back().entry; }
  /// Whether the text ends where the last row would begin. That row is then empty.
  [[nodiscard]] bool lacks_last_line() const { return starts_.back().line < layout_.rows; }

  void read(const RowArrays& arrays);

 private:
  /// What comes before a block.
  struct Start {
    std::int64_t line = 0;
    std::int64_t tokens = 0;
    Index entry = 0;
  };

  void place_entries();
  void parse(std::string_view lines, const Start& start, const Start& next, const RowArrays& arrays) const;

  const Blocks& blocks_;
  const Layout layout_;
  Pool& pool_;
  PerWorker<Array<char>> buffers_;
  std::vector<Start> starts_;
};

}  // namespace kerf::text
