// One localized Fiduccia-Mattheyses search (Sanders and Schulz, ESA 2011), played on a draft over a frozen State.
//
// It grows from a few seeds, always makes the best move, goes on through losses while they look like noise, and
// reports the prefix of moves with the best total. A neighbour of a move is not rated: the change is noted, and its
// key is estimated. Only a vertex that comes to the top is rated, from the frozen state and its notes. So a move costs
// its degree, and a search that finds nothing has nothing to undo.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "multilevel/refinement/state.h"
#include "support/heap.h"

namespace kerf {

struct alignas(kCacheLine) SearchResult {
  std::vector<Move> moves;  ///< All that were tried, in order.
  int good = 0;             ///< How many of them to make.
  double gain = 0;          ///< What those gain if nothing else moves.
  std::int64_t work = 0;    ///< About how many entries the search read, with a note counting for several.
};

template <ObjectiveModel Model>
class LocalSearch {
 public:
  LocalSearch(const State<Model>& state, const FmTuning& tuning)
      : state_(state),
        tuning_(tuning),
        draft_(state.model()),
        loads_(state.loads()),
        affinities_(loads_.k()),
        node_of_(state.structure().count, kNone) {}

  /// `version` must change whenever the state has.
  void run(std::span<const VertexId> seeds, std::uint64_t version, SearchResult& result) {
    if (std::exchange(version_, version) != version) loads_ = state_.loads();
    result.moves.clear();
    result.good = 0;
    result.gain = 0;
    result.work = 0;
    for (const VertexId v : seeds) state_.prefetch_rating(v);
    for (const VertexId v : seeds) {
      const int node = node_for(v);
      queue_.set(node, nodes_[node].estimate);
    }
    search(result);
    result.work += kNoteWork * std::int64_t{length(notes_)};

    for (const Move& move : result.moves) loads_.move(move.vertex, move.to, move.from);
    for (const Node& node : nodes_) node_of_[node.vertex] = kNone;
    nodes_.clear();
    notes_.clear();
    queue_.clear();
    draft_.clear();
  }

 private:
  static constexpr int kNone = -1;
  static constexpr int kNoteWork = 12;
  /// A slump is given this many moves, and then may fall by this many of its variances.
  static constexpr int kLeastSteps = 10;
  static constexpr double kVariances = 3;
  /// A search that keeps gaining ends after this many allowances, because others of its batch may be on the same trail.
  static constexpr int kLongest = 6;

  struct Node {
    VertexId vertex;
    PartId part;  ///< kNoPart once it may not move.
    PartId target;
    Cost estimate;
    int last_note;
  };

  struct Change {
    VertexId vertex;
    Cost lost;
    Cost won;
  };

  struct Note {
    PartId from;
    PartId to;
    Cost lost;
    Cost won;
    int previous;
  };

  /// The moves since the best prefix, as a random walk (Osipov and Sanders, ESA 2010).
  struct Slump {
    double steps = 0;
    double sum = 0;
    double squares = 0;
    double work = 0;

    /// Whether the drift has outgrown the spread, so that a return to the top is unlikely.
    [[nodiscard]] bool hopeless(const FmTuning& tuning) const {
      if (steps < kLeastSteps) return false;
      return steps >= tuning.most_steps ||
             sum * sum > kVariances * (squares / steps - sum * sum / (steps * steps)) * steps;
    }
  };

  void search(SearchResult& result) {
    const int seed_count = length(nodes_);
    const auto& structure = state_.structure();
    // Bounds the entries read in a slump. Without it, each search near a hub would keep rating the hub, and then move
    // it.
    const double allowance = tuning_.most_steps * (1 + static_cast<double>(structure.entry_count()) / structure.count);
    Slump slump;
    while (!queue_.empty() && !slump.hopeless(tuning_) && length(notes_) < kLongest * allowance) {
      const Cost estimate = queue_.top_key();
      const int index = queue_.pop();
      Node& node = nodes_[index];
      const int degree = structure.degree(node.vertex);
      const int rating_work = std::min(degree, 2 * loads_.k()) / 4;
      if (slump.work + rating_work > allowance && slump.steps > 0) continue;
      slump.work += rating_work;
      result.work += 3 * kNoteWork + 2 * std::min(degree, 2 * loads_.k());
      if (!appraise(node)) continue;
      if (node.estimate < estimate && !queue_.empty() && node.estimate < queue_.top_key()) {
        queue_.set(index, node.estimate);
        continue;
      }
      const Move move{node.vertex, std::exchange(node.part, kNoPart), node.target};
      const double gain = node.estimate;

      if (slump.sum + gain <= 0 && slump.work + degree > allowance) continue;
      // Every search passes near a hub. Only the one that it seeds may move it.
      if (degree > allowance && index >= seed_count) continue;

      slump = {slump.steps + 1, slump.sum + gain, slump.squares + gain * gain, slump.work + degree};
      result.moves.push_back(move);
      result.work += degree;
      if (slump.sum > 0) {
        result.gain += std::exchange(slump, {}).sum;
        result.good = length(result.moves);
      }
      loads_.move(move.vertex, move.from, move.to);
      draft_.move(move.vertex, move.from, move.to, [&](VertexId u, Cost lost, Cost won) {
        // All loads start before the first is needed.
        prefetch(&node_of_[u]);
        prefetch(&state_.best_move(u));
        prefetch(&state_.parts()[u]);
        changes_.push_back({u, lost, won});
      });
      for (const Change& change : changes_) note(change.vertex, move, change.lost, change.won);
      changes_.clear();
    }
  }

  int node_for(VertexId v) {
    int& index = node_of_[v];
    if (index == kNone) {
      index = length(nodes_);
      const BestMove& best = state_.best_move(v);
      const PartId part = state_.structure().is_fixed(v) ? kNoPart : state_.part(v);
      nodes_.push_back({v, part, best.target, best.gain, kNone});
      queue_.reserve(static_cast<int>(nodes_.capacity()));
    }
    return index;
  }

  void note(VertexId v, const Move& move, Cost lost, Cost won) {
    const int index = node_for(v);
    Node& node = nodes_[index];
    if (node.part == kNoPart) return;
    notes_.push_back({move.from, move.to, lost, won, std::exchange(node.last_note, length(notes_))});
    // Exact when only the own part and the target are involved. Otherwise it hopes that `to` was level with the target.
    if (node.target == kNoPart && move.to != node.part) node.target = move.to;
    TotalCost estimate = node.estimate;
    estimate += move.from == node.part ? lost : move.from == node.target ? -lost : 0;
    estimate += move.to == node.part ? -won : won;
    node.estimate = static_cast<Cost>(std::clamp(estimate, -2 * kMaxTotalCost, 2 * kMaxTotalCost));
    if (move.to != node.part || queue_.contains(index)) queue_.set(index, node.estimate);
  }

  /// Sets the best move that the limits allow, and its true gain. Returns whether there is one.
  bool appraise(Node& node) {
    const VertexId v = node.vertex;
    if (!loads_.can_give(node.part, v)) return false;
    if constexpr (Model::kExactChanges) {
      state_.rate(v, affinities_);
      for (int i = node.last_note; i != kNone; i = notes_[i].previous) {
        affinities_.add(notes_[i].from, -notes_[i].lost);
        affinities_.add(notes_[i].to, notes_[i].won);
      }
    } else {
      draft_.rate(v, affinities_);
      state_.add_home(v, affinities_);
    }
    PartId best = kNoPart;
    for (const PartId p : affinities_.keys()) {
      if (best != kNoPart &&
          std::pair(affinities_[p], loads_.room(p)) <= std::pair(affinities_[best], loads_.room(best)))
        continue;
      if (p != node.part && loads_.can_take(p, v)) best = p;
    }
    if (best != kNoPart) {
      node.target = best;
      node.estimate = affinities_[best] - affinities_[node.part];
    }
    affinities_.clear();
    return best != kNoPart;
  }

  const State<Model>& state_;
  const FmTuning& tuning_;
  typename Model::Draft draft_;
  Loads loads_;
  std::uint64_t version_ = 0;
  Affinities affinities_;
  Array<int> node_of_;
  std::vector<Node> nodes_;
  std::vector<Note> notes_;
  std::vector<Change> changes_;
  Heap<Cost> queue_;
};

}  // namespace kerf
