#pragma once

#include <map>
#include <string>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/query.hpp"

namespace pathfinder::query::diagnosis {

/// What a query on the property graph needs of the store in order to have rows. Nothing that is
/// optional or under a negation is listed, and only so much of the rest.
struct GraphRequirements {
  /// An edge with a direction and one of some types, or a repetition of one.
  struct Link {
    Variable from{};
    Variable to{};
    std::vector<std::string> types;
  };

  /// `element.key RELATION value`
  struct Comparison {
    const algebra::Expression* element = nullptr;
    std::string key;
    algebra::Builtin relation{};                 ///< with the sides perhaps swapped
    const algebra::Expression* value = nullptr;  ///< reads no variable
  };

  std::map<Variable, std::vector<std::string>> labels;
  std::vector<Link> links;
  std::vector<Comparison> comparisons;
};

/// The result points into `query`.
[[nodiscard]] GraphRequirements find_graph_requirements(const algebra::Query& query);

}  // namespace pathfinder::query::diagnosis
