#include "loader/bulk/numbering.hpp"

#include <algorithm>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "loader/bulk/large_array.hpp"
#include "loader/bulk/merge.hpp"
#include "loader/bulk/sort_buffer.hpp"
#include "loader/bulk/spilled_texts.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/term_identity.hpp"
#include "rdf_store/term_reader.hpp"

namespace pathfinder::loader {
namespace {

using rdf_store::TermId;

constexpr std::size_t kTermsPerReport = 4096;

/// A term in a segment.
struct Occurrence {
  std::uint64_t key = 0;
  std::size_t segment = 0;
  std::uint64_t local_id = 0;
  std::string_view text;
};

class KeyCursor {
 public:
  KeyCursor(std::size_t segment, Spill terms_by_key, std::size_t buffer_size)
      : term_{.segment = segment}, in_(std::move(terms_by_key), buffer_size) {}

  bool advance() {
    if (in_.at_end()) return false;
    term_.key += in_.read_number();
    term_.local_id = in_.read_number();
    term_.text = texts_.read(in_);
    return true;
  }

  [[nodiscard]] const Occurrence& term() const noexcept { return term_; }

  bool operator<(const KeyCursor& other) const noexcept {
    return std::tie(term_.key, term_.segment) < std::tie(other.term_.key, other.term_.segment);
  }

 private:
  Occurrence term_;
  SpillReader in_;
  TextCoder texts_;
};

std::uint64_t count_terms(std::span<const Segment> segments) {
  std::uint64_t count = 0;
  for (const Segment& segment : segments) count += segment.term_count;
  return count;
}

class Numbering {
 public:
  Numbering(std::span<Segment> segments, rdf_store::BulkLoad& bulk, Runs& index, Job& job)
      : segments_(segments),
        bulk_(bulk),
        index_(index),
        job_(job),
        buffer_size_(spill_buffer_size(job.memory() / 4, 3 * segments.size())),
        id_file_(job.new_spill_file()),
        index_entries_(job.memory() / 2, count_terms(segments)) {
    if (bulk.base().id_bound() > 1) stored_.emplace(bulk.base());
    const auto file = job.new_spill_file();
    for (std::size_t i = 0; i < segments.size(); ++i) {
      known_.emplace_back(file, buffer_size_);
      sharers_.emplace_back(file, buffer_size_);
    }
  }

  void run() {
    const bool merges = stored_ || segments_.size() > 1;
    std::uint64_t steps = count_terms(segments_) * (merges ? 2 : 1);
    for (const Segment& segment : segments_) steps += 2 * std::uint64_t{segment.triple_count};
    job_.start_phase(LoadProgress::Phase::kNumbering, steps);  // number_triples goes on with it
    match_terms();
    for (std::size_t i = 0; i < segments_.size(); ++i) number_segment(i);
    flush_index();
  }

 private:
  /// The first occurrence of a term, and its id if the store has it.
  struct First {
    std::size_t segment = 0;
    std::uint64_t local_id = 0;
    std::string text;
    std::optional<TermId> stored_id;
  };

  void match_terms() {
    std::vector<KeyCursor> cursors;
    cursors.reserve(segments_.size());
    for (std::size_t i = 0; i < segments_.size(); ++i) {
      cursors.emplace_back(i, std::move(segments_[i].terms_by_key), buffer_size_);
    }
    // The terms with the key in hand, of which there is nearly always one. Those past `count` are
    // old ones, kept for the room of their texts.
    std::vector<First> firsts;
    std::size_t count = 0;
    std::uint64_t key = 0;
    merge(cursors, [&](const KeyCursor& least) {
      const Occurrence& term = least.term();
      if (std::exchange(key, term.key) != term.key) count = 0;
      std::size_t i = 0;
      while (i < count && !rdf_store::same_term(firsts[i].text, term.text)) ++i;
      if (i == count) {
        if (count++ == firsts.size()) firsts.emplace_back();
        firsts[i].segment = term.segment;
        firsts[i].local_id = term.local_id;
        firsts[i].text = term.text;
        firsts[i].stored_id = stored_ ? stored_->find(term.text) : std::nullopt;
      }
      match(term, firsts[i]);
      count_one();
    });
  }

  void match(const Occurrence& term, const First& first) {
    if (first.stored_id) {
      tell(term.segment, term.local_id, *first.stored_id);
    } else if (term.segment != first.segment) {
      SpillWriter& sharers = sharers_[first.segment];
      sharers.write_number(first.local_id);
      sharers.write_number(term.segment);
      sharers.write_number(term.local_id);
    }
  }

  void tell(std::size_t segment, std::uint64_t local_id, TermId id) {
    known_[segment].write_number(local_id);
    known_[segment].write_number(bits_of(id));
  }

  void number_segment(std::size_t number) {
    Segment& segment = segments_[number];
    const LargeArray<TermId> ids(std::size_t{segment.term_count} + 1);
    for (SpillReader known(known_[number].finish(), job_.buffer_size()); !known.at_end();) {
      const std::uint64_t local_id = known.read_number();
      ids[local_id] = TermId{known.read_number()};
    }
    SpillReader terms(std::move(segment.terms), job_.buffer_size());
    TextCoder texts;
    for (TermId& id : ids.span().subspan(1)) {
      const std::string_view text = texts.read(terms);
      if (id == rdf_store::kNoTerm) id = new_id(text);
      count_one();
    }
    for (SpillReader sharers(sharers_[number].finish(), job_.buffer_size()); !sharers.at_end();) {
      const TermId id = ids[sharers.read_number()];
      const std::size_t later_segment = sharers.read_number();
      tell(later_segment, sharers.read_number(), id);
    }
    SpillWriter out(id_file_, job_.buffer_size());
    out.write_array(ids.span());
    segment.ids = out.finish();
  }

  TermId new_id(std::string_view text) {
    if (const auto id = rdf_store::inline_id(text, bulk_.base().format())) return *id;
    const TermId id = bulk_.add_term(text);
    if (text.starts_with("_:")) return id;
    if (index_entries_.room() == 0) flush_index();
    index_entries_.push({TermId{rdf_store::index_key(rdf_store::term_hash(text))}, id});
    return id;
  }

  void flush_index() {
    index_entries_.sort_by(0);  // the ids are in order already
    index_.add(index_.write_pairs(index_entries_.tuples(), 0), {}, {0, 1});
    index_entries_.clear();
  }

  void count_one() {
    if (++counted_ % kTermsPerReport == 0) job_.advance(kTermsPerReport);
  }

  std::span<Segment> segments_;
  rdf_store::BulkLoad& bulk_;
  Runs& index_;
  Job& job_;
  std::size_t buffer_size_;
  std::shared_ptr<SpillFile> id_file_;
  PairBuffer index_entries_;
  std::optional<rdf_store::TermReader> stored_;
  /// For each segment: local ids, each with the id that it is known to have.
  std::vector<SpillWriter> known_;
  /// For each segment: local ids, each with a later segment and the same term's local id there.
  std::vector<SpillWriter> sharers_;
  std::uint64_t counted_ = 0;
};

}  // namespace

void number_terms(std::span<Segment> segments, rdf_store::BulkLoad& bulk, Runs& index, Job& job) {
  Numbering(segments, bulk, index, job).run();
}

}  // namespace pathfinder::loader
