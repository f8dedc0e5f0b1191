#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "query/algebra/query.hpp"
#include "rdf_store/term.hpp"
#include "sparql/query_names.hpp"
#include "sparql/syntax/tree.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"
#include "support/warnings.hpp"

namespace pathfinder::sparql::syntax {

/// What holds for the whole of a query or an update request: its source, its base and prefixes,
/// and the memory that its algebra has taken. Every function may throw SyntaxError.
class Request {
 public:
  /// What becomes of a relative IRI when there is no base.
  enum class Unresolved : std::uint8_t { kKeep, kRefuse };

  Request(const support::SourceText& source, std::string_view base, Unresolved unresolved,
          support::MemoryBudget& budget, const support::Cancellation& cancellation,
          support::Warnings& warnings, const rdf_store::PrefixMap* stored);

  /// Takes in a BASE, a PREFIX or a VERSION, and returns false for any other node.
  bool declare(Syntax node);

  [[nodiscard]] const std::string& base() const noexcept { return base_; }
  /// Those declared so far, and the stored ones used so far.
  [[nodiscard]] const query::PrefixList& prefixes() const noexcept { return prefixes_; }
  /// A copy for an operation of an update, or none once such copies have taken a megabyte.
  query::PrefixList prefixes_for_messages(Syntax operation);

  /// Of an IRI in angle brackets, a prefixed name or `a`.
  std::string iri(Syntax node);
  /// Of an IRI or a literal.
  rdf_store::Term constant(Syntax node);
  /// Charges for a triple term that is a constant, and notes where it stands.
  void note_constant(Syntax node, const rdf_store::Term& triple_term);
  /// Of a STRING token.
  std::string string(Syntax node);

  /// Begins a query, or an operation of an update that has one.
  void begin_query();
  /// Gives `query` the places of the constants since `begin_query`, and its size.
  void end_query(algebra::Query& query);

  /// Counts memory that the algebra of `node` takes. Throws LimitError if the budget lacks it.
  /// All translating passes here, so this is also where it is cancelled.
  void charge(Syntax node, std::size_t bytes);

  [[noreturn]] void fail(Syntax node, std::string_view problem,
                         std::string_view advice = {}) const {
    source_.fail(node.text(), problem, advice);
  }

  [[nodiscard]] support::Place place_of(Syntax node) const noexcept {
    return source_.place_of(node.text());
  }
  [[nodiscard]] const support::SourceText& source() const noexcept { return source_; }
  void warn(Syntax node, std::string_view problem, std::string_view advice) const {
    warnings_.add(place_of(node), problem, advice);
  }

 private:
  /// Charges for the passing copies of a term before they are made. One term has them at a time.
  void make_room_to_copy(Syntax token);
  void check_version(Syntax label);
  rdf_store::Term literal(Syntax node);
  std::string language(Syntax tag) const;
  void warn_if_ill_typed(Syntax node, const rdf_store::Term& literal) const;
  std::string resolve(Syntax node);
  std::string expand(Syntax node);
  const std::string& declare_as_stored(Syntax node, const std::string& prefix);

  const support::SourceText& source_;
  std::string base_;
  Unresolved unresolved_;
  const rdf_store::PrefixMap* stored_;
  query::PrefixList prefixes_;
  std::unordered_map<std::string, std::size_t> place_of_prefix_;
  support::Reservation memory_;
  const support::Cancellation& cancellation_;
  support::Warnings& warnings_;
  std::optional<algebra::TermPlaces> places_;  ///< within a query
  std::size_t charged_before_query_ = 0;
  std::size_t longest_token_ = 0;
  std::size_t copied_prefix_bytes_ = 0;
};

/// The value of an INTEGER token, or the largest that there is.
[[nodiscard]] std::uint64_t whole_number(Syntax node) noexcept;

}  // namespace pathfinder::sparql::syntax
