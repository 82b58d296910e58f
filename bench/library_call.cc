// library_call SIDE K PRESET prints the seconds in which libkerf takes in the graph of a cube and partitions it.
#include <kerf.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

int main(int count, char** words) {
  if (count != 4) return 2;
  const int side = std::atoi(words[1]);
  const int size = side * side * side;
  std::vector<int32_t> offsets{0};
  std::vector<int32_t> neighbors;
  for (int v = 0; v < size; ++v) {
    for (const int step : {side * side, side, 1})
      if (v / step % side > 0) neighbors.push_back(v - step);
    for (const int step : {1, side, side * side})
      if (v / step % side < side - 1) neighbors.push_back(v + step);
    offsets.push_back(static_cast<int32_t>(neighbors.size()));
  }

  const auto start = std::chrono::steady_clock::now();
  kerf_graph* graph = nullptr;
  kerf_options* options = nullptr;
  kerf_result* result = nullptr;
  if (kerf_graph_create(size, offsets.data(), neighbors.data(), nullptr, 1, nullptr, &graph) != KERF_OK ||
      kerf_options_create(std::atoi(words[2]), &options) != KERF_OK ||
      kerf_options_set_preset(options, words[3]) != KERF_OK ||
      kerf_partition_graph(graph, options, &result) != KERF_OK) {
    std::fprintf(stderr, "%s\n", kerf_last_error());
    return 1;
  }
  std::printf("%f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
  kerf_result_destroy(result);
  kerf_options_destroy(options);
  kerf_graph_destroy(graph);
}
