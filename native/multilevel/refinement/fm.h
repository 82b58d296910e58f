// Parallel k-way FM that no thread count can change.
//
// Searches run in batches against the state as the batch found it. Their moves are then put in one sequence and
// measured again, in parallel and each as if those before it were made. Of each search the prefix that is still best is
// kept. A vertex that one search has tried seeds no other in that round, and later rounds look only where gains have
// risen.
//
// The seeds are spread evenly over the batches, so the first few foretell the rest. A round ends when they gain too
// little for their work, and in any case once it has read the level a few times.
#pragma once

#include <algorithm>
#include <numeric>
#include <type_traits>
#include <vector>

#include "multilevel/refinement/local_search.h"
#include "structure/graph.h"

namespace kerf {

template <ObjectiveModel Model>
class Fm {
 public:
  Fm(State<Model>& state, const Context& context)
      : state_(state),
        tuning_(context.tuning.fm),
        gain_per_pass_(context.tuning.refinement.gain_per_pass),
        pool_(context.pool),
        random_(context.seed),
        tried_in_(pool_.filled(state.structure().count, std::uint8_t{0})),
        place_of_(pool_.filled(state.structure().count, kUnmoved)),
        next_seeds_(state.structure().count) {}

  void run() {
    const auto phase = pool_.enter(Phase::kFm);
    Array<VertexId> seeds = state_.template collect_boundary<VertexId>([&](VertexId v, Array<VertexId>& list, int) {
      if (promising(v)) list.push_back(v);
    });
    state_.keep();
    while (round_ < std::min(tuning_.rounds, UINT8_MAX)) {
      ++round_;
      const TotalCost before = state_.score().cost;
      if (!play(seeds) || !paid(before, 1, 0)) break;
      seeds = next_seeds_.drain(pool_);
    }
  }

 private:
  static constexpr bool kIsGraph = std::is_same_v<typename Model::Structure, Graph>;  ///< Large nets blur gains.
  static constexpr int kUnmoved = -1;
  static constexpr double kLargestBatch = 1;  ///< In passes.
  static constexpr int kBatches = 16;         ///< In a round.
  static constexpr int kLeastSample = 8192;

  [[nodiscard]] bool promising(VertexId v) const {
    const BestMove& best = state_.best_move(v);
    return best.target != kNoPart && -best.gain <= tuning_.seed_loss * best.internal;
  }

  /// Whether the gain since the cost was `before` is worth `share` of a round, and `passes` over the level.
  [[nodiscard]] bool paid(TotalCost before, double share, double passes) const {
    const auto gain = static_cast<double>(before - state_.score().cost);
    return gain > std::max(share * tuning_.tolerance, passes * gain_per_pass_) * state_.reference_cost(before);
  }

  /// Returns false if the round was given up.
  bool play(const Array<VertexId>& seeds) {
    const int total = length(seeds);
    if (total == 0) return false;
    // Steps of the golden ratio visit all seeds, and keep those of one batch far apart.
    std::int64_t stride = static_cast<int>(0.618 * total) | 1;
    while (std::gcd(stride, total) != 1) ++stride;
    const int offset = random_.below(total);

    // Searches of one batch that meet waste each other's work, so a batch takes a small share of the boundary.
    const int per_search = tuning_.seeds;
    const int batch_size = per_search * std::clamp(total / per_search / kBatches, 4, 128);
    const int sample = std::max(total / 16, kLeastSample);
    struct {
      int seeds;
      double passes;
      TotalCost cost;
    } judged{0, 0, state_.score().cost};
    double passes = 0;
    for (int next = 0, window = std::min(batch_size, 64 * per_search); next < total;) {
      if (passes >= tuning_.work) return false;
      if (next - judged.seeds >= sample || passes - judged.passes >= tuning_.work / 16) {
        if (!paid(judged.cost, 1.0 * (next - judged.seeds) / total, passes - judged.passes)) return false;
        judged = {next, passes, state_.score().cost};
      }
      window = std::min(window, total - next);
      const Array<VertexId> batch = pool_.collect<VertexId>(window, 64, [&](int i, Array<VertexId>& list, int) {
        const VertexId v = seeds[(offset + (next + i) * stride) % total];
        if (std::exchange(tried_in_[v], round_) != round_ && promising(v)) list.push_back(v);
      });
      next += window;
      // As more seeds have been tried, it takes more of them to fill a batch.
      // But a batch that reads much of the level is too large, because its searches all spend the same slack.
      const double taken = state_.passes(search(batch));
      const double growth =
          std::min({2.0, 1.0 * batch_size / std::max(length(batch), 1), kLargestBatch / (taken + 1e-9)});
      window = static_cast<int>(std::min<double>(std::max<double>(growth * window, per_search), total));
      passes += taken;
    }
    return true;
  }

  /// Runs and commits the searches of a batch. Returns their work.
  std::int64_t search(std::span<const VertexId> batch) {
    const int count = task_count(length(batch), tuning_.seeds);
    if (count > length(results_)) results_.resize(count);
    ++version_;
    pool_.for_ranges(length(batch), tuning_.seeds, [&](int begin, int end, int worker) {
      SearchResult& result = results_[begin / tuning_.seeds];
      searches_.get(worker, state_, tuning_).run(batch.subspan(begin, end - begin), version_, result);
      for (const Move& move : result.moves) relaxed::store(tried_in_[move.vertex], round_);
    });
    std::int64_t work = -state_.work();
    const std::span results = std::span(results_).first(count);
    commit(results);
    for (const SearchResult& result : results) work += result.work;
    return work + state_.work();
  }

  void commit(std::span<const SearchResult> results) {
    sequence_.clear();
    ends_.clear();
    for (const SearchResult& result : results) {
      for (const Move& move : std::span(result.moves).first(result.good)) {
        if (place_of_[move.vertex] != kUnmoved) continue;
        place_of_[move.vertex] = length(sequence_);
        sequence_.push_back(move);
      }
      ends_.push_back(length(sequence_));
    }
    if (sequence_.empty()) return;

    gains_.resize(sequence_.size());
    pool_.for_ranges(length(sequence_), state_.grain() / 16 + 1, [&](int begin, int end, int) {
      for (int i = begin; i < end; ++i) {
        gains_[i] = state_.gain_after(sequence_[i], [&](VertexId u) {
          return static_cast<unsigned>(place_of_[u]) < static_cast<unsigned>(i) ? sequence_[place_of_[u]].to : kNoPart;
        });
      }
    });
    KERF_ASSERT(!kIsGraph || first_claim_holds(results), "a search that no other precedes gains what it claims");
    for (int i = 0; i < length(ends_); ++i) make_best_prefix(i == 0 ? 0 : ends_[i - 1], ends_[i]);
    for (const Move& move : sequence_) place_of_[move.vertex] = kUnmoved;

    if (round_ < tuning_.rounds) {
      const Array<VertexId> risen = state_.settle_and_find_risen([&](VertexId v) { return promising(v); });
      pool_.for_each(length(risen), [&](int i) { next_seeds_.insert(risen[i], true); });
    }
    state_.settle();
    // A gain may have counted on a move that was then dropped.
    if (!state_.keep_if_better()) state_.revert();
  }

  /// `gains_` must be those of the moves of `results`, of which there is at least one.
  [[nodiscard]] bool first_claim_holds(std::span<const SearchResult> results) const {
    const SearchResult& first = *std::ranges::find_if(results, [](const SearchResult& one) { return one.good > 0; });
    return std::accumulate(gains_.begin(), gains_.begin() + first.good, 0.0) == first.gain ||
           !state_.structure().is_simple();
  }

  void make_best_prefix(int begin, int end) {
    Score best{state_.loads().violation(), 0};
    TotalCost cost = 0;
    int surplus = 0;
    for (int i = begin; i < end && state_.allows(sequence_[i]); ++i) {
      state_.move(sequence_[i]);
      ++surplus;
      if (const Score score{state_.loads().violation(), cost -= gains_[i]}; score < best) {
        best = score;
        surplus = 0;
      }
    }
    for (; surplus > 0; --surplus) state_.take_back();
  }

  State<Model>& state_;
  const FmTuning& tuning_;
  double gain_per_pass_;
  Pool& pool_;
  Random random_;
  std::uint8_t round_ = 0;
  Array<std::uint8_t> tried_in_;  ///< The last round in which each vertex was a seed or was moved in a search.
  Array<int> place_of_;           ///< In `sequence_`.
  Worklist next_seeds_;
  std::vector<SearchResult> results_;
  std::vector<Move> sequence_;
  std::vector<int> ends_;  ///< Of each search's moves in `sequence_`.
  std::vector<Cost> gains_;
  std::uint64_t version_ = 0;
  PerWorker<LocalSearch<Model>> searches_{pool_};
};

}  // namespace kerf
