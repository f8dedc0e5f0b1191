#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <utility>

#include "query/remote/solutions.hpp"
#include "rdf_store/term.hpp"
#include "support/byte_size.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::remote {

/// A term other than a triple term, as both result formats describe it.
struct DescribedTerm {
  std::string_view type;  ///< "uri", "literal" or "bnode"
  std::string_view value;
  std::string_view datatype;
  std::string_view language;
  std::string_view direction;
};

/// Collects what the reader of a format finds, and trusts none of it. Throws InputError.
class SolutionsBuilder {
 public:
  explicit SolutionsBuilder(support::MemoryBudget& budget);

  /// All variables come before the first row.
  void add_variable(std::string_view name);
  void add_row();
  /// The text of a term.
  std::string text_of(const DescribedTerm& term);
  /// The text of a triple term, from texts that were made here.
  static std::string text_of_triple(const rdf_store::TripleTexts& parts);
  /// In the last row.
  void bind(std::string_view variable, std::string_view text);

  [[nodiscard]] Solutions finish() && { return std::move(solutions_); }

 private:
  using Numbers = support::HashMap<std::string, std::size_t>;

  rdf_store::Term checked(const DescribedTerm& term);
  /// Numbers the names in order of first appearance.
  std::size_t number_of(std::string_view name, Numbers& numbers);

  Solutions solutions_;
  Numbers columns_;
  Numbers blanks_;
  support::Reservation names_;
};

/// How much a reader parses between two checks of the cancellation.
inline constexpr std::size_t kPieceSize = 256 * support::kKibibyte;

void read_json(std::string_view bytes, SolutionsBuilder& builder,
               const support::Cancellation& cancellation, support::MemoryBudget& budget);
void read_xml(std::string_view bytes, SolutionsBuilder& builder,
              const support::Cancellation& cancellation);

}  // namespace pathfinder::query::remote
