#include "binding/background.h"

#include <thread>
#include <utility>

#include "binding/conversion.h"

namespace kerf {
namespace {

struct Job {
  Work work;
  Napi::FunctionReference on_progress;
  std::shared_ptr<std::atomic<bool>> stop = std::make_shared<std::atomic<bool>>(false);
  std::thread thread;
  std::atomic<double> progress = 0;
  request::Result result;
  std::exception_ptr failure;
};

/// A message is the job itself when it has ended, and null when only its progress has changed.
void deliver(Napi::Env env, Napi::Function on_end, Job* job, Job* ended) {
  if (env == nullptr) return;
  if (ended == nullptr) {
    job->on_progress.Call({Napi::Number::New(env, job->progress)});
  } else if (job->failure) {
    on_end.Call({to_error(env, job->failure).Value()});
  } else {
    on_end.Call({env.Undefined(), to_object(env, job->result, job->result.parts)});
  }
}

using Channel = Napi::TypedThreadSafeFunction<Job, Job, deliver>;

void run(Job* job, const Channel& channel, bool reports) {
  try {
    Monitor monitor{job->stop.get(), {}};
    if (reports) {
      monitor.on_progress = [&](double fraction) {
        job->progress = fraction;
        if (channel.NonBlockingCall(nullptr) != napi_ok) *job->stop = true;
      };
    }
    job->result = job->work(monitor);
  } catch (...) {
    job->failure = std::current_exception();
  }
  job->work = {};
  if (channel.NonBlockingCall(job) == napi_ok) channel.Release();
}

}  // namespace

std::weak_ptr<std::atomic<bool>> start_search(Napi::Env env, Work work, const Napi::Function& on_end,
                                              const Napi::Value& on_progress) {
  auto owner = std::make_unique<Job>();
  Job* const job = owner.get();
  job->work = std::move(work);
  const bool reports = on_progress.IsFunction();
  if (reports) job->on_progress = Napi::Persistent(on_progress.As<Napi::Function>());

  // This runs after the last message, or when the environment ends. The channel lives until it has returned.
  const auto finalize = [](Napi::Env, void*, Job* finished) {
    const std::unique_ptr<Job> doomed(finished);
    *doomed->stop = true;
    if (doomed->thread.joinable()) doomed->thread.join();
  };
  const Channel channel = Channel::New(env, on_end, "kerf.partition", 0, 1, job, finalize);
  static_cast<void>(owner.release());
  try {
    job->thread = std::thread(run, job, channel, reports);
  } catch (...) {
    channel.Release();
    throw;
  }
  return job->stop;
}

}  // namespace kerf
