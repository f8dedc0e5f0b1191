#include "query/property_graph/property_graph.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "query/property_graph/graph_edits.hpp"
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
  std::span<const TermId> types_of(TermId id) {
    if (is_edited(id)) return edited_objects(id, rdf_store::vocabulary::kRdfType);
    return objects_of(id, test().type(), types_);
  }

  /// All objects of rdf:reifies. Valid until the next call.
  std::span<const TermId> reified_by(TermId id) {
    if (is_edited(id)) return edited_objects(id, rdf_store::vocabulary::kRdfReifies);
    return objects_of(id, test().reifies(), reified_);
  }

  bool is_label(TermId type) {
    if (!may_be_subject(type) && tag_of(type) != QueryTerms::kLocal) return false;
    if (type == last_label_) return true;
    const TermParts term(terms.text(type));
    if (term.kind != TermParts::Kind::kIri || term.value == rdf_store::vocabulary::kRdfsResource)
      return false;
    last_label_ = type;
    return true;
  }

  /// A loose id may stand for a term of the store.
  TermId stored(TermId id) {
    if (edits && QueryTerms::is_triple(id)) return edits->current(id);
    return tag_of(id) == QueryTerms::kLooseText ? terms.stored(id).value_or(id) : id;
  }

  /// Whether the snapshot's readers would miss something of it.
  [[nodiscard]] bool is_edited(TermId subject) const { return edits && edits->touches(subject); }

  std::pmr::vector<TripleIds> triples_of(TermId subject, TermId predicate) {
    std::pmr::vector<TripleIds> triples(&budget);
    if (may_be_subject(subject) && QueryTerms::is_stored(predicate)) {
      rdf_store::QuadCursor& cursor = by_subject();
      cursor.seek(rdf_store::known_prefix({subject, predicate}));
      for (auto tuples = cursor.next(); !tuples.empty(); tuples = cursor.next()) {
        cancellation.check();
        for (const rdf_store::Tuple& tuple : tuples)
          triples.push_back({tuple[0], tuple[1], tuple[2]});
      }
    }
    if (edits) edits->amend(subject, predicate, triples);
    return triples;
  }

  /// kNoTerm unless the object of a triple is a literal.
  TermId value_of(TermId object, QueryTerms::Scratch& scratch) {
    const bool is_new_literal =
        !QueryTerms::is_stored(object) && terms.text(object).starts_with('"');
    const TermKind kind = is_new_literal ? TermKind::kOtherLiteral : literals().kind_of(object);
    return is_literal(kind) ? literals().value_of(object, kind, scratch) : kNoTerm;
  }

  /// Valid until the next call.
  std::span<const TermId> edited_values(TermId element, TermId key, QueryTerms::Scratch& scratch) {
    edited_values_.clear();
    for (const TripleIds& triple : triples_of(element, terms.canonical(key))) {
      if (const TermId value = value_of(triple[2], scratch); value != kNoTerm)
        edited_values_.push_back(value);
    }
    return edited_values_;
  }

  QueryTerms& terms;
  const rdf_store::GraphSet graphs;
  support::MemoryBudget& budget;
  const support::Cancellation& cancellation;
  std::map<std::pair<TermId, NameResolver::Role>, std::string> known_names;
  std::shared_ptr<const GraphEdits> edits;

 private:
  std::span<const TermId> edited_objects(TermId id, std::string_view predicate) {
    edited_objects_.clear();
    for (const TripleIds& triple : triples_of(id, terms.intern(rdf_store::iri_text(predicate))))
      edited_objects_.push_back(triple[2]);
    return edited_objects_;
  }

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
  std::pmr::vector<TermId> edited_objects_{&budget};
  std::pmr::vector<TermId> edited_values_{&budget};
};

PropertyGraph::PropertyGraph(QueryTerms& terms, rdf_store::GraphSet graphs,
                             support::MemoryBudget& budget,
                             const support::Cancellation& cancellation)
    : impl_(std::make_unique<Impl>(terms, std::move(graphs), budget, cancellation)) {}

PropertyGraph::~PropertyGraph() = default;

void PropertyGraph::see(std::shared_ptr<const GraphEdits> edits) {
  impl_->edits = std::move(edits);
}

bool PropertyGraph::sees_edits() const noexcept { return impl_->edits != nullptr; }

bool PropertyGraph::is_deleted(TermId element) {
  return sees_edits() && impl_->edits->is_deleted(element, impl_->terms);
}

std::pmr::vector<TripleIds> PropertyGraph::triples_of(TermId subject, TermId predicate) {
  return impl_->triples_of(subject, predicate);
}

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

bool PropertyGraph::is_node(TermId id) {
  if (impl_->is_edited(id) || is_deleted(id)) return !is_edge(id);
  return node_test().is_node(impl_->stored(id));
}

bool PropertyGraph::is_element(TermId id) {
  if (QueryTerms::is_triple(id)) return true;
  if (QueryTerms::is_stored(id)) return literals().kind_of(id) == TermKind::kResource;
  if (QueryTerms::is_collection(id) || tag_of(id) == QueryTerms::kLoosePath) return false;
  return !impl_->terms.text(id).starts_with('"');
}

bool PropertyGraph::is_edge(TermId id) {
  if (QueryTerms::is_triple(id) || node_test().is_reifier(impl_->stored(id))) return true;
  if (!sees_edits()) return false;
  return QueryTerms::is_stored(id) ? impl_->edits->deleted_reifiers.contains(id)
                                   : impl_->is_edited(id) && !impl_->reified_by(id).empty();
}

std::optional<TripleIds> PropertyGraph::edge(TermId id) {
  if (QueryTerms::is_triple(id)) return impl_->terms.parts(id);
  if (!is_edge(id)) return {};
  if (is_deleted(id)) return impl_->edits->deleted_reifiers.at(id);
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
  element = impl_->stored(element);
  if (!impl_->is_edited(element))
    return impl_->reader_of(impl_->stored(key)).value(element, scratch);
  const std::span<const TermId> all = impl_->edited_values(element, key, scratch);
  if (all.size() > 1) return scratch.add_list(all);
  return all.empty() ? kNoTerm : all.front();
}

std::span<const TermId> PropertyGraph::values(TermId element, TermId key,
                                              QueryTerms::Scratch& scratch) {
  element = impl_->stored(element);
  if (impl_->is_edited(element)) return impl_->edited_values(element, key, scratch);
  return impl_->reader_of(impl_->stored(key)).values(element, scratch);
}

std::vector<PropertyGraph::Property> PropertyGraph::properties(TermId element,
                                                               QueryTerms::Scratch& scratch) {
  std::vector<Property> properties;
  std::pmr::vector<TermId> values(&impl_->budget);
  const auto end_property = [&] {
    if (values.size() > 1) properties.back().value = scratch.add_list(values);
    values.clear();
  };
  for (const auto& [subject, key, object] : triples_of(impl_->stored(element))) {
    const TermId value = impl_->value_of(object, scratch);
    if (value == kNoTerm) continue;
    if (properties.empty() || properties.back().key != key) {
      end_property();
      properties.push_back({key, value});
    }
    values.push_back(value);
  }
  end_property();
  return properties;
}

std::string PropertyGraph::element_id(TermId element) {
  const std::string_view text = impl_->terms.text(impl_->stored(element));
  return rdf_store::is_iri_text(text) ? rdf_store::from_text(text).value : std::string(text);
}

std::int64_t PropertyGraph::number_of(TermId element) {
  const auto lasting = [this](TermId id) {
    return impl_->is_edited(id) ? impl_->edits->store_id_of(id) : id;
  };
  element = impl_->stored(element);
  const std::optional<TripleIds> triple = impl_->terms.parts(element);
  if (!triple) return static_cast<std::int64_t>(rdf_store::payload_of(lasting(element)));
  // The id of the triple term would not do: the store may get one only later, or never.
  std::uint64_t hash = 0;
  for (const TermId part : *triple) hash = mixed(hash + bits_of(lasting(part)));
  return static_cast<std::int64_t>(hash >> 2 | std::uint64_t{1} << 62);
}

}  // namespace pathfinder::query
