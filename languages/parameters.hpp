#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "gql/request.hpp"
#include "query/values/query_terms.hpp"

namespace pathfinder::languages {

using gql::Parameters;

/// Makes the values of parameters from JSON, exactly: an integer of any size stays one.
class JsonValues {
 public:
  using Value = Parameters::mapped_type;

  /// Any snapshot will do. Both arguments outlive this.
  JsonValues(const rdf_store::Snapshot& snapshot, support::MemoryBudget& budget)
      : terms_(snapshot, budget), scratch_(terms_) {}

  /// Empty if `json` is no JSON, nests too deep, or is a number past the range of a float.
  [[nodiscard]] std::optional<Value> value_of(std::string_view json);

  /// Throws a UsageError that names it as `what`, unless `json` is an object. `example` is one.
  [[nodiscard]] Parameters members_of(std::string_view json, std::string_view what,
                                      std::string_view example);

  /// As in "is no JSON, or nests more than 256 deep", for a message about what gave no value.
  [[nodiscard]] static std::string fault();

 private:
  Value value_of(query::TermId id);

  query::QueryTerms terms_;
  query::QueryTerms::Scratch scratch_;
};

}  // namespace pathfinder::languages
