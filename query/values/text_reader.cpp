#include "query/values/text_reader.hpp"

#include <algorithm>
#include <array>
#include <iterator>

#include "query/values/json_text.hpp"
#include "query/values/loose.hpp"
#include "query/values/path_literal.hpp"
#include "rdf_store/vocabulary.hpp"

namespace pathfinder::query {
namespace {

/// How many ids the store is asked about at once.
constexpr std::size_t kSlice = 128;

/// Whether its text is built from those of other terms.
bool is_composite(TermId id) noexcept {
  return loose::is_path(id) || QueryTerms::is_collection(id);
}

}  // namespace

TextReader::TextReader(const rdf_store::Snapshot& snapshot, const TermTable& table,
                       support::MemoryBudget& budget)
    : snapshot_(snapshot),
      budget_(budget),
      store_(snapshot),
      store_of_parts_(snapshot),
      table_(table),
      triple_texts_(budget),
      built_text_charge_(budget),
      built_texts_(budget) {}

std::string_view TextReader::text(TermId id) {
  if (QueryTerms::is_stored(id)) return store_.text(id);
  if (loose::is_path(id)) return path_text(loose::path(id));
  if (QueryTerms::is_collection(id)) return collection_text(id);
  if (QueryTerms::is_triple(id)) triple_texts_.clear();
  return local_text(id);
}

std::string_view TextReader::local_text(TermId id) {
  if (QueryTerms::is_loose(id)) return loose::text(id);
  if (!QueryTerms::is_triple(id)) return table_.text(id);
  std::string text;
  append_part(id, text);
  return triple_texts_.copy(text);
}

void TextReader::append_part(TermId id, std::string& out) {
  if (QueryTerms::is_stored(id)) {
    out += store_of_parts_.text(id);
  } else if (QueryTerms::is_triple(id)) {
    const rdf_store::TripleIds parts = table_.parts(id);
    std::array<std::string, 3> texts;
    for (std::size_t i = 0; i < parts.size(); ++i) append_part(parts[i], texts[i]);
    rdf_store::append_triple_text({texts[0], texts[1], texts[2]}, out);
  } else {
    out += table_.text(id);
  }
}

void TextReader::texts(std::span<const TermId> ids, std::span<std::string_view> out) {
  // These come first, since making their text ends the life of what the store gave before.
  built_texts_.clear();
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (is_composite(ids[i])) out[i] = built_texts_.copy(text(ids[i]));
  }
  plain_texts(ids, out);
}

void TextReader::plain_texts(std::span<const TermId> ids, std::span<std::string_view> out) {
  if (std::all_of(ids.begin(), ids.end(), QueryTerms::is_stored)) {
    return store_.texts(ids, out.first(ids.size()));
  }
  triple_texts_.clear();
  stored_ids_.clear();
  std::copy_if(ids.begin(), ids.end(), std::back_inserter(stored_ids_), QueryTerms::is_stored);
  stored_texts_.resize(stored_ids_.size());
  store_.texts(stored_ids_, stored_texts_);
  auto stored_text = stored_texts_.begin();
  for (std::size_t i = 0; i < ids.size(); ++i) {
    if (QueryTerms::is_stored(ids[i])) {
      out[i] = *stored_text++;
    } else if (!is_composite(ids[i])) {
      out[i] = local_text(ids[i]);
    }
  }
}

std::string_view TextReader::collection_text(TermId id) {
  if (!item_reader_) item_reader_ = std::make_unique<TextReader>(snapshot_, table_, budget_);
  std::string json;
  support::Reservation charge(budget_);
  append_json(
      id, [&](TermId item) { return item_reader_->text(item); }, charge, json);
  built_text_charge_.resize(std::max(built_text_.capacity(), 2 * json.size()));
  rdf_store::append_escaped(json, built_text_ = '"');
  return built_text_.append("\"^^<").append(rdf_store::vocabulary::kRdfJson) += '>';
}

std::string_view TextReader::path_text(PathView path) {
  PathLiteralBuilder builder(built_text_);
  constexpr std::size_t kTerms = kSlice / 2;
  std::array<TermId, kSlice> ids;  // some terms, then their reifiers
  std::array<std::string_view, kSlice> texts;
  for (std::size_t first = 0; first < path.term_count(); first += kTerms) {
    const std::size_t count = std::min(kTerms, path.term_count() - first);
    for (std::size_t i = 0; i < count; ++i) ids[i] = path.term(first + i);
    const auto is_reified = [&](std::size_t i) { return path.reifier_of(first + i) != kNoTerm; };
    std::size_t end = count;
    for (std::size_t i = 0; i < count && path.has_reifiers(); ++i) {
      if (is_reified(i)) ids[end++] = path.reifier_of(first + i);
    }
    plain_texts({ids.data(), end}, texts);
    for (std::size_t i = 0, reifier = count; i < count; ++i) {
      builder.add({texts[i], path.is_backwards(first + i),
                   is_reified(i) ? texts[reifier++] : std::string_view()});
    }
    built_text_charge_.resize(built_text_.capacity());
  }
  builder.finish();
  return built_text_;
}

}  // namespace pathfinder::query
