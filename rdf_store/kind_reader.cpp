#include "rdf_store/kind_reader.hpp"

#include <algorithm>

#include "rdf_store/dictionary/kind_cache.hpp"
#include "rdf_store/dictionary/text_block.hpp"
#include "rdf_store/state.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::uint64_t kIdsPerWord = KindTable::kIdsPerWord;
static_assert(kIdsPerWord == 32 && kBlockTexts % kIdsPerWord == 0);

/// kNone for a text that its block does not hold.
constexpr TermKind kind_of_text(std::string_view text) noexcept {
  if (text.empty()) return TermKind::kNone;
  if (text.front() != '"') return TermKind::kResource;
  return text.back() == '"' ? TermKind::kString : TermKind::kOtherLiteral;
}

constexpr std::uint64_t in_word(std::uint64_t number, TermKind kind) noexcept {
  return static_cast<std::uint64_t>(kind) << number % kIdsPerWord * 2;
}

}  // namespace

KindReader::KindReader(const Snapshot& snapshot)
    : snapshot_(snapshot),
      terms_(snapshot),
      table_(snapshot.state().resources->kinds.current(snapshot.state().committed_id_bound)) {
  if (!table_) return;
  words_ = table_->words.get();
  tabled_ = std::min(table_->bound, snapshot.state().committed_id_bound);
}

TermKind KindReader::read(TermId id) {
  if (id == kNoTerm || !snapshot_.state().summary.knows(id)) return TermKind::kNone;
  if (is_triple_term(id)) return TermKind::kTriple;
  const std::uint64_t number = bits_of(id);
  if (number >= tabled_) return kind_of_text(terms_.text(id));

  // Past the cache of texts, which these would only crowd.
  const TextBlock block =
      TextBlock::read(snapshot_.state().view, number / kBlockTexts, block_characters_);
  const std::uint64_t end = std::min(block.end_id(), tabled_);
  for (std::uint64_t first = number - number % kBlockTexts; first < end; first += kIdsPerWord) {
    std::uint64_t kinds = 0;
    for (std::uint64_t i = std::max<std::uint64_t>(first, 1);
         i < std::min(first + kIdsPerWord, end); ++i) {
      kinds |= in_word(i, kind_of_text(block.text(TermId{i})));
    }
    note(first, kinds);
  }
  const bool is_in_block = block.holds(id) && !block.text(id).empty();
  const TermKind kind = kind_of_text(is_in_block ? block.text(id) : terms_.text(id));
  note(number, in_word(number, kind));
  return kind;
}

void KindReader::note(std::uint64_t number, std::uint64_t kinds) noexcept {
  std::atomic_ref(words_[number / kIdsPerWord]).fetch_or(kinds, kRelaxed);
}

}  // namespace pathfinder::rdf_store
