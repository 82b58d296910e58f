// What stands behind the handles of mtkahypar.h, and how its functions fail. See lib/mtkahypar/handles.ts.
#pragma once

#include <array>
#include <atomic>
#include <memory>
#include <mutex>

#include "capi/include/kerf_mtkahypar/mtkahypar.h"
#include "capi/status.h"
#include "request/options.h"
#include "structure/rows.h"

namespace kerf::mtkahypar {

/// By the value of the enum.
inline constexpr std::array kFlatPresets = {"deterministic", "deterministic_quality", "large_k", "default",
                                            "quality",       "highest_quality"};

/// This interface sets them for the whole process. 0 threads stands for every core.
inline std::atomic<int> process_threads = 0;
inline std::atomic<std::uint32_t> process_seed = 0;

/// A hypergraph, or a graph with a net for each direction of an edge.
class Instance {
 public:
  explicit Instance(request::Input given) : input(std::move(given)) {}

  [[nodiscard]] int count_nets() const { return input.is_hypergraph ? input.rows().count() : length(input.entries); }
  [[nodiscard]] int check_vertex(std::size_t vertex) const;
  [[nodiscard]] int check_net(std::size_t net) const;
  [[nodiscard]] std::vector<int> nets_of(std::size_t vertex) const;
  [[nodiscard]] std::vector<int> pins_of(std::size_t net) const;
  [[nodiscard]] PartId fixed_block(std::size_t vertex) const {
    const int v = check_vertex(vertex);
    return fixed.empty() ? kNoPart : fixed[v];
  }

  const request::Input input;
  std::vector<PartId> fixed;

 private:
  mutable std::once_flag transposed_;
  mutable Rows incidence_;
};

}  // namespace kerf::mtkahypar

// NOLINTBEGIN(readability-identifier-naming): Mt-KaHyPar's names.
struct mt_kahypar_context_s {
  int preset = DEFAULT;
  int objective = KM1;
  double epsilon = 0.03;
  std::optional<int> k;
  std::vector<double> capacities;
  std::optional<kerf::Scheme> scheme;
  std::optional<int> v_cycles;
  bool verbose = false;
};
struct mt_kahypar_hypergraph_s {
  std::shared_ptr<kerf::mtkahypar::Instance> instance;
};
struct mt_kahypar_target_graph_s {
  std::shared_ptr<const kerf::request::Input> target;
};
struct mt_kahypar_partitioned_hypergraph_s {
  std::shared_ptr<const kerf::mtkahypar::Instance> instance;
  int k;
  std::vector<int> parts;
  std::vector<double> weights;
};
// NOLINTEND(readability-identifier-naming)

namespace kerf::mtkahypar {

using Context = mt_kahypar_context_s;
using Partitioned = mt_kahypar_partitioned_hypergraph_s;

// These throw for a null handle.
inline const Context& of(const Context* context) { return request::check_pointer("the context", context); }
inline Instance& of(mt_kahypar_hypergraph_t handle) {
  return *request::check_pointer("the hypergraph", handle.hypergraph).instance;
}
inline Partitioned& of(mt_kahypar_partitioned_hypergraph_t handle) {
  return request::check_pointer("the partition", handle.partitioned_hg);
}

/// A line on standard error.
void warn(const char* message);
/// A weight as this interface holds it. One that does not fit gets a warning.
int to_int(double weight);
/// Puts the last failure into `error`, or without one on standard error.
mt_kahypar_status_t report(kerf_status status, mt_kahypar_error_t* error, mt_kahypar_status_t bad_argument);

template <class Call>
mt_kahypar_status_t attempt(mt_kahypar_error_t* error, const Call& call,
                            mt_kahypar_status_t bad_argument = INVALID_INPUT) {
  const kerf_status status = capi::guarded(call);
  return status == KERF_OK ? SUCCESS : report(status, error, bad_argument);
}

/// What `call` returns, or null or 0 if it fails.
template <class Call>
auto make(mt_kahypar_error_t* error, const Call& call, mt_kahypar_status_t bad_argument = INVALID_INPUT) {
  decltype(call()) result{};
  attempt(
      error, [&] { result = call(); }, bad_argument);
  return result;
}

/// The same for a function that has no `error` argument.
template <class Call>
auto ask(const Call& call) {
  return make(nullptr, call);
}

}  // namespace kerf::mtkahypar
