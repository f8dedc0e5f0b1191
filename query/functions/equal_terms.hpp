#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory_resource>
#include <mutex>
#include <optional>
#include <span>
#include <vector>

#include "query/functions/equality_key.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::query::functions {

/// Finds the terms of a store that may equal a value, so that a join by `=` can use an index.
///
/// Most terms equal only themselves, and need no table. The others, among the terms that the join
/// could match, are read and hashed the first time that they are needed.
class EqualTermFinder {
 public:
  /// Gives some more of those terms, each once; none at the end. They are valid until the next
  /// call.
  using Terms = std::function<std::span<const TermId>()>;

  /// Finders of the same terms may share one, on any threads. The first that needs it fills it.
  class Table {
   public:
    explicit Table(support::MemoryBudget& budget) : first_entries_(&budget), entries_(&budget) {}

   private:
    friend class EqualTermFinder;

    struct Entry {
      TermId term;
      std::size_t next;  ///< the number of the next entry of the same key, from 1; else 0
    };

    std::mutex mutex_;  ///< held while it is filled; after that it does not change
    bool is_filled_ = false;
    bool has_strings_ = false;
    support::HashMap<TermId, std::size_t> first_entries_;  ///< by key
    std::pmr::vector<Entry> entries_;
  };

  /// With `of_str`, it is STR of the term that is to equal STR of the value. The references outlive
  /// this.
  EqualTermFinder(Terms terms, bool of_str, Table& table, Environment& environment);

  /// Sets `out.keys` to ids of the store, each beside the index of its value and at most once for
  /// that. They include all the terms that equal it, and may include others.
  void find(std::span<const TermId> values, KeyedRows& out);

 private:
  /// Sets `needs_no_table_`, and `others_` to the values for which that is false.
  void classify(std::span<const TermId> values);
  void list_keys(std::span<const TermId> values, JoinSide side);
  void read_terms();
  std::optional<TermId> stored_string(TermId value);

  Terms terms_;
  bool of_str_;
  Table& table_;  ///< not to be read while `terms_` is set
  Environment& environment_;

  Selection all_rows_;
  std::vector<std::uint8_t> needs_no_table_;
  std::vector<TermId> others_;
  KeyedRows keys_;
};

}  // namespace pathfinder::query::functions
