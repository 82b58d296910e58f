// Places on the Hilbert curve, by the state machine of Hamilton ("Compact Hilbert Indices", 2006). A cell's orientation
// is the corner at which the curve enters it and the axis along which it leaves. A look-up descends
// several levels at once.
//
// lib/space/hilbert.ts answers queries on the same curve, so the two must agree to the bit.
#include <bit>
#include <cmath>

#include "geometric/methods.h"

namespace kerf::geometric {
namespace {

/// Keys, and the positions halfway between them, must be exact as doubles.
constexpr int kKeyBits = 52;
constexpr int kStrideBits = 6;
constexpr int kPaddedBits = 54;

unsigned gray(unsigned place) { return place ^ (place >> 1); }

/// For each orientation and corner: the orientation of that corner's cell, above its place among its siblings.
std::vector<std::uint8_t> tabulate(unsigned dimension) {
  const unsigned corners = 1U << dimension;
  std::vector<std::uint8_t> steps(std::size_t{dimension} * corners * corners);
  for (unsigned orientation = 0; orientation < dimension * corners; ++orientation) {
    const unsigned entry = orientation % corners;
    const unsigned turn = (orientation / corners + 1) % dimension;
    const auto orient = [&](unsigned corner) {
      return ((corner << turn | corner >> (dimension - turn)) % corners) ^ entry;
    };
    for (unsigned place = 0; place < corners; ++place) {
      const unsigned child_entry = place == 0 ? 0 : gray((place - 1) & ~1U);
      const unsigned child_axis = place == 0 ? 0 : std::countr_one((place - 1) | 1U);
      const unsigned child = (turn + child_axis) % dimension * corners + orient(child_entry);
      steps[orientation * corners + orient(gray(place))] = child * corners + place;
    }
  }
  return steps;
}

/// The same table for kStrideBits of corners and of places, which are several levels.
std::vector<std::uint16_t> compose(const std::vector<std::uint8_t>& steps, int dimension) {
  const unsigned mask = (1U << dimension) - 1;
  std::vector<std::uint16_t> strides(steps.size() << (kStrideBits - dimension));
  for (unsigned entry = 0; entry < strides.size(); ++entry) {
    unsigned step = entry >> kStrideBits << dimension;
    unsigned place = 0;
    for (int shift = kStrideBits - dimension; shift >= 0; shift -= dimension) {
      step = steps[(step & ~mask) | (entry >> shift & mask)];
      place |= (step & mask) << shift;
    }
    strides[entry] = step >> dimension << kStrideBits | place;
  }
  return strides;
}

/// Moves bit i of a number to bit i * dimension.
std::uint64_t spread(std::uint64_t bits, int dimension) {
  if (dimension == 2) {
    bits = (bits | bits << 16) & 0x0000ffff0000ffff;
    bits = (bits | bits << 8) & 0x00ff00ff00ff00ff;
    bits = (bits | bits << 4) & 0x0f0f0f0f0f0f0f0f;
    bits = (bits | bits << 2) & 0x3333333333333333;
    return (bits | bits << 1) & 0x5555555555555555;
  }
  bits = (bits | bits << 32) & 0x001f00000000ffff;
  bits = (bits | bits << 16) & 0x001f0000ff0000ff;
  bits = (bits | bits << 8) & 0x100f00f00f00f00f;
  bits = (bits | bits << 4) & 0x10c30c30c30c30c3;
  return (bits | bits << 2) & 0x1249249249249249;
}

}  // namespace

HilbertCurve::HilbertCurve(const Box& bounds)
    : dimension_(length(bounds.min)),
      levels_(kKeyBits / dimension_),
      origin_(bounds.min),
      scale_((1 << levels_) / bounds.radius(bounds.longest_axis())),
      strides_(compose(tabulate(dimension_), dimension_)) {
  if (!std::isfinite(scale_)) scale_ = 0;
}

void HilbertCurve::locate(const Points& points, Ids ids, double* keys) const {
  const int size = length(ids);
  const int dimension = dimension_;
  const double last_cell = (1 << levels_) - 1;
  std::array<std::uint64_t, kBatch> corners{};
  for (int a = 0; a < dimension; ++a) {
    points.axes[a].gather(ids, keys);
    for (int i = 0; i < size; ++i) {
      const double cell = std::min(last_cell, std::max(0.0, (keys[i] / 2 - origin_[a] / 2) * scale_));
      corners[i] |= spread(static_cast<std::int32_t>(cell), dimension) << a;
    }
  }
  // Each look-up waits for the one before it, so several points walk down together. A batch is a whole number of teams.
  constexpr int kTeam = 4;
  constexpr std::uint64_t kMask = (1U << kStrideBits) - 1;
  // The last stride goes below the last level, and what it finds there is dropped.
  const int padding = kPaddedBits - levels_ * dimension;
  for (int first = 0; first < size; first += kTeam) {
    std::array<std::uint64_t, kTeam> step{};
    std::array<std::uint64_t, kTeam> place{};
    for (int i = 0; i < kTeam; ++i) corners[first + i] <<= padding;
    for (int shift = kPaddedBits - kStrideBits; shift >= 0; shift -= kStrideBits) {
      for (int i = 0; i < kTeam; ++i) {
        step[i] = strides_[(step[i] & ~kMask) | (corners[first + i] >> shift & kMask)];
        place[i] |= (step[i] & kMask) << shift;
      }
    }
    for (int i = 0; i < std::min(kTeam, size - first); ++i)
      keys[first + i] = static_cast<double>(static_cast<std::int64_t>(place[i] >> padding));
  }
}

}  // namespace kerf::geometric
