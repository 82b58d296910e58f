// Prints the microseconds that one call of libmetis takes on a 10 by 10 grid. Usage: metis_calls K CALLS
#include <metis.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

int main(int count, char** words) {
  if (count != 3) return 2;
  constexpr idx_t kSide = 10;
  std::vector<idx_t> offsets = {0};
  std::vector<idx_t> neighbors;
  for (idx_t v = 0; v < kSide * kSide; ++v) {
    if (v >= kSide) neighbors.push_back(v - kSide);
    if (v % kSide > 0) neighbors.push_back(v - 1);
    if (v % kSide < kSide - 1) neighbors.push_back(v + 1);
    if (v < kSide * (kSide - 1)) neighbors.push_back(v + kSide);
    offsets.push_back(static_cast<idx_t>(neighbors.size()));
  }
  idx_t vertices = kSide * kSide;
  idx_t dimensions = 1;
  idx_t k = std::atoi(words[1]);
  idx_t cut = 0;
  std::vector<idx_t> parts(vertices);
  const int calls = std::atoi(words[2]);
  const auto start = std::chrono::steady_clock::now();
  for (int call = 0; call < calls; ++call) {
    METIS_PartGraphKway(&vertices, &dimensions, offsets.data(), neighbors.data(), nullptr, nullptr, nullptr, &k,
                        nullptr, nullptr, nullptr, &cut, parts.data());
  }
  std::printf("%f\n",
              std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count() / calls);
}
