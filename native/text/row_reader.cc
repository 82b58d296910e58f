// Two parallel passes over the blocks of a text. The first counts lines and tokens, which tells each block where its
// rows and its entries belong. The second parses them straight into arrays of the final size. So the time is linear,
// and besides the result each thread holds one block.
#include "text/row_reader.h"

#include <algorithm>
#include <utility>

#include "text/cursor.h"

namespace kerf::text {
namespace {

std::pair<std::int64_t, std::int64_t> count_lines_and_tokens(std::string_view text) {
  // Counters of one byte let the compiler test a whole vector of bytes at once.
  constexpr std::size_t kRun = 240;
  const auto* const bytes = reinterpret_cast<const unsigned char*>(text.data());
  std::int64_t lines = 0;
  std::int64_t tokens = 0;
  for (std::size_t begin = 0; begin < text.size(); begin += kRun) {
    std::uint8_t line_ends = 0;
    std::uint8_t token_ends = 0;
    for (std::size_t i = begin, end = std::min(begin + kRun, text.size()); i < end; ++i) {
      line_ends += static_cast<int>(bytes[i] == '\n');
      token_ends += static_cast<int>(bytes[i] > ' ') & static_cast<int>(bytes[i + 1] <= ' ');
    }
    lines += line_ends;
    tokens += token_ends;
  }
  return {lines, tokens};
}

}  // namespace

RowReader::RowReader(const Blocks& blocks, const Layout& layout, Pool& pool)
    : blocks_(blocks), layout_(layout), pool_(pool), buffers_(pool), starts_(blocks.count() + 1) {
  pool.for_tasks(blocks.count(), [&](int block, int worker) {
    const auto [lines, tokens] = count_lines_and_tokens(blocks.load(block, buffers_.get(worker)));
    starts_[block + 1] = {.line = lines, .tokens = tokens};
  });
  for (int block = 0; block < blocks.count(); ++block) {
    starts_[block + 1].line += starts_[block].line;
    starts_[block + 1].tokens += starts_[block].tokens;
  }
  const bool may_lack_line =
      !layout.has_sizes && layout.weights_per_row == 0 && layout.trailing_lines == 0 && blocks.ends_in_line_feed();
  decline_unless(starts_.back().line + static_cast<int>(may_lack_line) >=
                 std::int64_t{layout.rows} + layout.trailing_lines);
  place_entries();
}

/// Assumes that each line is as the layout says. `parse` finds out if one is not.
void RowReader::place_entries() {
  const std::int64_t leading = std::int64_t{layout_.weights_per_row} + static_cast<int>(layout_.has_sizes);
  Index previous = 0;
  for (Start& start : starts_) {
    const std::int64_t rows = std::min<std::int64_t>(start.line, layout_.rows);
    const std::int64_t others = rows * leading + std::min<std::int64_t>(start.line - rows, layout_.trailing_lines);
    const std::int64_t entry = (start.tokens - others) / (layout_.has_entry_weights ? 2 : 1);
    decline_unless(start.tokens >= others && entry >= previous && entry <= kMostEntries);
    previous = start.entry = static_cast<Index>(entry);
  }
}

/// Writes only between the two starts, even if the file has changed since it was counted.
void RowReader::parse(std::string_view lines, const Start& start, const Start& next, const RowArrays& arrays) const {
  const Layout layout = layout_;
  const Index last_entry = next.entry;
  Cursor cursor(lines.data());
  Index entry = start.entry;
  std::int64_t line = start.line;
  for (; cursor.position() != lines.data() + lines.size(); cursor.end_line(), ++line) {
    decline_unless(line < next.line);
    if (line >= layout.rows) {
      if (line - layout.rows < layout.trailing_lines) arrays.trailing[line - layout.rows] = cursor.amount();
      continue;
    }
    if (layout.has_sizes) arrays.sizes[line] = cursor.amount();
    for (int i = 0; i < layout.weights_per_row; ++i)
      arrays.row_weights[line * layout.weights_per_row + i] = cursor.amount();
    for (; cursor.has_token(); ++entry) {
      decline_unless(entry < last_entry);
      arrays.entries[entry] = cursor.id(layout.bound);
      if (layout.has_entry_weights) arrays.entry_weights[entry] = cursor.amount();
    }
    arrays.offsets[line + 1] = entry;
  }
  decline_unless(line == next.line && entry == last_entry);
}

void RowReader::read(const RowArrays& arrays) {
  arrays.offsets.front() = 0;
  arrays.offsets.back() = entries();
  pool_.for_tasks(blocks_.count(), [&](int block, int worker) {
    parse(blocks_.load(block, buffers_.get(worker)), starts_[block], starts_[block + 1], arrays);
  });
}

}  // namespace kerf::text
