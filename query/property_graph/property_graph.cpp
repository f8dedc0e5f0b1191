#include "query/property_graph/property_graph.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "query/property_graph/literal_reader.hpp"
#include "query/property_graph/property_reader.hpp"
#include "query/values/term_parts.hpp"
#include "rdf_store/iri_text.hpp"
#include "rdf_store/node_test.hpp"
#include "rdf_store/quad_cursor.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query {
namespace {

using rdf_store::TermKind;
using rdf_store::TripleIds;

/// A query may compute its keys, and each reader holds a block of tuples.
constexpr std::size_t kMostReaders = 64;
constexpr std::size_t kMostNames = 4096;

/// The finaliser of SplitMix64. `id()` gives what it makes, so it must never change.
constexpr std::uint64_t mixed(std::uint64_t bits) noexcept {
  bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
  bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
  return bits ^ bits >> 31;
}

}  // namespace

/// Makes each reader when it is first needed.
class PropertyGraph::Impl {
 public:
  Impl(QueryTerms& terms, rdf_store::GraphSet graphs, support::MemoryBudget& budget,
       const support::Cancellation& cancellation)
      : terms(terms), graphs(std::move(graphs)), budget(budget), cancellation(cancellation) {}

  NameResolver& names() {
    return names_ ? *names_ : names_.emplace(terms.snapshot(), cancellation);
  }

  rdf_store::NodeTest& test() {
    return test_ ? *test_ : test_.emplace(terms.snapshot(), graphs, cancellation);
  }

  LiteralReader& literals() { return literals_ ? *literals_ : literals_.emplace(terms); }

  PropertyReader& reader_of(TermId key) {
    if (const auto found = readers_.find(key); found != readers_.end()) return found->second;
    if (readers_.size() == kMostReaders) readers_.clear();
    return readers_.try_emplace(key, terms, literals(), graphs, key, cancellation).first->second;
  }

  rdf_store::QuadCursor& by_subject() {
    if (by_subject_) return *by_subject_;
    return by_subject_.emplace(terms.snapshot(), rdf_store::Permutation::kSpo, graphs,
                               rdf_store::Graphs::kMerged, &cancellation);
  }

  /// All objects of rdf:type. Valid until the next call.
  std::span<const TermId> types_of(TermId id) { return objects_of(id, test().type(), types_); }

  /// All objects of rdf:reifies. Valid until the next call.
  std::span<const TermId> reified_by(TermId id) {
    return objects_of(id, test().reifies(), reified_);
  }

  bool is_label(TermId type) {
    if (!may_be_subject(type)) return false;
    if (type == last_label_) return true;
    const TermParts term(terms.text(type));
    if (term.kind != TermParts::Kind::kIri || term.value == rdf_store::vocabulary::kRdfsResource)
      return false;
    last_label_ = type;
    return true;
  }

  /// A loose id may stand for a term of the store.
  TermId stored(TermId id) {
    return tag_of(id) == QueryTerms::kLooseText ? terms.stored(id).value_or(id) : id;
  }

  QueryTerms& terms;
  const rdf_store::GraphSet graphs;
  support::MemoryBudget& budget;
  const support::Cancellation& cancellation;
  std::map<std::pair<TermId, NameResolver::Role>, std::string> known_names;

 private:
  std::span<const TermId> objects_of(TermId id, TermId predicate,
                                     std::optional<rdf_store::AdjacencyReader>& reader) {
    if (predicate == kNoTerm || !may_be_subject(id)) return {};
    if (!reader)
      reader.emplace(terms.snapshot(), rdf_store::EdgeSet{graphs, predicate}, budget, cancellation);
    return reader->neighbours(id);
  }

  std::optional<NameResolver> names_;
  std::optional<rdf_store::NodeTest> test_;
  std::optional<LiteralReader> literals_;
  std::map<TermId, PropertyReader> readers_;
  std::optional<rdf_store::QuadCursor> by_subject_;
  std::optional<rdf_store::AdjacencyReader> types_;
  std::optional<rdf_store::AdjacencyReader> reified_;
  TermId last_label_ = kNoTerm;
};

PropertyGraph::PropertyGraph(QueryTerms& terms, rdf_store::GraphSet graphs,
                             support::MemoryBudget& budget,
                             const support::Cancellation& cancellation)
    : impl_(std::make_unique<Impl>(terms, std::move(graphs), budget, cancellation)) {}

PropertyGraph::~PropertyGraph() = default;

NameResolver& PropertyGraph::names() { return impl_->names(); }
const rdf_store::GraphSet& PropertyGraph::graphs() const noexcept { return impl_->graphs; }
rdf_store::NodeTest& PropertyGraph::node_test() { return impl_->test(); }
LiteralReader& PropertyGraph::literals() { return impl_->literals(); }

std::string PropertyGraph::name_of(TermId iri, NameResolver::Role role) {
  auto& known = impl_->known_names;
  const std::pair key(impl_->terms.canonical(iri), role);
  if (const auto found = known.find(key); found != known.end()) return found->second;
  if (known.size() == kMostNames) known.clear();
  return known.emplace(key, names().name_of(impl_->terms.term(iri).value, role)).first->second;
}

bool PropertyGraph::is_node(TermId id) { return node_test().is_node(impl_->stored(id)); }

bool PropertyGraph::is_element(TermId id) {
  if (QueryTerms::is_triple(id)) return true;
  if (QueryTerms::is_stored(id)) return literals().kind_of(id) == TermKind::kResource;
  if (QueryTerms::is_collection(id) || tag_of(id) == QueryTerms::kLoosePath) return false;
  return !impl_->terms.text(id).starts_with('"');
}

bool PropertyGraph::is_edge(TermId id) {
  return QueryTerms::is_triple(id) || node_test().is_reifier(impl_->stored(id));
}

std::optional<TripleIds> PropertyGraph::edge(TermId id) {
  if (QueryTerms::is_triple(id)) return impl_->terms.parts(id);
  if (!is_edge(id)) return {};
  const std::span<const TermId> reified = impl_->reified_by(impl_->stored(id));
  std::optional<TripleIds> first;
  for (const TermId object : reified) {
    const std::optional<TripleIds> triple = impl_->terms.parts(object);
    if (!triple) continue;
    if (reified.size() == 1) return triple;
    if (!first) first = triple;
    impl_->cancellation.check();
    impl_->by_subject().seek(*triple);
    const bool is_asserted = !impl_->by_subject().next().empty();
    if (is_asserted && node_test().is_edge((*triple)[0], (*triple)[1], (*triple)[2])) return triple;
  }
  return first;
}

std::vector<TermId> PropertyGraph::labels(TermId node) {
  std::vector<TermId> labels;
  for (const TermId type : impl_->types_of(impl_->stored(node))) {
    if (impl_->is_label(type)) labels.push_back(type);
  }
  return labels;
}

bool PropertyGraph::is_label(TermId id) { return impl_->is_label(id); }

bool PropertyGraph::has_label(TermId element, TermId label) {
  label = impl_->terms.canonical(label);
  if (const std::optional<TripleIds> triple = edge(element)) return (*triple)[1] == label;
  return std::ranges::binary_search(impl_->types_of(impl_->stored(element)), label) &&
         impl_->is_label(label);
}

TermId PropertyGraph::property(TermId element, TermId key, QueryTerms::Scratch& scratch) {
  return impl_->reader_of(impl_->stored(key)).value(impl_->stored(element), scratch);
}

std::span<const TermId> PropertyGraph::values(TermId element, TermId key,
                                              QueryTerms::Scratch& scratch) {
  return impl_->reader_of(impl_->stored(key)).values(impl_->stored(element), scratch);
}

std::vector<PropertyGraph::Property> PropertyGraph::properties(TermId element,
                                                               QueryTerms::Scratch& scratch) {
  std::vector<Property> properties;
  element = impl_->stored(element);
  if (!may_be_subject(element)) return properties;
  std::pmr::vector<TermId> values(&impl_->budget);
  const auto end_property = [&] {
    if (values.size() > 1) properties.back().value = scratch.add_list(values);
    values.clear();
  };
  rdf_store::QuadCursor& cursor = impl_->by_subject();
  cursor.seek({element});
  for (auto tuples = cursor.next(); !tuples.empty(); tuples = cursor.next()) {
    impl_->cancellation.check();
    for (const rdf_store::Tuple& tuple : tuples) {
      const TermKind kind = literals().kind_of(tuple[2]);
      const TermId value =
          is_literal(kind) ? literals().value_of(tuple[2], kind, scratch) : kNoTerm;
      if (value == kNoTerm) continue;
      if (properties.empty() || properties.back().key != tuple[1]) {
        end_property();
        properties.push_back({tuple[1], value});
      }
      values.push_back(value);
    }
  }
  end_property();
  return properties;
}

std::string PropertyGraph::element_id(TermId element) {
  const std::string_view text = impl_->terms.text(element);
  return rdf_store::is_iri_text(text) ? rdf_store::from_text(text).value : std::string(text);
}

std::int64_t PropertyGraph::number_of(TermId element) {
  const std::optional<TripleIds> triple = impl_->terms.parts(element);
  if (!triple) return static_cast<std::int64_t>(rdf_store::payload_of(impl_->stored(element)));
  // The id of the triple term would not do: the store may get one only later, or never.
  std::uint64_t hash = 0;
  for (const TermId part : *triple) hash = mixed(hash + bits_of(part));
  return static_cast<std::int64_t>(hash >> 2 | std::uint64_t{1} << 62);
}

}  // namespace pathfinder::query
