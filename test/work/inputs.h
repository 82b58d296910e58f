// The five kinds of input in bench/shuffled.ts. Each has shuffled ids, and about `size` edges or pins.
#pragma once

#include <vector>

#include "multilevel/engine.h"

namespace kerf::work {

struct Input {
  bool is_hypergraph = false;
  VertexId num_vertices = 0;
  std::vector<Index> offsets;
  std::vector<VertexId> entries;
};

Input mesh(int size);
Input rmat(int size);
Input preferential_attachment(int size);
Input bipartite(int size);
Input hubs_and_large_nets(int size);

}  // namespace kerf::work
