#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "query/algebra/query.hpp"

namespace pathfinder::query::algebra {

/// INSERT DATA or DELETE DATA.
struct ChangeData {
  /// Each is the text of a term. That of the default graph is empty.
  struct Quad {
    std::string subject;
    std::string predicate;
    std::string object;
    std::string graph;
  };

  bool insert = true;
  std::vector<Quad> quads;
};

struct QuadTemplate {
  Triple triple;
  std::optional<Node> graph;  ///< empty for the default graph
};

/// `WITH ... DELETE { } INSERT { } USING ... WHERE { }`, and DELETE WHERE.
struct Modify {
  std::vector<QuadTemplate> deleted;  ///< WITH is already applied to both templates
  std::vector<QuadTemplate> inserted;
  std::vector<TripleTerm> template_terms;  ///< those in either template, the inner ones first
  /// A SELECT of the variables of the templates. Its dataset is that of USING, or else of WITH.
  Query where;
};

struct Load {
  std::string source;
  std::optional<std::string> graph;  ///< empty for the default graph
};

/// CLEAR and DROP.
struct Clear {
  enum class Target : std::uint8_t { kGraph, kDefault, kNamed, kAll };

  Target target = Target::kGraph;
  std::string graph;  ///< for kGraph
  bool drop = false;
};

struct Create {
  std::string graph;
};

/// ADD, COPY and MOVE. An empty name is the default graph.
struct Transfer {
  std::optional<std::string> from;
  std::optional<std::string> to;
  bool clears_destination = false;
  bool drops_source = false;
};

struct Operation {
  std::variant<ChangeData, Modify, Load, Clear, Create, Transfer> action;
  bool silent = false;
};

/// An update request that has passed every static check. All its IRIs are resolved.
struct Update {
  std::vector<Operation> operations;
};

}  // namespace pathfinder::query::algebra
