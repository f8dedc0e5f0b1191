#pragma once

#include <cstdint>
#include <string_view>

#include "gql/translate/statement.hpp"

namespace pathfinder::gql::translate {

/// The value of SKIP or LIMIT, which `keyword` names. Fails unless it is an integer of 0 or more
/// that depends on no row.
std::uint64_t row_count(const ast::Expression& expression, std::string_view keyword,
                        Statement& statement);

}  // namespace pathfinder::gql::translate
