#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "sparql/algebra/query.hpp"
#include "sparql/terms/batch.hpp"
#include "sparql/terms/query_terms.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::sparql::results {

struct Column {
  std::string name;     ///< without the "?"
  Variable variable{};  ///< where it is in a row
};

/// The answer to a query, pulled as it is found.
class Answer {
 public:
  enum class Kind : std::uint8_t {
    kSolutions,  ///< SELECT
    kBoolean,    ///< ASK: true if there is a row
    kGraph,      ///< CONSTRUCT and DESCRIBE: the columns are subject, predicate and object
  };

  virtual ~Answer() = default;

  [[nodiscard]] virtual Kind kind() const = 0;
  [[nodiscard]] virtual const std::vector<Column>& columns() const = 0;
  [[nodiscard]] virtual const algebra::Prefixes& prefixes() const = 0;
  virtual QueryTerms& terms() = 0;

  /// The next rows, or none at the end. They and their loose ids are valid until the next call.
  /// Throws support::Error.
  virtual Batch next() = 0;

  /// What `next` checks while it works.
  [[nodiscard]] virtual const support::Cancellation& cancellation() const = 0;
};

}  // namespace pathfinder::sparql::results
