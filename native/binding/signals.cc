// `Signals` of lib/backend/accelerators.ts. Node cannot do this: a signal that has come but has not reached the event
// loop is lost when its listener is removed.
#include <array>
#include <atomic>
#include <csignal>

#include "binding/features.h"

namespace kerf {
#ifdef _WIN32
Napi::Value signal_exports(Napi::Env env) { return env.Undefined(); }
#else
namespace {

constexpr std::array kSignals = {SIGINT, SIGTERM, SIGHUP};
constexpr int kReleased = -1;

/// While signals are held: the one that has come, or 0.
std::atomic<int> held = kReleased;
std::array<struct sigaction, kSignals.size()> usual;

/// Another thread may still be in here when the usual handlers are back. It then passes its signal on to them.
void note(int signal) {
  int before = 0;
  if (!held.compare_exchange_strong(before, signal) && before == kReleased) std::raise(signal);
}

void hold(const Napi::CallbackInfo&) {
  if (int before = kReleased; !held.compare_exchange_strong(before, 0)) return;
  struct sigaction action = {};
  action.sa_handler = note;
  action.sa_flags = SA_RESTART;
  for (std::size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &action, &usual[i]);
}

void release(const Napi::CallbackInfo&) {
  if (held == kReleased) return;
  for (std::size_t i = 0; i < kSignals.size(); ++i) sigaction(kSignals[i], &usual[i], nullptr);
  if (const int signal = held.exchange(kReleased); signal > 0) std::raise(signal);
}

}  // namespace

Napi::Value signal_exports(Napi::Env env) {
  auto exports = Napi::Object::New(env);
  exports.Set("hold", Napi::Function::New<hold>(env));
  exports.Set("release", Napi::Function::New<release>(env));
  return exports;
}
#endif
}  // namespace kerf
