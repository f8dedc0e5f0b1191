#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "gql/syntax/abstract/reader.hpp"

/// What single tokens stand for.
namespace pathfinder::gql::syntax {

/// Of a NAME or a PARAMETER.
[[nodiscard]] ast::Name name(Syntax token, const Reader& reader);

/// Of each child that is a NAME.
[[nodiscard]] std::vector<ast::Name> names(Syntax parent, const Reader& reader);

/// The text in lower case, with no spaces and no backticks.
[[nodiscard]] std::string folded(Syntax node);

/// Of a name with or without backticks.
[[nodiscard]] std::string unquote_name(std::string_view text);

[[nodiscard]] std::string string_value(Syntax token, const Reader& reader);

/// Of an INTEGER or a FLOAT, as ast::Expression holds it.
[[nodiscard]] std::string number_text(Syntax token, bool is_negative, const Reader& reader);

/// Of an INTEGER; the greatest value stands for all that are greater.
[[nodiscard]] std::uint64_t whole_number(Syntax token, const Reader& reader);

}  // namespace pathfinder::gql::syntax
