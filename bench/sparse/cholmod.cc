// Times CHOLMOD's analysis, factor and solve with its defaults, for bench/sparse/direct.ts.
//
//     cholmod FILE
//
// FILE is as for peers.cc. The program prints the seconds, the megabytes by which its memory grew, and the norm of x.
#include <suitesparse/cholmod.h>

#include <cstdio>
#include <fstream>
#include <string>
#include <vector>

#include "sparse/timing.h"

namespace {

double megabytes(const std::string& key) {
  std::ifstream status("/proc/self/status");
  for (std::string line; std::getline(status, line);) {
    if (line.starts_with(key)) return std::stod(line.substr(key.size())) * 1024 / 1e6;
  }
  return 0;
}

template <class T>
std::vector<T> take(std::ifstream& file, std::size_t count) {
  std::vector<T> items(count);
  file.read(reinterpret_cast<char*>(items.data()), count * sizeof(T));
  return items;
}

}  // namespace

int main(int count, char** words) {
  if (count < 2) return 2;
  std::ifstream file(words[1], std::ios::binary);
  file.exceptions(std::ios::failbit);
  const std::size_t size = take<int>(file, 2)[0];
  std::vector<int> offsets = take<int>(file, size + 1);
  std::vector<int> indices = take<int>(file, offsets.back());
  std::vector<double> values = take<double>(file, indices.size());
  std::vector<double> right = take<double>(file, size);

  cholmod_common common;
  cholmod_start(&common);
  cholmod_sparse matrix = {.nrow = size,
                           .ncol = size,
                           .nzmax = values.size(),
                           .p = offsets.data(),
                           .i = indices.data(),
                           .x = values.data(),
                           .stype = 1,
                           .xtype = CHOLMOD_REAL,
                           .sorted = 1,
                           .packed = 1};
  cholmod_dense b = {.nrow = size, .ncol = 1, .nzmax = size, .d = size, .x = right.data(), .xtype = CHOLMOD_REAL};
  const double before = megabytes("VmRSS:");
  const kerf::sparse::Stopwatch watch;
  cholmod_factor* const factor = cholmod_analyze(&matrix, &common);
  cholmod_factorize(&matrix, factor, &common);
  cholmod_dense* const x = cholmod_solve(CHOLMOD_A, factor, &b, &common);
  if (x == nullptr) return 1;
  std::printf("%.9g %.9g %.17g\n", watch.seconds(), megabytes("VmHWM:") - before, cholmod_norm_dense(x, 2, &common));
}
