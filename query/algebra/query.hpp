#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "query/algebra/pattern.hpp"
#include "query/algebra/term_places.hpp"
#include "query/values/prefixes.hpp"

namespace pathfinder::query::algebra {

/// FROM and FROM NAMED, USING and USING NAMED, or the protocol's parameters for them.
struct Dataset {
  std::vector<std::string> default_graphs;
  std::vector<std::string> named_graphs;
  bool all_named = false;  ///< every named graph of the store, as WITH leaves them
};

/// A query that has passed every static check. All its IRIs are resolved.
struct Query {
  enum class Form : std::uint8_t { kSelect, kAsk, kConstruct, kDescribe };

  Form form = Form::kSelect;
  /// It reads the store as a property graph, and orders and aggregates values as Cypher does.
  bool on_property_graph = false;
  VariableNames variables;
  std::vector<std::string> column_names;  ///< of the projection; if empty, those of its variables
  std::string base_iri;                   ///< for IRI(); may be empty
  Prefixes prefixes;
  std::optional<Dataset> dataset;

  /// For CONSTRUCT the projection is the variables of the template, for DESCRIBE the variables to
  /// describe, and for ASK empty.
  Select select;
  std::vector<Triple> construct_template;
  std::vector<TripleTerm> template_terms;  ///< those in the template, the inner ones first
  std::vector<std::string> described_iris;

  TermPlaces places;
  std::size_t bytes = 0;  ///< about what all this and the text take, for whoever keeps them
};

}  // namespace pathfinder::query::algebra
