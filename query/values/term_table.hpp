#pragma once

#include <cstddef>
#include <memory_resource>
#include <optional>
#include <string_view>
#include <vector>

#include "query/values/arena.hpp"
#include "rdf_store/term_identity.hpp"
#include "rdf_store/term_reader.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query {

/// Gives each term its canonical id: that of the store, or else one with the tag kLocal.
class TermTable {
 public:
  using TermId = rdf_store::TermId;

  /// Both arguments outlive this.
  TermTable(const rdf_store::Snapshot& snapshot, support::MemoryBudget& budget);

  /// As QueryTerms::intern.
  TermId intern(std::string_view text);
  TermId new_blank();
  /// The id that the store has for a text. Remembers nothing.
  std::optional<TermId> stored(std::string_view text) { return reader_.find(text); }

  /// Needs the tag kLocal. Valid while `*this` lives.
  [[nodiscard]] std::string_view text(TermId id) const noexcept {
    return local_texts_[rdf_store::payload_of(id)];
  }

 private:
  struct Hash {
    std::size_t operator()(std::string_view text) const noexcept {
      return rdf_store::term_hash(text);
    }
  };
  struct Same {
    bool operator()(std::string_view a, std::string_view b) const noexcept {
      return rdf_store::same_term(a, b);
    }
  };

  /// Needs a text that is in the arena.
  TermId add_local(std::string_view text);

  int format_;
  rdf_store::TermReader reader_;
  Arena arena_;
  std::pmr::vector<std::string_view> local_texts_;
  /// Every text that was interned, so that the store is asked about each only once.
  support::HashMap<std::string_view, TermId, Hash, Same> ids_;
};

}  // namespace pathfinder::query
