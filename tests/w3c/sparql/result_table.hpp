#pragma once

#include <optional>
#include <string>
#include <vector>

#include "query/answer.hpp"
#include "tests/w3c/isomorphism.hpp"

namespace pathfinder::w3c {

/// The result of a query, expected or found.
struct ResultTable {
  std::optional<bool> boolean;
  std::vector<std::string> variables;
  Rows rows;

  /// The rows, cut down to these columns in this order.
  [[nodiscard]] Rows select(const std::vector<std::string>& names) const;
};

std::string read_file(const std::string& path);

/// `extension` is "srx", "srj", "tsv" or "csv". A CSV cell is its bare text.
ResultTable parse_result(const std::string& text, const std::string& extension);

/// Reads a file in one of those formats, or one in the suites' RDF vocabulary for results.
ResultTable read_result(const std::string& path);

ResultTable pull_result(query::Answer& answer);

}  // namespace pathfinder::w3c
