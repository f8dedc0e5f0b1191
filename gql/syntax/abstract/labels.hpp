#pragma once

#include <vector>

#include "gql/syntax/abstract/reader.hpp"

namespace pathfinder::gql::syntax {

/// What holds if each `labelUnion` does. Needs one or more.
[[nodiscard]] ast::LabelExpression all_labels(const std::vector<Syntax>& unions,
                                              const Reader& reader);

}  // namespace pathfinder::gql::syntax
