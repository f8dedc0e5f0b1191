#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "query/functions/node.hpp"

namespace pathfinder::query::functions {

enum class Purity : std::uint8_t {
  kPure,      ///< within a query, the same arguments give the same result
  kVolatile,  ///< they may not
};

/// An operator, a built-in, a cast or an extension function. To add one, write its body in the
/// file of its family and list it at the end of that file.
struct Function {
  static constexpr std::size_t kMany = std::numeric_limits<std::size_t>::max();

  std::string name;  ///< as in algebra::Expression
  std::size_t min_arguments = 0;
  std::size_t max_arguments = 0;
  /// Each call in a query gets its own copy, which may keep state from row to row.
  Node::Body body;
  /// Optional: gives a quicker body for these very arguments, or an empty one.
  Node::Body (*specialise)(std::span<const Node> arguments, FunctionState& context) = nullptr;
  Purity purity = Purity::kPure;
};

/// By name.
const std::map<std::string, Function>& all_functions();

/// Null if there is no such function, or if it does not take so many arguments.
const Function* find_function(const std::string& name, std::size_t arguments);

// The families, a file each.
std::vector<Function> logic_functions();
std::vector<Function> comparison_functions();
std::vector<Function> arithmetic_functions();
std::vector<Function> math_functions();
std::vector<Function> term_functions();
std::vector<Function> triple_functions();
std::vector<Function> string_functions();
std::vector<Function> pattern_functions();
std::vector<Function> digest_functions();
std::vector<Function> date_functions();
std::vector<Function> cast_functions();
std::vector<Function> path_functions();

// Those of property graphs, in graph/.
std::vector<Function> graph_comparison_functions();
std::vector<Function> collection_functions();
std::vector<Function> range_functions();
std::vector<Function> comprehension_functions();
std::vector<Function> element_functions();
std::vector<Function> graph_path_functions();
std::vector<Function> graph_match_functions();
std::vector<Function> graph_condition_functions();
std::vector<Function> graph_arithmetic_functions();
std::vector<Function> graph_math_functions();
std::vector<Function> graph_conversion_functions();
std::vector<Function> graph_string_functions();
std::vector<Function> graph_moment_functions();
std::vector<Function> graph_duration_functions();

}  // namespace pathfinder::query::functions
