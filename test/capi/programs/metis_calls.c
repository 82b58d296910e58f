/* Calls METIS's lesser functions on a grid, and checks what they promise. It prints a digest of a tight partition. */
#include <assert.h>
#include <metis.h>
#include <stdio.h>

enum { SIDE = 24, COUNT = SIDE * SIDE, NODES = (SIDE + 1) * (SIDE + 1) };

static idx_t count = COUNT, *xadj, *adjncy, options[METIS_NOPTIONS];

static idx_t weigh_separator(const idx_t* sides) {
  idx_t sizes[3] = {0};
  for (idx_t v = 0; v < COUNT; ++v) {
    ++sizes[sides[v]];
    for (idx_t i = xadj[v]; i < xadj[v + 1]; ++i) assert(sides[v] + sides[adjncy[i]] != 1);
  }
  assert(sizes[0] > COUNT / 4 && sizes[1] > COUNT / 4);
  return sizes[2];
}

static void check_mesh(void) {
  static idx_t eptr[COUNT + 1], eind[4 * COUNT], epart[COUNT], npart[NODES];
  idx_t nodes = NODES, common = 2, base = 0, k = 2, cut = 0;
  for (idx_t cell = 0; cell < COUNT; ++cell) {
    const idx_t corner = cell + cell / SIDE, corners[] = {corner, corner + 1, corner + SIDE + 2, corner + SIDE + 1};
    for (int i = 0; i < 4; ++i) eind[4 * cell + i] = corners[i];
    eptr[cell + 1] = 4 * cell + 4;
  }
  assert(METIS_MeshToNodal(&count, &nodes, eptr, eind, &base, &xadj, &adjncy) == METIS_OK);
  assert(xadj[NODES] == 4 * SIDE * (SIDE + 1) + 4 * COUNT);
  assert(METIS_Free(xadj) == METIS_OK && METIS_Free(adjncy) == METIS_OK);
  assert(METIS_PartMeshNodal(&count, &nodes, eptr, eind, NULL, NULL, &k, NULL, NULL, &cut, epart, npart) == METIS_OK);
  assert(cut >= 3 * SIDE && cut < 4 * SIDE && epart[0] == npart[0]);
  assert(METIS_MeshToDual(&count, &nodes, eptr, eind, &common, &base, &xadj, &adjncy) == METIS_OK);
  assert(xadj[COUNT] == 4 * SIDE * (SIDE - 1));
  eind[5] = NODES;
  assert(METIS_PartMeshDual(&count, &nodes, eptr, eind, NULL, NULL, &common, &k, NULL, NULL, &cut, epart, npart) ==
         METIS_ERROR_INPUT);
}

/* Two hexahedra that are collapsed to prisms have three nodes in common, which count as often as both list them. */
static void check_collapsed_cells(void) {
  idx_t eptr[] = {0, 8, 16}, eind[] = {0, 1, 2, 2, 3, 4, 5, 5, 3, 4, 5, 5, 6, 7, 8, 8};
  idx_t cells = 2, nodes = 9, common = 4, base = 0, *offsets, *neighbors;
  assert(METIS_MeshToDual(&cells, &nodes, eptr, eind, &common, &base, &offsets, &neighbors) == METIS_OK);
  assert(offsets[2] == 2 && neighbors[0] == 1 && neighbors[1] == 0);
  assert(METIS_Free(offsets) == METIS_OK && METIS_Free(neighbors) == METIS_OK);
}

static void check_separators(void) {
  static idx_t sides[COUNT], exits[COUNT], weights[COUNT];
  idx_t size = 0;
  assert(METIS_ComputeVertexSeparator(&count, xadj, adjncy, NULL, NULL, &size, sides) == METIS_OK);
  assert(size == weigh_separator(sides) && size <= SIDE);
  for (idx_t v = 0; v < COUNT; ++v) weights[v] = v % SIDE == 10 ? 1 : 5;
  assert(METIS_ComputeVertexSeparator(&count, xadj, adjncy, weights, NULL, &size, sides) == METIS_OK && size == SIDE);

  /* A band of three rows, of which the first may not move. */
  for (idx_t v = 0; v < COUNT; ++v) {
    sides[v] = v / SIDE < 11 ? 0 : v / SIDE < 14 ? 2 : 1;
    exits[v] = v / SIDE == 11 ? 2 : -1;
  }
  assert(METIS_NodeRefine(COUNT, xadj, NULL, adjncy, sides, exits, 1.2F) == METIS_OK && weigh_separator(sides) == SIDE);
  for (idx_t v = 0; v < COUNT; ++v) assert((sides[v] == 2) == (v / SIDE == 11));
}

static void check_orders(void) {
  static idx_t perm[COUNT], iperm[COUNT], sides[COUNT];
  idx_t sizes[7], total = 0;
  assert(METIS_NodeNDP(COUNT, xadj, adjncy, NULL, 4, NULL, perm, iperm, sizes) == METIS_OK);
  for (int i = 0; i < 7; ++i) total += sizes[i];
  assert(total == COUNT);
  for (idx_t v = 0; v < COUNT; ++v)
    sides[v] = iperm[v] >= COUNT - sizes[6] ? 2 : iperm[v] >= sizes[0] + sizes[1] + sizes[4];
  assert(weigh_separator(sides) == sizes[6]);
  assert(METIS_CacheFriendlyReordering(COUNT, xadj, adjncy, sides, perm) == METIS_OK);
  for (idx_t v = 0; v < COUNT; ++v) assert((sides[v] == 2) == (perm[v] >= COUNT - sizes[6]));
}

int main(void) {
  static idx_t part[COUNT];
  idx_t one = 1, k = 6, cut = 0, sizes[6] = {0};
  unsigned digest = 0;
  check_mesh();
  check_collapsed_cells();
  check_separators();
  check_orders();

  METIS_SetDefaultOptions(options);
  options[METIS_OPTION_CONTIG] = options[METIS_OPTION_UFACTOR] = options[METIS_OPTION_NUMBERING] = 1;
  options[METIS_OPTION_SEED] = 5;
  for (idx_t i = 0; i < xadj[COUNT]; ++i) ++adjncy[i];
  for (idx_t v = 0; v <= COUNT; ++v) ++xadj[v];
  assert(METIS_PartGraphKway(&count, &one, xadj, adjncy, NULL, NULL, NULL, &k, NULL, NULL, options, &cut, part) ==
         METIS_OK);
  for (idx_t v = 0; v < COUNT; ++v) {
    assert(part[v] >= 1 && part[v] <= 6 && ++sizes[part[v] - 1] <= COUNT / 6);
    digest = 31 * digest + (unsigned)part[v];
  }
  printf("%" PRIDX " %u\n", cut, digest);
  return 0;
}
