#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "pathmodes/mode.hpp"
#include "query/algebra/expression.hpp"
#include "query/algebra/node.hpp"
#include "query/algebra/path.hpp"

/// The SPARQL algebra, with every left-deep chain of Join, LeftJoin, Minus and Extend written as a
/// list. A long query is therefore wide, and only a nested one is deep.
namespace pathfinder::query {
class SavedRows;
}

namespace pathfinder::query::algebra {

struct Element;
struct Select;

/// `{ ... }`: each element in turn is applied to the solutions of those before it, starting from
/// the one empty solution. Then the filters are.
struct Group {
  std::vector<Element> elements;
  std::vector<Expression> filters;
};

struct Triple {
  Node subject;
  Node predicate;
  Node object;
};

/// `<<( subject predicate object )>>` with a variable or a blank node in it. The hidden variable
/// `term` stands in its place, in a triple, a path or another triple term of the same group.
struct TripleTerm {
  Variable term{};
  Triple parts;
};

/// A standard property path that is more than one IRI, as it was written.
struct PropertyPath {
  Node subject;
  Path path;
  Node object;
};

/// `BIND (expression AS ?variable)`, and the same in SELECT, GROUP BY and COST.
struct Bind {
  Expression expression;
  Variable variable{};
};

/// `WHILE (expression)`. Each `PREV(?v)` in it has become a hidden variable.
struct Succession {
  struct Previous {
    Variable variable{};  ///< ?v
    Variable stand_in{};
  };

  Expression expression;
  std::vector<Previous> previous;
};

/// A further pattern that the steps with one of some marks must pass. It does not read the edge.
struct Guard {
  std::vector<std::uint32_t> marks;
  Group pattern;
};

/// What only a whole path can tell. Like a condition on steps, it acts before the selector.
struct PathCondition {
  Variable path{};
  Variable marks{};  ///< a list, with that of each step
  Expression condition;
  /// If set, a path counts only once for each value of this, whatever its marks.
  std::optional<Expression> identity;
};

/// `EACH (?from, ?predicate, ?to ~ ?edge) WITH (...) { pattern } WHILE (...) COST (...)`. Only
/// `cost->variable` shows outside.
struct StepCondition {
  /// A variable of WITH, and the local one that gets its value.
  struct Import {
    Variable outer{};
    Variable inner{};
  };

  Variable from{};
  Variable predicate{};
  Variable to{};
  std::optional<Variable> edge;
  std::vector<Import> imports;
  Group pattern;
  std::optional<Succession> succession;
  std::optional<Bind> cost;

  std::optional<Variable> mark{};  ///< gets Path::mark. Needs `edge`.
  std::vector<Guard> guards{};
  /// The marks of edges that may be followed either way. Their loops are followed only forwards.
  std::vector<std::uint32_t> undirected{};
  std::optional<PathCondition> whole{};
};

/// `subject SELECTOR RESTRICTOR (path AS ?variable EACH ...) object`
struct PathPattern {
  Node subject;
  pathmodes::Mode mode;
  Path path;
  std::optional<Variable> variable;
  std::shared_ptr<const StepCondition> each;  ///< may be null
  Node object;
  /// It follows only the edges of the property graph. Needs `each->edge`.
  bool between_nodes = false;
  std::optional<Variable> marks{};  ///< a list, with Path::mark of each step
};

/// A node of the property graph with all these labels, which are IRIs.
struct NodeMatch {
  Variable node{};
  std::vector<std::string> labels;
};

/// An edge of the property graph. It binds all its variables; only the ends may be bound elsewhere.
struct EdgeMatch {
  Variable from{};
  Variable to{};
  std::vector<std::string> types;  ///< distinct IRIs, of which it has one; empty for any
  Variable type{};
  Variable reifier{};  ///< `false` if it has none
  /// If set, the edge may also lead from `to` to `from`, and this is then true. A loop matches
  /// once.
  std::optional<Variable> backwards;
};

/// A lateral join: `group` is evaluated for each row so far, with that row's bindings in place. A
/// group that holds one is always evaluated so too.
struct Lateral {
  Group group;
  /// A row that leaves one of these unbound gives nothing: it is null there, not free to be bound.
  std::vector<Variable> required;
  bool is_frame = false;  ///< subqueries of the group see the row too, as under EXISTS
};

/// Gives a row for each item of a list, none for an unbound value, and one for any other.
struct Unwind {
  Expression list;
  Variable item{};
  std::optional<Variable> index;  ///< counts from 0
};

/// The filters of `group` are the condition of the left join.
struct Optional {
  Group group;
};

struct Minus {
  Group group;
};

struct Union {
  std::vector<Group> branches;
};

struct Graph {
  Node name;
  Group group;
};

struct Service {
  Node endpoint;
  bool silent = false;
  Group group;
  std::string query;             ///< a whole `SELECT * WHERE { group }` for the other side
  std::size_t group_offset = 0;  ///< where the group starts in it
  support::Place place;          ///< of the endpoint
};

struct Values {
  std::vector<Variable> variables;
  std::size_t row_count = 0;
  std::vector<std::string> cells;  ///< row after row, each the text of a term, or empty for UNDEF
  std::shared_ptr<const SavedRows> saved{};  ///< if set, it has the rows in place of `cells`
};

struct Unfold {
  Expression path;
  Variable from{};
  Variable predicate{};
  Variable to{};
  std::optional<Variable> index;
  std::optional<Variable> inverse;
  std::optional<Variable> edge;
};

struct Subquery {
  std::shared_ptr<const Select> select;
};

struct Element {
  std::variant<Triple, TripleTerm, PropertyPath, PathPattern, Group, Optional, Minus, Union, Graph,
               Service, Bind, Values, Unfold, Subquery, NodeMatch, EdgeMatch, Lateral, Unwind>
      value;
};

struct OrderKey {
  Expression expression;
  bool descending = false;
};

/// A pattern and its modifiers, which apply in the order of the members.
struct Select {
  Group where;

  bool grouped = false;  ///< there is GROUP BY or an aggregate
  /// `GROUP BY ?x` is the expression ?x bound to ?x; a key with no name has a hidden variable.
  std::vector<Bind> group_keys;
  std::vector<Aggregate> aggregates;
  std::vector<Expression> having;

  std::optional<Values> values;  ///< the VALUES after the query
  std::vector<Bind> computed;    ///< the `(expression AS ?variable)` of the SELECT clause
  std::vector<Expression> having_computed;  ///< the conditions of HAVING that read one of those
  std::vector<OrderKey> order;
  std::vector<Variable> projection;  ///< with `*` spelled out, in order of first appearance
  bool distinct = false;             ///< REDUCED needs nothing
  std::uint64_t offset = 0;
  std::optional<std::uint64_t> limit;
  support::Place slice_place;  ///< of LIMIT, or else of OFFSET
};

}  // namespace pathfinder::query::algebra
