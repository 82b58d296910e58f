// The exports of the WebAssembly module that partitions and orders. It has no threads, so it has no `start` and `stop`.
// An asynchronous call goes to `run` in a worker instead.
#include "binding/features.h"

namespace {

Napi::Object module_exports(Napi::Env env, Napi::Object /*exports*/) { return kerf::core_exports(env); }

}  // namespace

NODE_API_MODULE(kerf, module_exports)
