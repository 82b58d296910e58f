// Breadth-first search that takes the neighbours of each vertex by rising degree (Cuthill and McKee, 1969), reversed.
// It starts again from the far end of a component for as long as that makes it deeper (George and Liu, 1979). Where
// diagonal neighbours are adjacent, the levels around one vertex are bent, and up to three times as large as flat ones.
// So a search also starts from a whole side. Each component takes the narrowest of those two orders and its own. Cost:
// a few passes over the edges.
#include "ordering/cuthill_mckee.h"

#include <algorithm>
#include <utility>

#include "support/array.h"

namespace kerf {
namespace {

constexpr int kMostRestarts = 4;

/// The bandwidth of an order, and then its profile.
using Width = std::pair<int, std::int64_t>;

class Sweeper {
 public:
  Sweeper(std::span<const Index> offsets, std::span<const VertexId> neighbors)
      : offsets_(offsets), neighbors_(neighbors), depths_(offsets.size() - 1, 0), places_(depths_.size(), 0) {}

  std::vector<VertexId> run() {
    for (VertexId v = 0; v < length(depths_); ++v) {
      if (depths_[v] == 0) order_component(v);
    }
    std::ranges::reverse(order_);
    return std::move(order_);
  }

 private:
  [[nodiscard]] auto by_degree() const {
    return [this](VertexId v) { return std::pair(offsets_[v + 1] - offsets_[v], v); };
  }

  void order_component(VertexId start) {
    first_ = length(order_);
    for (int restart = 0, depth = search({start}), before = 0; restart < kMostRestarts && depth > before; ++restart)
      before = std::exchange(depth, search({std::ranges::min(last_level(), {}, by_degree())}));
    std::vector<VertexId> best(component().begin(), component().end());
    Width least = measure(best);
    // The far vertex with most neighbours is inside a side of a grid, and the last level from there is the opposite
    // side.
    search({std::ranges::max(last_level(), {}, by_degree())});
    std::vector<VertexId> side(last_level().begin(), last_level().end());
    std::ranges::sort(side, {}, [&](VertexId v) { return places_[v]; });
    search(side);
    const auto consider = [&] {
      if (const Width width = measure(component()); width < least) {
        least = width;
        std::ranges::copy(component(), best.begin());
      }
    };
    consider();
    std::ranges::sort(component(), std::greater());
    consider();
    std::ranges::copy(best, component().begin());
  }

  std::span<VertexId> component() { return std::span(order_).subspan(first_); }

  std::span<const VertexId> last_level() {
    const std::span<const VertexId> found = component();
    return {std::ranges::find(found, depths_[found.back()], [&](VertexId v) { return depths_[v]; }), found.end()};
  }

  /// Of a component, once its order is reversed. Sets the places of its vertices.
  Width measure(std::span<const VertexId> order) {
    for (int place = 0; place < length(order); ++place) places_[order[place]] = place;
    Width width;
    for (const VertexId v : order) {
      int reach = 0;
      for (Index i = offsets_[v]; i < offsets_[v + 1]; ++i)
        reach = std::max(reach, places_[neighbors_[i]] - places_[v]);
      width = {std::max(width.first, reach), width.second + reach};
    }
    return width;
  }

  /// Orders the component anew with `starts` as its first level, and returns the number of levels.
  int search(const std::vector<VertexId>& starts) {
    for (const VertexId v : component()) depths_[v] = 0;
    order_.resize(first_);
    for (const VertexId v : starts) depths_[v] = 1;
    order_.insert(order_.end(), starts.begin(), starts.end());
    for (int next = first_; next < length(order_); ++next) {
      const VertexId v = order_[next];
      const int first = length(order_);
      for (Index i = offsets_[v]; i < offsets_[v + 1]; ++i) {
        if (depths_[neighbors_[i]] != 0) continue;
        depths_[neighbors_[i]] = depths_[v] + 1;
        order_.push_back(neighbors_[i]);
      }
      std::ranges::sort(order_.begin() + first, order_.end(), {}, by_degree());
    }
    return depths_[order_.back()];
  }

  std::span<const Index> offsets_;
  std::span<const VertexId> neighbors_;
  std::vector<int> depths_;  ///< 0 until a vertex is found.
  std::vector<int> places_;
  std::vector<VertexId> order_;
  int first_ = 0;  ///< Where the present component begins in `order_`.
};

}  // namespace

std::vector<VertexId> reverse_cuthill_mckee(std::span<const Index> offsets, std::span<const VertexId> neighbors) {
  return Sweeper(offsets, neighbors).run();
}

}  // namespace kerf
