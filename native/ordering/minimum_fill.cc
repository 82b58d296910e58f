// Eliminates next the vertex that adds least fill: the pairs among its neighbours, less those within the last clique
// that it joined (Rothberg and Eisenstat, 1998). Neighbours in the separators around the leaf count too (Pellegrini,
// Roman and Amestoy, 2000). A leaf is small, so its rows are sets of bits and an elimination is their union.
#include "ordering/minimum_fill.h"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <vector>

#include "support/heap.h"
#include "support/numbering.h"

namespace kerf {
namespace {

/// The closed neighbourhood of each vertex of a leaf, among those that are not yet eliminated. The leaf's own vertices
/// have the first columns.
class Elimination {
 public:
  Elimination(const Graph& graph, std::span<const VertexId> ids) : size_(length(ids)) {
    std::size_t entries = ids.size();
    for (const VertexId v : ids) entries += graph.degree(v);
    Numbering number(entries, graph.count);
    for (const VertexId v : ids) number(v);
    std::vector<int> columns;
    for (const VertexId v : ids) graph.for_each_edge(v, [&](VertexId u, Cost) { columns.push_back(number(u)); });

    words_ = (number.count() + 63) / 64;
    bits_.resize(ids.size() * words_);
    for (int i = 0, next = 0; i < size_; ++i) {
      flip(i, i);
      for (int left = graph.degree(ids[i]); left > 0; --left) flip(i, columns[next++]);
    }
  }

  [[nodiscard]] int degree(int i) const {
    int count = -1;
    for (std::size_t word = 0; word < words_; ++word) count += std::popcount(bits_[i * words_ + word]);
    return count;
  }

  /// Joins the neighbours of `pivot` to a clique, and calls `changed(i)` for those in the leaf.
  template <class Changed>
  void eliminate(int pivot, const Changed& changed) {
    flip(pivot, pivot);
    const std::uint64_t* const clique = &bits_[pivot * words_];
    for (int first = 0; first < size_; first += 64) {
      for (std::uint64_t rest = clique[first / 64]; rest != 0; rest &= rest - 1) {
        const int i = first + std::countr_zero(rest);
        if (i >= size_) return;
        std::transform(clique, clique + words_, &bits_[i * words_], &bits_[i * words_], std::bit_or());
        flip(i, pivot);
        changed(i);
      }
    }
  }

 private:
  void flip(int row, int column) { bits_[row * words_ + column / 64] ^= std::uint64_t{1} << (column % 64); }

  int size_;
  std::size_t words_;
  std::vector<std::uint64_t> bits_;
};

}  // namespace

void order_by_minimum_fill(const Graph& graph, std::span<VertexId> ids) {
  if (ids.size() < 2) return;
  const std::vector<VertexId> old(ids.begin(), ids.end());
  Elimination elimination(graph, old);
  const auto pairs = [](std::int64_t count) { return count * (count - 1); };
  Heap<std::int64_t> queue(length(old));
  for (int i = 0; i < length(old); ++i) queue.set(i, -pairs(graph.degree(old[i])));
  for (VertexId& id : ids) {
    const int pivot = queue.pop();
    id = old[pivot];
    const std::int64_t known = pairs(elimination.degree(pivot) - 1);
    elimination.eliminate(pivot, [&](int i) { queue.set(i, known - pairs(elimination.degree(i))); });
  }
}

}  // namespace kerf
