#pragma once

#include "request/assessment.h"

namespace kerf::request {

/// A partition into k parts within METIS's limits, for libkerf_metis and for `kerf gpmetis` alike. The limits follow
/// from `shares`, `ufactor` and `ubvec`. The recursive scheme stands for METIS's recursive bisection. Without a preset,
/// it takes about as much time as METIS does.
Result partition_as_metis(const Input& graph, Options options);

}  // namespace kerf::request
