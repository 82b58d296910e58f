// The addon's exports beside the multilevel engine. Each environment calls these once.
#pragma once

#include <napi.h>

namespace kerf {

Napi::Object sparse_exports(Napi::Env env);
Napi::Object geometric_exports(Napi::Env env);
Napi::Object ordering_exports(Napi::Env env);
Napi::Object rank_exports(Napi::Env env);
Napi::Object record_exports(Napi::Env env);
Napi::Object measure_exports(Napi::Env env);
Napi::Object text_exports(Napi::Env env);

}  // namespace kerf
