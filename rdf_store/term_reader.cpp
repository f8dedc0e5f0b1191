#include "rdf_store/term_reader.hpp"

#include <algorithm>
#include <deque>
#include <iterator>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "rdf_store/damage.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/tuple_cursor.hpp"
#include "rdf_store/term.hpp"
#include "rdf_store/term_identity.hpp"
#include "support/check.hpp"

namespace pathfinder::rdf_store {

class TermReader::Impl {
 public:
  explicit Impl(const SnapshotState& state) : state_(state) {}

  /// Ends the validity of the texts given so far.
  void begin_call() {
    if (!cache_ || cache_->full())
      cache_ = state_.resources->texts.current(state_.summary.id_bound);
    if (!owned_.empty()) owned_.clear();
  }

  void prefetch(TermId id) const noexcept {
    if (const TextBlock* const block = cache_->candidate(id)) block->prefetch(id);
  }

  std::string_view text(TermId id) {
    const TextBlock* const block = cached(id);
    return block != nullptr ? text_in(*block, id) : uncached_text(id);
  }

  void texts(std::span<const TermId> ids, std::span<std::string_view> out) {
    constexpr std::size_t kAhead = 16;
    bool has_read_ahead = false;
    for (std::size_t i = 0; i < ids.size(); ++i) {
      if (i + kAhead < ids.size()) prefetch(ids[i + kAhead]);
      const TextBlock* const block = cached(ids[i]);
      if (block == nullptr && is_cacheable(ids[i]) && !std::exchange(has_read_ahead, true))
        read_ahead(ids.subspan(i));
      out[i] = block != nullptr ? text_in(*block, ids[i]) : text(ids[i]);
      __builtin_prefetch(out[i].data());
      __builtin_prefetch(&out[i].back());
    }
  }

  std::optional<TermId> find(std::string_view wanted) {
    if (const std::optional<TermId> id = inline_id(wanted, state_.summary.format)) return id;
    if (wanted.starts_with("_:")) return {};
    if (is_triple_text(wanted)) return find_triple(split_triple_text(wanted));
    begin_call();
    if (!index_) index_ = std::make_unique<TupleCursor>(state_.view, Table::kTermIndex);
    const TermId key{index_key(term_hash(wanted))};
    std::optional<TermId> found;
    index_->seek(TupleRange::of({&key, 1}));
    for_each_tuple(*index_, [&](const Tuple& entry) {
      if (!found && same_term(text(entry[1]), wanted)) found = entry[1];
    });
    return found;
  }

  std::optional<TermId> find_triple(const TripleIds& parts) {
    if (state_.summary.triple_terms == 0) return {};
    if (!triples_) triples_ = std::make_unique<TupleCursor>(state_.view, Table::kTripleTerms);
    triples_->seek(TupleRange::of(parts));
    const std::span<const Tuple> found = triples_->next();
    return found.empty() ? std::nullopt : std::optional(found.front()[3]);
  }

  TripleIds parts(TermId triple) {
    if (!parts_) parts_ = std::make_unique<TupleCursor>(state_.view, Table::kTripleParts);
    parts_->seek(TupleRange::of({&triple, 1}));
    const std::span<const Tuple> found = parts_->next();
    if (found.empty()) report_damage("a triple term is missing");
    return {found.front()[1], found.front()[2], found.front()[3]};
  }

 private:
  [[nodiscard]] const TextBlock* cached(TermId id) const noexcept {
    const TextBlock* const block = cache_->candidate(id);
    return block != nullptr && block->holds(id) ? block : nullptr;
  }

  /// Whether it is of a block of the dictionary whose ids are all committed.
  [[nodiscard]] bool is_cacheable(TermId id) const noexcept {
    return (bits_of(id) | (kBlockTexts - 1)) < state_.committed_id_bound;
  }

  /// Brings the texts that are not cached into the cache: each block once, and several at a time.
  void read_ahead(std::span<const TermId> ids) {
    std::vector<TermId> missing;
    std::ranges::copy_if(ids, std::back_inserter(missing),
                         [this](TermId id) { return is_cacheable(id) && cached(id) == nullptr; });
    std::ranges::sort(missing);
    std::vector<std::pair<TermId, std::uint64_t>> blocks;  // an id of each, and its wanted texts
    for (const TermId id : missing) {
      if (blocks.empty() || bits_of(blocks.back().first) / kBlockTexts != bits_of(id) / kBlockTexts)
        blocks.emplace_back(id, 0);
      blocks.back().second |= TextBlock::bit_of(id);
    }
    if (blocks.size() < 2) return;
    state_.resources->allowance->read_ahead.run(blocks.size(), [&](std::size_t i) {
      if (cache_->full()) return;
      std::string characters;
      const auto [id, wanted] = blocks[i];
      cache_->add(id, TextBlock::read(state_.view, bits_of(id) / kBlockTexts, characters), wanted);
    });
  }

  std::optional<TermId> find_triple(const TripleTexts& texts) {
    TripleIds ids{};
    for (std::size_t i = 0; i < ids.size(); ++i) ids[i] = find(texts[i]).value_or(kNoTerm);
    return find_triple(ids);
  }

  std::string_view triple_text(TermId triple) {
    const auto [subject, predicate, object] = parts(triple);
    if (is_triple_term(object) && object >= triple) report_damage("a triple term holds itself");
    const TripleTexts texts = {text(subject), text(predicate), text(object)};
    append_triple_text(texts, owned_.emplace_back());
    return owned_.back();
  }

  std::string_view text_in(const TextBlock& block, TermId id) {
    const std::string_view text = block.text(id);
    if (!text.empty()) return text;
    read_long_text(state_.view, id, owned_.emplace_back());
    return owned_.back();
  }

  std::string_view uncached_text(TermId id) {
    if (!state_.summary.knows(id)) throw std::out_of_range("a term id is not of this store");
    if (is_triple_term(id)) return triple_text(id);
    if (tag_of(id) != TermTag::kDictionary) {
      constexpr std::size_t kLongestInlineText = 80;
      owned_.emplace_back().reserve(kLongestInlineText);
      append_inline_text(id, owned_.back());
      return owned_.back();
    }
    if (!last_read_.holds(id)) {
      last_read_ = {};
      last_read_ = TextBlock::read(state_.view, bits_of(id) / kBlockTexts, last_read_characters_);
      if (!last_read_.holds(id)) report_damage("a block of the dictionary is cut short");
    }
    // An id that is not committed may yet go to another term.
    if (last_read_.end_id() <= state_.committed_id_bound) {
      if (const TextBlock* const block = cache_->add(id, last_read_, TextBlock::bit_of(id)))
        return text_in(*block, id);
    }
    if (last_read_.text(id).empty()) return text_in(last_read_, id);
    return owned_.emplace_back(last_read_.text(id));
  }

  const SnapshotState& state_;
  std::shared_ptr<TextCache::Generation> cache_;
  std::deque<std::string> owned_;  ///< the texts of this call that are not in the cache
  TextBlock last_read_;
  std::string last_read_characters_;
  std::unique_ptr<TupleCursor> index_;
  std::unique_ptr<TupleCursor> triples_;
  std::unique_ptr<TupleCursor> parts_;
};

TermReader::TermReader(const Snapshot& snapshot)
    : impl_(std::make_unique<Impl>(snapshot.state())) {}

TermReader::TermReader(TermReader&&) noexcept = default;
TermReader::~TermReader() = default;

std::string_view TermReader::text(TermId id) {
  impl_->begin_call();
  return impl_->text(id);
}

void TermReader::texts(std::span<const TermId> ids, std::span<std::string_view> out) {
  PATHFINDER_CHECK(out.size() >= ids.size());
  impl_->begin_call();
  impl_->texts(ids, out);
}

std::optional<TermId> TermReader::find(std::string_view text) { return impl_->find(text); }

std::optional<TermId> TermReader::find_triple(const TripleIds& parts) {
  return impl_->find_triple(parts);
}

TripleIds TermReader::parts(TermId triple) {
  PATHFINDER_CHECK(is_triple_term(triple));
  return impl_->parts(triple);
}

}  // namespace pathfinder::rdf_store
