#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "query/algebra/query.hpp"
#include "query/values/saved_rows.hpp"
#include "support/source_text.hpp"

namespace pathfinder::gql::update {

// A statement that has passed every static check, as steps. Each takes all the rows of the one
// before it, so a clause never sees the writes of a later one. An IRI is held as its text, and an
// expression has no subquery.

namespace algebra = query::algebra;
using query::SavedRows;
using query::Variable;
using support::Place;

// What is done for one row.

struct NewNode {
  Variable node{};
  std::vector<std::string> labels;
};

struct NewEdge {
  Variable edge{};
  algebra::Expression from;
  algebra::Expression to;
  std::string type;
  bool gets_properties = false;
};

/// Binds the path through these nodes and edges.
struct NewPath {
  Variable path{};
  std::vector<Variable> nodes;
  std::vector<Variable> edges;
};

/// These three do nothing if the target is null.
struct SetProperty {
  algebra::Expression target;
  std::string key;
  algebra::Expression value;
};

struct SetProperties {
  algebra::Expression target;
  algebra::Expression source;  ///< a map, a node or an edge
  bool removes_others = false;
};

struct SetLabels {
  algebra::Expression target;
  std::vector<std::string> labels;
  bool adds = true;
};

struct Action {
  std::variant<NewNode, NewEdge, NewPath, SetProperty, SetProperties, SetLabels> value;
};

// The steps.

/// Replaces the rows by the answer of a query.
struct Read {
  /// Its variables are the first `variable_count` of the program's, unless it has its own.
  algebra::Query query;
  std::size_t variable_count = 0;
  std::shared_ptr<SavedRows> input;  ///< where the query looks for the rows
};

/// CREATE, SET and REMOVE: all the actions for one row, and then for the next.
struct Write {
  std::vector<Action> actions;
  std::vector<Variable> results;  ///< those that it binds and later steps may read
};

struct Delete {
  std::vector<algebra::Expression> targets;
  bool detach = false;
};

struct Merge {
  /// A bound node or a property of the pattern. Rows with the same keys have the same matches.
  struct Key {
    algebra::Expression value;
    Variable variable{};  ///< that `create` reads it from
    Variable in_match{};
    bool is_node = false;
  };

  /// A node or an edge that the pattern binds.
  struct Element {
    Variable variable{};
    Variable in_match{};
  };

  std::vector<Key> keys;  ///< the nodes come first
  std::vector<Element> elements;
  /// From distinct keys to their matches, which keep the `number` of the keys.
  Read match;
  Variable number{};

  std::vector<Action> create;
  Variable is_new{};
  Write then;  ///< for each row that comes out; its results include the elements

  /// What is created for some keys matches those alone, and only once.
  bool has_independent_keys = false;
  bool has_interchangeable_ends = false;  ///< it is one edge of either direction, between two keys
  std::vector<std::string> names;  ///< its labels and keys, and the keys that its values read
};

struct Step;

/// Steps that start from the rows so far, or from one of them.
struct Subprogram {
  std::vector<Step> steps;
  /// Each column of theirs, and the variable that it becomes outside.
  std::vector<std::pair<Variable, Variable>> columns;
};

/// Runs the body, and goes on with the rows as they were.
struct Foreach {
  Subprogram body;
};

/// Runs each branch in turn, and goes on with the rows of all.
struct Union {
  std::vector<Subprogram> branches;
};

/// Runs the body for each row in turn, and joins the row with what that returns.
struct Call {
  Subprogram body;
  std::shared_ptr<SavedRows> row;  ///< where the body's queries look for the imported variables
  bool returns = false;
  bool optional = false;
};

struct Step {
  std::variant<Read, Write, Delete, Merge, Foreach, Union, Call> value;
};

struct Program {
  query::VariableNames variables;
  std::vector<Step> steps;     ///< the first gets one row that binds nothing
  std::optional<Read> answer;  ///< if it ends in RETURN: the rows as they are, with their names
};

}  // namespace pathfinder::gql::update
