// The exports of the WebAssembly module for sparse matrices. It stands apart so that a page that only partitions need
// not download it.
#include "binding/features.h"

namespace {

Napi::Object module_exports(Napi::Env env, Napi::Object /*exports*/) { return kerf::sparse_exports(env); }

}  // namespace

NODE_API_MODULE(kerf, module_exports)
