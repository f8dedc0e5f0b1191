#pragma once

#include <string>
#include <string_view>

#include "support/source_text.hpp"

/// What the backslashes in a token stand for. Each `token` is a view of `source`.
namespace pathfinder::sparql::syntax {

/// Of a keyword, a variable, a prefixed name or a blank label, in which the lexer has let only
/// good escapes pass.
[[nodiscard]] std::string unescape_name(std::string_view token);

/// A name as keywords are compared: unescaped, and in capitals.
[[nodiscard]] std::string keyword_form(std::string_view token);

/// Without the quotes. Throws SyntaxError.
[[nodiscard]] std::string unescape_string(std::string_view token,
                                          const support::SourceText& source);

/// Without the angle brackets. Throws SyntaxError.
[[nodiscard]] std::string unescape_iri(std::string_view token, const support::SourceText& source);

}  // namespace pathfinder::sparql::syntax
