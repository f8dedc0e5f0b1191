#pragma once

#include <cstddef>
#include <span>
#include <string_view>
#include <vector>

#include "gql/translate/expressions/types.hpp"

namespace pathfinder::gql::translate {

/// A function of Cypher or GQL, other than an aggregate.
struct Signature {
  std::string name;  ///< as the docs spell it; its case does not count
  std::vector<TypeSet> parameters;
  Type result = Type::kAny;
  /// What it calls, as in algebra::Expression; empty for the graph function of that name.
  std::string function{};
  std::size_t optional = 0;   ///< how many of the last parameters may be left out
  Type item = Type::kAny;     ///< of a result that is a list
  bool is_for_items = false;  ///< `function` is called for each item of the argument
};

std::span<const Signature> signatures();

/// Null if there is none.
const Signature* find_signature(std::string_view name);

}  // namespace pathfinder::gql::translate
