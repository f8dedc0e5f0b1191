#include "query/functions/unknown_function.hpp"

#include <fmt/core.h>

#include <string>

#include "query/functions/builtins/table.hpp"
#include "rdf_store/vocabulary.hpp"
#include "support/error.hpp"
#include "support/spelling.hpp"
#include "support/terminal.hpp"

namespace pathfinder::query::functions {
namespace {

using rdf_store::vocabulary::kPathNamespace;

[[noreturn]] void refuse_path_function(std::string_view iri) {
  std::string known;
  for (const Function& function : path_functions()) {
    known.append(known.empty() ? "path:" : ", path:").append(function.name, kPathNamespace.size());
  }
  throw support::InputError(
      fmt::format("there is no function path:{}\n  use one of {}, or UNFOLD for the steps",
                  support::terminal_safe(iri.substr(kPathNamespace.size())), known));
}

/// Prefers the same name in another namespace, or as a keyword, to a name that is only near; and of
/// those, one in the same namespace.
std::string suggest_function(std::string_view iri) {
  const std::string_view name = support::local_name(iri);
  const std::string_view space = iri.substr(0, iri.size() - name.size());
  const Function* best = nullptr;
  int best_rank = 0;
  for (const auto& [known, function] : all_functions()) {
    const std::string_view known_name = support::local_name(known);
    if (known_name.size() < 2 || !support::within_one_slip(name, known_name)) continue;
    const int rank = support::same_ignoring_case(name, known_name) ? 3
                     : known.starts_with(space)                    ? 2
                                                                   : int{name.size() > 3};
    if (rank <= best_rank) continue;
    best = &function;
    best_rank = rank;
  }
  if (best == nullptr) return "check the name and its prefix, or use a function of SPARQL 1.2";
  const bool is_iri = best->name.find(':') != std::string::npos;
  return is_iri ? fmt::format("did you mean <{}>?", best->name)
                : fmt::format("did you mean {}?", best->name);
}

}  // namespace

void report_unknown_function(const algebra::Expression& call, support::Warnings& warnings) {
  const auto known = all_functions().find(call.function);
  if (known == all_functions().end() && call.function.starts_with(kPathNamespace)) {
    refuse_path_function(call.function);
  }
  if (!warnings.wants(call.place)) return;
  constexpr std::size_t kShown = 200;
  const std::string_view iri = std::string_view(call.function).substr(0, kShown);
  if (known == all_functions().end()) {
    return warnings.add(call.place,
                        fmt::format("the function <{}> is unknown, so this call has no value", iri),
                        suggest_function(iri));
  }
  const std::size_t wanted = known->second.min_arguments;
  warnings.add(
      call.place,
      fmt::format("<{}> cannot take {} {}, so this call has no value", iri, call.arguments.size(),
                  call.arguments.size() == 1 ? "argument" : "arguments"),
      fmt::format("give it {}", wanted));
}

}  // namespace pathfinder::query::functions
