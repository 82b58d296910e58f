#pragma once

#include "structure/types.h"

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

}  // namespace kerf
