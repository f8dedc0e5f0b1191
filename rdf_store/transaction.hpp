#pragma once

#include <memory>
#include <string_view>

#include "rdf_store/prefix_map.hpp"
#include "rdf_store/store.hpp"
#include "support/cancellation.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {

/// Changes that take effect together or not at all. For one thread at a time.
///
/// They are held in memory, charged to the budget, and dropped unless committed. After `commit`,
/// or after any call has thrown, the transaction can only be destroyed.
class Transaction {
 public:
  /// Waits for the writer before it, for as long as `cancellation` allows. Throws StorageError if
  /// the store is not writable. `budget` and `cancellation` outlive the transaction.
  Transaction(Store& store, support::MemoryBudget& budget,
              const support::Cancellation& cancellation);
  ~Transaction();

  /// The id of an IRI, a literal or a triple term, given as text (term.hpp), which is added if it
  /// is new. A label in a triple term stands for one new blank node throughout the transaction.
  TermId intern(std::string_view text);
  TermId new_blank_node();

  /// The id of the triple term with these parts, which is added if it is new. They are ids as
  /// `insert` takes them. Throws InputError past kMaxTripleNesting.
  TermId intern_triple(const TripleIds& parts);

  /// Ids are inline, or come from `view()`, `intern`, `intern_triple` or `new_blank_node`.
  /// Inserting a quad that is there, or erasing one that is not, does nothing. Inserting creates
  /// the quad's graph.
  void insert(const Quad& quad);
  void erase(const Quad& quad);

  /// Does nothing if the graph exists.
  void create_graph(TermId graph);
  /// Erases the quads of a named graph or of kDefaultGraph.
  void clear_graph(TermId graph);
  /// Clears the graph and, if it is a named one, ends its existence.
  void drop_graph(TermId graph);

  /// The stored prefixes, with the changes so far.
  [[nodiscard]] std::shared_ptr<const PrefixMap> prefixes();
  /// Replaces them. Needs at most kMaxPrefixes, each of which a store takes.
  void set_prefixes(const PrefixTable& prefixes);

  /// The store with all the changes so far.
  ///
  /// The view stays as it is through `intern`, `intern_triple`, `new_blank_node`, `insert` and
  /// `erase`, so a query on it may feed them. Any other call ends it: its readers must be gone by
  /// then. But one that has all the changes stays valid through `commit`, while `*this` lives.
  [[nodiscard]] std::shared_ptr<const Snapshot> view();

  /// On return the changes are on disk, and every new snapshot has them.
  void commit();

 private:
  class Impl;
  std::unique_ptr<Impl> impl_;
};

}  // namespace pathfinder::rdf_store
