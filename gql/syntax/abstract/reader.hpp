#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

#include "gql/syntax/ast.hpp"
#include "gql/syntax/tree.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

// This folder makes the abstract syntax from the parse tree. Each function takes the node of the
// rule that it is named for, and throws SyntaxError for what Gql.g4 accepts in excess.
namespace pathfinder::gql::syntax {

/// What holds for one statement while it is read.
class Reader {
 public:
  /// The arguments outlive it.
  Reader(const support::SourceText& source, support::MemoryBudget& budget,
         const support::Cancellation& cancellation, support::Warnings& warnings)
      : source_(source), memory_(budget), cancellation_(cancellation), warnings_(warnings) {}

  [[nodiscard]] const support::SourceText& source() const noexcept { return source_; }

  /// Also checks the cancellation, as all that is read has a place.
  [[nodiscard]] support::Place place_of(Syntax node) const {
    cancellation_.check();
    return source_.place_of(node.text());
  }

  [[noreturn]] void fail(Syntax node, std::string_view problem,
                         std::string_view advice = {}) const {
    source_.fail(node.text(), problem, advice);
  }
  void warn(Syntax node, std::string_view problem, std::string_view advice) {
    warnings_.add(place_of(node), problem, advice);
  }

  /// Charges for the abstract syntax of `node`, before it is made.
  void charge_for(Syntax node);
  [[nodiscard]] std::size_t charged() const noexcept { return memory_.size(); }
  /// Releases what is charged, for the keeper of the abstract syntax to charge in turn.
  std::size_t hand_over();

  /// For an operand that the text has once and the abstract syntax twice, as `b` in `a < b < c`.
  /// Copies within copies double with each level, so `charged_within` is what reading it charged.
  [[nodiscard]] ast::Expression copy(const ast::Expression& expression, std::size_t charged_within);

  std::size_t expression_depth = 0;
  bool is_in_expression = false;  ///< where no clause may write
  std::optional<support::Place> first_write;

 private:
  void charge(std::size_t bytes, std::string_view part);

  const support::SourceText& source_;
  support::Reservation memory_;
  const support::Cancellation& cancellation_;
  support::Warnings& warnings_;
};

/// From the start of `first` to the end of `last`.
constexpr support::Place span(support::Place first, support::Place last) noexcept {
  return {first.offset, last.offset + last.size - first.offset};
}

}  // namespace pathfinder::gql::syntax
