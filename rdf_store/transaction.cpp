#include "rdf_store/transaction.hpp"

#include <algorithm>
#include <boost/container_hash/hash.hpp>
#include <deque>
#include <stdexcept>
#include <vector>

#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/draft.hpp"
#include "rdf_store/tables/rdf12.hpp"
#include "rdf_store/term_identity.hpp"
#include "rdf_store/term_reader.hpp"
#include "rdf_store/triple_nesting.hpp"
#include "support/hash_table.hpp"

namespace pathfinder::rdf_store {
namespace {

struct TermHash {
  std::size_t operator()(std::string_view text) const noexcept { return term_hash(text); }
};

struct SameTerm {
  bool operator()(std::string_view a, std::string_view b) const noexcept { return same_term(a, b); }
};

constexpr std::string_view kNewBlankNode = "_:";

}  // namespace

/// Collects terms and quads as they come, and hands them to a Draft, sorted, when they must be
/// seen.
class Transaction::Impl {
 public:
  Impl(Store& store, support::MemoryBudget& budget, const support::Cancellation& cancellation)
      : turn_(store, cancellation),
        budget_(budget),
        cancellation_(cancellation),
        draft_(base().view, base().summary, budget, cancellation),
        stored_terms_(*turn_.base()),
        texts_(&budget),
        ids_(&budget),
        new_terms_(&budget),
        triples_(&budget),
        triple_ids_(&budget),
        requests_(&budget) {}

  TermId intern(std::string_view text, std::size_t nesting = 1) {
    if (is_triple_text(text)) {
      require_triple_nesting(nesting);
      const auto [subject, predicate, object] = split_triple_text(text);
      return intern_triple({intern(subject), intern(predicate), intern(object, nesting + 1)});
    }
    if (const auto known = ids_.find(text); known != ids_.end()) return known->second;
    const std::optional<TermId> stored = stored_terms_.find(text);
    if (stored && tag_of(*stored) != TermTag::kDictionary) return *stored;
    const std::string_view kept = texts_.emplace_back(text);
    return ids_[kept] = stored ? *stored : add_term(kept);
  }

  TermId intern_triple(const TripleIds& parts) {
    if (const auto known = triple_ids_.find(parts); known != triple_ids_.end())
      return known->second;
    if (const std::optional<TermId> stored = stored_terms_.find_triple(parts)) return *stored;
    for (const TermId id : parts) require_known(id);
    std::size_t depth = 1;
    for (TermId inner = parts[2]; is_triple_term(inner); inner = object_of(inner)) ++depth;
    require_triple_nesting(depth);
    triples_.push_back(parts);
    return triple_ids_[parts] = triple_term_id(triple_term_count() - 1);
  }

  TermId add_term(std::string_view text) {
    has_direction_ = has_direction_ || has_base_direction(text);
    new_terms_.push_back(text);
    return TermId{next_id() - 1};
  }

  void request(Change change, const Quad& quad) {
    if (change == Change::kInsert) {
      for (const TermId id : {quad.subject, quad.predicate, quad.object}) require_known(id);
      if (quad.graph != kDefaultGraph) require_known(quad.graph);
    }
    requests_.push_back({quad, requests_.size(), change});
  }

  void set_graph(Change change, TermId graph) {
    if (graph == kDefaultGraph) return;
    if (change == Change::kInsert) require_known(graph);
    flush();
    draft_.change_graphs(change, {&graph, 1});
  }

  void clear_graph(TermId graph) {
    const std::shared_ptr<const Snapshot> snapshot = view();
    const bool named = graph != kDefaultGraph;
    const Permutation order = named ? Permutation::kGspo : Permutation::kSpo;
    QuadCursor cursor(*snapshot, order, GraphSet::of({graph}), Graphs::kApart, &cancellation_);
    cursor.seek(std::span(&graph, named ? 1 : 0));
    for_each_tuple(cursor, [&](const Tuple& tuple) {
      cancellation_.check();
      request(Change::kErase, to_quad(tuple, order));
    });
  }

  std::shared_ptr<const PrefixMap> prefixes() {
    return turn_.resources().prefixes.read(draft_.view());
  }

  void set_prefixes(const PrefixTable& prefixes) { draft_.set_prefixes(prefixes); }

  std::shared_ptr<const Snapshot> view() {
    flush();
    if (draft_.empty()) return turn_.base();
    return std::make_shared<const Snapshot>(std::make_unique<const SnapshotState>(
        SnapshotState{base().resources, draft_.view(), draft_.summary(), false,
                      base().summary.id_bound, draft_.changed_quads(), &digests_}));
  }

  void commit() {
    flush();
    if (!draft_.empty()) {
      const Batch& batch = draft_.finish();
      cancellation_.check();
      if (has_direction_ || !triples_.empty()) turn_.require_format(kRdf12Format);
      turn_.resources().database.write(batch);
      turn_.publish(draft_.summary(), draft_.changed_quads());
      if (draft_.has_given_up_files()) turn_.resources().remove_unlisted_array_files();
    }
    turn_.leave();
  }

 private:
  struct Request {
    Quad quad;
    std::uint64_t sequence;
    Change change;

    friend auto operator<=>(const Request&, const Request&) = default;
  };

  [[nodiscard]] const SnapshotState& base() const noexcept { return turn_.base()->state(); }

  [[nodiscard]] std::uint64_t next_id() const noexcept {
    return draft_.summary().id_bound + new_terms_.size();
  }

  [[nodiscard]] std::uint64_t triple_term_count() const noexcept {
    return base().summary.triple_terms + triples_.size();
  }

  TermId object_of(TermId triple) {
    const TermId first_new = triple_term_id(base().summary.triple_terms);
    return triple < first_new ? stored_terms_.parts(triple)[2]
                              : triples_[bits_of(triple) - bits_of(first_new)][2];
  }

  void require_known(TermId id) const {
    Summary with_new_terms = draft_.summary();
    with_new_terms.id_bound = next_id();
    with_new_terms.triple_terms = triple_term_count();
    if (!with_new_terms.knows(id)) throw std::invalid_argument("a term id is not of this store");
  }

  void flush() {
    if (!requests_.empty()) draft_.drop_old_blocks();
    draft_.add_terms(new_terms_);
    new_terms_.clear();
    draft_.add_triple_terms(
        std::span(triples_).subspan(draft_.summary().triple_terms - base().summary.triple_terms));
    if (requests_.empty()) return;

    std::pmr::vector<Quad> inserted(&budget_);
    std::pmr::vector<Quad> erased(&budget_);
    std::sort(requests_.begin(), requests_.end());
    TupleCursor stored(draft_.view(), Table::kSpo);
    for (std::size_t i = 0; i < requests_.size(); ++i) {
      const Quad& quad = requests_[i].quad;
      if (i + 1 < requests_.size() && requests_[i + 1].quad == quad) continue;  // the last one wins
      cancellation_.check();
      const bool present = stored.find(to_tuple(quad, Permutation::kSpo)) != nullptr;
      if (present == (requests_[i].change == Change::kInsert)) continue;
      (present ? erased : inserted).push_back(quad);
    }
    std::pmr::vector<TermId> graphs = graphs_inserted_into();
    requests_.clear();
    requests_.shrink_to_fit();

    draft_.change_quads(Change::kErase, erased);
    draft_.change_quads(Change::kInsert, inserted);
    draft_.change_graphs(Change::kInsert, graphs);
  }

  /// A graph is created even by a quad that is erased again.
  std::pmr::vector<TermId> graphs_inserted_into() const {
    support::HashSet<TermId> graphs(&budget_);
    for (const Request& request : requests_) {
      if (request.change == Change::kInsert) graphs.insert(request.quad.graph);
    }
    graphs.erase(kDefaultGraph);
    return {graphs.begin(), graphs.end(), &budget_};
  }

  WriteTurn turn_;
  support::MemoryBudget& budget_;
  const support::Cancellation& cancellation_;
  Draft draft_;
  DigestCache digests_;
  TermReader stored_terms_;
  std::pmr::deque<std::pmr::string> texts_;
  support::HashMap<std::string_view, TermId, TermHash, SameTerm> ids_;
  std::pmr::vector<std::string_view>
      new_terms_;                        ///< not yet in the draft, in the order of their ids
  std::pmr::vector<TripleIds> triples_;  ///< all new triple terms, in the order of their ids
  support::HashMap<TripleIds, TermId, boost::hash<TripleIds>> triple_ids_;
  bool has_direction_ = false;
  std::pmr::vector<Request> requests_;  ///< not yet in the draft
};

Transaction::Transaction(Store& store, support::MemoryBudget& budget,
                         const support::Cancellation& cancellation)
    : impl_(std::make_unique<Impl>(store, budget, cancellation)) {}

Transaction::~Transaction() = default;

TermId Transaction::intern(std::string_view text) { return impl_->intern(text); }

TermId Transaction::intern_triple(const TripleIds& parts) { return impl_->intern_triple(parts); }

TermId Transaction::new_blank_node() { return impl_->add_term(kNewBlankNode); }

void Transaction::insert(const Quad& quad) { impl_->request(Change::kInsert, quad); }

void Transaction::erase(const Quad& quad) { impl_->request(Change::kErase, quad); }

void Transaction::create_graph(TermId graph) { impl_->set_graph(Change::kInsert, graph); }

void Transaction::clear_graph(TermId graph) { impl_->clear_graph(graph); }

void Transaction::drop_graph(TermId graph) {
  impl_->clear_graph(graph);
  impl_->set_graph(Change::kErase, graph);
}

std::shared_ptr<const PrefixMap> Transaction::prefixes() { return impl_->prefixes(); }

void Transaction::set_prefixes(const PrefixTable& prefixes) { impl_->set_prefixes(prefixes); }

std::shared_ptr<const Snapshot> Transaction::view() { return impl_->view(); }

void Transaction::commit() { impl_->commit(); }

}  // namespace pathfinder::rdf_store
