#include "query/functions/builtins/table.hpp"

#include <map>
#include <utility>

namespace pathfinder::query::functions {
namespace {

std::map<std::string, Function> gather_families() {
  std::map<std::string, Function> table;
  for (const auto family : {logic_functions,
                            comparison_functions,
                            arithmetic_functions,
                            math_functions,
                            term_functions,
                            triple_functions,
                            string_functions,
                            pattern_functions,
                            digest_functions,
                            date_functions,
                            cast_functions,
                            path_functions,
                            graph_comparison_functions,
                            collection_functions,
                            range_functions,
                            comprehension_functions,
                            element_functions,
                            graph_path_functions,
                            graph_match_functions,
                            graph_condition_functions,
                            graph_arithmetic_functions,
                            graph_math_functions,
                            graph_conversion_functions,
                            graph_string_functions,
                            graph_moment_functions,
                            graph_duration_functions}) {
    for (const Function& function : family()) table.emplace(function.name, function);
  }
  return table;
}

}  // namespace

const std::map<std::string, Function>& all_functions() {
  static const std::map<std::string, Function> kTable = gather_families();
  return kTable;
}

const Function* find_function(const std::string& name, std::size_t arguments) {
  const auto entry = all_functions().find(name);
  if (entry == all_functions().end()) return nullptr;
  const Function& function = entry->second;
  const bool takes = arguments >= function.min_arguments && arguments <= function.max_arguments;
  return takes ? &function : nullptr;
}

}  // namespace pathfinder::query::functions
