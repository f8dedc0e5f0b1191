#include "rdf_store/kind_reader.hpp"

#include <algorithm>
#include <array>

#include "rdf_store/dictionary/kind_cache.hpp"
#include "rdf_store/dictionary/text_block.hpp"
#include "rdf_store/state.hpp"
#include "rdf_store/tables/keys.hpp"

namespace pathfinder::rdf_store {
namespace {

constexpr std::uint64_t kIdsPerWord = KindTable::kIdsPerWord;
static_assert(kIdsPerWord == 32 && kBlockTexts % kIdsPerWord == 0);

constexpr std::uint64_t kReadsPerBlockAhead = 64;
constexpr std::uint64_t kMostBlocksARead = 64;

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

KindReader::KindReader(KindReader&&) noexcept = default;
KindReader::~KindReader() = default;

TermKind KindReader::read(TermId id) {
  if (id == kNoTerm || !snapshot_.state().summary.knows(id)) return TermKind::kNone;
  if (is_triple_term(id)) return TermKind::kTriple;
  const std::uint64_t number = bits_of(id);
  if (number >= tabled_) return kind_of_text(terms_.text(id));
  read_blocks_from(number / kBlockTexts);
  if (known(id) == TermKind::kNone) note(number, in_word(number, kind_of_text(terms_.text(id))));
  return known(id);
}

// Past the cache of texts, which these blocks would only crowd.
void KindReader::read_blocks_from(std::uint64_t block) {
  if (!records_) records_ = std::make_unique<RecordIterator>(snapshot_.state().view.iterator());
  // A step to the next block costs far less than a seek, so a busy reader reads ahead.
  const std::uint64_t end = block + std::min(1 + ++reads_ / kReadsPerBlockAhead, kMostBlocksARead);
  bool found = records_->seek(Key(Table::kTexts, block));
  while (found && records_->key() == Key(Table::kTexts, block)) {
    note_block(block++, records_->value());
    const TermId next{block * kBlockTexts};
    found = block < end && bits_of(next) < tabled_ && known(next) == TermKind::kNone &&
            records_->next();
  }
}

void KindReader::note_block(std::uint64_t block, std::string_view record) {
  BlockTexts room;
  const std::span<const std::string_view> texts = split_texts(record, room);
  const std::uint64_t first = block * kBlockTexts;
  std::array<std::uint64_t, kBlockTexts / kIdsPerWord> kinds{};
  // The id 0 has a place in its block, but is no term.
  for (std::size_t i = first == 0 ? 1 : 0; i < texts.size() && first + i < tabled_; ++i)
    kinds[i / kIdsPerWord] |= in_word(i, kind_of_text(texts[i]));
  for (std::size_t i = 0; i < kinds.size(); ++i) {
    if (kinds[i] != 0) note(first + i * kIdsPerWord, kinds[i]);
  }
}

void KindReader::note(std::uint64_t number, std::uint64_t kinds) noexcept {
  std::atomic_ref(words_[number / kIdsPerWord]).fetch_or(kinds, kRelaxed);
}

}  // namespace pathfinder::rdf_store
