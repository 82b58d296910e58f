#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>

#include "structure/types.h"
#include "support/buckets.h"

namespace kerf {

/// A vertex that could leave an overloaded part.
struct Offer {
  float key;
  VertexId vertex;
  PartId target = kNoPart;  ///< Known once it is rated.
};

/// Greater is better. A loss counts for each unit of weight that it moves, and a gain is best with much weight.
inline float offer_key(Cost gain, double mass) {
  return static_cast<float>(gain < 0 ? gain / (mass + 1e-18) : gain * (mass + 1e-18));
}

/// Offers of a level of `count` vertices by falling key, to within a few percent.
template <class Item>
Array<Item> best_first(const Array<Item>& offers, VertexId count, Pool& pool) {
  constexpr int kHalf = 512;  // For each sign, 32 powers of two with four more bits.
  const auto unit = static_cast<float>(count);
  return scatter_items<Item>(length(offers), length(offers), 2 * kHalf, pool,
                             [&](int i, const auto& put) {
                               const float key = offers[i].key;
                               const int size = static_cast<int>(
                                   std::bit_cast<std::uint32_t>(key < 0 ? -key / unit : key * unit) >> 19);
                               const int step = std::clamp(size - ((127 - 6) << 4), 0, kHalf - 1);
                               put(key < 0 ? kHalf + step : kHalf - 1 - step, offers[i]);
                             })
      .values;
}

}  // namespace kerf
