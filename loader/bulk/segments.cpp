#include "loader/bulk/segments.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "loader/bulk/spilled_texts.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/term.hpp"

namespace pathfinder::loader {

Segmenter::Segmenter(const Job& job, const rdf_store::Snapshot& base)
    : job_(job),
      store_has_terms_(base.id_bound() > 1),
      format_(base.format()),
      term_file_(job.new_spill_file()),
      key_file_(job.new_spill_file()),
      quad_file_(job.new_spill_file()),
      triple_file_(job.new_spill_file()),
      quads_(quad_file_, job),
      triples_(triple_file_, job.buffer_size()) {}

void Segmenter::add(const Batch& batch) {
  if (is_full()) end_segment(true);
  table_.intern(batch, batch_ids_);
  add_quads(batch);
  add_triples(batch);
  add_roles(batch);
}

bool Segmenter::is_full() const noexcept {
  const std::size_t id_bytes =
      table_.size() * sizeof(rdf_store::TermId) + triple_count_ * sizeof(NumberedTriple);
  return table_.bytes() > std::min(job_.memory() / 4 * 3, TermTable::kMaxBytes) ||
         id_bytes > std::min(job_.memory() / 4, TermTable::kMaxBytes);
}

LocalId Segmenter::translate(LocalId id) const noexcept {
  return kind_of(id) == LocalKind::kText ? batch_ids_[id] : id + triple_count_;
}

void Segmenter::add_quads(const Batch& batch) {
  for (const auto& [s, p, o, g] : batch.quads()) {
    const std::uint64_t object =
        kind_of(o) == LocalKind::kValue ? bits_of(batch.values()[place_of(o)]) : translate(o);
    quads_.add({translate(s), object, {batch_ids_[p], batch_ids_[g]}});
  }
  quad_count_ += batch.quads().size();
}

void Segmenter::add_triples(const Batch& batch) {
  for (LocalTriple triple : batch.triples()) {
    for (LocalId& id : triple.parts) id = translate(id);
    triples_.write_value(triple);
    triple_depth_ = std::max<std::size_t>(triple_depth_, triple.depth);
  }
  triple_count_ += batch.triples().size();
  if (batch.reifies() != 0) reifies_ = batch_ids_[batch.reifies()];
}

void Segmenter::add_roles(const Batch& batch) {
  if (batch.ends().empty() && batch.listed_nodes().empty()) return;
  if (roles_.size() <= table_.size()) roles_.grow(std::bit_ceil(std::size_t{table_.size()} + 1));
  for (const LocalId node : batch.listed_nodes()) roles_[batch_ids_[node]] = NodeRole::kListed;
  for (const LocalId node : batch.ends()) {
    NodeRole& role = roles_[batch_ids_[node]];
    if (role == NodeRole::kNone) role = NodeRole::kEnd;
  }
}

std::vector<Segment> Segmenter::finish() {
  if (quad_count_ > 0) end_segment(store_has_terms_ || !segments_.empty());
  return std::move(segments_);
}

void Segmenter::end_segment(bool with_keys) {
  SpillWriter terms(term_file_, job_.buffer_size());
  TextCoder texts;
  table_.for_each_by_id([&](std::string_view text) { texts.write(text, terms); });
  SpillWriter by_key(key_file_, job_.buffer_size());
  if (with_keys) {
    job_.cancellation().check();
    texts = {};
    std::uint32_t last_key = 0;
    table_.for_each_by_key([&](std::uint32_t key, LocalId id, std::string_view text) {
      if (rdf_store::inline_id(text, format_)) return;
      by_key.write_number(key - std::exchange(last_key, key));
      by_key.write_number(id);
      texts.write(text, by_key);
    });
  }
  SpillWriter roles(triple_file_, job_.buffer_size());
  roles.write_array(roles_.span().first(std::min(roles_.size(), std::size_t{table_.size()} + 1)));
  segments_.push_back({.term_count = table_.size(),
                       .quad_count = std::exchange(quad_count_, 0),
                       .triple_count = std::exchange(triple_count_, 0),
                       .triple_depth = std::exchange(triple_depth_, 0),
                       .reifies = std::exchange(reifies_, 0),
                       .terms = terms.finish(),
                       .terms_by_key = by_key.finish(),
                       .quads = quads_.finish(),
                       .triples = triples_.finish(),
                       .roles = roles.finish()});
  roles_ = LargeArray<NodeRole>();
  triples_ = SpillWriter(triple_file_, job_.buffer_size());
  table_ = {};
  quads_ = QuadGrouper(quad_file_, job_);
}

}  // namespace pathfinder::loader
