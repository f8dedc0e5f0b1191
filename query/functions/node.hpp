#pragma once

#include <functional>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "query/algebra/builtin.hpp"
#include "query/algebra/node.hpp"
#include "query/functions/function_state.hpp"
#include "query/functions/value.hpp"
#include "query/values/batch.hpp"

namespace pathfinder::query::functions {

/// What one part of an expression hands to the next: a term as an id, a computed value that has no
/// id yet, or, with neither, an error. A value lasts until its node is evaluated again.
struct Operand {
  TermId id = kNoTerm;
  const Value* value = nullptr;

  [[nodiscard]] bool is_error() const noexcept { return id == kNoTerm && value == nullptr; }
  [[nodiscard]] bool is_inline_integer() const noexcept {
    return tag_of(id) == rdf_store::TermTag::kInteger;
  }
};

inline constexpr Operand kError{};

constexpr Operand boolean(bool value) noexcept { return {rdf_store::boolean_id(value)}; }
constexpr Operand boolean(std::optional<bool> value) noexcept {
  return value ? boolean(*value) : kError;
}

/// What the reader of a result tells apart.
enum class Need : std::uint8_t {
  kValue,
  kTruth,  ///< only true from not true, as in FILTER: false will do for an error
};

/// What stays the same during one evaluation of an expression.
struct Evaluation {
  FunctionState& context;
  Row row;
  QueryTerms::Scratch& scratch;  ///< for values that a function needs as ids
};

/// What can be told of a term without its lexical form.
struct Outline {
  Value::Kind kind = Value::Kind::kError;
  std::string_view suffix;  ///< the language or the datatype
};

/// Fails the query with an InputError that points at `place`.
[[noreturn]] void fail_at(support::Place place, FunctionState& context, std::string_view problem,
                          std::string_view advice);

class Call;

/// A compiled expression: a variable, a constant, or a function and its arguments.
class Node {
 public:
  using Body = std::function<Operand(Call&)>;

  explicit Node(Variable variable) : state_(State::kVariable), variable_(variable) {}
  /// Needs a canonical id, or kNoTerm for an expression that is always an error.
  explicit Node(TermId constant) : state_(State::kKnown), known_{constant} {}
  /// A pure function of constants is evaluated once, when it is first needed.
  Node(Body body, std::vector<Node> arguments, bool pure);
  /// A lambda, whose `body` reads its variable from `local`. One that `is_closed` reads no other,
  /// and is pure.
  Node(std::shared_ptr<TermId> local, Node body, bool is_closed);

  /// Where it is written, for warnings.
  support::Place place;
  /// What it calls, if a kernel may care.
  algebra::Builtin builtin = algebra::Builtin::kOther;

  [[nodiscard]] bool is_variable() const noexcept { return state_ == State::kVariable; }
  /// Needs a variable.
  [[nodiscard]] Variable variable() const noexcept { return variable_; }
  [[nodiscard]] std::span<const Node> arguments() const noexcept { return arguments_; }
  /// Whether it has the same value for all rows.
  [[nodiscard]] bool is_constant() const noexcept {
    return state_ == State::kKnown || state_ == State::kConstantCall;
  }
  /// That value, unless it is of a call that was never evaluated.
  [[nodiscard]] std::optional<Operand> known() const noexcept {
    return state_ == State::kKnown ? std::optional(known_) : std::nullopt;
  }
  /// The id, if this is a term written in the query; else kNoTerm.
  [[nodiscard]] TermId literal_id() const noexcept { return body_ ? kNoTerm : known_.id; }

  Operand evaluate(const Evaluation& evaluation, Need need = Need::kValue) {
    if (state_ == State::kVariable) return {evaluation.row[variable_]};
    return state_ == State::kKnown ? known_ : call(evaluation, need);
  }

  /// Decodes a result of this node. Valid until the node is evaluated again.
  const Value& value_of(Operand operand, FunctionState& context);
  /// The effective boolean value of a result of this node.
  std::optional<bool> truth_of(Operand operand, FunctionState& context);

 private:
  friend class Call;
  enum class State : std::uint8_t { kVariable, kKnown, kConstantCall, kCall };

  Operand call(const Evaluation& evaluation, Need need);
  /// The node's value, for overwriting.
  Value& blank_value(FunctionState& context);

  State state_;
  Variable variable_{};
  Operand known_;
  Body body_;
  std::vector<Node> arguments_;
  std::shared_ptr<TermId> local_;  ///< of a lambda
  std::unique_ptr<Value> value_;   ///< the last result, computed or decoded
  TermId decoded_ = kNoTerm;       ///< the canonical id that `value_` was decoded from
};

/// One call of a function, as its body sees it.
///
/// The body asks for the arguments that it needs, each at most once and in the cheapest form that
/// will do. So IF and COALESCE are functions like any other.
class Call {
 public:
  Call(Node& node, const Evaluation& evaluation, Need need) noexcept
      : node_(node), evaluation_(evaluation), need_(need) {}

  [[nodiscard]] FunctionState& context() const noexcept { return evaluation_.context; }
  [[nodiscard]] Row row() const noexcept { return evaluation_.row; }
  [[nodiscard]] Need need() const noexcept { return need_; }
  [[nodiscard]] std::size_t size() const noexcept { return node_.arguments_.size(); }

  [[nodiscard]] support::Place place() const noexcept { return node_.place; }
  [[nodiscard]] support::Place place(std::size_t index) const noexcept {
    return node_.arguments_[index].place;
  }

  /// For loose ids that last until the whole expression has been evaluated. One may be the result.
  [[nodiscard]] QueryTerms::Scratch& scratch() const noexcept { return evaluation_.scratch; }
  /// Fails the query with an InputError that points at the call.
  [[noreturn]] void fail(std::string_view problem, std::string_view advice = {}) const;

  // These evaluate an argument.

  Operand operand(std::size_t index) { return node_.arguments_[index].evaluate(evaluation_); }
  const Value& value(std::size_t index) { return value(index, operand(index)); }
  /// kNoTerm for an error. It may be loose.
  TermId id(std::size_t index) { return id(operand(index)); }
  std::optional<bool> truth(std::size_t index, Need need = Need::kValue) {
    Node& argument = node_.arguments_[index];
    return argument.truth_of(argument.evaluate(evaluation_, need), context());
  }
  /// Evaluates a lambda, any number of times, with a value for each of its variables. A loose
  /// result is in `scratch`, or is a part of `values` or of the row.
  TermId apply(std::size_t index, std::initializer_list<TermId> values,
               QueryTerms::Scratch& scratch);

  // These give an evaluated argument another form.

  const Value& value(std::size_t index, Operand operand) {
    return node_.arguments_[index].value_of(operand, context());
  }
  TermId id(Operand operand) {
    return operand.value == nullptr ? operand.id
                                    : context().encode(*operand.value, evaluation_.scratch);
  }
  /// Copies no text, and builds none for a path. Valid until another term is read.
  Outline outline(Operand operand);

  // These make the result.

  /// For filling in; then return `done()`.
  Value& result() { return node_.blank_value(context()); }
  [[nodiscard]] Operand done() const noexcept { return {kNoTerm, node_.value_.get()}; }
  /// Starts a result that is a string, and gives its text to fill in before `done`.
  std::pmr::string& start_string(std::string_view language = {}) {
    return result().start(language.empty() ? Value::Kind::kString : Value::Kind::kTagged, language);
  }
  Operand string(std::string_view text, std::string_view language = {});
  Operand iri(std::string_view text);
  Operand typed(std::string_view lexical, std::string_view datatype);
  Operand integer(std::int64_t value);
  /// An error if there is no meaning.
  Operand computed(Meaning meaning);
  template <typename T>
  Operand computed(std::optional<T> meaning) {
    return meaning ? computed(Meaning(std::move(*meaning))) : kError;
  }

 private:
  Node& node_;
  const Evaluation& evaluation_;
  Need need_;
};

}  // namespace pathfinder::query::functions
