// The C libraries, on inputs that are large enough for threads. Through them the sanitizers see every engine.
#include <cmath>
#include <cstdio>
#include <memory>
#include <numeric>
#include <thread>

#include "capi/include/kerf.h"
#include "capi/include/kerf_metis/metis.h"
#include "harness.h"

namespace kerf::test {
namespace {

template <class T>
using Handle = std::unique_ptr<T, void (*)(T*)>;
using Ids = std::vector<int32_t>;

void succeed(kerf_status status) { check(status == KERF_OK, std::string("a call succeeds: ") + kerf_last_error()); }

/// The rows of a square grid. They also serve as nets, and as the pattern of a matrix.
struct Grid {
  explicit Grid(int side) : count(side * side) {
    for (int v = 0; v < count; ++v) {
      for (const int u : {v - side, v % side > 0 ? v - 1 : -1, v % side < side - 1 ? v + 1 : -1, v + side}) {
        if (u < 0 || u >= count) continue;
        entries.push_back(u);
        values.push_back(0.25 * (1 + (u + v) % 7));
      }
      offsets.push_back(length(entries));
    }
  }

  int count;
  Ids offsets = {0};
  Ids entries;
  std::vector<double> values;
};

Handle<kerf_options> options_for(int k, int threads) {
  kerf_options* options = nullptr;
  succeed(kerf_options_create(k, &options));
  succeed(kerf_options_set_threads(options, threads));
  return {options, kerf_options_destroy};
}

Ids take_parts(kerf_result* result, int count) {
  const Handle<kerf_result> owner(result, kerf_result_destroy);
  check(kerf_result_feasible(result) == 1, std::string("it is feasible: ") + kerf_result_reason(result));
  return {kerf_result_parts(result), kerf_result_parts(result) + count};
}

Ids split_rows(const Grid& grid, bool as_nets, const char* preset, int threads) {
  const auto options = options_for(5, threads);
  kerf_graph* graph = nullptr;
  kerf_hypergraph* hypergraph = nullptr;
  kerf_result* result = nullptr;
  succeed(kerf_options_set_preset(options.get(), preset));
  succeed(
      kerf_graph_create(grid.count, grid.offsets.data(), grid.entries.data(), grid.values.data(), 1, nullptr, &graph));
  succeed(kerf_hypergraph_create(grid.count, grid.count, grid.offsets.data(), grid.entries.data(), nullptr, 1, nullptr,
                                 &hypergraph));
  succeed(as_nets ? kerf_partition_hypergraph(hypergraph, options.get(), &result)
                  : kerf_partition_graph(graph, options.get(), &result));
  kerf_graph_destroy(graph);
  kerf_hypergraph_destroy(hypergraph);
  return take_parts(result, grid.count);
}

Ids split_points(const char* method, int threads) {
  constexpr int kCount = 70000;
  std::vector<double> coordinates(std::size_t{3} * kCount);
  Random random(1);
  for (double& x : coordinates) x = random.below(1000) * 0.001 * random.below(1000);
  const auto options = options_for(11, threads);
  kerf_result* result = nullptr;
  succeed(kerf_options_set_method(options.get(), method));
  succeed(kerf_partition_points(kCount, 3, coordinates.data(), nullptr, options.get(), &result));
  return take_parts(result, kCount);
}

Ids dissect(Grid grid) {
  Ids order(grid.count);
  Ids places(grid.count);
  check(METIS_NodeND(&grid.count, grid.offsets.data(), grid.entries.data(), nullptr, nullptr, order.data(),
                     places.data()) == 1,
        "it orders");
  for (int place = 0; place < grid.count; ++place) check(places[order[place]] == place, "iperm undoes perm");
  return order;
}

std::vector<Ids> split_everything(int threads) {
  const Grid grid(40);
  std::vector<Ids> results = {split_rows(Grid(100), false, "fast", threads), dissect(grid)};
  for (const char* preset : {"default", "quality"}) {
    for (const bool as_nets : {false, true}) results.push_back(split_rows(grid, as_nets, preset, threads));
  }
  for (const char* method : {"rcb", "rib", "hilbert", "multijagged"}) results.push_back(split_points(method, threads));
  return results;
}

void threads_leave_no_trace() { check(split_everything(1) == split_everything(3), "the partitions are the same"); }

void calls_run_side_by_side() {
  const Grid grid(40);
  Ids beside;
  std::jthread other([&] { beside = split_rows(grid, false, "fast", 2); });
  const Ids own = split_rows(grid, false, "fast", 2);
  other.join();
  check(own == beside, "both get the same");
}

void tuned_products_are_right() {
  const Grid grid(120);
  kerf_matrix* matrix = nullptr;
  succeed(kerf_matrix_create(grid.count, grid.count, grid.offsets.data(), grid.entries.data(), grid.values.data(),
                             &matrix));
  const Handle<kerf_matrix> owner(matrix, kerf_matrix_destroy);
  succeed(kerf_matrix_set_threads(matrix, 3));
  std::vector<double> x(grid.count);
  std::iota(x.begin(), x.end(), 0);
  for (const auto multiply : {kerf_matrix_multiply, kerf_matrix_multiply_transpose, kerf_matrix_multiply}) {
    std::vector<double> y(grid.count, NAN);
    succeed(multiply(matrix, 2, x.data(), 0, y.data()));
    for (int row = 0; row < grid.count; ++row) {
      for (int i = grid.offsets[row]; i < grid.offsets[row + 1]; ++i) y[row] -= 2 * grid.values[i] * grid.entries[i];
      check(y[row] == 0, "each entry of the product is exact");
    }
    succeed(kerf_matrix_tune(matrix, 1e6, nullptr));
  }
  check(kerf_matrix_multiply(matrix, 1, x.data(), 0, x.data()) == KERF_INVALID_ARGUMENT,
        "an aliased output is refused");
}

void factors_solve_and_take_new_values() {
  // Its rows are not sorted, and its diagonal is absent.
  const int offsets[] = {0, 2, 4, 6};
  const int indices[] = {2, 1, 0, 2, 1, 0};
  double values[] = {1, 1, 1, 1, 1, 1};
  kerf_factor* factor = nullptr;
  succeed(kerf_factor_create(3, offsets, indices, values, 0, 2, &factor));
  const Handle<kerf_factor> owner(factor, kerf_factor_destroy);
  std::vector<double> x = {5, 4, 3, 2, 2, 2};
  succeed(kerf_factor_solve(factor, 2, x.data(), x.data(), nullptr));
  check(x == std::vector<double>{1, 2, 3, 1, 1, 1}, "both systems are solved in place");
  values[0] = -1;
  check(kerf_factor_set_values(factor, values) == KERF_SINGULAR_MATRIX, "a singular matrix is refused");
  check(kerf_factor_solve(factor, 1, x.data(), x.data(), nullptr) == KERF_INVALID_ARGUMENT, "it leaves no factor");
}

/// The fourth power of a grid has wide panels. A drift makes it need LU.
void factors_have_the_same_bits_on_any_threads() {
  constexpr int kSide = 40;
  constexpr int kReach = 4;
  for (const double drift : {0.0, 0.5}) {
    std::vector<int> offsets = {0};
    std::vector<int> indices;
    std::vector<double> values;
    for (int v = 0; v < kSide * kSide; ++v) {
      for (int u = 0; u < kSide * kSide; ++u) {
        if (std::abs(u % kSide - v % kSide) > kReach || std::abs(u / kSide - v / kSide) > kReach) continue;
        indices.push_back(u);
        values.push_back(u == v ? 81 : u < v ? drift - 1 : -1);
      }
      offsets.push_back(static_cast<int>(indices.size()));
    }
    std::vector<std::vector<double>> solutions;
    for (const int threads : {1, 3}) {
      kerf_factor* factor = nullptr;
      succeed(kerf_factor_create(kSide * kSide, offsets.data(), indices.data(), values.data(), 0, threads, &factor));
      const Handle<kerf_factor> owner(factor, kerf_factor_destroy);
      std::vector<double>& x = solutions.emplace_back(kSide * kSide, 1);
      double error = 1;
      succeed(kerf_factor_solve(factor, 1, x.data(), x.data(), &error));
      check(error < 1e-14, "the backward error is small");
    }
    check(solutions[0] == solutions[1], "the threads leave no trace");
  }
}

void errors_name_their_cause() {
  const auto refuses = [](kerf_status status, kerf_status expected, const std::string& text) {
    check(status == expected && std::string(kerf_last_error()).find(text) != std::string::npos,
          text + ", but found " + kerf_last_error());
  };
  kerf_graph* graph = nullptr;
  kerf_result* result = nullptr;
  const Ids offsets = {0, 1, 1};
  const Ids neighbors = {1, 2};
  const double point = 0;
  refuses(kerf_graph_create(2, offsets.data(), neighbors.data(), nullptr, 1, nullptr, &graph), KERF_INVALID_ARGUMENT,
          "vertex 1 does not list 0");
  refuses(kerf_graph_create(2, offsets.data(), &neighbors[1], nullptr, 1, nullptr, &graph), KERF_INVALID_ARGUMENT,
          "neighbors[0] must be");
  refuses(kerf_graph_create(INT32_MAX, offsets.data(), nullptr, nullptr, 1, nullptr, &graph), KERF_LIMIT_EXCEEDED,
          "num_vertices");
  refuses(kerf_partition_graph(graph, nullptr, &result), KERF_INVALID_ARGUMENT, "NULL");
  const auto options = options_for(2, 1);
  refuses(kerf_options_set_preset(options.get(), "slow"), KERF_INVALID_ARGUMENT, "preset must be one of fast,");
  refuses(kerf_partition_points(1, 1, &point, nullptr, options.get(), &result), KERF_INVALID_ARGUMENT,
          "k must be at most");
  check(graph == nullptr && result == nullptr, "no handle is made");

  const Ids none = {0, 0, 0, 0};
  const std::vector<double> weights = {9, 1, 1};
  succeed(kerf_graph_create(3, none.data(), nullptr, nullptr, 1, weights.data(), &graph));
  succeed(kerf_partition_graph(graph, options.get(), &result));
  check(std::string(kerf_result_reason(result)).starts_with("vertex 0 weighs 9"), "the heavy vertex is named");
  kerf_result_destroy(result);
  succeed(kerf_options_set_fixed(options.get(), 3, none.data()));
  refuses(kerf_partition_graph(graph, options.get(), &result), KERF_CONFLICTING_CONSTRAINTS,
          "fixed puts 11 into part 0");
  kerf_graph_destroy(graph);
}

}  // namespace

std::vector<Test> library_tests() {
  return {{"threads leave no trace", threads_leave_no_trace},
          {"calls run side by side", calls_run_side_by_side},
          {"tuned products are right", tuned_products_are_right},
          {"factors solve and take new values", factors_solve_and_take_new_values},
          {"factors have the same bits on any threads", factors_have_the_same_bits_on_any_threads},
          {"errors name their cause", errors_name_their_cause}};
}

void print_digests() {
  for (const Ids& ids : split_everything(2)) {
    const Seed hash = std::accumulate(ids.begin(), ids.end(), Seed{0}, [](Seed sum, int id) { return mix(sum, id); });
    std::printf("%016llx\n", static_cast<unsigned long long>(hash));
  }
}

}  // namespace kerf::test
