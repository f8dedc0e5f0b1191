#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "pathmodes/mode.hpp"
#include "support/source_text.hpp"

namespace pathfinder::gql::ast {

// The abstract syntax of GQL. Cypher's and ISO's spellings of one thing are one node here. Nothing
// but the syntax has been checked.

using support::Place;

/// Without its backticks or its leading `?` or `$`.
struct Name {
  std::string text;
  Place place;
};

struct LabelExpression {
  enum class Kind : std::uint8_t { kName, kAny, kNot, kAnd, kOr };

  Kind kind = Kind::kName;
  Name name;  ///< only its place, unless the kind is kName
  std::vector<LabelExpression> operands;
};

struct Query;

struct Expression {
  enum class Kind : std::uint8_t {
    kNull,
    kBoolean,    ///< `text` is "true" or "false"
    kInteger,    ///< `text` is in decimal, perhaps after "-", and fits 64 bits
    kFloat,      ///< `text` is a finite xsd:double
    kString,     ///< `text` has no escapes
    kVariable,   ///< named by `text`
    kParameter,  ///< likewise
    kList,
    kMap,  ///< `names` are the keys of `operands`
    /// `operands[0] {...}`. `names[i]` is the key of `operands[i + 1]`; `text` is "*" if it has
    /// `.*`.
    kMapProjection,
    kProperty,  ///< `operands[0].names[0]`
    kIndex,     ///< `operands[0][operands[1]]`
    /// `operands[0][operands[1]..operands[2]]`. A missing bound is 0, or the greatest integer.
    kSlice,
    /// `text` is "OR", "XOR" or "AND", with two operands or more; "NOT", "IS NULL"; "=", "<>", "<",
    /// "<=", ">", ">=", "=~", "IN", "STARTS WITH", "ENDS WITH", "CONTAINS", "||", "*", "/", "%",
    /// "^"; or "+" or "-", with one or two. A chain of comparisons is an "AND".
    kOperator,
    kCall,       ///< `text` is the name in lower case, with its dots. `count(*)` has no operand.
    kCase,       ///< condition, result, condition, result, ..., and always the result of ELSE
    kCaseOf,     ///< the same with values for conditions, after the operand that they are compared
                 ///< with
    kHasLabels,  ///< `operands[0]:labels`
    /// `[names[0] IN operands[0] WHERE operands[1] | operands[2]]`, with the defaults filled in.
    kComprehension,
    /// `text(names[0] IN operands[0] WHERE operands[1])`, for "all", "any", "none" and "single".
    kQuantifier,
    kReduce,   ///< `reduce(names[0] = operands[0], names[1] IN operands[1] | operands[2])`
    kPattern,  ///< a bare pattern or shortestPath(...), as a `query` of one MATCH
    kExists,   ///< of `query`, which need not end in RETURN
    kCount,    ///< likewise
    kCollect,  ///< of a `query` that returns one column; also a pattern comprehension
  };

  Kind kind = Kind::kNull;
  bool distinct = false;  ///< of a call
  std::string text;
  std::vector<Expression> operands;
  std::vector<Name> names;
  std::shared_ptr<const LabelExpression> labels;
  std::shared_ptr<const Query> query;
  Place place;  ///< all of it
};

// Patterns.

/// What stands between the brackets of a node or an edge.
struct Filler {
  std::optional<Name> variable;
  std::optional<LabelExpression> labels;
  std::optional<Expression> properties;  ///< a map or a parameter
  std::optional<Expression> where;
};

struct Quantifier {
  std::uint32_t min = 0;
  std::optional<std::uint32_t> max;  ///< Cypher's may be less than `min`
  Place place;
};

/// What an edge or a subpath may have after its WHERE.
struct StepClauses {
  std::optional<Expression> succession;  ///< WHILE
  std::optional<Expression> cost;
};

struct NodePattern : Filler {};

struct EdgePattern : Filler, StepClauses {
  enum class Direction : std::uint8_t { kRight, kLeft, kEither };

  Direction direction = Direction::kRight;
  std::optional<Quantifier> quantifier;  ///< `[*1..2]` or `->{1,2}`
};

struct PathElement;
/// Nodes and edges need not alternate: adjacent nodes are one, and one between edges may be left
/// out.
using PathTerm = std::vector<PathElement>;

/// `(p = TRAIL term | term WHERE ...){1,2}`. An alternation with no brackets is one too.
struct Subpath : StepClauses {
  std::optional<Name> variable;
  std::optional<pathmodes::Restrictor> restrictor;
  std::vector<PathTerm> alternatives;
  bool keeps_duplicates = false;  ///< they are joined by `|+|`
  std::optional<Expression> where;
  std::optional<Quantifier> quantifier;
};

/// The expression of an arrow, with the kinds and members of algebra::Path.
struct Regex {
  enum class Kind : std::uint8_t { kLink, kNegated, kInverse, kSequence, kAlternative, kRepeat };

  Kind kind = Kind::kLink;
  /// `:x` is "x", `wdt:P31` is "wdt:P31", and an IRI keeps its angle brackets.
  std::vector<Name> types;
  std::vector<Regex> operands;
  std::uint32_t min = 0;
  std::optional<std::uint32_t> max;
};

/// `=[MODE variable regex]=>`, or its mirror.
struct Arrow {
  pathmodes::Mode mode;  ///< with the defaults filled in
  std::optional<Name> variable;
  Regex regex;
  bool points_left = false;
};

struct PathElement {
  std::variant<NodePattern, EdgePattern, Subpath, Arrow> value;
  Place place;
};

struct PathPattern {
  std::optional<Name> variable;
  pathmodes::Mode mode;  ///< ALL WALK, as far as none is written
  bool names_restrictor = false;
  bool is_function = false;  ///< shortestPath or allShortestPaths
  PathTerm elements;
  Place place;
};

// Clauses.

struct Match {
  enum class Edges : std::uint8_t { kUnsaid, kDifferent, kRepeatable };

  bool optional = false;
  Edges edges = Edges::kUnsaid;
  std::vector<PathPattern> patterns;
  std::optional<Expression> where;
};

/// UNWIND and FOR.
struct Unwind {
  Expression list;
  Name variable;
  std::optional<Name> index;  ///< WITH OFFSET or WITH ORDINALITY
  bool counts_from_one = false;
};

struct Item {
  Expression expression;
  std::optional<Name> alias;
};

struct SortKey {
  Expression expression;
  bool descending = false;
  std::optional<bool> nulls_first;
};

/// WITH and RETURN. FILTER, and ORDER BY, SKIP or LIMIT alone, are `WITH *` with just that.
struct Projection {
  bool is_return = false;
  bool distinct = false;
  bool star = false;
  std::vector<Item> items;
  std::optional<std::vector<Expression>> group_by;
  std::vector<SortKey> order;
  std::optional<Expression> skip;
  std::optional<Expression> limit;
  std::optional<Expression> where;
};

struct Let {
  std::vector<Item> items;  ///< each has an alias
};

/// `CALL (imports) { query }`. Without the brackets it sees every variable.
struct InlineCall {
  bool optional = false;
  std::optional<std::vector<Name>> imports;
  std::shared_ptr<const Query> query;
};

/// CREATE and INSERT.
struct Create {
  std::vector<PathPattern> patterns;
};

/// An item of SET or REMOVE. `REMOVE n.key` is `SET n.key = null`.
struct Change {
  enum class Kind : std::uint8_t { kProperty, kReplace, kAdd, kAddLabels, kRemoveLabels };

  Kind kind = Kind::kProperty;
  Expression target;        ///< the node or the edge
  std::vector<Name> names;  ///< the key, or the labels
  Expression value;
  Place place;
};

struct Set {
  std::vector<Change> changes;
};

struct Delete {
  bool detach = false;
  std::vector<Expression> targets;
};

struct Merge {
  PathPattern pattern;
  std::vector<Change> on_create;
  std::vector<Change> on_match;
};

struct Clause;

/// `FOREACH (variable IN list | clauses)`, all of which write.
struct Foreach {
  Name variable;
  Expression list;
  std::vector<Clause> clauses;
};

struct Clause {
  std::variant<Match, Unwind, Projection, Let, InlineCall, Create, Set, Delete, Merge, Foreach>
      value;
  Place place;  ///< of its keyword
};

/// Clauses in a row, or several such rows joined by one set operator.
struct Composite {
  enum class Operator : std::uint8_t { kUnion, kUnionAll };

  std::vector<std::vector<Clause>> branches;
  Operator joined_by = Operator::kUnionAll;
};

/// Parts joined by NEXT, each of which reads the rows of the one before.
struct Query {
  std::vector<Composite> parts;
  Place place;
};

/// A whole text. A statement that needs no work, such as CREATE INDEX, is left out.
struct Script {
  std::shared_ptr<const support::SourceText> source;
  std::vector<Query> statements;     ///< read them with syntax::for_each_statement
  std::optional<Place> first_write;  ///< the first clause that writes, if any does
  std::size_t bytes = 0;             ///< about what all this takes
};

}  // namespace pathfinder::gql::ast
