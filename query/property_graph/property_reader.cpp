#include "query/property_graph/property_reader.hpp"

namespace pathfinder::query {

PropertyReader::PropertyReader(QueryTerms& terms, LiteralReader& literals,
                               const rdf_store::GraphSet& graphs, TermId key,
                               const support::Cancellation& cancellation)
    : literals_(literals),
      // No triple has a boolean for its predicate, while kNoTerm would ask for any.
      reader_(terms.snapshot(), {graphs, may_be_subject(key) ? key : rdf_store::boolean_id(false)},
              terms.budget(), cancellation),
      values_(&terms.budget()),
      subjects_(&terms.budget()),
      subject_rows_(&terms.budget()) {}

std::span<const TermId> PropertyReader::values(TermId element, QueryTerms::Scratch& scratch) {
  values_.clear();
  if (!may_be_subject(element)) return {};
  for (const TermId object : reader_.neighbours(element)) {
    const rdf_store::TermKind kind = literals_.kind_of(object);
    const TermId value = is_literal(kind) ? literals_.value_of(object, kind, scratch) : kNoTerm;
    if (value != kNoTerm) values_.push_back(value);
  }
  return values_;
}

TermId PropertyReader::value(TermId element, QueryTerms::Scratch& scratch) {
  const std::span<const TermId> all = values(element, scratch);
  if (all.size() > 1) return scratch.add_list(all);
  return all.empty() ? kNoTerm : all.front();
}

void PropertyReader::read(const TermId* elements, std::span<const std::uint32_t> rows,
                          TermId undecided, TermId* out, QueryTerms::Scratch& scratch) {
  if (subjects_.size() < rows.size()) {
    subjects_.resize(rows.size());
    subject_rows_.resize(rows.size());
  }
  std::size_t count = 0;
  for (const std::uint32_t row : rows) {
    out[row] = QueryTerms::is_loose(elements[row]) ? undecided : kNoTerm;
    subjects_[count] = elements[row];
    subject_rows_[count] = row;
    count += may_be_subject(elements[row]) ? 1 : 0;
  }
  const std::uint32_t* const row_of = subject_rows_.data();
  for_each_neighbour(reader_, {subjects_.data(), count}, [&](std::uint32_t index, TermId object) {
    const rdf_store::TermKind kind = literals_.kind_of(object);
    if (!is_literal(kind)) return;
    TermId& value = out[row_of[index]];
    value = value == kNoTerm ? literals_.value_of(object, kind, scratch) : undecided;
  });
}

}  // namespace pathfinder::query
