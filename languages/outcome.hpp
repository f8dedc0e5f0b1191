#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "gql/update/update.hpp"
#include "query/answer.hpp"
#include "sparql/update/update.hpp"

namespace pathfinder::languages {

/// What a write has done.
struct Outcome {
  struct Count {
    std::string_view name;  ///< as in "nodes created"
    std::uint64_t number;
  };

  /// Those of GQL's changes that are not zero.
  [[nodiscard]] std::vector<Count> counts() const;
  /// One line for the user.
  [[nodiscard]] std::string summary() const;

  std::variant<sparql::update::Outcome, gql::update::Changes> changes;
  std::unique_ptr<query::Answer> answer;  ///< null unless it ends with RETURN
};

}  // namespace pathfinder::languages
