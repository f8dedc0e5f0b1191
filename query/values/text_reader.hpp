#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "query/values/query_terms.hpp"
#include "query/values/term_table.hpp"
#include "rdf_store/term_reader.hpp"

namespace pathfinder::query {

/// Finds the text of any id of a query. What one call returns is valid until the next.
class TextReader {
 public:
  /// The arguments outlive this.
  TextReader(const rdf_store::Snapshot& snapshot, const TermTable& table,
             support::MemoryBudget& budget);

  std::string_view text(TermId id);
  void texts(std::span<const TermId> ids, std::span<std::string_view> out);

 private:
  /// Like `texts`, but passes over loose paths, lists and maps.
  void plain_texts(std::span<const TermId> ids, std::span<std::string_view> out);
  std::string_view path_text(PathView path);
  std::string_view collection_text(TermId id);
  /// For any other id of the query. Leaves other texts valid.
  std::string_view local_text(TermId id);
  void append_part(TermId id, std::string& out);

  const rdf_store::Snapshot& snapshot_;
  support::MemoryBudget& budget_;
  rdf_store::TermReader store_;
  rdf_store::TermReader store_of_parts_;  ///< leaves the texts of `store_` valid
  const TermTable& table_;
  Arena triple_texts_;

  std::vector<TermId> stored_ids_;
  std::vector<std::string_view> stored_texts_;

  std::string built_text_;  ///< of a path, a list or a map
  support::Reservation built_text_charge_;
  Arena built_texts_;
  std::unique_ptr<TextReader> item_reader_;  ///< for lists and maps; made on first use
};

}  // namespace pathfinder::query
