// Measures how much of a call many threads could share.
//
// A pool with a profile runs on one thread, so that time is work, and reports each loop to it. The width of a moment
// is the number of tasks that could run beside it: the product of the task counts of the loops that it lies in.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cstdint>
#include <utility>

namespace kerf {

enum class Phase : std::uint8_t { kOther, kCoarsening, kInitial, kGains, kJet, kFm, kFlows, kConstraints };
inline constexpr std::array kPhaseNames = {
    "input and projection", "coarsening", "initial partitioning", "gains and balance", "Jet", "FM", "flows",
    "constraints"};

class Profile {
 public:
  static constexpr int kThreads = 64;

  /// In seconds.
  struct Account {
    double work = 0;
    double narrow = 0;    ///< The work whose width is below kThreads.
    double forecast = 0;  ///< The time on kThreads, if tasks were of equal size and threads cost nothing.
  };

  /// Stands for a loop or a phase while it lives. Of nested phases the outermost counts. `profile` may be null.
  class Scope {
   public:
    Scope(Profile* profile, Phase phase, int tasks = 1) : profile_(profile) {
      if (profile == nullptr) return;
      const auto [outer, width] = outer_ = profile->place_;
      profile->enter(
          {outer == Phase::kOther ? phase : outer, std::min(width * std::clamp(tasks, 1, kThreads), kThreads)});
    }
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope() {
      if (profile_ != nullptr) profile_->enter(outer_);
    }

   private:
    Profile* profile_;
    std::pair<Phase, int> outer_;
  };

  [[nodiscard]] const Account& operator[](Phase phase) const { return accounts_[static_cast<int>(phase)]; }

 private:
  using Clock = std::chrono::steady_clock;

  void enter(std::pair<Phase, int> place) {
    const auto [phase, width] = std::exchange(place_, place);
    const Clock::time_point start = std::exchange(since_, Clock::now());
    const double seconds = std::chrono::duration<double>(since_ - start).count();
    Account& account = accounts_[static_cast<int>(phase)];
    account.work += seconds;
    account.narrow += width < kThreads ? seconds : 0;
    account.forecast += seconds / width;
  }

  std::array<Account, kPhaseNames.size()> accounts_;
  std::pair<Phase, int> place_ = {Phase::kOther, 1};
  Clock::time_point since_ = Clock::now();
};

}  // namespace kerf
