#include "capi/mtkahypar/files.h"

#include <array>
#include <cerrno>
#include <charconv>
#include <cmath>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <map>
#include <random>

#include "request/checks.h"
#include "support/cpu.h"

namespace kerf::mtkahypar {
namespace {

using request::kMaxCount;
using request::show;

/// Reads numbers line by line. Lines that begin with % or # are comments.
class Lines {
 public:
  explicit Lines(const char* path) : text_(read_text(path)), name_(path), rest_(text_) {
    if (rest_.starts_with("\xEF\xBB\xBF")) rest_.remove_prefix(3);
  }

  [[noreturn]] void fail(const std::string& fault) const {
    throw InvalidInput(name_ + ", line " + std::to_string(number_) + ": " + fault);
  }

  /// Goes to the next line, or with `filled` to the next that is not blank. Returns false at the end of the file.
  bool advance(bool filled) {
    if (has_word()) fail("expected the end of the line");
    while (!rest_.empty()) {
      line_ = rest_.substr(0, rest_.find('\n'));
      rest_.remove_prefix(std::min(line_.size() + 1, rest_.size()));
      ++number_;
      const bool is_blank = !has_word();
      if (is_blank ? !filled : line_[0] != '%' && line_[0] != '#') return true;
    }
    line_ = {};
    return false;
  }
  void expect_line(const char* what, bool filled = true) {
    if (!advance(filled)) fail(std::string("expected ") + what + ", but the file ends");
  }
  void expect_end() {
    if (advance(true)) fail("expected the end of the file");
  }

  bool has_word() {
    while (!line_.empty() && is_space(line_[0])) line_.remove_prefix(1);
    return !line_.empty();
  }

  double amount(const char* what) {
    const double value = number(what);
    if (!(value >= 0 && std::isfinite(value)))
      fail(what + (" must be a finite number of at least 0, but is " + show(value)));
    return value;
  }
  int integer(const char* what, int least, int most) {
    const double value = number(what);
    if (!(value >= least && value <= most && value == std::floor(value)))
      fail(what + (" must be a whole number from " + show(least) + " to " + show(most) + ", but is " + show(value)));
    return static_cast<int>(value);
  }
  /// An optional code, whose digits from the last say which weights the file has.
  std::array<bool, 3> format(int most) {
    const int code = has_word() ? integer("the format code", 0, most) : 0;
    if (code % 10 > 1 || code / 10 % 10 > 1)
      fail("the format code must have digits that are 0 or 1, but is " + show(code));
    return {code % 10 == 1, code / 10 % 10 == 1, code >= 100};
  }

 private:
  static bool is_space(char letter) { return letter == ' ' || letter == '\t' || letter == '\r'; }

  double number(const char* what) {
    if (!has_word()) fail(std::string("expected ") + what + ", but the line ends");
    const std::string_view word = line_.substr(0, std::ranges::find_if(line_, is_space) - line_.begin());
    line_.remove_prefix(word.size());
    const std::optional<double> value = parse_number(word);
    if (!value) fail(what + (" must be a number, but is \"" + std::string(word.substr(0, 60)) + '"'));
    return value.value_or(0);
  }

  const std::string text_;
  const std::string name_;
  std::string_view rest_;
  std::string_view line_;
  std::int64_t number_ = 0;
};

/// Rows of a file, whose entries count from 1 there.
struct Draft {
  std::vector<Index> offsets = {0};
  std::vector<VertexId> entries;
  std::vector<double> costs;
  std::vector<double> weights;

  void read_row(Lines& lines, const char* what, int bound, bool has_costs) {
    while (lines.has_word()) {
      if (entries.size() + offsets.size() > kMaxCount)
        throw request::LimitExceeded("the file has over " + show(kMaxCount) + " entries");
      entries.push_back(lines.integer(what, 1, bound) - 1);
      if (has_costs) costs.push_back(lines.amount("the weight of an edge"));
    }
    offsets.push_back(length(entries));
  }

  void mirror_costs() {
    std::map<std::pair<VertexId, VertexId>, double> first;
    for (VertexId v = 0; v + 1 < length(offsets); ++v) {
      for (Index i = offsets[v]; i < offsets[v + 1]; ++i)
        costs[i] = first.try_emplace(std::minmax(v, entries[i]), costs[i]).first->second;
    }
  }
};

}  // namespace

std::optional<double> parse_number(std::string_view text) {
  const char* const end = text.data() + text.size();
  if (std::int64_t whole = 0; std::from_chars(text.data(), end, whole) == std::from_chars_result{end, {}})
    return static_cast<double>(whole);
  if (double value = 0; std::from_chars(text.data(), end, value) == std::from_chars_result{end, {}}) return value;
  return {};
}

std::string read_text(const char* path) {
  std::ifstream file(&request::check_pointer("the path", path), std::ios::binary);
  std::string text;
  for (std::vector<char> chunk(1 << 16); file;)
    text.append(chunk.data(), file.read(chunk.data(), length(chunk)).gcount());
  if (!file.eof()) throw InvalidInput(std::string("cannot read ") + path + ": " + std::strerror(errno));
  return text;
}

request::Input read_metis(const char* path, bool mirrors) {
  Lines lines(path);
  lines.expect_line("a header");
  const int count = lines.integer("the number of vertices", 0, kMaxCount);
  const std::int64_t edges = lines.integer("the number of edges", 0, kMaxCount);
  const auto [has_costs, has_weights, has_sizes] = lines.format(111);
  const int width = std::max(lines.has_word() ? lines.integer("the number of weights of a vertex", 0,
                                                              has_weights ? request::kMostDimensions : 1)
                                              : 1,
                             1);
  Draft draft;
  for (VertexId v = 0; v < count; ++v) {
    // An isolated last vertex has no line left once the final newline is gone.
    if (!lines.advance(false) && v + 1 < count)
      lines.fail("the header gives " + show(count) + " vertices, but the file ends after " + show(v));
    if (has_sizes) lines.amount("the size of a vertex");
    for (int d = 0; d < width && has_weights; ++d) draft.weights.push_back(lines.amount("the weight of a vertex"));
    draft.read_row(lines, "a neighbour", count, has_costs);
  }
  lines.expect_end();
  if (mirrors && has_costs) draft.mirror_costs();
  request::Input graph = request::items_of("the weights", count, width, draft.weights.data());
  request::add_edges(graph, draft.offsets.data(), draft.entries.data(), draft.costs.data(), usable_cores());
  // Writers differ on whether loops and repeats count.
  if (2 * edges < length(graph.entries) || 2 * edges > 2 * std::int64_t{length(draft.entries)} - length(graph.entries))
    lines.fail("the header gives " + std::to_string(edges) + " edges, but the file lists " +
               show(length(draft.entries) / 2.0));
  return graph;
}

request::Input read_hmetis(const char* path) {
  Lines lines(path);
  lines.expect_line("a header");
  const int nets = lines.integer("the number of nets", 0, kMaxCount);
  const int count = lines.integer("the number of vertices", 0, kMaxCount);
  const auto [has_costs, has_weights, unused] = lines.format(11);
  Draft draft;
  for (NetId e = 0; e < nets; ++e) {
    lines.expect_line("a net", has_costs);
    if (has_costs) draft.costs.push_back(lines.amount("the weight of a net"));
    draft.read_row(lines, "a pin", count, false);
  }
  for (VertexId v = 0; v < count && has_weights; ++v) {
    lines.expect_line("the weight of a vertex");
    draft.weights.push_back(lines.amount("the weight of a vertex"));
  }
  lines.expect_end();
  request::Input hypergraph = request::items_of("the weights", count, 1, draft.weights.data());
  request::add_nets(hypergraph, nets, draft.offsets.data(), draft.entries.data(), draft.costs.data());
  return hypergraph;
}

std::vector<PartId> read_parts(const char* path, int count, int least, int most) {
  Lines lines(path);
  std::vector<PartId> parts;
  while (length(parts) < count) {
    lines.expect_line("a block");
    parts.push_back(lines.integer("a block", least, most));
  }
  lines.expect_end();
  return parts;
}

void write_parts(const char* path, std::span<const PartId> parts) {
  const std::string name = &request::check_pointer("the path", path);
  // A device or a link must not be replaced.
  std::error_code failure;
  const std::filesystem::file_status status = std::filesystem::symlink_status(name, failure);
  const bool in_place = exists(status) && !is_regular_file(status);
  const std::string draft = in_place ? name : name + ".tmp" + std::to_string(std::random_device()());
  std::ofstream file(draft, std::ios::binary);
  for (const PartId part : parts) file << std::to_string(part) << '\n';
  file.close();
  failure = file ? std::error_code() : std::error_code(errno == 0 ? EIO : errno, std::generic_category());
  if (!failure && !in_place) std::filesystem::rename(draft, name, failure);
  if (!failure) return;
  const std::string reason = failure.message();
  if (!in_place) std::filesystem::remove(draft, failure);
  throw InvalidInput("cannot write " + name + ": " + reason);
}

}  // namespace kerf::mtkahypar
