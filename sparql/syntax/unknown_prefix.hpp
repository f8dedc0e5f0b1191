#pragma once

#include "support/error.hpp"
#include "support/source_text.hpp"

namespace pathfinder::sparql::syntax {

/// The text uses a prefix that it does not declare, and that is not among the stored ones given.
class UnknownPrefix : public support::SyntaxError {
 public:
  explicit UnknownPrefix(const support::Diagnostic& diagnostic)
      : SyntaxError(diagnostic.text(), diagnostic.position.line, diagnostic.position.column) {}
};

}  // namespace pathfinder::sparql::syntax
