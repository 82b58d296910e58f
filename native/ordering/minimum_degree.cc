// Minimum degree on a quotient graph (George and Liu, SIAM Review 1989), less the largest clique that a vertex is in
// (Rothberg and Eisenstat, 1998). It is for graphs with hubs, which have no small separators, but a periphery that goes
// with little fill.
//
// An eliminated vertex becomes an element, which stands for the clique of its neighbours. Degrees are lazy: the queue
// holds lower bounds, and only a vertex that comes to the top is counted. So a hub is not read each time it loses a
// leaf. Cost: a bounded number of passes over the edges. What is left after those is nearly dense, and follows in the
// order of its bounds.
#include "ordering/minimum_degree.h"

#include <algorithm>

#include "support/heap.h"

namespace kerf {
namespace {

class QuotientGraph {
 public:
  explicit QuotientGraph(const Graph& graph)
      : graph_(graph), elements_(graph.count), cliques_(graph.count), is_gone_(graph.count), seen_in_(graph.count) {}

  [[nodiscard]] std::int64_t work() const { return work_; }

  /// The most other vertices that are with the last `v` in one clique.
  [[nodiscard]] int largest_clique() const { return largest_; }

  /// The vertices that `v` is joined to by edges or by fill. Valid until the next call.
  const std::vector<VertexId>& neighbors(VertexId v) {
    seen_in_[v] = ++search_;
    found_.clear();
    largest_ = 0;
    const auto note = [&](VertexId u) {
      if (std::exchange(seen_in_[u], search_) != search_) found_.push_back(u);
    };
    std::erase_if(elements_[v], [&](VertexId element) { return cliques_[element].empty(); });
    for (const VertexId element : elements_[v]) {
      work_ += length(cliques_[element]);
      largest_ = std::max(largest_, length(cliques_[element]) - 1);
      std::ranges::for_each(cliques_[element], note);
    }
    work_ += graph_.degree(v) + 8;
    for (const VertexId u : graph_.neighbors(v)) {
      if (is_gone_[u] == 0) note(u);
    }
    return found_;
  }

  /// Eliminates the vertex whose neighbours were last asked for. Its element absorbs those that it was in.
  void eliminate(VertexId v) {
    is_gone_[v] = 1;
    for (const VertexId element : std::exchange(elements_[v], {})) cliques_[element] = std::vector<VertexId>();
    if (found_.size() < 2) return;
    cliques_[v] = found_;
    for (const VertexId u : found_) elements_[u].push_back(v);
  }

 private:
  const Graph& graph_;
  std::vector<std::vector<VertexId>> elements_;  ///< Those of each vertex, and some that have been absorbed.
  std::vector<std::vector<VertexId>> cliques_;   ///< The vertices of each element.
  std::vector<std::uint8_t> is_gone_;
  std::vector<std::int64_t> seen_in_;
  std::int64_t search_ = 0;
  std::vector<VertexId> found_;
  int largest_ = 0;
  std::int64_t work_ = 0;
};

}  // namespace

std::vector<VertexId> order_by_minimum_degree(const Graph& graph, const Pool& pool) {
  const std::int64_t budget = 48 * std::int64_t{graph.entry_count()} + (1 << 25);
  QuotientGraph quotient(graph);
  std::vector<int> bounds(graph.count);
  // The pairs within a clique add no fill. Counting a few of them all the same prefers small cliques among equals.
  const auto key = [](double degree, double clique) { return 0.9 * clique * clique - degree * degree; };
  Heap<double> queue(graph.count);
  for (VertexId v = 0; v < graph.count; ++v) queue.set(v, key(bounds[v] = graph.degree(v), 0));
  std::vector<VertexId> order;
  while (!queue.empty() && quotient.work() < budget) {
    pool.throw_if_stopped();
    const VertexId v = queue.pop();
    const std::vector<VertexId>& clique = quotient.neighbors(v);
    if (const double own = key(bounds[v] = length(clique), quotient.largest_clique());
        !queue.empty() && own < queue.top_key()) {
      queue.set(v, own);
      continue;
    }
    order.push_back(v);
    if (length(clique) + length(order) == graph.count) break;
    for (const VertexId u : clique)
      queue.set(u, key(bounds[u] = std::max(bounds[u], length(clique)) - 1, length(clique) - 1));
    quotient.eliminate(v);
  }
  while (!queue.empty()) order.push_back(queue.pop());
  return order;
}

}  // namespace kerf
