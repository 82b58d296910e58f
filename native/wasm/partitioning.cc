// The exports of the WebAssembly module that partitions and orders. It has no threads, so it has no `start` and `stop`.
// An asynchronous call runs `partition` in a worker instead.
#include "binding/conversion.h"
#include "binding/features.h"

namespace kerf {
namespace {

/// From the arguments (problem, onProgress). The second may be undefined.
Napi::Value partition_reporting(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  Monitor monitor;
  if (info[1].IsFunction()) {
    monitor.on_progress = [&](double fraction) {
      const Napi::HandleScope scope(env);
      info[1].As<Napi::Function>().Call({Napi::Number::New(env, fraction)});
    };
  }
  // Here the spans are of copies, which the callback cannot free.
  return to_parts(env, partition(read_problem(info[0], false).problem, monitor));
}

Napi::Object partitioning_exports(Napi::Env env, Napi::Object exports) {
  exports.Set("partition", guarded<partition_reporting>(env));
  exports.Set("geometric", geometric_exports(env));
  exports.Set("ordering", ordering_exports(env));
  exports.Set("measures", measure_exports(env));
  return exports;
}

}  // namespace
}  // namespace kerf

using kerf::partitioning_exports;
NODE_API_MODULE(kerf, partitioning_exports)
