// What the opaque handles of kerf.h hold.
#pragma once

#include <atomic>

#include "capi/status.h"
#include "request/assessment.h"

// NOLINTBEGIN(readability-identifier-naming): C's names.
struct kerf_graph : kerf::request::Input {};
struct kerf_hypergraph : kerf::request::Input {};
struct kerf_options : kerf::request::Options {};
struct kerf_result : kerf::request::Result {};
struct kerf_signal {
  std::atomic<bool> aborted;
};
// NOLINTEND(readability-identifier-naming)
