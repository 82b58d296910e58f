// Sliced ELLPACK with sorting (SELL-C-σ of Kreutzer, Hager, Wellein, Fehske and Bishop). Within a window, rows are
// sorted by length and taken eight at a time, so that one vector holds an entry of each and little is padded. A slice
// whose columns lie close together stores 16-bit offsets. Making it takes time linear in the entries.
#include <cstdint>

#include "sparse/formats/format.h"
#include "sparse/numbers.h"
#include "sparse/pattern.h"

namespace kerf::sparse {
namespace {

/// Rows shorter than this are sorted by counting.
constexpr int kShortRow = 128;
/// A row is left out of the slices if it would bring more padding than this, beside half of the slice's entries.
constexpr int kFreePadding = 32;

/// The rows, the longest first, and otherwise in their order.
std::vector<int> by_length(const Csr& csr, Range rows) {
  int starts[kShortRow + 2] = {};
  const auto bucket = [&](int row) { return kShortRow - std::min(csr.length(row), kShortRow); };
  for (int row = rows.begin; row < rows.end; ++row) ++starts[bucket(row) + 1];
  for (int i = 0; i <= kShortRow; ++i) starts[i + 1] += starts[i];
  std::vector<int> sorted(rows.size());
  for (int row = rows.begin; row < rows.end; ++row) sorted[starts[bucket(row)]++] = row;
  std::sort(sorted.begin(), sorted.begin() + starts[0],
            [&](int a, int b) { return csr.length(a) != csr.length(b) ? csr.length(a) > csr.length(b) : a < b; });
  return sorted;
}

/// What a window holds beside its entries.
struct Layout {
  std::vector<Slice> slices;
  /// The rows of the slices in turn. The last slice may have fewer than `kLanes`.
  std::vector<int> members;
  std::vector<int> loose;
  std::size_t narrow_entries = 0;
  std::size_t wide_entries = 0;

  Layout() = default;
  Layout(const Csr& csr, Range rows, bool narrow) {
    const std::vector<int> sorted = by_length(csr, rows);
    members.reserve(sorted.size());
    slices.reserve(sorted.size() / kLanes + 1);
    for (std::size_t i = 0; i < sorted.size();) {
      const std::span<const int> group(&sorted[i], std::min<std::size_t>(kLanes, sorted.size() - i));
      std::int64_t entries = 0;
      for (const int row : group) entries += csr.length(row);
      if (std::int64_t{kLanes} * csr.length(group[0]) - entries > entries / 2 + kFreePadding) {
        loose.push_back(sorted[i++]);
      } else {
        add_slice(csr, group, narrow);
        i += group.size();
      }
    }
  }

  void add_slice(const Csr& csr, std::span<const int> rows, bool narrow) {
    int least = csr.columns;
    int most = 0;
    for (const int row : rows) {
      members.push_back(row);
      if (csr.length(row) == 0) continue;
      least = std::min(least, csr.indices[csr.offsets[row]]);
      most = std::max(most, csr.indices[csr.offsets[row + 1] - 1]);
    }
    const bool fits = narrow && most - least <= UINT16_MAX;
    slices.push_back({csr.length(rows[0]), fits ? least : Slice::kWide});
    (fits ? narrow_entries : wide_entries) += std::size_t{kLanes} * slices.back().length;
  }

  /// Writes the next slice's array at `to`: `entry(k)` for the entries k of its rows, and `padding` after them.
  template <class T, class Entry>
  void interleave(const Csr& csr, std::size_t slice, T*& to, T padding, const Entry& entry) const {
    const std::ptrdiff_t length = slices[slice].length;
    for (std::size_t lane = 0, member = slice * kLanes; lane < kLanes; ++lane, ++member) {
      const bool exists = member < members.size();
      const std::ptrdiff_t first = exists ? csr.offsets[members[member]] : 0;
      const std::ptrdiff_t own = exists ? csr.length(members[member]) : 0;
      for (std::ptrdiff_t step = 0; step < own; ++step) to[step * kLanes + lane] = entry(first + step);
      for (std::ptrdiff_t step = own; step < length; ++step) to[step * kLanes + lane] = padding;
    }
    to += length * kLanes;
  }
};

class Sliced final : public Format {
 public:
  Sliced(Context& context, const Csr& csr, bool narrow) {
    for (const Range rows : windows_of(csr, kLanes)) windows_.push_back({rows});
    layouts_.resize(windows_.size());
    for_windows(context, csr, [&](int i) { layouts_[i] = Layout(csr, windows_[i].rows, narrow); });
    allocate(csr);
    for_windows(context, csr, [&](int i) { write_pattern(csr, layouts_[i], windows_[i]); });
  }

  bool load(Context& context, const Csr& csr) override {
    for_windows(context, csr, [&](int i) {
      with_numbers(csr.complex, [&](auto zero) {
        using T = decltype(zero);
        T* values = numbers_at<T>(windows_[i].values);
        for (std::size_t slice = 0; slice < layouts_[i].slices.size(); ++slice) {
          layouts_[i].interleave(csr, slice, values, zero,
                                 [&](std::ptrdiff_t k) { return numbers_at<T>(csr.values)[k]; });
        }
      });
    });
    return true;
  }

  void multiply(Context& context, const Csr& csr, const Product& product) override {
    const Kernels& kernels = context.kernels();
    const auto kernel = csr.complex ? kernels.multiply_complex_sliced : kernels.multiply_sliced;
    for_windows(context, csr, [&](int i) { kernel(csr, windows_[i], product); });
  }

  [[nodiscard]] std::size_t bytes() const override { return bytes_; }

 private:
  template <class Body>
  void for_windows(Context& context, const Csr& csr, const Body& body) {
    context.for_tasks(std::ssize(windows_), work_of(csr), body);
  }

  /// All arrays share one allocation, which then has huge pages even for a small matrix.
  void allocate(const Csr& csr) {
    std::size_t narrow_entries = 0;
    std::size_t wide_entries = 0;
    for (const Layout& layout : layouts_) {
      narrow_entries += layout.narrow_entries;
      wide_entries += layout.wide_entries;
      bytes_ += layout.slices.size() * sizeof(Slice);
      for (const int row : layout.loose) bytes_ += csr.length(row) * (csr.width() * sizeof(double) + sizeof(int));
    }
    const std::size_t numbers = (narrow_entries + wide_entries) * csr.width();
    memory_.reserve(numbers * sizeof(double) + wide_entries * sizeof(int) +
                    (narrow_entries + csr.rows) * sizeof(std::uint16_t));
    bytes_ += memory_.bytes();
    auto* values = reinterpret_cast<double*>(memory_.data());
    auto* wide = reinterpret_cast<int*>(values + numbers);
    auto* narrow = reinterpret_cast<std::uint16_t*>(wide + wide_entries);
    places_ = narrow + narrow_entries;
    for (std::size_t i = 0; i < windows_.size(); ++i) {
      const Layout& layout = layouts_[i];
      const Range rows = windows_[i].rows;
      windows_[i] = {rows,
                     layout.slices.data(),
                     static_cast<int>(layout.slices.size()),
                     layout.loose.data(),
                     static_cast<int>(layout.loose.size()),
                     places_ + rows.begin,
                     values,
                     narrow,
                     wide};
      values += (layout.narrow_entries + layout.wide_entries) * csr.width();
      narrow += layout.narrow_entries;
      wide += layout.wide_entries;
    }
  }

  void write_pattern(const Csr& csr, const Layout& layout, SlicedWindow window) {
    for (std::size_t i = 0; i < layout.members.size(); ++i) places_[layout.members[i]] = i;
    for (std::size_t i = 0; i < layout.loose.size(); ++i) places_[layout.loose[i]] = layout.slices.size() * kLanes + i;
    for (std::size_t slice = 0; slice < layout.slices.size(); ++slice) {
      const int base = layout.slices[slice].base;
      if (base == Slice::kWide) {
        layout.interleave(csr, slice, window.wide, 0, [&](std::ptrdiff_t k) { return csr.indices[k]; });
      } else {
        layout.interleave(csr, slice, window.narrow, std::uint16_t{0},
                          [&](std::ptrdiff_t k) { return csr.indices[k] - base; });
      }
    }
  }

  std::vector<SlicedWindow> windows_;
  std::vector<Layout> layouts_;
  Buffer<std::byte> memory_;
  std::uint16_t* places_ = nullptr;
  std::size_t bytes_ = 0;
};

}  // namespace

std::unique_ptr<Format> make_sliced(Context& context, const Csr& csr, bool narrow) {
  return std::make_unique<Sliced>(context, csr, narrow);
}

}  // namespace kerf::sparse
