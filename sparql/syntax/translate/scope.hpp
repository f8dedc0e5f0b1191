#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "query/algebra/pattern.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/translate/request.hpp"

namespace pathfinder::sparql::syntax {

/// The name of a VARIABLE token, without the "?" or "$".
[[nodiscard]] std::string name_of(Syntax variable);

/// The names that patterns put in scope (SPARQL 1.1, section 18.2.1), in order of first appearance.
/// They are read off the tree, because they decide which Variable a name stands for.
class NamesInScope {
 public:
  /// Adds those of a group, or of a part of one.
  void add(Syntax pattern);

  [[nodiscard]] bool contains(const std::string& name) const { return names_.contains(name); }
  /// The first token of each name.
  [[nodiscard]] const std::vector<Syntax>& tokens() const noexcept { return tokens_; }

 private:
  /// Returns whether the names below `node` are still to be added.
  bool add_own(Syntax node);

  std::unordered_set<std::string> names_;
  std::vector<Syntax> tokens_;
};

/// What all the scopes of one query, or of one operation of an update, share.
class Translation {
 public:
  explicit Translation(Request& request) noexcept : request(request) {}

  /// A variable unlike any other, for `node`.
  Variable new_variable(Syntax node, std::string name);
  /// One that no query can name.
  Variable hidden_variable(Syntax node);
  /// The variable of a blank node label, which only one basic graph pattern may use.
  Variable blank_variable(Syntax label, std::size_t basic_pattern);
  std::size_t new_basic_pattern() noexcept { return ++basic_patterns_; }

  /// Counts `count` more patterns against kMaxJoinedPatterns.
  void join(Syntax node, std::size_t count = 1);

  Request& request;
  query::VariableNames variables;
  std::size_t joined_patterns = 0;
  std::size_t expression_depth = 0;

 private:
  struct Blank {
    Variable variable;
    std::size_t basic_pattern;
  };

  std::unordered_map<std::string, Blank> blanks_;
  std::size_t basic_patterns_ = 0;
};

/// Says which Variable each name stands for in one part of a query.
class Scope {
 public:
  /// A name that is not declared here is that of `outer`, or a new variable if there is none.
  explicit Scope(Translation& translation, Scope* outer = nullptr) noexcept
      : translation(translation), request(translation.request), outer_(outer) {}

  /// Of a VARIABLE token.
  Variable variable(Syntax token);
  /// Of a VARIABLE token, an IRI or a literal.
  Node node(Syntax node);
  void declare(Syntax token, Variable variable) { variables_[name_of(token)] = variable; }

  /// Takes note of the local variables of an EACH that stands in this scope, but for `declared`.
  void enclose(const Scope& each, const std::vector<Syntax>& declared);
  /// Warns of those that have the name of a variable of this scope. Call it when that is complete.
  void warn_of_namesakes() const;

  Translation& translation;
  Request& request;
  /// Where PREV lists its variables while a WHILE is read; null at any other time.
  std::vector<algebra::Succession::Previous>* previous = nullptr;

 private:
  Scope* outer_;
  std::unordered_map<std::string, Variable> variables_;
  std::vector<Syntax> first_tokens_;  ///< of the variables that began here
  std::vector<Syntax> enclosed_;
};

/// Refuses a list of VARIABLE tokens in which a name comes twice. `owner` is its keyword.
void require_distinct(const std::vector<Syntax>& variables, std::string_view owner,
                      const Request& request);

}  // namespace pathfinder::sparql::syntax
