// The addon's exports. Each environment calls these once.
#pragma once

#include <napi.h>

namespace kerf {

/// `Core` of lib/backend/backend.ts, and its parts.
Napi::Object core_exports(Napi::Env env);
void add_measures(Napi::Object& core);
void add_points(Napi::Object& core);
void add_meshes(Napi::Object& core);
void add_orderings(Napi::Object& core);

Napi::Object sparse_exports(Napi::Env env);
Napi::Object rank_exports(Napi::Env env);
void add_scaling(Napi::Object& ranks);
Napi::Object record_exports(Napi::Env env);
Napi::Object text_exports(Napi::Env env);
Napi::Value signal_exports(Napi::Env env);

}  // namespace kerf
