// The functions of kerf.h that set options.
#include "capi/handles.h"

using namespace kerf::capi;
using namespace kerf::request;

namespace {

/// Sets an option to `make()`.
template <class Make>
kerf_status set_to(kerf_options* options, const char* name, const Make& make) {
  return guarded([&] { set_option(check_pointer("options", options), name, make()); });
}

kerf_status set_number(kerf_options* options, const char* name, double number) {
  return set_to(options, name, [&] { return number; });
}

kerf_status set_flag(kerf_options* options, const char* name, int32_t flag) {
  return set_to(options, name, [&] { return flag != 0; });
}

kerf_status set_choice(kerf_options* options, const char* name, const char* choice) {
  return set_to(options, name, [&] { return std::string(&check_pointer(name, choice)); });
}

template <class T>
kerf_status set_array(kerf_options* options, const char* name, int32_t count, const T* values) {
  return set_to(options, name, [&] {
    const auto all = check_array(name, values, check_integer("count", count, 0));
    return all.empty() ? Value() : std::vector<T>(all.begin(), all.end());
  });
}

}  // namespace

kerf_status kerf_options_create(int32_t k, kerf_options** options) {
  return create("options", options, [&] {
    Options made;
    set_option(made, "k", static_cast<double>(k));
    return made;
  });
}

kerf_status kerf_options_create_without_k(kerf_options** options) {
  return create("options", options, [] { return Options(); });
}

void kerf_options_destroy(kerf_options* options) { delete options; }

kerf_status kerf_options_set_epsilon(kerf_options* options, double epsilon) {
  return set_number(options, "epsilon", epsilon);
}
kerf_status kerf_options_set_epsilons(kerf_options* options, int32_t count, const double* epsilons) {
  return set_array(options, "epsilon", count, epsilons);
}
kerf_status kerf_options_set_capacities(kerf_options* options, int32_t count, const double* capacities) {
  return set_array(options, "capacities", count, capacities);
}
kerf_status kerf_options_set_shares(kerf_options* options, int32_t count, const double* shares) {
  return set_array(options, "shares", count, shares);
}
kerf_status kerf_options_set_min_weights(kerf_options* options, int32_t count, const double* weights) {
  return set_array(options, "minWeights", count, weights);
}
kerf_status kerf_options_set_max_part_weight(kerf_options* options, int32_t count, const double* weights) {
  return set_array(options, "maxPartWeight", count, weights);
}
kerf_status kerf_options_set_fixed(kerf_options* options, int32_t count, const int32_t* fixed) {
  return set_array(options, "fixed", count, fixed);
}
kerf_status kerf_options_set_together(kerf_options* options, int32_t count, const int32_t* groups) {
  return set_array(options, "together", count, groups);
}
kerf_status kerf_options_set_contiguous(kerf_options* options, int32_t contiguous) {
  return set_flag(options, "contiguous", contiguous);
}
kerf_status kerf_options_set_target(kerf_options* options, const kerf_graph* target) {
  return set_to(options, "target", [&] { return target == nullptr ? Value() : Input(*target); });
}
kerf_status kerf_options_set_hierarchy(kerf_options* options, int32_t count, const int32_t* sizes) {
  return set_array(options, "hierarchy", count, sizes);
}
kerf_status kerf_options_set_distances(kerf_options* options, int32_t count, const double* distances) {
  return set_array(options, "distances", count, distances);
}
kerf_status kerf_options_set_objective(kerf_options* options, const char* objective) {
  return set_choice(options, "objective", objective);
}
kerf_status kerf_options_set_fewest_neighbors(kerf_options* options, int32_t fewest) {
  return set_flag(options, "fewestNeighbors", fewest);
}
kerf_status kerf_options_set_preset(kerf_options* options, const char* preset) {
  return set_choice(options, "preset", preset);
}
kerf_status kerf_options_set_scheme(kerf_options* options, const char* scheme) {
  return set_choice(options, "scheme", scheme);
}
kerf_status kerf_options_set_runs(kerf_options* options, int32_t runs) { return set_number(options, "runs", runs); }
kerf_status kerf_options_set_v_cycles(kerf_options* options, int32_t cycles) {
  return set_number(options, "vCycles", cycles);
}
kerf_status kerf_options_set_time_limit(kerf_options* options, double seconds) {
  return set_number(options, "timeLimit", seconds);
}
kerf_status kerf_options_set_migration_cost(kerf_options* options, double cost) {
  return set_number(options, "migrationCost", cost);
}
kerf_status kerf_options_set_method(kerf_options* options, const char* method) {
  return set_choice(options, "method", method);
}
kerf_status kerf_options_set_sphere(kerf_options* options, int32_t sphere) {
  return set_flag(options, "sphere", sphere);
}
kerf_status kerf_options_set_previous(kerf_options* options, int32_t count, const int32_t* parts) {
  return set_array(options, "previous", count, parts);
}
kerf_status kerf_options_set_seed(kerf_options* options, uint32_t seed) { return set_number(options, "seed", seed); }
kerf_status kerf_options_set_threads(kerf_options* options, int32_t threads) {
  return set_number(options, "threads", threads);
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
