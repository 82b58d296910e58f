// Hands a system to PETSc's KSP, for lib/backend/native/petsc.ts. It is an addon of its own, so that the main one never
// links PETSc.
//
// PETSc is started and ended for each solve, so that no option or failure of one solve reaches the next. MPI can start
// only once, and stays.
#include <napi.h>

#include <chrono>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#include "session.h"

namespace kerf::petsc {
namespace {

/// How long a rank on which PETSc has failed waits to learn that the others have left PETSc too.
constexpr std::chrono::seconds kPatience{5};

std::span<double> doubles_of(const Napi::Value& value) {
  if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != napi_float64_array)
    throw Napi::TypeError::New(value.Env(), "the addon expected a Float64Array");
  auto array = value.As<Napi::Float64Array>();
  return {array.Data(), array.ElementLength()};
}

Task task_of(const Napi::Object& given) {
  const auto number = [&](const char* name) { return given.Get(name).As<Napi::Number>(); };
  Task task;
  const auto words = given.Get("words").As<Napi::Array>();
  for (std::uint32_t i = 0; i < words.Length(); ++i) task.words.push_back(words.Get(i).As<Napi::String>());
  task.size = number("size").DoubleValue();
  task.tolerance = number("tolerance").DoubleValue();
  task.max_iterations = number("maxIterations").Int32Value();
  task.rows = doubles_of(given.Get("rows"));
  task.columns = doubles_of(given.Get("columns"));
  task.values = doubles_of(given.Get("values"));
  task.b = doubles_of(given.Get("b"));
  task.x = doubles_of(given.Get("x"));
  if (task.rows.size() != task.values.size() || task.columns.size() != task.values.size() ||
      task.b.size() != task.x.size())
    throw Napi::TypeError::New(given.Env(), "the addon expected arrays of equal lengths");
  return task;
}

Napi::Object describe(Napi::Env env, const Result& result) {
  auto object = Napi::Object::New(env);
  auto unused = Napi::Array::New(env);
  for (const std::string& name : result.unused) unused.Set(unused.Length(), name);
  object.Set("outcome", result.outcome);
  object.Set("iterations", static_cast<double>(result.iterations));
  object.Set("residual", result.residual);
  object.Set("unused", unused);
  return object;
}

Napi::Object describe(Napi::Env env, const Failure& failure) {
  auto object = Napi::Object::New(env);
  object.Set("code", failure.code);
  object.Set("message", failure.what());
  return object;
}

/// PETSc may fail on some ranks and leave the others waiting in it for ever. This tells whether all have come out.
bool have_all_left(MPI_Comm exit, bool has_failed) {
  const auto deadline = std::chrono::steady_clock::now() + kPatience;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(exit, &request);
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS; std::this_thread::yield()) {
    if (done != 0) return true;
    if (has_failed && std::chrono::steady_clock::now() > deadline) break;
  }
  return false;
}

class Addon : public Napi::Addon<Addon> {
 public:
  Addon(Napi::Env /*env*/, Napi::Object exports) {
    DefineAddon(exports, {InstanceMethod("open", &Addon::open), InstanceMethod("solve", &Addon::solve),
                          InstanceMethod("close", &Addon::close)});
  }

 private:
  /// Starts MPI, unless that has been done.
  void open(const Napi::CallbackInfo& /*info*/) {
    int is_started = 0;
    int provided = 0;
    MPI_Initialized(&is_started);
    if (is_started == 0) owns_mpi_ = MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided) == MPI_SUCCESS;
  }

  void close(const Napi::CallbackInfo& /*info*/) {
    if (owns_mpi_ && !is_stranded_) MPI_Finalize();
    owns_mpi_ = false;
  }

  /// Takes a task and the number of ranks that share it. Returns a result, or the code and the message of a failure.
  Napi::Value solve(const Napi::CallbackInfo& info) {
    const Task task = task_of(info[0].As<Napi::Object>());
    try {
      return describe(info.Env(), solve_on(ranks_for(info[1].As<Napi::Number>().Int32Value()), task));
    } catch (const Failure& failure) {
      return describe(info.Env(), failure);
    }
  }

  [[nodiscard]] MPI_Comm ranks_for(int count) const {
    int is_started = 0;
    int is_over = 0;
    int size = 0;
    MPI_Initialized(&is_started);
    MPI_Finalized(&is_over);
    if (is_over != 0) throw Failure("BACKEND_UNAVAILABLE", "MPI has been shut down");
    if (is_stranded_) throw Failure("BACKEND_UNAVAILABLE", "an earlier failure has left it unusable");
    if (is_started != 0) MPI_Comm_size(MPI_COMM_WORLD, &size);
    if (count == 1 && size > 0) return MPI_COMM_SELF;
    if (count == size) return MPI_COMM_WORLD;
    throw Failure("BACKEND_UNAVAILABLE", "it uses another MPI library than kerf's MPI addon was built with");
  }

  Result solve_on(MPI_Comm ranks, const Task& task) {
    MPI_Comm exit = MPI_COMM_NULL;
    MPI_Comm_dup(ranks, &exit);
    Session session;
    const auto leave = [&](const Failure* failure) {
      is_stranded_ = !have_all_left(exit, failure != nullptr);
      if (is_stranded_) throw Failure("COMMUNICATION_FAILED", failure != nullptr ? failure->what() : "MPI has failed");
      MPI_Comm_free(&exit);
      is_stranded_ = !session.end();
    };
    Result result;
    try {
      session.begin(ranks);
      result = session.solve(task);
    } catch (const Failure& failure) {
      leave(&failure);
      throw;
    }
    leave(nullptr);
    return result;
  }

  bool owns_mpi_ = false;
  bool is_stranded_ = false;  ///< Whether a session could not be ended.
};

}  // namespace
}  // namespace kerf::petsc

using kerf::petsc::Addon;
NODE_API_NAMED_ADDON(kerf_petsc, Addon)
