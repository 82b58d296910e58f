// Each array has exactly the length that its call may read, so that a sanitizer sees any step beyond it. A call may
// refuse its arguments, but it must not report a fault of its own, and what it returns must keep kerf's promises.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <set>

#include "capi/include/kerf.h"
#include "capi/include/kerf_metis/metis.h"
#include "harness.h"

namespace kerf::test {
namespace {

using Ids = std::vector<int32_t>;
using Numbers = std::vector<double>;

class Fuzzer {
 public:
  explicit Fuzzer(Seed seed) : random_(seed), count_(1 + random_.below(any({3, 12, 12, 60, 60, 400}))) {
    std::vector<Ids> rows(count_);
    const int reach = any({2, 5, count_});
    for (int edge = random_.below(any({1, 2, 8}) * count_); edge > 0; --edge) {
      const int u = random_.below(rarely() ? 1 : count_);
      const int v = (u + random_.below(reach)) % count_;
      rows[u].push_back(v);
      rows[v].push_back(u);
    }
    const double unit = any({0.0, 1.0, 1.0, 0.1, 1e7, 1e-300, 1e300});
    for (int v = 0; v < count_; ++v) {
      for (const int u : rows[v]) {
        entries_.push_back(u);
        costs_.push_back(unit * ((u + v) % 4));
      }
      offsets_.push_back(length(entries_));
    }
    if (rarely() && !entries_.empty()) entries_[random_.below(length(entries_))] = any({-1, 0, count_, INT32_MIN});
    if (rarely()) offsets_[random_.below(count_)] = any({-1, 1, length(entries_), INT32_MAX});
  }

  void run() {
    const int kind = random_.below(6);
    if (kind == 4) return multiply();
    if (kind == 5) return call_metis();
    partition(kind);
  }

 private:
  template <class T>
  T any(std::initializer_list<T> choices) {
    return choices.begin()[random_.below(length(choices))];
  }
  bool rarely() { return random_.below(40) == 0; }
  bool sometimes() { return random_.below(4) == 0; }
  template <class T>
  T* or_null(T* pointer) {
    return rarely() ? nullptr : pointer;
  }
  int32_t or_bad(int32_t value) { return rarely() ? any({0, -1, INT32_MIN, INT32_MAX}) : value; }
  double or_odd(double value) { return rarely() ? any<double>({-1, 0, NAN, INFINITY, 1e308, 5e-324}) : value; }

  Numbers numbers(int count) {
    Numbers all(count);
    const double unit = any({1.0, 1.0, 0.37, 1e15, 1e-310, 1e300});
    const int spread = any({1, 2, 5, 1000});
    for (double& number : all) number = unit * random_.below(spread);
    if (count > 0) all[random_.below(count)] = or_odd(unit);
    return all;
  }

  static bool ok(kerf_status status) {
    check(status != KERF_INTERNAL, std::string("there is no internal error: ") + kerf_last_error());
    return status == KERF_OK;
  }

  /// Returns whether only the balance constrains the parts.
  bool set_options(kerf_options* options, int k, int dimensions, bool for_points) {
    ok(kerf_options_set_epsilon(options, or_odd(any({0.0, 0.03, 2.0}))));
    ok(kerf_options_set_seed(options, random_.below(1000)));
    ok(kerf_options_set_threads(options, or_bad(1 + random_.below(3))));
    if (for_points) ok(kerf_options_set_method(options, or_null(any({"rcb", "rib", "hilbert", "multijagged", ""}))));
    if (!for_points)
      ok(kerf_options_set_preset(options, or_null(any({"fast", "fast", "default", "quality", "large_k", "?"}))));
    if (!for_points && sometimes()) ok(kerf_options_set_objective(options, any({"cut", "km1", "soed", "volume"})));
    if (sometimes()) return true;
    Numbers capacities = numbers(k * dimensions);
    for (double& capacity : capacities) capacity += any({0.0, 1.0 * count_, 1e3 * count_});
    Ids fixed(count_, -1);
    for (int i = random_.below(count_); i > 0; --i) fixed[random_.below(count_)] = random_.below(k);
    if (sometimes()) ok(kerf_options_set_capacities(options, length(capacities), or_null(capacities.data())));
    if (!for_points && sometimes())
      ok(kerf_options_set_fixed(options, count_ - static_cast<int>(rarely()), or_null(fixed.data())));
    ok(kerf_options_set_contiguous(options, static_cast<int>(!for_points && sometimes())));
    ok(kerf_options_set_time_limit(options, rarely() ? any<double>({1e-3, -1, NAN}) : 0));
    return false;
  }

  void partition(int kind) {
    const int k = 1 + random_.below(any({2, 8, count_ + 1}));
    const int dimensions = kind == 3 ? 1 : any({1, 1, 1, 3});
    const Numbers weights = random_.below(2) == 0 && dimensions == 1 ? Numbers() : numbers(count_ * dimensions);
    const double* const own_weights = weights.empty() ? nullptr : weights.data();
    kerf_options* options = nullptr;
    kerf_graph* graph = nullptr;
    kerf_hypergraph* hypergraph = nullptr;
    kerf_result* result = nullptr;
    ok(kerf_options_create(or_bad(k), &options));
    const bool is_free = set_options(options, k, dimensions, kind == 3);
    if (kind < 2) {
      ok(kerf_graph_create(count_, or_null(offsets_.data()), or_null(entries_.data()),
                           kind == 0 ? nullptr : costs_.data(), or_bad(dimensions), own_weights, or_null(&graph)));
      ok(kerf_partition_graph(graph, options, or_null(&result)));
    } else if (kind == 2) {
      ok(kerf_hypergraph_create(count_, or_bad(count_), offsets_.data(), or_null(entries_.data()),
                                sometimes() ? numbers(count_).data() : nullptr, dimensions, own_weights, &hypergraph));
      ok(kerf_partition_hypergraph(hypergraph, options, &result));
    } else {
      const int axes = 1 + random_.below(4);
      ok(kerf_partition_points(count_, or_bad(axes), or_null(numbers(count_ * axes).data()), own_weights, options,
                               &result));
    }
    if (const int32_t* parts = kerf_result_parts(result)) {
      const std::set<int32_t> used(parts, parts + count_);
      check(*used.begin() >= 0 && *used.rbegin() < k, "the parts are in range");
      check(!is_free || length(used) == k, "no part is empty");
      check(!is_free || !weights.empty() || kerf_result_feasible(result) == 1, "unit weights are balanced");
    }
    check(kerf_result_cut(result) <= kerf_result_km1(result) && kerf_result_km1(result) <= kerf_result_soed(result) &&
              kerf_result_volume(result) >= 0 && kerf_result_imbalance(result) >= 0,
          "the measures are in order");
    kerf_result_destroy(result);
    kerf_graph_destroy(graph);
    kerf_hypergraph_destroy(hypergraph);
    kerf_options_destroy(options);
  }

  void multiply() {
    const int columns = count_ + random_.below(3);
    kerf_matrix* matrix = nullptr;
    ok(kerf_matrix_create(or_bad(count_), rarely() ? -1 : columns, or_null(offsets_.data()), or_null(entries_.data()),
                          or_null(costs_.data()), &matrix));
    for (int step = 0; step < 6; ++step) {
      Numbers x = numbers(columns);
      Numbers y = numbers(count_);
      if (sometimes()) ok(kerf_matrix_tune(matrix, or_odd(1e6), nullptr));
      if (sometimes()) ok(kerf_matrix_set_threads(matrix, or_bad(2)));
      if (sometimes()) ok(kerf_matrix_set_values(matrix, or_null(numbers(length(entries_)).data())));
      ok(kerf_matrix_multiply(matrix, or_odd(1), or_null(x.data()), any({0.0, 2.0}), or_null(y.data())));
      ok(kerf_matrix_multiply_transpose(matrix, 1, or_null(y.data()), or_odd(0), or_null(x.data())));
    }
    kerf_matrix_destroy(matrix);
  }

  void call_metis() {
    Ids options(40);
    METIS_SetDefaultOptions(or_null(options.data()));
    for (int i = random_.below(4); i > 0; --i) options[random_.below(17)] = or_bad(random_.below(3));
    int32_t k = 1 + random_.below(any({8, count_ + 2}));
    int32_t dimensions = any({1, 1, 2});
    const auto integers = [&](int count) {
      Ids all(count, any({0, 1, 9, INT32_MAX}));
      if (count > 0) all[0] = or_bad(all[0]);
      return all;
    };
    Ids weights = integers(count_ * dimensions);
    Ids costs = integers(length(entries_));
    std::vector<float> shares(static_cast<std::size_t>(k) * dimensions, 1.0F / k);
    std::vector<float> loads(dimensions, rarely() ? any<float>({NAN, 0, 1e38F}) : 1.05F);
    if (rarely()) shares[0] = any<float>({0, NAN, -1});
    const auto maybe = [&](auto& array) { return sometimes() ? array.data() : nullptr; };
    Ids parts(count_);
    Ids places(count_);
    int32_t cost = 0;
    const int status = sometimes() ? METIS_NodeND(or_null(&count_), or_null(offsets_.data()), entries_.data(), nullptr,
                                                  or_null(options.data()), or_null(parts.data()), places.data())
                                   : any({METIS_PartGraphKway, METIS_PartGraphRecursive})(
                                         &count_, or_null(&dimensions), offsets_.data(), or_null(entries_.data()),
                                         maybe(weights), maybe(weights), maybe(costs), or_null(&k), maybe(shares),
                                         maybe(loads), or_null(options.data()), or_null(&cost), or_null(parts.data()));
    check(status == 1 || status == -2, "METIS's functions succeed, or blame their input");
    check(std::ranges::all_of(parts, [&](int32_t part) { return part >= 0 && part < count_; }),
          "the output is in range");
  }

  Random random_;
  int32_t count_;
  Ids offsets_ = {0};
  Ids entries_;
  Numbers costs_;
};

}  // namespace

void fuzz(Seed first, Seed count) {
  for (Seed seed = first; seed < first + count; ++seed) {
    // After a crash, the last of these tells how to repeat it.
    std::fprintf(stderr, "\rseed %llu ", static_cast<unsigned long long>(seed));
    Fuzzer(seed).run();
  }
}

}  // namespace kerf::test
