#pragma once

#include <napi.h>

#include <atomic>
#include <memory>

#include "binding/requests.h"

namespace kerf {

/// Starts a search on a thread of its own, which leaves libuv's few threads free for I/O. The callbacks run on the
/// JavaScript thread, and `on_progress` may be undefined. Setting the returned flag stops the search. If the
/// environment ends first, the search is stopped and awaited.
std::weak_ptr<std::atomic<bool>> start_search(Napi::Env env, Work work, const Napi::Function& on_end,
                                              const Napi::Value& on_progress);

}  // namespace kerf
