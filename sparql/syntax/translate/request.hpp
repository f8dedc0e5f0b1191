#pragma once

#include <string>
#include <string_view>
#include <unordered_map>

#include "rdf_store/term.hpp"
#include "sparql/algebra/query.hpp"
#include "sparql/syntax/tree.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::sparql::syntax {

/// What holds for the whole of a query or an update request: its source, its base and prefixes,
/// and the memory that its algebra has taken. Every function may throw SyntaxError.
class Request {
 public:
  /// What becomes of a relative IRI when there is no base.
  enum class Unresolved : std::uint8_t { kKeep, kRefuse };

  Request(const Source& source, std::string_view base, Unresolved unresolved,
          support::MemoryBudget& budget, const support::Cancellation& cancellation);

  /// Takes in a BASE or a PREFIX, and returns false for any other node.
  bool declare(Syntax node);

  [[nodiscard]] const std::string& base() const noexcept { return base_; }
  [[nodiscard]] const algebra::Prefixes& prefixes() const noexcept { return prefixes_; }

  /// Of an IRI in angle brackets, a prefixed name or `a`.
  std::string iri(Syntax node);
  /// Of an IRI or a literal.
  rdf_store::Term constant(Syntax node);
  /// Of a STRING token.
  [[nodiscard]] std::string string(Syntax node) const;

  /// Counts memory that the algebra of `node` takes. Throws LimitError if the budget lacks it.
  /// All translating passes here, so this is also where it is cancelled.
  void charge(Syntax node, std::size_t bytes);

  [[noreturn]] void fail(Syntax node, std::string_view problem,
                         std::string_view advice = {}) const {
    source_.fail(node.text(), problem, advice);
  }

 private:
  std::string resolve(Syntax node);
  std::string expand(Syntax node) const;

  const Source& source_;
  std::string base_;
  Unresolved unresolved_;
  algebra::Prefixes prefixes_;
  std::unordered_map<std::string, std::size_t> place_of_prefix_;
  support::Reservation memory_;
  const support::Cancellation& cancellation_;
};

/// The value of an INTEGER token, or the largest that there is.
[[nodiscard]] std::uint64_t whole_number(Syntax node) noexcept;

}  // namespace pathfinder::sparql::syntax
