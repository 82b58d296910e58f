// Approximate minimum degree (Amestoy, Davis and Duff, 1996), with the vertices ranked by the fill that they would add
// (Rothberg and Eisenstat, 1998). An eliminated vertex becomes an element, which stands for the clique of its
// neighbours. A degree is bounded by adding up what each element has outside the newest one, and vertices with equal
// lists are merged. Cost: a few passes over the edges of a mesh. Hubs are set aside and come last, and a budget ends
// the search in a graph that fills in everywhere.
#include "direct/approximate_degree.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

namespace kerf::direct {
namespace {

constexpr int kNone = -1;
/// The passes over the edges that the search may cost. Meshes take up to a fifth of it.
constexpr std::int64_t kMostPasses = 150;

class MinimumDegree {
 public:
  explicit MinimumDegree(const Rows& graph)
      : nodes_(graph.size()), heads_(graph.size() + std::size_t{1}, kNone), followers_(graph.size()) {
    const double hub_degree = std::max(16.0, 10 * std::sqrt(graph.size()));
    const auto is_hub = [&](int v) { return graph.width(v) > hub_degree; };
    lists_.resize(graph.total() + std::size_t(graph.total()) / 4 + 2 * nodes_.size());
    for (int v = 0; v < graph.size(); ++v) {
      followers_[v] = v;
      if (is_hub(v)) {
        hubs_.push_back(v);
        continue;
      }
      Node& node = nodes_[v];
      node.start = used_;
      for (const int u : graph[v]) {
        if (!is_hub(u)) lists_[used_++] = u;
      }
      node.degree = node.size = static_cast<int>(used_ - node.start);
      node.weight = 1;
      enqueue(v, node.degree);
      ++left_;
    }
    budget_ = kMostPasses * (std::int64_t{graph.total()} + graph.size()) + (1 << 24);
    std::ranges::stable_sort(hubs_, {}, [&](int v) { return graph.width(v); });
  }

  std::vector<int> run() {
    order_.reserve(nodes_.size());
    while (left_ > 0) {
      while (heads_[least_] == kNone) ++least_;
      const int pivot = heads_[least_];
      dequeue(pivot);
      emit(pivot);
      if (budget_ > 0) eliminate(pivot);
    }
    order_.insert(order_.end(), hubs_.begin(), hubs_.end());
    return std::move(order_);
  }

 private:
  /// A vertex lists its elements and then its neighbours. An element lists its vertices.
  struct Node {
    std::size_t start = 0;
    /// Of an element: `stamp_` plus its weight outside the newest one, or 0 once it is absorbed.
    std::int64_t mark = 1;
    int size = 0;
    int elements = 0;
    /// How many vertices it stands for. It is negated while it is in the newest element, and 0 once it is gone.
    int weight = 0;
    /// A bound on the weight of a vertex's neighbours, or the weight of an element.
    int degree = 0;
    /// Its neighbours in the queue. The first of a rank has `~rank` before it.
    int next = kNone;
    int previous = kNone;
  };

  std::span<int> list_of(const Node& node) { return {lists_.data() + node.start, static_cast<std::size_t>(node.size)}; }

  void enqueue(int v, int rank) {
    nodes_[v].previous = ~rank;
    nodes_[v].next = heads_[rank];
    if (heads_[rank] != kNone) nodes_[heads_[rank]].previous = v;
    heads_[rank] = v;
    least_ = std::min(least_, rank);
  }

  void dequeue(int v) {
    const Node& node = nodes_[v];
    (node.previous < 0 ? heads_[~node.previous] : nodes_[node.previous].next) = node.next;
    if (node.next != kNone) nodes_[node.next].previous = node.previous;
  }

  /// Puts a vertex and those that were merged into it next in the order.
  void emit(int v) {
    left_ -= std::abs(std::exchange(nodes_[v].weight, 0));
    order_.push_back(v);
    for (int u = followers_[v]; u != v; u = followers_[u]) order_.push_back(u);
  }

  /// The lists in use never outgrow the graph, so this leaves room for any element.
  void compact() {
    Array<int> fresh(lists_.size());
    used_ = 0;
    for (Node& node : nodes_) {
      std::ranges::copy(list_of(node), fresh.data() + used_);
      node.start = used_;
      used_ += node.size;
    }
    lists_.swap(fresh);
  }

  void eliminate(int pivot) {
    if (used_ + left_ > lists_.size()) compact();
    const std::span<int> clique = gather(pivot);
    for (const int v : clique) subtract_from_elements(nodes_[v]);
    buckets_.assign(std::bit_ceil(2 * clique.size()), kNone);
    for (const int v : clique) update_list(v, pivot);
    stamp_ += static_cast<std::int64_t>(nodes_.size()) + 1;
    for (const int first : buckets_) merge_equals(first);

    Node& element = nodes_[pivot];
    element.size = element.degree = 0;
    for (const int v : clique) {
      if (nodes_[v].weight == 0) continue;
      element.degree -= nodes_[v].weight;
      clique[element.size++] = v;
    }
    used_ = element.start + element.size;
    for (const int v : list_of(element)) {
      Node& node = nodes_[v];
      node.weight = -node.weight;
      node.degree = std::min(node.degree + element.degree, left_) - node.weight;
      enqueue(v, rank_of(node, element));
    }
  }

  /// The pairs of neighbours that the newest element has not joined already, shared among the vertices merged into this
  /// one. Each of the two corrections is taken by half, which does best on meshes. The root gives the range of a
  /// degree.
  static int rank_of(const Node& node, const Node& element) {
    const double degree = node.degree;
    const double joined = element.degree - node.weight;
    return static_cast<int>(std::sqrt((degree * degree - joined * joined / 2) / std::sqrt(node.weight)));
  }

  /// Turns the pivot into an element, which absorbs those that it was in.
  std::span<int> gather(int pivot) {
    const std::size_t start = used_;
    const auto take = [&](int v) {
      if (nodes_[v].weight <= 0) return;
      nodes_[v].weight = -nodes_[v].weight;
      dequeue(v);
      lists_[used_++] = v;
    };
    Node& node = nodes_[pivot];
    for (const int e : list_of(node).first(node.elements)) {
      for (const int v : list_of(nodes_[e])) take(v);
      absorb(nodes_[e]);
    }
    for (const int v : list_of(node).subspan(node.elements)) take(v);
    node.start = start;
    node.size = static_cast<int>(used_ - start);
    return list_of(node);
  }

  static void absorb(Node& node) {
    node.mark = 0;
    node.size = 0;
  }

  void subtract_from_elements(const Node& node) {
    for (const int e : list_of(node).first(node.elements)) {
      Node& element = nodes_[e];
      if (element.mark == 0) continue;
      element.mark = (element.mark < stamp_ ? stamp_ + element.degree : element.mark) + node.weight;
    }
  }

  /// Drops what the new element covers from a vertex's list, and bounds the degree outside that element.
  void update_list(int v, int pivot) {
    Node& node = nodes_[v];
    const std::span<int> list = list_of(node);
    budget_ -= node.size;
    std::int64_t outside = 0;
    unsigned hash = 0;
    int size = 0;
    for (const int e : list.first(node.elements)) {
      if (nodes_[e].mark <= stamp_) {
        absorb(nodes_[e]);
        continue;
      }
      outside += nodes_[e].mark - stamp_;
      hash += list[size++] = e;
    }
    const int elements = size;
    for (const int u : list.subspan(node.elements)) {
      if (nodes_[u].weight <= 0) continue;
      outside += nodes_[u].weight;
      hash += list[size++] = u;
    }
    if (size == 0) {
      emit(v);
      return absorb(node);
    }
    // The list has lost the pivot or one of its elements, so there is room.
    list[size] = list[elements];
    list[elements] = pivot;
    node.size = size + 1;
    node.elements = elements + 1;
    node.degree = static_cast<int>(std::min<std::int64_t>(node.degree, outside));
    node.previous = static_cast<int>(hash);
    node.next = std::exchange(buckets_[hash & (buckets_.size() - 1)], v);
  }

  /// Merges the vertices of one bucket that have the same list. They are out of the queue, and `previous` is the hash.
  void merge_equals(int first) {
    for (int v = first; v != kNone; v = nodes_[v].next) {
      Node& node = nodes_[v];
      bool is_marked = false;
      for (int u = node.next; u != kNone && node.weight != 0; u = nodes_[u].next) {
        Node& other = nodes_[u];
        --budget_;
        if (other.previous != node.previous || other.size != node.size) continue;
        if (!std::exchange(is_marked, true)) {
          for (const int id : list_of(node)) nodes_[id].mark = stamp_;
          ++stamp_;
        }
        if (!std::ranges::all_of(list_of(other), [&](int id) { return nodes_[id].mark == stamp_ - 1; })) continue;
        node.weight += std::exchange(other.weight, 0);
        absorb(other);
        std::swap(followers_[v], followers_[u]);
      }
    }
  }

  std::vector<Node> nodes_;
  Array<int> lists_;
  std::size_t used_ = 0;
  std::vector<int> heads_;      ///< The first vertex of each rank.
  std::vector<int> followers_;  ///< Rings of merged vertices.
  std::vector<int> buckets_;
  std::vector<int> hubs_;
  std::vector<int> order_;
  int least_ = 0;
  int left_ = 0;
  std::int64_t stamp_ = 2;
  std::int64_t budget_ = 0;
};

}  // namespace

std::vector<int> order_by_approximate_degree(const Rows& graph) { return MinimumDegree(graph).run(); }

}  // namespace kerf::direct
