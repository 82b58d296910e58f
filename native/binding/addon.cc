// The exports that lib/backend/native/index.ts describes. Each environment, such as a worker thread, has its own Addon.
#include <napi.h>

#include <cstdint>
#include <map>

#include "binding/background.h"
#include "binding/conversion.h"
#include "binding/features.h"
#include "support/cpu.h"
#include "support/error.h"

namespace kerf {
namespace {

class Addon : public Napi::Addon<Addon> {
 public:
  Addon(Napi::Env env, Napi::Object exports) {
    DefineAddon(exports, {InstanceValue("instructionSet", Napi::String::New(env, instruction_set())),
                          InstanceValue("usableCores", Napi::Number::New(env, usable_cores())),
                          InstanceValue("core", core_exports(env)), InstanceValue("sparse", sparse_exports(env)),
                          InstanceValue("records", record_exports(env)), InstanceValue("text", text_exports(env)),
                          InstanceValue("ranks", rank_exports(env)), InstanceValue("signals", signal_exports(env)),
                          InstanceMethod("start", &Addon::start), InstanceMethod("stop", &Addon::stop)});
  }

 private:
  Napi::Value start(const Napi::CallbackInfo& info) {
    return translating_errors(info.Env(), [&] {
      if (!info[1].IsFunction()) throw InvalidInput("the addon expected onEnd to be a function");
      std::erase_if(searches_, [](const auto& search) { return search.second.expired(); });
      const auto flag = start_search(info.Env(), read_request(info[0], true), info[1].As<Napi::Function>(), info[2]);
      searches_[++last_search_] = flag;
      return Napi::Number::New(info.Env(), static_cast<double>(last_search_));
    });
  }

  void stop(const Napi::CallbackInfo& info) {
    const auto search = searches_.find(info[0].ToNumber().Int64Value());
    if (const auto flag = search == searches_.end() ? nullptr : search->second.lock()) *flag = true;
  }

  std::map<std::int64_t, std::weak_ptr<std::atomic<bool>>> searches_;
  std::int64_t last_search_ = 0;
};

}  // namespace
}  // namespace kerf

using kerf::Addon;
NODE_API_NAMED_ADDON(kerf, Addon)
