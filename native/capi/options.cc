// The functions of kerf.h that set options.
#include "capi/handles.h"
#include "request/presets.h"

using namespace kerf::capi;
using namespace kerf::request;

namespace {

constexpr int kMostRuns = 10000;

/// Sets a member of the options to `make()`.
template <class Member, class Make>
kerf_status set(kerf_options* options, Member Options::*member, const Make& make) {
  return guarded([&] {
    Options& own = check_pointer("options", options);
    own.*member = make();
  });
}

kerf_status set_amounts(kerf_options* options, std::vector<double> Options::*member, const char* name, int32_t count,
                        const double* amounts) {
  return set(options, member, [&] {
    const auto all = check_array(name, amounts, check_integer("count", count, 0));
    const bool is_one_for_all = count == 1 && member != &Options::capacities && member != &Options::shares;
    if (is_one_for_all) check_amount(name, all[0]);
    check_amounts(name, all.data(), all.size());
    return std::vector<double>(all.begin(), all.end());
  });
}

std::vector<int> copy_labels(const char* name, int32_t count, const int32_t* labels, int32_t most) {
  const auto all = check_ids(name, labels, check_integer("count", count, 0), -1, most);
  return {all.begin(), all.end()};
}

}  // namespace

kerf_status kerf_options_create(int32_t k, kerf_options** options) {
  return create("options", options, [&] {
    Options made;
    made.k = check_integer("k", k, 1);
    return made;
  });
}

kerf_status kerf_options_create_without_k(kerf_options** options) {
  return create("options", options, [] { return Options(); });
}

void kerf_options_destroy(kerf_options* options) { delete options; }

kerf_status kerf_options_set_epsilon(kerf_options* options, double epsilon) {
  return kerf_options_set_epsilons(options, 1, &epsilon);
}

kerf_status kerf_options_set_epsilons(kerf_options* options, int32_t count, const double* epsilons) {
  return set_amounts(options, &Options::epsilon, "epsilon", count, epsilons);
}

kerf_status kerf_options_set_capacities(kerf_options* options, int32_t count, const double* capacities) {
  return set_amounts(options, &Options::capacities, "capacities", count, capacities);
}

kerf_status kerf_options_set_shares(kerf_options* options, int32_t count, const double* shares) {
  return set_amounts(options, &Options::shares, "shares", count, shares);
}

kerf_status kerf_options_set_min_weights(kerf_options* options, int32_t count, const double* weights) {
  return set_amounts(options, &Options::min_weights, "minWeights", count, weights);
}

kerf_status kerf_options_set_max_part_weight(kerf_options* options, int32_t count, const double* weights) {
  return set_amounts(options, &Options::max_part_weight, "maxPartWeight", count, weights);
}

kerf_status kerf_options_set_fixed(kerf_options* options, int32_t count, const int32_t* fixed) {
  return set(options, &Options::fixed,
             [&] { return copy_labels("fixed", count, fixed, options->k.value_or(kMaxCount + 1) - 1); });
}

kerf_status kerf_options_set_together(kerf_options* options, int32_t count, const int32_t* groups) {
  return set(options, &Options::together, [&] { return copy_labels("together", count, groups, kMaxCount); });
}

kerf_status kerf_options_set_contiguous(kerf_options* options, int32_t contiguous) {
  return set(options, &Options::contiguous, [&] { return contiguous != 0; });
}

kerf_status kerf_options_set_target(kerf_options* options, const kerf_graph* target) {
  return set(options, &Options::target,
             [&] { return target == nullptr ? nullptr : std::make_shared<Target>(*target); });
}

kerf_status kerf_options_set_objective(kerf_options* options, const char* objective) {
  return set(options, &Options::objective,
             [&] { return static_cast<kerf::Objective>(check_choice("objective", objective, kObjectiveNames)); });
}

kerf_status kerf_options_set_fewest_neighbors(kerf_options* options, int32_t fewest) {
  return set(options, &Options::fewest_neighbors, [&] { return fewest != 0; });
}

kerf_status kerf_options_set_preset(kerf_options* options, const char* preset) {
  return set(options, &Options::preset, [&] { return check_choice("preset", preset, kPresetNames); });
}

kerf_status kerf_options_set_scheme(kerf_options* options, const char* scheme) {
  return set(options, &Options::scheme,
             [&] { return static_cast<kerf::Scheme>(check_choice("scheme", scheme, kSchemeNames)); });
}

kerf_status kerf_options_set_runs(kerf_options* options, int32_t runs) {
  return set(options, &Options::runs, [&] { return check_integer("runs", runs, 1, kMostRuns); });
}

kerf_status kerf_options_set_v_cycles(kerf_options* options, int32_t cycles) {
  return set(options, &Options::v_cycles, [&] { return check_integer("vCycles", cycles, 0, kMostRuns); });
}

kerf_status kerf_options_set_time_limit(kerf_options* options, double seconds) {
  return set(options, &Options::time_limit, [&] { return check_amount("timeLimit", seconds); });
}

kerf_status kerf_options_set_migration_cost(kerf_options* options, double cost) {
  return set(options, &Options::migration_cost, [&] { return check_amount("migrationCost", cost); });
}

kerf_status kerf_options_set_method(kerf_options* options, const char* method) {
  using kerf::geometric::kMethodNames;
  return set(options, &Options::method,
             [&] { return static_cast<kerf::geometric::Method>(check_choice("method", method, kMethodNames)); });
}

kerf_status kerf_options_set_sphere(kerf_options* options, int32_t sphere) {
  return set(options, &Options::sphere, [&] { return sphere != 0; });
}

kerf_status kerf_options_set_seed(kerf_options* options, uint32_t seed) {
  return set(options, &Options::seed, [&] { return seed; });
}

kerf_status kerf_options_set_threads(kerf_options* options, int32_t threads) {
  return set(options, &Options::threads, [&] { return std::min(check_integer("threads", threads, 1), kMostThreads); });
}

kerf_status kerf_options_set_progress(kerf_options* options, kerf_progress callback, void* data) {
  return guarded([&] {
    kerf::Monitor& monitor = check_pointer("options", options).monitor;
    monitor.on_progress = nullptr;
    if (callback != nullptr) monitor.on_progress = [callback, data](double fraction) { callback(fraction, data); };
  });
}

kerf_status kerf_options_set_signal(kerf_options* options, const kerf_signal* signal) {
  return guarded(
      [&] { check_pointer("options", options).monitor.stop = signal == nullptr ? nullptr : &signal->aborted; });
}

kerf_status kerf_signal_create(kerf_signal** signal) {
  return create("signal", signal, [] { return false; });
}

void kerf_signal_abort(kerf_signal* signal) {
  if (signal != nullptr) signal->aborted = true;
}

void kerf_signal_destroy(kerf_signal* signal) { delete signal; }
