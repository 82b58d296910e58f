// The functions of `Core` in lib/backend/backend.ts for meshes. The cells come as the nets of an input, whose vertices
// are the nodes.
#include "request/meshes.h"

#include "binding/conversion.h"
#include "binding/features.h"
#include "binding/requests.h"
#include "request/checks.h"

namespace kerf {
namespace {

/// From the arguments (cells, threads).
request::Mesh read_mesh(const Napi::CallbackInfo& info) {
  const request::Input cells = read_input(info[0]);
  request::check_rows(cells);
  return {cells.rows().count(), cells.count, cells.offsets.data(), cells.entries.data(), read_threads(info[1])};
}

Napi::Value to_rows(Napi::Env env, const request::Input& graph) {
  auto rows = Napi::Object::New(env);
  rows.Set("offsets", to_array(env, graph.offsets));
  rows.Set("entries", to_array(env, graph.entries));
  return rows;
}

Napi::Value face_size(const Napi::CallbackInfo& info) {
  const request::Mesh mesh = read_mesh(info);
  return Napi::Number::New(info.Env(), mesh.face_size(std::min(read_count(info[2], "count"), mesh.cells().size())));
}

Napi::Value dual_by_faces(const Napi::CallbackInfo& info) {
  return to_rows(info.Env(), read_mesh(info).dual_by_faces(read_count(info[2], "faceSize"), nullptr));
}

Napi::Value dual_graph(const Napi::CallbackInfo& info) {
  return to_rows(info.Env(), read_mesh(info).dual_graph(read_count(info[2], "commonNodes"), nullptr));
}

Napi::Value nodal_graph(const Napi::CallbackInfo& info) {
  return to_rows(info.Env(), read_mesh(info).nodal_graph(nullptr));
}

/// From ({ input, parts, k }), with a part for each row.
Napi::Value share_entries(const Napi::CallbackInfo& info) {
  const Napi::Object object = as_object(info[0], "the partition");
  const PartId k = request::check_integer("k", read_count(object.Get("k"), "k"), 1);
  const Napi::Value given = object.Get("parts");
  request::Input input = read_input(object.Get("input"));
  const std::span<const PartId> parts = span_of<PartId>(given, "parts");
  request::check_lent(input, 1);
  request::check_parts(parts, input.rows().count(), k);
  return to_array(info.Env(), request::share_entries(Rows(input.offsets, input.entries), parts, k, input.count));
}

}  // namespace

void add_meshes(Napi::Object& core) {
  core.Set("faceSize", guarded<face_size>(core.Env()));
  core.Set("dualByFaces", guarded<dual_by_faces>(core.Env()));
  core.Set("dualGraph", guarded<dual_graph>(core.Env()));
  core.Set("nodalGraph", guarded<nodal_graph>(core.Env()));
  core.Set("shareEntries", guarded<share_entries>(core.Env()));
}

}  // namespace kerf
