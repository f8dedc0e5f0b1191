#pragma once

#include <string>
#include <string_view>

#include "query/values/query_terms.hpp"
#include "support/hash_table.hpp"

/// Terms on their way to and from another endpoint. Each `text` is that of a term.
namespace pathfinder::query::exec {

/// Whether it is a blank node, or a triple term with one inside.
[[nodiscard]] bool has_blank(std::string_view text);

/// False for a long term, and for one with a relative IRI, which the other side would resolve.
[[nodiscard]] bool can_be_sent(std::string_view text);

/// As a cell of VALUES. A term with a blank node becomes an IRI that matches nothing.
[[nodiscard]] std::string spelt_for_any_endpoint(std::string_view text);

/// `blanks` has the node that each label of one reply stands for, and keeps views of `text`.
TermId intern_remote(std::string_view text, support::HashMap<std::string_view, TermId>& blanks,
                     QueryTerms& terms);

}  // namespace pathfinder::query::exec
