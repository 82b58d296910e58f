// The addon's half of lib/backend/text.ts.
#include "binding/conversion.h"
#include "binding/features.h"
#include "support/arena.h"
#include "text/row_reader.h"

namespace kerf {
namespace {

text::Layout read_layout(const Napi::Object& object) {
  text::Layout layout;
  read_number(object, "rows", layout.rows);
  read_number(object, "bound", layout.bound);
  read_number(object, "weightsPerRow", layout.weights_per_row);
  read_number(object, "trailingLines", layout.trailing_lines);
  layout.has_sizes = object.Get("hasSizes").ToBoolean();
  layout.has_entry_weights = object.Get("hasEntryWeights").ToBoolean();
  return layout;
}

/// The memory of an array that was made with `count` elements. Later constructors may have taken it away since.
template <class T>
std::span<T> untouched(const Napi::Value& array, std::size_t count) {
  const std::span<T> memory = span_of<T>(array, "a new array");
  if (memory.size() != count) refuse("a new array", "left alone");
  prefer_huge_pages(memory.data(), memory.size_bytes());
  return memory;
}

Napi::Value parse_rows(Napi::Env env, const text::Blocks& blocks, const text::Layout& layout, Pool& pool) {
  text::RowReader reader(blocks, layout, pool);
  const std::size_t rows = layout.rows;
  const std::size_t entries = reader.entries();
  const std::size_t amounts[] = {layout.has_entry_weights ? entries : 0, layout.has_sizes ? rows : 0,
                                 rows * layout.weights_per_row, static_cast<std::size_t>(layout.trailing_lines)};
  text::decline_unless(std::ranges::max(amounts) <= text::kMostEntries);
  const Napi::Value made[] = {new_array<int>(env, rows + 1),      new_array<int>(env, entries),
                              new_array<double>(env, amounts[0]), new_array<double>(env, amounts[1]),
                              new_array<double>(env, amounts[2]), new_array<double>(env, amounts[3])};
  reader.read({untouched<int>(made[0], rows + 1), untouched<int>(made[1], entries),
               untouched<double>(made[2], amounts[0]), untouched<double>(made[3], amounts[1]),
               untouched<double>(made[4], amounts[2]), untouched<double>(made[5], amounts[3])});

  auto result = Napi::Object::New(env);
  const Napi::Value* array = made;
  for (const char* name : {"offsets", "entries", "entryWeights", "sizes", "rowWeights", "trailing"})
    result.Set(name, *array++);
  result.Set("lacksLastLine", reader.lacks_last_line());
  return result;
}

Napi::Value read_rows(const Napi::CallbackInfo& info) {
  const Napi::Object source = as_object(info[0], "the source");
  const text::Layout layout = read_layout(as_object(info[1], "the layout"));
  const Napi::Value path = source.Get("path");
  if (!path.IsString()) refuse("path", "a string");
  double begin = 0;
  int block_bytes = 0;
  read_number(source, "begin", begin);
  read_number(source, "blockBytes", block_bytes);
  Pool pool(read_threads(source.Get("threads")));
  try {
    const text::File file(path.As<Napi::String>().Utf8Value());
    text::decline_unless(begin <= static_cast<double>(file.size()));
    return parse_rows(info.Env(), text::Blocks(file, static_cast<std::int64_t>(begin), block_bytes), layout, pool);
  } catch (const text::Declined&) {
    return info.Env().Undefined();
  }
}

}  // namespace

Napi::Object text_exports(Napi::Env env) {
  auto exports = Napi::Object::New(env);
  exports.Set("readRows", guarded<read_rows>(env));
  return exports;
}

}  // namespace kerf
