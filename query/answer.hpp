#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "query/values/batch.hpp"
#include "query/values/prefixes.hpp"
#include "query/values/query_terms.hpp"
#include "query/values/variable.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::query {

class PropertyGraph;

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
  [[nodiscard]] virtual const Prefixes& prefixes() const = 0;
  virtual QueryTerms& terms() = 0;
  /// What its nodes and edges belong to; null unless the query is on a property graph. For the
  /// thread that calls `next`.
  virtual PropertyGraph* property_graph() { return nullptr; }

  /// The next rows, or none at the end. They and their loose ids are valid until the next call.
  /// Throws support::Error.
  virtual Batch next() = 0;

  /// What `next` checks while it works.
  [[nodiscard]] virtual const support::Cancellation& cancellation() const = 0;
};

}  // namespace pathfinder::query
