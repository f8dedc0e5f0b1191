#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "rdf_store/prefix_map.hpp"
#include "rdf_store/store.hpp"
#include "support/cancellation.hpp"

namespace pathfinder::rdf_store {

/// Adds sorted streams of terms and quads to a store, all or nothing, in a few megabytes of memory.
///
/// There are nine streams: the terms, the triple terms, an index of each, and the five
/// permutations. Each is fed by one thread at a time; different streams may be fed at once, and in
/// any order. Nothing shows in the store before `commit`, and a load that is destroyed or killed
/// sooner leaves no trace.
class BulkLoad {
 public:
  /// Waits for the writer before it, as a Transaction does. `cancellation` outlives the load.
  BulkLoad(Store& store, const support::Cancellation& cancellation);
  ~BulkLoad();

  /// The store before the load, in which to look for the terms that it has already.
  [[nodiscard]] const Snapshot& base() const noexcept;

  /// An empty folder on the store's disk. It is removed when the load ends or, after a kill, when
  /// the store is next opened for writing.
  [[nodiscard]] const std::string& scratch_folder() const noexcept;

  /// Adds a term, given as text, that is neither inline nor in the store. Ids are consecutive from
  /// `base().id_bound()`. A text that starts with `_:` makes a new blank node, whatever its label.
  TermId add_term(std::string_view text);

  /// Takes `{TermId{index_key(term_hash(text))}, id}` for each added term that is not a blank
  /// node, in ascending order over all calls.
  void add_to_index(std::span<const Tuple> entries);

  /// Adds a triple term that is not in the store. Its parts are in the store or have been added.
  TermId add_triple_term(const TripleIds& parts);

  /// Takes (subject, predicate, object, id) for each added triple term, in ascending order over all
  /// calls.
  void add_to_triple_index(std::span<const Tuple> entries);

  /// Takes quads in ascending order over all calls. Repeats, and quads that the store has, are
  /// skipped. Each permutation must get the same quads, except that kGspo gets only those of named
  /// graphs.
  void add_quads(Permutation permutation, std::span<const Tuple> tuples);

  /// As Transaction::set_prefixes. Call it once at most.
  void set_prefixes(const PrefixTable& prefixes);

  /// Makes it all visible and durable, and returns the number of new quads. Call it once, when no
  /// stream is being fed.
  std::uint64_t commit();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::rdf_store
