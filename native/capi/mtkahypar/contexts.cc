// Threads, the seed, errors and contexts.
#include <cmath>
#include <cstdlib>
#include <sstream>

#include "capi/mtkahypar/files.h"
#include "capi/mtkahypar/handles.h"

using namespace kerf::mtkahypar;
using namespace kerf::request;

namespace {

std::string trimmed(const std::string& text) {
  const std::size_t first = text.find_first_not_of(" \t\r");
  return first == std::string::npos ? "" : text.substr(first, text.find_last_not_of(" \t\r") + 1 - first);
}

double number_in(const char* name, const std::string& text) {
  const std::optional<double> value = parse_number(trimmed(text));
  if (!value) refuse(name, "a number", '"' + text + '"');
  return *value;
}

int whole_number_in(const char* name, const std::string& text, int least) {
  const double value = number_in(name, text);
  if (value != std::floor(value) || value < least || value > kMaxCount)
    refuse(name, "a whole number of at least " + show(least), show(value));
  return static_cast<int>(value);
}

mt_kahypar_context_t* context_of(const std::string& name, const std::string& ini) {
  constexpr std::array kModes = {"direct", "rb", "deep"};
  Context context;
  std::string ignored;
  std::istringstream lines(ini);
  for (std::string line; std::getline(lines, line);) {
    line = trimmed(line.substr(0, line.find('#')));
    if (line.empty() || line[0] == '[' || line[0] == ';') continue;
    const std::size_t sign = line.find('=');
    if (sign == std::string::npos) refuse("each line of " + name, "key=value", '"' + line.substr(0, 60) + '"');
    const std::string key = trimmed(line.substr(0, sign));
    const std::string value = trimmed(line.substr(sign + 1));
    if (key == "preset-type") {
      context.preset = check_choice("preset-type", value.c_str(), kFlatPresets);
    } else if (key == "mode") {
      context.scheme = static_cast<kerf::Scheme>(check_choice("mode", value.c_str(), kModes));
    } else if (key == "num-vcycles") {
      context.v_cycles = whole_number_in("num-vcycles", value, 0);
    } else {
      ignored.append(ignored.empty() ? "" : ", ").append(key);
    }
  }
  if (!ignored.empty())
    warn((name + ": these keys tune Mt-KaHyPar's own algorithms, and are ignored: " + ignored).c_str());
  return new Context(context);
}

void set_parameter(Context& context, int type, const char* text) {
  constexpr std::array kTruths = {"0", "1", "false", "true"};
  check_pointer("the value", text);
  check_integer("the parameter", type, 0, VERBOSE);
  if (type == NUM_BLOCKS) context.k = whole_number_in("NUM_BLOCKS", text, 1);
  if (type == EPSILON) context.epsilon = check_amount("EPSILON", number_in("EPSILON", text));
  if (type == OBJECTIVE)
    context.objective = check_choice("OBJECTIVE", text, std::span(kObjectiveNames).first(SOED + 1));
  if (type == NUM_VCYCLES) context.v_cycles = whole_number_in("NUM_VCYCLES", text, 0);
  if (type == VERBOSE) context.verbose = check_choice("VERBOSE", text, kTruths) % 2 == 1;
}

}  // namespace

void mt_kahypar_initialize(size_t threads, bool /*interleaved*/) {
  process_threads = static_cast<int>(std::min<size_t>(threads, kerf::usable_cores()));
}

void mt_kahypar_set_seed(size_t seed) { process_seed = static_cast<std::uint32_t>(seed); }

void mt_kahypar_free_error_content(mt_kahypar_error_t* error) {
  if (error == nullptr) return;
  std::free(const_cast<char*>(error->msg));
  *error = {};
}

mt_kahypar_context_t* mt_kahypar_context_from_preset(mt_kahypar_preset_type_t preset) {
  return ask([&] {
    Context context;
    context.preset = check_integer("preset", preset, 0, HIGHEST_QUALITY);
    return new Context(context);
  });
}

mt_kahypar_context_t* mt_kahypar_context_from_file(const char* path, mt_kahypar_error_t* error) {
  return make(error, [&] {
    const std::string ini = read_text(path);
    return context_of(path, ini);
  });
}

mt_kahypar_context_t* mt_kahypar_context_from_string(const char* ini, mt_kahypar_error_t* error) {
  return make(error, [&] { return context_of("the ini text", &check_pointer("ini", ini)); });
}

mt_kahypar_status_t mt_kahypar_set_context_parameter(mt_kahypar_context_t* context,
                                                     mt_kahypar_context_parameter_type_t type, const char* text,
                                                     mt_kahypar_error_t* error) {
  return attempt(
      error, [&] { set_parameter(check_pointer("the context", context), type, text); }, INVALID_PARAMETER);
}

void mt_kahypar_set_partitioning_parameters(mt_kahypar_context_t* context, mt_kahypar_partition_id_t k, double epsilon,
                                            mt_kahypar_objective_t objective) {
  // The search checks them, because it can report.
  attempt(nullptr, [&] {
    check_pointer("the context", context).k = k;
    context->epsilon = epsilon;
    context->objective = objective;
  });
}

void mt_kahypar_set_individual_target_block_weights(mt_kahypar_context_t* context, mt_kahypar_partition_id_t k,
                                                    const mt_kahypar_hypernode_weight_t* weights) {
  attempt(nullptr, [&] {
    const auto all = check_array("weights", weights, check_integer("k", k, 1));
    check_pointer("the context", context).capacities.assign(all.begin(), all.end());
    context->k = context->k.value_or(k);
  });
}

mt_kahypar_preset_type_t mt_kahypar_get_preset(const mt_kahypar_context_t* context) {
  return ask([&] { return static_cast<mt_kahypar_preset_type_t>(of(context).preset); });
}

mt_kahypar_partition_id_t mt_kahypar_get_num_blocks(const mt_kahypar_context_t* context) {
  return ask([&] { return of(context).k.value_or(-1); });
}

double mt_kahypar_get_epsilon(const mt_kahypar_context_t* context) {
  return ask([&] { return of(context).epsilon; });
}

mt_kahypar_objective_t mt_kahypar_get_objective(const mt_kahypar_context_t* context) {
  return ask([&] { return static_cast<mt_kahypar_objective_t>(of(context).objective); });
}

void mt_kahypar_free_context(mt_kahypar_context_t* context) { delete context; }
