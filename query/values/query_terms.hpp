#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "query/values/arena.hpp"
#include "query/values/path.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/term_id.hpp"
#include "support/memory_budget.hpp"

namespace pathfinder::rdf_store {
class Snapshot;
}

namespace pathfinder::query {

/// The terms of one query: those of its snapshot, and those that it computes. For one thread;
/// each further thread of the query has a `sibling`.
///
/// An id is *canonical* or *loose*. Two canonical ids are the same term exactly when they are
/// equal: these are the ids of the store, and those given here to terms that the store lacks. A
/// loose id only points at a computed text or path in a Scratch, so making one costs no look-up
/// and a stream of them takes no lasting memory. A triple term is never loose.
///
/// A list or a map holds ids, and kNoTerm for null. Its text is an rdf:JSON literal, but it is
/// never the same as a literal of the store, which `from_json` makes one of. It is shared, so to
/// copy or keep one takes the same time whatever its size.
class QueryTerms {
 public:
  /// Both arguments outlive this.
  QueryTerms(const rdf_store::Snapshot& snapshot, support::MemoryBudget& budget);
  ~QueryTerms();

  /// Terms for another thread of the same query. Siblings agree on all canonical ids, and what any
  /// of them has kept lasts until the last is gone. Call it on the thread that uses `*this`.
  [[nodiscard]] std::unique_ptr<QueryTerms> sibling();

  static constexpr rdf_store::TermTag kLocal{8};       ///< canonical, but not in the store
  static constexpr rdf_store::TermTag kLooseText{9};   ///< loose
  static constexpr rdf_store::TermTag kLoosePath{10};  ///< loose
  static constexpr rdf_store::TermTag kLooseList{11};  ///< loose
  static constexpr rdf_store::TermTag kLooseMap{12};   ///< loose

  static constexpr bool is_loose(TermId id) noexcept { return rdf_store::tag_of(id) > kLocal; }
  /// Whether it means the same to every reader of the snapshot. So does kNoTerm.
  static constexpr bool is_stored(TermId id) noexcept { return rdf_store::tag_of(id) < kLocal; }

  /// The triple terms that the store lacks are numbered from here on.
  static constexpr TermId kFirstLocalTriple = make_id(kLocal, bits_of(rdf_store::kFirstTripleTerm));
  /// So are canonical lists and maps.
  static constexpr TermId kFirstList = make_id(kLocal, 2 * bits_of(rdf_store::kFirstTripleTerm));
  static constexpr TermId kFirstMap = make_id(kLocal, 3 * bits_of(rdf_store::kFirstTripleTerm));
  static constexpr bool is_list(TermId id) noexcept {
    return rdf_store::tag_of(id) == kLooseList || (id >= kFirstList && id < kFirstMap);
  }
  static constexpr bool is_map(TermId id) noexcept {
    return rdf_store::tag_of(id) == kLooseMap || (id >= kFirstMap && !is_loose(id));
  }
  /// Whether it is a list or a map.
  static constexpr bool is_collection(TermId id) noexcept {
    return id >= kFirstList && (is_list(id) || is_map(id));
  }
  /// How deep lists and maps may nest; one with none inside it has the depth 1.
  static constexpr std::size_t kMaxNesting = 128;
  /// How many items one may have, with those of the lists and maps inside it.
  static constexpr std::size_t kMaxItems = 1'000'000'000;

  /// Whether it is a triple term, of the store or of the query.
  static constexpr bool is_triple(TermId id) noexcept {
    return rdf_store::is_triple_term(id) || (id >= kFirstLocalTriple && id < kFirstList);
  }

  static bool are_stored(std::span<const TermId> ids) noexcept {
    // Of all tags only the query's own have their top bit set, so one test serves every id.
    static_assert(static_cast<int>(kLocal) == 8);
    std::uint64_t bits = 0;
    for (const TermId id : ids) bits |= bits_of(id);
    return is_stored(TermId{bits});
  }

  [[nodiscard]] const rdf_store::Snapshot& snapshot() const noexcept { return snapshot_; }
  [[nodiscard]] support::MemoryBudget& budget() const noexcept { return budget_; }

  /// The canonical id of the term with this text (see rdf_store/term.hpp). A blank label names a
  /// node of this query, never one of the store, and is written with a label that no other has. So
  /// does one inside a triple term.
  TermId intern(std::string_view text);
  TermId intern(const rdf_store::Term& term);
  /// The canonical id of the triple term with these parts, which may be loose. Needs parts that RDF
  /// allows in their places. Throws InputError past kMaxTripleNesting.
  TermId triple(const rdf_store::TripleIds& parts);

  /// The canonical parts of a triple term; empty for any other id.
  std::optional<rdf_store::TripleIds> parts(TermId id);

  /// A blank node unlike any other.
  TermId new_blank();

  /// The canonical id of the same term, for hashing and comparing. kNoTerm stays.
  TermId canonical(TermId id) { return is_loose(id) ? intern_loose(id) : id; }
  /// An id that lasts as long as the query. Unlike `canonical`, it leaves a path as ids.
  TermId keep(TermId id) { return is_loose(id) ? keep_loose(id) : id; }
  /// Undoes `canonical` for a path from a search, with an id that lasts. Any other id stays.
  TermId as_found(TermId id);

  /// The id that the store has for the term, if any. Takes no lasting memory.
  std::optional<TermId> stored(TermId id);
  /// sameTerm. Takes no lasting memory.
  bool same(TermId a, TermId b) {
    return a == b || ((is_loose(a) || is_loose(b)) && same_loose(a, b));
  }

  /// The text of the term, valid until the next call on this object. Needs `id != kNoTerm`.
  std::string_view text(TermId id);
  /// Sets `out[i]` to the text of `ids[i]`, all valid until the next call on this object. The
  /// quickest way to the text of many terms; give it a few hundred at a time.
  void texts(std::span<const TermId> ids, std::span<std::string_view> out);
  rdf_store::Term term(TermId id);

  /// The ids of a path from a search, or of a well-formed literal of the path datatype; else
  /// no path. Valid until the next call of `path`, and while `id` is.
  PathView path(TermId id);

  /// The items of a list. Of a map, each key and then its value; the keys are canonical strings, in
  /// the order of their ids. Valid while `id` is. Needs a list or a map.
  std::span<const TermId> items(TermId id);
  /// The value of a key, which may be loose; empty if the map lacks it. Valid while `map` is.
  std::optional<TermId> value_at(TermId map, TermId key);

  /// Holds loose terms. Whoever computes terms has one, and clears it before each batch.
  class Scratch {
   public:
    explicit Scratch(QueryTerms& terms) noexcept;
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;
    ~Scratch() { clear(); }

    /// An inline id if the term has one, else a loose id. That of a blank node or of a
    /// triple term has its text, but is not the same term.
    TermId add(std::string_view text);
    TermId add(const rdf_store::Term& term);
    TermId add_path(PathView path);
    /// These take what `items` gives, and copy the loose ones. The keys of a map must be canonical,
    /// but may come in any order; the last of equal keys counts. Throw InputError past kMaxNesting
    /// or kMaxItems.
    TermId add_list(std::span<const TermId> items);
    TermId add_map(std::span<const TermId> items);
    /// `id` if it is canonical, else a copy of it here.
    TermId copy(TermId id);

    /// Ends the life of every id given so far.
    void clear() noexcept {
      arena_.clear();
      if (!collections_.empty()) release_collections();
    }
    /// What the terms added since the last `clear` take.
    [[nodiscard]] std::size_t bytes() const noexcept { return arena_.used() + collection_bytes_; }

   private:
    TermId add_collection(rdf_store::TermTag tag, std::span<const TermId> items);
    void release_collections() noexcept;

    Arena arena_;
    std::pmr::vector<TermId> collections_;  ///< it has a reference to each
    std::size_t collection_bytes_ = 0;
    int format_;
  };

 private:
  struct State;

  /// Made on first use, so that a query which needs no text pays for none.
  State& state();

  TermId intern_loose(TermId id);
  TermId intern_collection(TermId id);
  TermId keep_loose(TermId id);
  bool same_loose(TermId a, TermId b);

  const rdf_store::Snapshot& snapshot_;
  support::MemoryBudget& budget_;
  std::unique_ptr<State> state_;
};

}  // namespace pathfinder::query
