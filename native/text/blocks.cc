#include "text/blocks.h"

#include <algorithm>
#include <cstring>
#include <limits>

namespace kerf::text {
namespace {

/// A longer line is left to the general reader, which never holds a whole one.
constexpr std::size_t kLongestLine = std::size_t{1} << 28;
constexpr std::size_t kNowhere = std::string_view::npos;

std::string_view view_of(const Array<char>& buffer) { return {buffer.data(), buffer.size()}; }

/// Moves all but the comments to the front of some lines, and returns the length of that.
std::size_t drop_comments(std::span<char> lines) {
  const std::string_view text(lines.data(), lines.size());
  std::size_t kept = 0;
  std::size_t from = 0;
  const auto keep_up_to = [&](std::size_t end) {
    if (kept != from) std::memmove(lines.data() + kept, lines.data() + from, end - from);
    kept += end - from;
  };
  for (std::size_t percent = text.find('%'), hash = text.find('#'); std::min(percent, hash) != kNowhere;) {
    const std::size_t mark = std::min(percent, hash);
    const std::size_t line_feed = text.find('\n', mark);
    // A CR without an LF would end the comment.
    decline_unless(text.substr(mark, line_feed - mark - 1).find('\r') == kNowhere);
    std::size_t start = mark;
    while (start > from && (text[start - 1] == ' ' || text[start - 1] == '\t')) --start;
    const bool is_whole_line = start == from || text[start - 1] == '\n';
    decline_unless(is_whole_line || text[start - 1] != '\r');
    keep_up_to(start);
    if (!is_whole_line) lines[kept++] = '\n';
    from = line_feed + 1;
    if (percent < from) percent = text.find('%', from);
    if (hash < from) hash = text.find('#', from);
  }
  keep_up_to(text.size());
  return kept;
}

}  // namespace

Blocks::Blocks(const File& file, std::int64_t begin, int block_bytes)
    : file_(file), begin_(begin), block_bytes_(block_bytes) {
  decline_unless(begin > 0 && begin <= file.size() && block_bytes > 0);
  const std::int64_t count = (file.size() - begin + block_bytes - 1) / block_bytes;
  decline_unless(count < std::numeric_limits<int>::max());
  count_ = static_cast<int>(count);
}

bool Blocks::ends_in_line_feed() const {
  char last = 0;
  file_.read(file_.size() - 1, {&last, 1});
  return last == '\n';
}

void Blocks::finish_line(std::int64_t position, Array<char>& buffer) const {
  for (std::int64_t step = 256; buffer.back() != '\n';
       position += step, step = std::min<std::int64_t>(2 * step, 1 << 20)) {
    if (position >= file_.size()) return buffer.push_back('\n');
    const std::size_t size = buffer.size();
    decline_unless(size < kLongestLine);
    buffer.resize(size + std::min(step, file_.size() - position));
    file_.read(position, std::span(buffer).subspan(size));
    const std::size_t line_feed = view_of(buffer).find('\n', size);
    if (line_feed != kNowhere) buffer.resize(line_feed + 1);
  }
}

std::string_view Blocks::load(int block, Array<char>& buffer) const {
  // The byte before the block tells whether a line begins with it.
  const std::int64_t start = begin_ + std::int64_t{block} * block_bytes_ - 1;
  const std::int64_t end = std::min(start + 1 + block_bytes_, file_.size());
  buffer.reserve(end - start + 4096);
  buffer.resize(end - start);
  file_.read(start, buffer);
  const std::size_t before = block == 0 ? 0 : view_of(buffer).find('\n');
  if (before >= buffer.size() - 1) return {};
  finish_line(end, buffer);
  const std::size_t size = drop_comments(std::span(buffer).subspan(before + 1));
  buffer.resize(buffer.size() + kPadding, '\0');
  return {buffer.data() + before + 1, size};
}

}  // namespace kerf::text
