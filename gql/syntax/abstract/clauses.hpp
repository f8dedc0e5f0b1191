#pragma once

#include <cstdint>
#include <vector>

#include "gql/syntax/abstract/reader.hpp"

namespace pathfinder::gql::syntax {

/// What the last clause of a query must be.
enum class Ending : std::uint8_t {
  kAny,
  kResultOrWrite,  ///< RETURN, FINISH or a clause that writes
  kOneColumn,      ///< RETURN with one item
};

[[nodiscard]] ast::Query query(Syntax node, Ending ending, Reader& reader);

/// Its clauses, each with its WHERE, ORDER BY and the like.
[[nodiscard]] std::vector<ast::Clause> branch(Syntax node, Reader& reader);

/// Of each child that is an `item`.
[[nodiscard]] std::vector<ast::Item> items(Syntax parent, Reader& reader);

[[nodiscard]] bool is_writing_clause(Syntax node) noexcept;
[[nodiscard]] ast::Clause writing_clause(Syntax node, Reader& reader);

}  // namespace pathfinder::gql::syntax
