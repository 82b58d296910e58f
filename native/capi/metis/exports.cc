// The functions of metis.h, and their names in Fortran. This file alone is compiled for each build of the library.
#include <cstdlib>

#include "capi/include/kerf_metis/metis.h"
#include "capi/metis/calls.h"
#include "capi/status.h"

using namespace kerf::metis;

namespace {

/// Makes `call(dialect)`, and returns METIS's status for how it ended.
template <class Call>
int answer(const Call& call) {
  const kerf_status status = kerf::capi::guarded([&] {
    static const Dialect kDialect = find_dialect({KERF_METIS_NUMBERING, IDXTYPEWIDTH == 64});
    call(kDialect);
  });
  if (status == KERF_OK) return METIS_OK;
  return status == KERF_OUT_OF_RESOURCES ? METIS_ERROR_MEMORY
         : status == KERF_INTERNAL       ? METIS_ERROR
                                         : METIS_ERROR_INPUT;
}

int checked_count(const char* name, idx_t count, int least = 0) {
  return Dialect{0, IDXTYPEWIDTH == 64}.count(name, &count, least, kerf::request::kMaxCount);
}

int to_graph(const MeshArguments& mesh, In numflag, idx_t** xadj, idx_t** adjncy) {
  return answer([&](const Dialect& dialect) {
    kerf::request::check_pointer("xadj", xadj) = kerf::request::check_pointer("adjncy", adjncy) = nullptr;
    const auto [offsets, neighbors] = mesh_to_graph(dialect, mesh, numflag);
    *xadj = static_cast<idx_t*>(offsets);
    *adjncy = static_cast<idx_t*>(neighbors);
  });
}

}  // namespace

// NOLINTBEGIN(readability-identifier-naming,readability-non-const-parameter,bugprone-reserved-identifier): METIS's.

int METIS_SetDefaultOptions(idx_t* options) {
  return answer([&](const Dialect& dialect) {
    check_output("options", options, METIS_NOPTIONS);
    dialect.write(options, std::vector<int>(METIS_NOPTIONS, -1));
  });
}

int METIS_PartGraphKway(idx_t* nvtxs, idx_t* ncon, idx_t* xadj, idx_t* adjncy, idx_t* vwgt, idx_t* vsize, idx_t* adjwgt,
                        idx_t* nparts, real_t* tpwgts, real_t* ubvec, idx_t* options, idx_t* objval, idx_t* part) {
  const Goals goals{vwgt, vsize, nparts, tpwgts, ubvec, options};
  return answer([&](const Dialect& dialect) {
    part_graph(dialect, false, nvtxs, ncon, {xadj, adjncy}, adjwgt, goals, objval, part);
  });
}

int METIS_PartGraphRecursive(idx_t* nvtxs, idx_t* ncon, idx_t* xadj, idx_t* adjncy, idx_t* vwgt, idx_t* vsize,
                             idx_t* adjwgt, idx_t* nparts, real_t* tpwgts, real_t* ubvec, idx_t* options, idx_t* objval,
                             idx_t* part) {
  const Goals goals{vwgt, vsize, nparts, tpwgts, ubvec, options};
  return answer([&](const Dialect& dialect) {
    part_graph(dialect, true, nvtxs, ncon, {xadj, adjncy}, adjwgt, goals, objval, part);
  });
}

int METIS_PartMeshDual(idx_t* ne, idx_t* nn, idx_t* eptr, idx_t* eind, idx_t* vwgt, idx_t* vsize, idx_t* ncommon,
                       idx_t* nparts, real_t* tpwgts, idx_t* options, idx_t* objval, idx_t* epart, idx_t* npart) {
  const Goals goals{vwgt, vsize, nparts, tpwgts, nullptr, options};
  return answer([&](const Dialect& dialect) {
    part_mesh(dialect, {ne, nn, {eptr, eind}, ncommon, true}, goals, objval, epart, npart);
  });
}

int METIS_PartMeshNodal(idx_t* ne, idx_t* nn, idx_t* eptr, idx_t* eind, idx_t* vwgt, idx_t* vsize, idx_t* nparts,
                        real_t* tpwgts, idx_t* options, idx_t* objval, idx_t* epart, idx_t* npart) {
  const Goals goals{vwgt, vsize, nparts, tpwgts, nullptr, options};
  return answer([&](const Dialect& dialect) {
    part_mesh(dialect, {ne, nn, {eptr, eind}, nullptr, false}, goals, objval, epart, npart);
  });
}

int METIS_MeshToDual(idx_t* ne, idx_t* nn, idx_t* eptr, idx_t* eind, idx_t* ncommon, idx_t* numflag, idx_t** xadj,
                     idx_t** adjncy) {
  return to_graph({ne, nn, {eptr, eind}, ncommon, true}, numflag, xadj, adjncy);
}

int METIS_MeshToNodal(idx_t* ne, idx_t* nn, idx_t* eptr, idx_t* eind, idx_t* numflag, idx_t** xadj, idx_t** adjncy) {
  return to_graph({ne, nn, {eptr, eind}, nullptr, false}, numflag, xadj, adjncy);
}

int METIS_Free(void* ptr) {
  std::free(ptr);
  return METIS_OK;
}

int METIS_NodeND(idx_t* nvtxs, idx_t* xadj, idx_t* adjncy, idx_t* /*vwgt*/, idx_t* options, idx_t* perm, idx_t* iperm) {
  return answer([&](const Dialect& dialect) {
    dissect(dialect, dialect.count("nvtxs", nvtxs, 0, kerf::request::kMaxCount), {xadj, adjncy}, options, perm, iperm);
  });
}

int METIS_NodeNDP(idx_t nvtxs, idx_t* xadj, idx_t* adjncy, idx_t* /*vwgt*/, idx_t npes, idx_t* options, idx_t* perm,
                  idx_t* iperm, idx_t* sizes) {
  return answer([&](const Dialect& dialect) {
    const int domains = kerf::request::check_integer("npes", checked_count("npes", npes), 1, 1 << 24);
    dissect(dialect, checked_count("nvtxs", nvtxs), {xadj, adjncy}, options, perm, iperm, domains, sizes);
  });
}

int METIS_ComputeVertexSeparator(idx_t* nvtxs, idx_t* xadj, idx_t* adjncy, idx_t* vwgt, idx_t* options, idx_t* sepsize,
                                 idx_t* part) {
  return answer([&](const Dialect& dialect) {
    separate(dialect, dialect.count("nvtxs", nvtxs, 0, kerf::request::kMaxCount), {xadj, adjncy}, vwgt, options,
             sepsize, part);
  });
}

int METIS_NodeRefine(idx_t nvtxs, idx_t* xadj, idx_t* vwgt, idx_t* adjncy, idx_t* where, idx_t* hmarker,
                     real_t ubfactor) {
  return answer([&](const Dialect& dialect) {
    // A double that came in place of the float cannot be read, so ParMETIS's usual value stands for it.
    refine_separator(dialect, checked_count("nvtxs", nvtxs), {xadj, adjncy}, vwgt, where, hmarker,
                     dialect.wide_reals ? 1.05 : ubfactor);
  });
}

int METIS_CacheFriendlyReordering(idx_t nvtxs, idx_t* xadj, idx_t* adjncy, idx_t* part, idx_t* old2new) {
  return answer([&](const Dialect& dialect) {
    order_by_parts(dialect, checked_count("nvtxs", nvtxs), {xadj, adjncy}, part, old2new);
  });
}

// Fortran passes everything by reference, as these functions take it. Its compilers spell a name in one of four ways.
#ifdef __ELF__
#define KERF_FORTRAN(name, upper, lower)                                                                         \
  extern "C" __attribute__((visibility("default"), alias("METIS_" #name))) decltype(METIS_##name) METIS_##upper, \
      metis_##lower, metis_##lower##_, metis_##lower##__
KERF_FORTRAN(SetDefaultOptions, SETDEFAULTOPTIONS, setdefaultoptions);
KERF_FORTRAN(PartGraphKway, PARTGRAPHKWAY, partgraphkway);
KERF_FORTRAN(PartGraphRecursive, PARTGRAPHRECURSIVE, partgraphrecursive);
KERF_FORTRAN(PartMeshDual, PARTMESHDUAL, partmeshdual);
KERF_FORTRAN(PartMeshNodal, PARTMESHNODAL, partmeshnodal);
KERF_FORTRAN(MeshToDual, MESHTODUAL, meshtodual);
KERF_FORTRAN(MeshToNodal, MESHTONODAL, meshtonodal);
KERF_FORTRAN(NodeND, NODEND, nodend);
KERF_FORTRAN(Free, FREE, free);
#endif

// NOLINTEND(readability-identifier-naming,readability-non-const-parameter,bugprone-reserved-identifier)
