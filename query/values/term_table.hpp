#pragma once

#include <cstddef>
#include <forward_list>
#include <memory_resource>
#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

#include "query/values/arena.hpp"
#include "query/values/query_terms.hpp"
#include "rdf_store/term_identity.hpp"
#include "rdf_store/term_reader.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query {

/// Gives each term its canonical id: that of the store, or else one with the tag kLocal.
///
/// For one thread, and free of locks, until `share` is called; thread-safe from then on.
class TermTable {
 public:
  using TermId = rdf_store::TermId;

  /// `budget` outlives this.
  TermTable(const rdf_store::Snapshot& snapshot, support::MemoryBudget& budget);

  /// Must come before a second thread uses the table.
  void share();

  /// As QueryTerms::intern, but not for a triple term. `store` is the calling thread's reader of
  /// the snapshot.
  TermId intern(std::string_view text, rdf_store::TermReader& store);
  /// The id that `intern` has given for this text, if it has been asked.
  [[nodiscard]] std::optional<TermId> find(std::string_view text) const;
  TermId new_blank();

  /// The canonical id of a loose list or map whose items are canonical. If it is the first with
  /// those, it is copied to `keeper`, which is one from `add_scratch`.
  TermId intern_collection(TermId id, QueryTerms::Scratch& keeper);

  /// The id of a triple term that the store lacks. Needs canonical parts.
  TermId intern_triple(const rdf_store::TripleIds& parts);
  /// Needs an id from `intern_triple`.
  [[nodiscard]] rdf_store::TripleIds parts(TermId triple) const;

  /// Needs the tag kLocal, and no triple term. Valid while `*this` lives.
  [[nodiscard]] std::string_view text(TermId id) const;

  /// Notes that `id` is a path from a search, and `path` a lasting loose id of it. Parsing its text
  /// again would be slower, and would cut its blank nodes off from the store's.
  void add_found_path(TermId id, TermId path);
  /// The loose id that was first noted for `id`, if any.
  [[nodiscard]] std::optional<TermId> found_path(TermId id) const;

  /// A new Scratch that lives as long as the table, for one thread to fill with no lock.
  QueryTerms::Scratch& add_scratch(QueryTerms& terms);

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

  struct HashItems {
    std::size_t operator()(TermId collection) const noexcept;
  };
  struct SameItems {
    bool operator()(TermId a, TermId b) const noexcept;
  };

  /// Holds nothing unless the table is shared.
  [[nodiscard]] std::unique_lock<std::mutex> lock() const;

  // These need the lock.
  TermId add_blank();
  /// Needs a text that is in the arena.
  TermId add_local(std::string_view text);

  const int format_;
  mutable std::optional<std::mutex> mutex_;  ///< guards what follows
  Arena arena_;
  std::pmr::vector<std::string_view> local_texts_;
  /// Every text that was interned, so that the store is not asked about it again.
  support::HashMap<std::string_view, TermId, Hash, Same> ids_;
  std::pmr::vector<rdf_store::TripleIds> local_triples_;
  support::HashMap<rdf_store::TripleIds, TermId> triple_ids_;
  support::HashMap<TermId, TermId> found_paths_;
  support::HashSet<TermId, HashItems, SameItems> collections_;
  std::forward_list<QueryTerms::Scratch> scratches_;
};

}  // namespace pathfinder::query
