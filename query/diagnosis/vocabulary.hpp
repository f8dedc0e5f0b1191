#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "query/algebra/query.hpp"
#include "query/diagnosis/required_terms.hpp"
#include "rdf_store/term_reader.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::query::diagnosis {

/// With more terms, the hundreds of look-ups for a wrong or missing letter may each read the disk.
inline constexpr std::uint64_t kMostTermsForLetters = 1'000'000;

/// `name` in the letter cases that people mix up.
[[nodiscard]] std::vector<std::string> other_cases(const std::string& name);

/// The lexical form as a string, in English, and with the common datatypes.
[[nodiscard]] std::vector<rdf_store::Term> other_literal_kinds(const rdf_store::Term& literal);

/// The terms that a store uses, in any of its graphs. For one thread.
class Vocabulary {
 public:
  /// Both outlive this.
  Vocabulary(const rdf_store::Snapshot& snapshot, const support::Cancellation& cancellation)
      : snapshot_(snapshot), cancellation_(cancellation), reader_(snapshot) {}

  /// Whether some quad has the term with this text in this role. The dictionary alone cannot tell,
  /// as it keeps what was deleted.
  [[nodiscard]] bool has(std::string_view text, Role role);

  /// The text of a term that the store has in the role of `missing`, and that may have been meant.
  /// It takes a bounded number of look-ups, fewer in a large store.
  [[nodiscard]] std::optional<std::string> find_near(const RequiredTerm& missing,
                                                     const Prefixes& prefixes);

 private:
  std::optional<std::string> near_predicate(std::string_view iri);
  std::optional<std::string> first_used(const std::vector<rdf_store::Term>& candidates, Role role);

  const rdf_store::Snapshot& snapshot_;
  const support::Cancellation& cancellation_;
  rdf_store::TermReader reader_;
};

}  // namespace pathfinder::query::diagnosis
