#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "query/values/query_terms.hpp"

namespace pathfinder::query {

/// Gives the text of a term that is no list or map, valid until its next call.
using TextSource = std::function<std::string_view(TermId)>;

/// For this folder: `append_json`, for a reader other than a QueryTerms. `charge` follows the
/// growth of `out`.
void append_json(TermId value, const TextSource& text_of, support::Reservation& charge,
                 std::string& out);

}  // namespace pathfinder::query
