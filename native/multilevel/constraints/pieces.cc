// Makes parts contiguous. Fixed vertices of one part are first joined by the paths that take least from other parts.
// Then each part keeps its main piece in each component, and every other piece goes to the kept part that it touches
// most. Cost: a few passes over the links, and one search for each part with fixed vertices.
#include "multilevel/constraints/pieces.h"

#include <algorithm>
#include <deque>
#include <map>
#include <numeric>
#include <vector>

#include "measures/pieces.h"
#include "support/tally.h"

namespace kerf {
namespace {

/// Joins the vertices that are pinned to one part, and pins the paths between them.
class PathFinder {
 public:
  PathFinder(const Links& links, Parts& parts, Parts& pinned)
      : links_(links), parts_(parts), pinned_(pinned), previous_(links.node_count(), kUnseen) {}

  /// `terminals` lie in one component.
  void join(std::span<const VertexId> terminals, PartId part) {
    std::size_t missing = terminals.size() - 1;
    visit(terminals[0], kOnTree, part);
    while (missing > 0 && !queue_.empty()) {
      const int node = queue_.front();
      queue_.pop_front();
      if (links_.is_vertex(node) && pinned_[node] == part && previous_[node] != kOnTree) {
        --missing;
        for (int step = node; previous_[step] != kOnTree; step = std::exchange(previous_[step], kOnTree)) {
          if (links_.is_vertex(step)) parts_[step] = pinned_[step] = part;
        }
      }
      for (const int next : links_[node]) visit(next, node, part);
    }
    for (const int node : seen_) previous_[node] = kUnseen;
    seen_.clear();
    queue_.clear();
  }

 private:
  static constexpr int kUnseen = -1;
  static constexpr int kOnTree = -2;

  void visit(int node, int from, PartId part) {
    if (previous_[node] != kUnseen) return;
    if (links_.is_vertex(node) && pinned_[node] != kNoPart && pinned_[node] != part) return;
    previous_[node] = from;
    seen_.push_back(node);
    if (links_.within(node, part, parts_)) {
      queue_.push_front(node);
    } else {
      queue_.push_back(node);
    }
  }

  const Links& links_;
  Parts& parts_;
  Parts& pinned_;
  std::vector<int> previous_;
  std::vector<int> seen_;
  std::deque<int> queue_;
};

void join_fixed(const Links& links, const Pieces& components, const Parts& fixed, Parts& parts) {
  std::map<std::pair<PartId, int>, std::vector<VertexId>> terminals;
  for (VertexId v = 0; v < length(fixed); ++v) {
    if (fixed[v] != kNoPart) terminals[{fixed[v], components.piece_of[v]}].push_back(v);
  }
  if (terminals.empty()) return;
  Parts pinned = fixed;
  PathFinder finder(links, parts, pinned);
  for (const auto& [key, vertices] : terminals) finder.join(vertices, key.first);
}

/// Whether each piece stays: those with a fixed vertex do, and otherwise the largest of each part in each component.
/// Counts the pieces that stay although their part already has one there.
std::vector<bool> choose_kept(const Rows& members, const Pieces& components, const Vertices& vertices,
                              const Parts& parts, int& left_over) {
  std::vector<bool> kept(members.size());
  for (int piece = 0; piece < members.size(); ++piece) {
    kept[piece] = std::ranges::any_of(members[piece], [&](VertexId v) { return vertices.is_fixed(v); });
  }
  const auto place = [&](int piece) {
    return std::pair(components.piece_of[members[piece][0]], parts[members[piece][0]]);
  };
  const auto rank = [&](int piece) { return std::tuple(place(piece), !kept[piece], -members.width(piece), piece); };
  std::vector<int> order(members.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {}, rank);
  for (int i = 0; i < length(order); ++i) {
    if (i == 0 || place(order[i]) != place(order[i - 1])) {
      kept[order[i]] = true;
    } else if (kept[order[i]]) {
      ++left_over;
    }
  }
  return kept;
}

}  // namespace

Pieces::Pieces(const Links& links, const Parts& parts, PartId k, Pool& pool) : piece_of(links.vertex_count()) {
  const std::vector<VertexId> root_of = measures::find_pieces(links.input(), parts, k, pool);
  roots = pool.filter(length(root_of), [&](VertexId v) { return root_of[v] == v; });
  count = length(roots);
  pool.for_each(count, [&](int piece) { piece_of[roots[piece]] = piece; });
  pool.for_each(length(root_of), [&](VertexId v) {
    if (root_of[v] != v) piece_of[v] = piece_of[root_of[v]];
  });
}

bool is_contiguous(const Links& links, const Pieces& components, const Parts& parts, PartId k, Pool& pool) {
  std::vector<std::pair<int, PartId>> places;
  const Pieces pieces(links, parts, k, pool);
  for (const VertexId root : pieces.roots) places.emplace_back(components.piece_of[root], parts[root]);
  std::ranges::sort(places);
  return std::adjacent_find(places.begin(), places.end()) == places.end();
}

int join_pieces(const Links& links, const Pieces& components, const Vertices& vertices, PartId k, Parts& parts,
                Pool& pool) {
  join_fixed(links, components, vertices.fixed, parts);
  const Pieces pieces(links, parts, k, pool);
  const Rows members = members_of(pieces.piece_of, pieces.count, pool);
  int left_over = 0;
  std::vector<bool> settled = choose_kept(members, components, vertices, parts, left_over);

  // Pieces settle outwards from those that stay. A net stands for the first settled pin that reached it.
  std::vector<PartId> net_parts(links.node_count() - links.vertex_count(), kNoPart);
  const auto settled_part = [&](int node) {
    if (!links.is_vertex(node)) return net_parts[node - links.vertex_count()];
    return settled[pieces.piece_of[node]] ? parts[node] : kNoPart;
  };
  std::vector<int> queue;
  for (int piece = 0; piece < pieces.count; ++piece) {
    if (settled[piece]) queue.push_back(piece);
  }
  std::vector<bool> queued = settled;
  const auto enqueue = [&](VertexId v) {
    if (!queued[pieces.piece_of[v]]) queue.push_back(pieces.piece_of[v]);
    queued[pieces.piece_of[v]] = true;
  };
  Tally<int> contacts(k);
  for (std::size_t next = 0; next < queue.size(); ++next) {
    const int piece = queue[next];
    if (!settled[piece]) {
      for (const VertexId v : members[piece]) {
        for (const int node : links[v]) {
          if (settled_part(node) != kNoPart) contacts.add(settled_part(node), 1);
        }
      }
      const PartId best = std::ranges::max(contacts.keys(), {}, [&](PartId p) { return contacts[p]; });
      contacts.clear();
      for (const VertexId v : members[piece]) parts[v] = best;
      settled[piece] = true;
    }
    for (const VertexId v : members[piece]) {
      for (const int node : links[v]) {
        if (links.is_vertex(node)) {
          enqueue(node);
        } else if (settled_part(node) == kNoPart) {
          net_parts[node - links.vertex_count()] = parts[v];
          std::ranges::for_each(links[node], enqueue);
        }
      }
    }
  }
  return left_over;
}

}  // namespace kerf
