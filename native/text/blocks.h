// A text as blocks of whole lines, which can be loaded in any order.
//
// The bytes are cut at fixed distances, and a line belongs to the block in which it begins. A block looks for its first
// line among its own bytes only, so a line that spans many blocks is still read no more than twice.
#pragma once

#include <cstdint>
#include <string_view>

#include "support/array.h"
#include "text/file.h"

namespace kerf::text {

class Blocks {
 public:
  /// The bytes that may be read past the end of a block.
  static constexpr int kPadding = 8;

  /// The text is `file` from `begin` on, where a line begins.
  Blocks(const File& file, std::int64_t begin, int block_bytes);

  [[nodiscard]] int count() const { return count_; }
  [[nodiscard]] bool ends_in_line_feed() const;

  /// The lines of a block, in `buffer`. Each ends in LF. Comments are gone, and so are lines that held nothing else.
  std::string_view load(int block, Array<char>& buffer) const;

 private:
  /// Appends the rest of the line that goes on at `position`.
  void finish_line(std::int64_t position, Array<char>& buffer) const;

  const File& file_;
  std::int64_t begin_;
  int block_bytes_;
  int count_ = 0;
};

}  // namespace kerf::text
