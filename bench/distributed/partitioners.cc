// partitioners FILE K SEED: partitions a METIS graph or an hMETIS hypergraph without weights on all ranks, with
// ParMETIS, PT-Scotch or Zoltan's PHG as the build defines. Each rank gets an even run of the vertices, and of the
// nets. It writes FILE.part, and prints the seconds of the call.
#include <mpi.h>

#include <algorithm>
#include <cstdint>
#include <cstdio>
#include <cstdlib>
#include <fstream>
#include <numeric>
#include <string>
#include <vector>

#if defined(PARMETIS)
#include <parmetis.h>
#elif defined(SCOTCH)
#include <ptscotch.h>
#else
#include <zoltan.h>
#endif

namespace {

struct Share {
  std::vector<int> starts;  ///< The first vertex of each rank, and last how many there are.
  int first = 0;
  int count = 0;
  int first_row = 0;
  std::vector<int> offsets = {0};
  std::vector<int> entries;
};

Share read_share(const std::string& name, int rank, int size) {
  std::ifstream file(name);
  std::string line;
  const auto next_line = [&] {
    while (std::getline(file, line) && line.starts_with('%')) {
    }
    return line.data();
  };
  char* at = next_line();
  const auto rows = std::strtol(at, &at, 10);
  const auto vertices = name.ends_with(".hgr") ? std::strtol(at, &at, 10) : rows;
  Share share;
  for (int r = 0; r <= size; ++r) share.starts.push_back(static_cast<int>(vertices * r / size));
  share.first = share.starts[rank];
  share.count = share.starts[rank + 1] - share.first;
  share.first_row = static_cast<int>(rows * rank / size);
  for (int row = 0; row < rows * (rank + 1) / size; ++row) {
    at = next_line();
    if (row < share.first_row) continue;
    while (const auto id = std::strtol(at, &at, 10)) share.entries.push_back(static_cast<int>(id - 1));
    share.offsets.push_back(static_cast<int>(share.entries.size()));
  }
  return share;
}

#if defined(PARMETIS)

void partition(Share& share, int k, int seed, std::vector<int>& parts) {
  int none = 0;
  int one = 1;
  int cut = 0;
  int options[] = {1, 0, seed};
  std::vector<real_t> shares(k, 1.0F / static_cast<float>(k));
  real_t tolerance = 1.03F;
  MPI_Comm world = MPI_COMM_WORLD;
  ParMETIS_V3_PartKway(share.starts.data(), share.offsets.data(), share.entries.data(), nullptr, nullptr, &none, &none,
                       &one, &k, shares.data(), &tolerance, options, &cut, parts.data(), &world);
}

#elif defined(SCOTCH)

void partition(Share& share, int k, int seed, std::vector<int>& parts) {
  SCOTCH_randomSeed(seed);
  SCOTCH_Dgraph graph;
  SCOTCH_dgraphInit(&graph, MPI_COMM_WORLD);
  SCOTCH_dgraphBuild(&graph, 0, share.count, share.count, share.offsets.data(), nullptr, nullptr, nullptr,
                     share.offsets.back(), share.offsets.back(), share.entries.data(), nullptr, nullptr);
  SCOTCH_Strat strategy;
  SCOTCH_stratInit(&strategy);
  SCOTCH_stratDgraphMapBuild(&strategy, SCOTCH_STRATDEFAULT, static_cast<int>(share.starts.size()) - 1, k, 0.03);
  SCOTCH_dgraphPart(&graph, k, &strategy, parts.data());
}

#else

Share& share_in(void* data) { return *static_cast<Share*>(data); }

void partition(Share& share, int k, int seed, std::vector<int>& parts) {
  float version = 0;
  Zoltan_Initialize(0, nullptr, &version);
  Zoltan_Struct* const zoltan = Zoltan_Create(MPI_COMM_WORLD);
  const std::pair<const char*, std::string> settings[] = {
      {"DEBUG_LEVEL", "0"},           {"LB_METHOD", "HYPERGRAPH"},
      {"LB_APPROACH", "PARTITION"},   {"IMBALANCE_TOL", "1.03"},
      {"NUM_LID_ENTRIES", "0"},       {"RETURN_LISTS", "PARTS"},
      {"SEED", std::to_string(seed)}, {"NUM_GLOBAL_PARTS", std::to_string(k)}};
  for (const auto& [name, value] : settings) Zoltan_Set_Param(zoltan, name, value.c_str());
  Zoltan_Set_Num_Obj_Fn(
      zoltan, [](void* data, int* error) { return *error = 0, share_in(data).count; }, &share);
  Zoltan_Set_Obj_List_Fn(
      zoltan,
      [](void* data, int, int, ZOLTAN_ID_PTR ids, ZOLTAN_ID_PTR, int, float*, int* error) {
        std::iota(ids, ids + share_in(data).count, share_in(data).first);
        *error = 0;
      },
      &share);
  Zoltan_Set_HG_Size_CS_Fn(
      zoltan,
      [](void* data, int* nets, int* pins, int* format, int* error) {
        *nets = static_cast<int>(share_in(data).offsets.size()) - 1;
        *pins = share_in(data).offsets.back();
        *format = ZOLTAN_COMPRESSED_EDGE;
        *error = 0;
      },
      &share);
  Zoltan_Set_HG_CS_Fn(
      zoltan,
      [](void* data, int, int nets, int pins, int, ZOLTAN_ID_PTR ids, int* offsets, ZOLTAN_ID_PTR entries, int* error) {
        std::iota(ids, ids + nets, share_in(data).first_row);
        std::copy_n(share_in(data).offsets.begin(), nets, offsets);
        std::copy_n(share_in(data).entries.begin(), pins, entries);
        *error = 0;
      },
      &share);

  struct {
    int count;
    ZOLTAN_ID_PTR ids;
    ZOLTAN_ID_PTR local_ids;
    int* ranks;
    int* parts;
  } in{}, out{};
  int unused[3];
  Zoltan_LB_Partition(zoltan, unused, unused + 1, unused + 2, &in.count, &in.ids, &in.local_ids, &in.ranks, &in.parts,
                      &out.count, &out.ids, &out.local_ids, &out.ranks, &out.parts);
  for (int i = 0; i < out.count; ++i) parts[out.ids[i] - share.first] = out.parts[i];
}

#endif

}  // namespace

int main(int, char** words) {
  int rank = 0;
  int size = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_MULTIPLE, &rank);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  const std::string name = words[1];
  Share share = read_share(name, rank, size);
  std::vector<int> parts(share.count);
  MPI_Barrier(MPI_COMM_WORLD);
  const double start = MPI_Wtime();
  partition(share, std::atoi(words[2]), std::atoi(words[3]), parts);
  MPI_Barrier(MPI_COMM_WORLD);
  if (rank == 0) std::printf("%f\n", MPI_Wtime() - start);
  for (int turn = 0; turn < size; ++turn, MPI_Barrier(MPI_COMM_WORLD)) {
    if (turn != rank) continue;
    std::ofstream file(name + ".part", rank == 0 ? std::ios::out : std::ios::app);
    for (const int part : parts) file << part << '\n';
  }
  MPI_Finalize();
}
