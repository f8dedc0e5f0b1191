#pragma once

#include <functional>
#include <string_view>

namespace pathfinder::loader {

/// A triple or a quad, as the texts of its terms (rdf_store/term.hpp). It owns nothing;
/// `rdf_store::from_text` takes a term apart.
struct Statement {
  std::string_view subject;
  std::string_view predicate;
  std::string_view object;
  std::string_view graph;  ///< empty for the default graph
};

/// The statement is valid during the call. The handler may throw.
using StatementHandler = std::function<void(const Statement&)>;

}  // namespace pathfinder::loader
