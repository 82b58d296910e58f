// Makes and times the candidates in the order of their promise, for as long as the budget lasts. The budget is counted
// in untuned products, and a candidate is begun only if its likely cost still fits. A new order costs far
// more than a format, and can save far more, so it has a budget of its own that grows with the calls to come.
#include "sparse/tuner.h"

#include <limits>

#include "sparse/formats/rows.h"
#include "sparse/timing.h"

namespace kerf::sparse {
namespace {

/// Tuning should stay below 100 products, also when a candidate takes longer than it was expected to.
constexpr double kMostProducts = 60;
/// The share of a product's time that tuning commonly saves.
constexpr double kLikelySaving = 0.35;
/// The share of the time of all products to come that may go to orders.
constexpr double kOrderShare = 0.15;
/// About what making and timing a sliced copy costs.
constexpr double kFirstEffort = 20;
/// Making it alone costs at least this.
constexpr double kLeastEffort = 3;
/// The model errs by about this factor, so a candidate that it puts further behind the leader is not tried.
constexpr double kDoubt = 1.2;
/// A smaller gain may be noise.
constexpr double kLeastGain = 1.03;
constexpr int kTrials = 4;
/// The speed of a shared machine drifts. So with this many calls to come, a candidate and the format that it would
/// replace are timed in turns, and tuning may take longer in proportion.
constexpr double kManyCalls = 5000;
constexpr int kTurns = 4;
/// Many times what it takes to read the clock.
constexpr double kLeastSeconds = 1e-6;

void trust_model(Context& context, const Csr& csr, const Hints& hints, Choice& choice) {
  for (const Candidate& candidate : find_candidates(csr, hints)) {
    if (std::unique_ptr<Format> format = make_format(context, csr, candidate.plan)) {
      choice = {candidate.plan, std::move(format)};
      return;
    }
  }
}

}  // namespace

void tune(Context& context, const Csr& csr, const Hints& hints, Choice& choice) {
  const int turns = hints.calls >= kManyCalls ? kTurns : 1;
  const double budget = std::min(kMostProducts * turns, kLikelySaving * hints.calls);
  if (csr.entries() == 0 || !(budget >= kFirstEffort + kTrials)) return;
  if (!hints.measure) return trust_model(context, csr, hints, choice);
  const Stopwatch watch;
  Buffer<double> vectors;
  double* const x = vectors.reserve((static_cast<std::size_t>(csr.columns) + csr.rows) * csr.width());
  const Product product = {x, {std::fill_n(x, csr.columns * csr.width(), 1.0), {}}};
  const auto time = [&](Format& format) {
    return best_seconds([&] { format.multiply(context, csr, product); }, kTrials, kLeastSeconds);
  };

  Rows rows(csr);
  const double untuned = time(rows);
  const bool may_stay =
      choice.format && hints.allows(choice.plan.kind) && (hints.reorder || choice.plan.order == Order::kGiven);
  choice.speedup = may_stay ? untuned / time(*choice.format) : 1;
  if (choice.speedup <= 1) choice = {};
  choice.plan.batching = Batching::kGuessed;

  const auto speedup_of = [&](Format& format) {
    double own = time(format);
    if (turns == 1) return untuned / own;
    double other = std::numeric_limits<double>::infinity();
    for (int turn = 1; turn < turns; ++turn) {
      other = std::min(other, time(choice.format ? *choice.format : rows));
      own = std::min(own, time(format));
    }
    return choice.speedup * other / own;
  };

  double effort = 0;
  double leader = 1;
  for (const Candidate& candidate : find_candidates(csr, hints)) {
    const bool reorders = candidate.plan.order != Order::kGiven;
    if (candidate.plan == choice.plan || (!reorders && candidate.time > kDoubt * leader)) continue;
    const double spent = watch.seconds() / untuned;
    const double cost = std::max(effort, kLeastEffort) * candidate.effort + kTrials * (2 * turns - 1);
    // The first is always tried, so that a stall of the machine does not leave the matrix untuned.
    if (effort > 0 && spent + cost > (reorders ? std::max(budget, kOrderShare * hints.calls) : budget)) continue;
    std::unique_ptr<Format> format = make_format(context, csr, candidate.plan);
    effort = (watch.seconds() / untuned - spent) / candidate.effort;
    const double speedup = format ? speedup_of(*format) : 0;
    if (speedup > kLeastGain * choice.speedup) {
      choice = {candidate.plan, std::move(format), speedup};
      leader = candidate.time;
    }
  }
}

}  // namespace kerf::sparse
