#include "loader/bulk/segments.hpp"

#include <algorithm>
#include <utility>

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
      quads_(quad_file_, job.buffer_size()) {}

void Segmenter::add(const Batch& batch) {
  if (table_.bytes() > std::min(job_.memory() / 4 * 3, TermTable::kMaxBytes)) end_segment(true);
  table_.intern(batch, batch_ids_);
  batch_quads_.assign(batch.quads().begin(), batch.quads().end());
  for (LocalQuad& quad : batch_quads_) {
    for (LocalId& id : quad) id = batch_ids_[id];
  }
  quads_.write_array(std::span(batch_quads_));
  quad_count_ += batch_quads_.size();
}

std::vector<Segment> Segmenter::finish() {
  if (quad_count_ > 0) end_segment(store_has_terms_ || !segments_.empty());
  return std::move(segments_);
}

void Segmenter::end_segment(bool with_keys) {
  SpillWriter terms(term_file_, job_.buffer_size());
  table_.for_each_by_id([&terms](std::string_view text) { terms.write_text(text); });
  SpillWriter by_key(key_file_, job_.buffer_size());
  if (with_keys) {
    job_.cancellation().check();
    table_.for_each_by_key([&](std::uint32_t key, LocalId id, std::string_view text) {
      if (rdf_store::inline_id(text, format_)) return;
      by_key.write_number(key);
      by_key.write_number(id);
      by_key.write_text(text);
    });
  }
  segments_.push_back({.term_count = table_.size(),
                       .quad_count = std::exchange(quad_count_, 0),
                       .terms = terms.finish(),
                       .terms_by_key = by_key.finish(),
                       .quads = quads_.finish()});
  table_ = {};
  quads_ = SpillWriter(quad_file_, job_.buffer_size());
}

}  // namespace pathfinder::loader
