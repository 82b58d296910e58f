// The Transport of lib/distributed/transport/transport.ts, on MPI. It is an addon of its own, so that the main one
// never links MPI.
//
// A rank that fails just exits, and the launcher then ends the job. One that ends well, but too early, would leave the
// others waiting. All ranks start equally many exchanges, so each tells the next around a ring how many it did, and a
// rank that waits in a later one knows that it waits in vain.
#include <mpi.h>
#include <napi.h>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

#ifdef __linux__
#include <sched.h>
#endif

namespace kerf {
namespace {

/// MPI counts in ints, so a longer message goes in pieces.
constexpr std::size_t kPieceBytes = std::size_t{1} << 30;
/// A message's tag is the number of its exchange, among as many as every MPI has.
constexpr int kTags = 32768;
constexpr int kPollsBetweenFarewells = 1024;
constexpr const char* kWrongLength = "a message has another length than this rank expects";

void check(int status) {
  if (status == MPI_SUCCESS) return;
  std::string text(MPI_MAX_ERROR_STRING, '\0');
  int length = 0;
  MPI_Error_string(status, text.data(), &length);
  throw std::runtime_error(text.substr(0, length));
}

/// How many cores this rank may run on.
int count_cores() {
#ifdef __linux__
  cpu_set_t own;
  if (sched_getaffinity(0, sizeof own, &own) == 0) return CPU_COUNT(&own);
#endif
  return static_cast<int>(std::thread::hardware_concurrency());
}

/// How many ranks may run on a core that this one may run on.
int count_sharers(MPI_Comm world) {
  MPI_Comm host = MPI_COMM_NULL;
  int count = 1;
  check(MPI_Comm_split_type(world, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &host));
  check(MPI_Comm_size(host, &count));
#ifdef __linux__
  cpu_set_t own;
  if (sched_getaffinity(0, sizeof own, &own) != 0) CPU_ZERO(&own);
  std::vector<cpu_set_t> all(count);
  check(MPI_Allgather(&own, sizeof own, MPI_BYTE, all.data(), sizeof own, MPI_BYTE, host));
  count = 0;
  for (cpu_set_t& other : all) {
    CPU_AND(&other, &other, &own);
    count += static_cast<int>(CPU_COUNT(&other) > 0);
  }
#endif
  check(MPI_Comm_free(&host));
  return std::max(count, 1);
}

std::span<std::byte> bytes_of(const Napi::Value& value) {
  void* data = nullptr;
  if (napi_get_typedarray_info(value.Env(), value, nullptr, nullptr, &data, nullptr, nullptr) != napi_ok)
    throw std::runtime_error("the addon expected a typed array");
  return {static_cast<std::byte*>(data), value.As<Napi::TypedArray>().ByteLength()};
}

class Addon : public Napi::Addon<Addon> {
 public:
  Addon(Napi::Env env, Napi::Object exports) {
    exports.Set("open", bound<&Addon::open>(env));
    exports.Set("start", bound<&Addon::start>(env));
    exports.Set("finish", bound<&Addon::finish>(env));
    exports.Set("close", bound<&Addon::close>(env));
  }

 private:
  template <Napi::Value (Addon::*kMethod)(const Napi::CallbackInfo&)>
  Napi::Function bound(Napi::Env env) {
    return Napi::Function::New(env, [this](const Napi::CallbackInfo& info) {
      try {
        if ((world_ == MPI_COMM_NULL) != (kMethod == &Addon::open))
          throw std::runtime_error("MPI is not in that state");
        return (this->*kMethod)(info);
      } catch (const std::runtime_error& error) {
        throw Napi::Error::New(info.Env(), error.what());
      }
    });
  }

  Napi::Value open(const Napi::CallbackInfo& info) {
    int is_over = 0;
    int is_running = 0;
    int provided = 0;
    check(MPI_Finalized(&is_over));
    check(MPI_Initialized(&is_running));
    if (is_over != 0) throw std::runtime_error("MPI has been shut down");
    owns_mpi_ = is_running == 0;
    if (owns_mpi_) check(MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided));
    // MPICH reports the errors of MPI_Testall to these two, and not to the communicator of the request.
    check(MPI_Comm_set_errhandler(MPI_COMM_WORLD, MPI_ERRORS_RETURN));
    check(MPI_Comm_set_errhandler(MPI_COMM_SELF, MPI_ERRORS_RETURN));
    check(MPI_Comm_dup(MPI_COMM_WORLD, &world_));
    check(MPI_Comm_dup(world_, &ring_));
    check(MPI_Comm_rank(world_, &rank_));
    check(MPI_Comm_size(world_, &size_));
    check(MPI_Irecv(&predecessors_exchanges_, 1, MPI_INT64_T, predecessor(), 0, ring_, &farewell_));
    const int sharers = count_sharers(world_);
    is_oversubscribed_ = sharers > count_cores();
    auto place = Napi::Object::New(info.Env());
    place.Set("rank", rank_);
    place.Set("size", size_);
    place.Set("sharers", sharers);
    return place;
  }

  Napi::Value start(const Napi::CallbackInfo& info) {
    if (!requests_.empty()) throw std::runtime_error("an exchange is under way");
    const double record_bytes = info[4].As<Napi::Number>().DoubleValue();
    ++exchanges_;
    expected_.clear();
    for_pieces(info[2], info[3], record_bytes, incoming_, [&](int other, std::byte* data, int length) {
      expected_.push_back(length);
      check(MPI_Irecv(data, length, MPI_BYTE, other, MPI_ANY_TAG, world_, &requests_.emplace_back(MPI_REQUEST_NULL)));
    });
    for_pieces(info[0], info[1], record_bytes, outgoing_, [&](int other, std::byte* data, int length) {
      check(MPI_Isend(data, length, MPI_BYTE, other, tag(), world_, &requests_.emplace_back(MPI_REQUEST_NULL)));
    });
    return {};
  }

  /// Calls `post(rank, data, length)` for each piece of each message, while `holder` keeps the array alive.
  template <class Post>
  void for_pieces(const Napi::Value& array, const Napi::Value& list, double record_bytes, Napi::ObjectReference& holder,
                  const Post& post) {
    if (!list.IsTypedArray() || list.As<Napi::TypedArray>().TypedArrayType() != napi_float64_array)
      throw std::runtime_error("the addon expected a list of messages");
    const auto messages = list.As<Napi::Float64Array>();
    if (messages.ElementLength() == 0) return;
    const std::span<std::byte> bytes = bytes_of(array);
    holder.Reset(array.As<Napi::Object>(), 1);
    for (std::size_t i = 0; i + 2 < messages.ElementLength(); i += 3) {
      const double other = messages[i];
      const double first = messages[i + 1] * record_bytes;
      const double length = messages[i + 2] * record_bytes;
      if (!(other >= 0 && other < size_ && first >= 0 && length >= 0 &&
            first + length <= static_cast<double>(bytes.size())))
        throw std::runtime_error("the addon expected messages within their array");
      // The last piece is never a full one, so that lengths which differ by whole pieces do not pass for equal.
      for (auto rest = bytes.subspan(first, length);; rest = rest.subspan(kPieceBytes)) {
        post(static_cast<int>(other), rest.data(), static_cast<int>(std::min(rest.size(), kPieceBytes)));
        if (rest.size() < kPieceBytes) break;
      }
    }
  }

  Napi::Value finish(const Napi::CallbackInfo& /*info*/) {
    statuses_.resize(requests_.size());
    for (int done = 0, polls = 1; done == 0; polls = (polls + 1) % kPollsBetweenFarewells) {
      const int status = MPI_Testall(static_cast<int>(requests_.size()), requests_.data(), &done, statuses_.data());
      if (status == MPI_ERR_IN_STATUS) explain_statuses();
      check(status);
      if (polls == 0 && has_predecessor_ended() && predecessors_exchanges_ < exchanges_) throw ended_early();
      if (done == 0) give_way();
    }
    for (std::size_t i = 0; i < expected_.size(); ++i) {
      int length = 0;
      check(MPI_Get_count(&statuses_[i], MPI_BYTE, &length));
      if (statuses_[i].MPI_TAG != tag())
        throw std::runtime_error("a message is from another call than this rank is in");
      if (length != expected_[i]) throw std::runtime_error(kWrongLength);
    }
    requests_.clear();
    incoming_.Reset();
    outgoing_.Reset();
    return {};
  }

  void explain_statuses() const {
    for (const MPI_Status& status : statuses_) {
      int kind = MPI_SUCCESS;
      MPI_Error_class(status.MPI_ERROR, &kind);
      if (kind == MPI_ERR_TRUNCATE) throw std::runtime_error(kWrongLength);
      if (kind != MPI_ERR_PENDING) check(status.MPI_ERROR);
    }
  }

  Napi::Value close(const Napi::CallbackInfo& /*info*/) {
    check(MPI_Send(&exchanges_, 1, MPI_INT64_T, (rank_ + 1) % size_, 0, ring_));
    while (!has_predecessor_ended()) give_way();
    if (predecessors_exchanges_ < exchanges_) throw ended_early();
    check(MPI_Comm_free(&ring_));
    check(MPI_Comm_free(&world_));
    if (owns_mpi_) check(MPI_Finalize());
    return {};
  }

  /// MPICH polls without pause, and would keep the awaited rank from the core for a whole time slice.
  void give_way() const {
    if (is_oversubscribed_) std::this_thread::yield();
  }

  bool has_predecessor_ended() {
    int done = 0;
    check(MPI_Test(&farewell_, &done, MPI_STATUS_IGNORE));
    return done != 0;
  }

  [[nodiscard]] int tag() const { return static_cast<int>(exchanges_ % kTags); }
  [[nodiscard]] int predecessor() const { return (rank_ + size_ - 1) % size_; }
  [[nodiscard]] std::runtime_error ended_early() const {
    return std::runtime_error("rank " + std::to_string(predecessor()) + " has ended, but this one still waits for it");
  }

  MPI_Comm world_ = MPI_COMM_NULL;
  MPI_Comm ring_ = MPI_COMM_NULL;  ///< For the farewells.
  bool owns_mpi_ = false;
  bool is_oversubscribed_ = false;  ///< Whether there are more ranks than cores.
  int rank_ = 0;
  int size_ = 1;

  std::vector<MPI_Request> requests_;  ///< The receives come first.
  std::vector<MPI_Status> statuses_;
  std::vector<int> expected_;  ///< The length of each receive.
  Napi::ObjectReference outgoing_;
  Napi::ObjectReference incoming_;

  std::int64_t exchanges_ = 0;
  std::int64_t predecessors_exchanges_ = 0;
  MPI_Request farewell_ = MPI_REQUEST_NULL;
};

}  // namespace
}  // namespace kerf

using kerf::Addon;
NODE_API_NAMED_ADDON(kerf_mpi, Addon)
