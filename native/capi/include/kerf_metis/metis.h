/* The interface of METIS 5, as libkerf_metis implements it. docs/c.md says what each option means here.
 *
 * There is a library for each numbering of the options and each width of ids. Its pkg-config file defines the two
 * macros below to match. */
#ifndef KERF_METIS_H
#define KERF_METIS_H

#include <inttypes.h>

/* 510, 511 or 521: the version of METIS whose numbering the options have. */
#ifndef KERF_METIS_NUMBERING
#define KERF_METIS_NUMBERING 510
#endif
#ifndef IDXTYPEWIDTH
#define IDXTYPEWIDTH 32
#endif

/* NOLINTBEGIN: these are METIS's names. */

#define METIS_VER_MAJOR 5
#define METIS_VER_MINOR (KERF_METIS_NUMBERING / 10 % 10)
#define METIS_VER_SUBMINOR (KERF_METIS_NUMBERING % 10)
#define METIS_NOPTIONS 40

#if IDXTYPEWIDTH == 64
typedef int64_t idx_t;
#define IDX_MIN INT64_MIN
#define IDX_MAX INT64_MAX
#define PRIDX PRId64
#define SCIDX SCNd64
#else
typedef int32_t idx_t;
#define IDX_MIN INT32_MIN
#define IDX_MAX INT32_MAX
#define PRIDX PRId32
#define SCIDX SCNd32
#endif

#define REALTYPEWIDTH 32
typedef float real_t;
#define PRREAL "f"
#define SCREAL "f"

#if defined(_WIN32) && defined(KERF_BUILDING)
#define METIS_API(type) __declspec(dllexport) type
#elif defined(__GNUC__)
#define METIS_API(type) __attribute__((visibility("default"))) type
#else
#define METIS_API(type) type
#endif

typedef enum { METIS_OK = 1, METIS_ERROR_INPUT = -2, METIS_ERROR_MEMORY = -3, METIS_ERROR = -4 } rstatus_et;

/* Places in the array of options. A value of -1 asks for the default. */
typedef enum {
  METIS_OPTION_PTYPE,
  METIS_OPTION_OBJTYPE,
  METIS_OPTION_CTYPE,
  METIS_OPTION_IPTYPE,
  METIS_OPTION_RTYPE,
  METIS_OPTION_DBGLVL,
#if KERF_METIS_NUMBERING > 510
  METIS_OPTION_NIPARTS,
#endif
  METIS_OPTION_NITER,
  METIS_OPTION_NCUTS,
  METIS_OPTION_SEED,
#if KERF_METIS_NUMBERING < 521
  METIS_OPTION_NO2HOP,
#endif
#if KERF_METIS_NUMBERING > 510
  METIS_OPTION_ONDISK,
#endif
  METIS_OPTION_MINCONN,
  METIS_OPTION_CONTIG,
  METIS_OPTION_COMPRESS,
  METIS_OPTION_CCORDER,
  METIS_OPTION_PFACTOR,
  METIS_OPTION_NSEPS,
  METIS_OPTION_UFACTOR,
  METIS_OPTION_NUMBERING,
#if KERF_METIS_NUMBERING > 510
  METIS_OPTION_DROPEDGES,
#endif
#if KERF_METIS_NUMBERING >= 521
  METIS_OPTION_NO2HOP,
  METIS_OPTION_TWOHOP,
  METIS_OPTION_FAST,
#endif
  METIS_OPTION_HELP,
  METIS_OPTION_TPWGTS,
  METIS_OPTION_NCOMMON,
  METIS_OPTION_NOOUTPUT,
  METIS_OPTION_BALANCE,
  METIS_OPTION_GTYPE,
  METIS_OPTION_UBVEC
} moptions_et;

/* Their values. */
typedef enum { METIS_PTYPE_RB, METIS_PTYPE_KWAY } mptype_et;
typedef enum { METIS_OBJTYPE_CUT, METIS_OBJTYPE_VOL, METIS_OBJTYPE_NODE } mobjtype_et;
typedef enum { METIS_CTYPE_RM, METIS_CTYPE_SHEM } mctype_et;
typedef enum {
  METIS_IPTYPE_GROW,
  METIS_IPTYPE_RANDOM,
  METIS_IPTYPE_EDGE,
  METIS_IPTYPE_NODE,
  METIS_IPTYPE_METISRB
} miptype_et;
typedef enum { METIS_RTYPE_FM, METIS_RTYPE_GREEDY, METIS_RTYPE_SEP2SIDED, METIS_RTYPE_SEP1SIDED } mrtype_et;
typedef enum { METIS_GTYPE_DUAL, METIS_GTYPE_NODAL } mgtype_et;
typedef enum { METIS_OP_PMETIS, METIS_OP_KMETIS, METIS_OP_OMETIS } moptype_et;
typedef enum {
  METIS_DBG_INFO = 1 << 0,
  METIS_DBG_TIME = 1 << 1,
  METIS_DBG_COARSEN = 1 << 2,
  METIS_DBG_REFINE = 1 << 3,
  METIS_DBG_IPART = 1 << 4,
  METIS_DBG_MOVEINFO = 1 << 5,
  METIS_DBG_SEPINFO = 1 << 6,
  METIS_DBG_CONNINFO = 1 << 7,
  METIS_DBG_CONTIGINFO = 1 << 8,
  METIS_DBG_MEMORY = 1 << 11
} mdbglvl_et;

#ifdef __cplusplus
extern "C" {
#endif

/* Each returns an rstatus_et. No input array is written, although the types would allow it. */

METIS_API(int) METIS_SetDefaultOptions(idx_t* options);

/* Partitions of a graph. */
METIS_API(int)
METIS_PartGraphKway(idx_t* nvtxs, idx_t* ncon, idx_t* xadj, idx_t* adjncy, idx_t* vwgt, idx_t* vsize, idx_t* adjwgt,
                    idx_t* nparts, real_t* tpwgts, real_t* ubvec, idx_t* options, idx_t* objval, idx_t* part);
METIS_API(int)
METIS_PartGraphRecursive(idx_t* nvtxs, idx_t* ncon, idx_t* xadj, idx_t* adjncy, idx_t* vwgt, idx_t* vsize,
                         idx_t* adjwgt, idx_t* nparts, real_t* tpwgts, real_t* ubvec, idx_t* options, idx_t* objval,
                         idx_t* part);

/* Partitions of a mesh, by the graph of its elements or that of its nodes. */
METIS_API(int)
METIS_PartMeshDual(idx_t* ne, idx_t* nn, idx_t* eptr, idx_t* eind, idx_t* vwgt, idx_t* vsize, idx_t* ncommon,
                   idx_t* nparts, real_t* tpwgts, idx_t* options, idx_t* objval, idx_t* epart, idx_t* npart);
METIS_API(int)
METIS_PartMeshNodal(idx_t* ne, idx_t* nn, idx_t* eptr, idx_t* eind, idx_t* vwgt, idx_t* vsize, idx_t* nparts,
                    real_t* tpwgts, idx_t* options, idx_t* objval, idx_t* epart, idx_t* npart);

/* Those two graphs, in new arrays that METIS_Free takes back. */
METIS_API(int)
METIS_MeshToDual(idx_t* ne, idx_t* nn, idx_t* eptr, idx_t* eind, idx_t* ncommon, idx_t* numflag, idx_t** xadj,
                 idx_t** adjncy);
METIS_API(int)
METIS_MeshToNodal(idx_t* ne, idx_t* nn, idx_t* eptr, idx_t* eind, idx_t* numflag, idx_t** xadj, idx_t** adjncy);
METIS_API(int) METIS_Free(void* ptr);

/* A fill-reducing order: place i holds vertex perm[i], and vertex v has place iperm[v]. */
METIS_API(int)
METIS_NodeND(idx_t* nvtxs, idx_t* xadj, idx_t* adjncy, idx_t* vwgt, idx_t* options, idx_t* perm, idx_t* iperm);
/* The same, with the sizes of npes subdomains, and then those of the separators level by level, the first one last. */
METIS_API(int)
METIS_NodeNDP(idx_t nvtxs, idx_t* xadj, idx_t* adjncy, idx_t* vwgt, idx_t npes, idx_t* options, idx_t* perm,
              idx_t* iperm, idx_t* sizes);
/* Gives each vertex the side 0 or 1, or 2 for the separator, whose weight is sepsize. */
METIS_API(int)
METIS_ComputeVertexSeparator(idx_t* nvtxs, idx_t* xadj, idx_t* adjncy, idx_t* vwgt, idx_t* options, idx_t* sepsize,
                             idx_t* part);
/* Makes such a separator lighter. A vertex may leave it only for the side in hmarker, or for either if that is -1. */
METIS_API(int)
METIS_NodeRefine(idx_t nvtxs, idx_t* xadj, idx_t* vwgt, idx_t* adjncy, idx_t* where, idx_t* hmarker, real_t ubfactor);
/* New numbers that run part by part, and keep neighbours close within each. */
METIS_API(int) METIS_CacheFriendlyReordering(idx_t nvtxs, idx_t* xadj, idx_t* adjncy, idx_t* part, idx_t* old2new);

#ifdef __cplusplus
}
#endif

/* NOLINTEND */

#endif
