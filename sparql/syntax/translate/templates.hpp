#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "query/algebra/update.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/translate/scope.hpp"

namespace pathfinder::sparql::syntax {

enum class BlankNodes : std::uint8_t { kAllowed, kRefused };

/// Translates the `graphTemplate` of CONSTRUCT, or the `quads` of INSERT or DELETE. Appends the
/// triple terms that are no constants to `triple_terms`, the inner ones first.
[[nodiscard]] std::vector<algebra::QuadTemplate> translate_template(
    Syntax node, Scope& scope, BlankNodes blank_nodes,
    std::vector<algebra::TripleTerm>& triple_terms);

/// Translates the `quads` of INSERT DATA or DELETE DATA.
[[nodiscard]] algebra::ChangeData translate_data(Syntax quads, Request& request, bool insert);

}  // namespace pathfinder::sparql::syntax
