#include "query/values/query_terms.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>
#include <vector>

#include "query/values/collection.hpp"
#include "query/values/loose.hpp"
#include "query/values/path_literal.hpp"
#include "query/values/term_table.hpp"
#include "query/values/text_reader.hpp"
#include "rdf_store/term_identity.hpp"
#include "support/error.hpp"

namespace pathfinder::query {
namespace {

[[noreturn]] void refuse_nesting() {
  throw support::InputError("triple terms are nested deeper than the limit of " +
                            std::to_string(rdf_store::kMaxTripleNesting) +
                            "; name the inner triple with a reifier");
}

}  // namespace

struct QueryTerms::State {
  State(QueryTerms& terms, std::shared_ptr<TermTable> shared)
      : table(std::move(shared)),
        finder(terms.snapshot_),
        reader(terms.snapshot_, *table, terms.budget_),
        kept(table->add_scratch(terms)),
        parsed_path(terms.budget_) {}

  TermId intern(std::string_view text) { return table->intern(text, finder); }
  TermId intern_part(std::string_view text);
  /// Needs canonical parts.
  TermId intern_triple(const rdf_store::TripleIds& parts) {
    const auto stored = are_stored(parts) ? finder.find_triple(parts) : std::nullopt;
    return stored ? *stored : table->intern_triple(parts);
  }

  std::shared_ptr<TermTable> table;  ///< one for all siblings
  /// Apart from `reader`, so that a text from there stays valid while it is looked up.
  rdf_store::TermReader finder;
  TextReader reader;
  Scratch& kept;

  /// The path literal that was parsed last, and its id unless that was loose.
  PathBuffer parsed_path;
  TermId parsed_id = kNoTerm;
};

TermId QueryTerms::State::intern_part(std::string_view text) {
  if (rdf_store::is_triple_text(text)) {
    const auto [subject, predicate, object] = rdf_store::split_triple_text(text);
    return intern_triple({intern_part(subject), intern(predicate), intern_part(object)});
  }
  // With a space in it, the label is unlike any that a query or a remote service can give.
  if (text.starts_with('_')) return intern(std::string(text) + " in a path");
  return intern(text);
}

QueryTerms::QueryTerms(const rdf_store::Snapshot& snapshot, support::MemoryBudget& budget)
    : snapshot_(snapshot), budget_(budget) {}

QueryTerms::~QueryTerms() = default;

QueryTerms::State& QueryTerms::state() {
  if (!state_)
    state_ = std::make_unique<State>(*this, std::make_shared<TermTable>(snapshot_, budget_));
  return *state_;
}

std::unique_ptr<QueryTerms> QueryTerms::sibling() {
  state().table->share();
  auto sibling = std::make_unique<QueryTerms>(snapshot_, budget_);
  sibling->state_ = std::make_unique<State>(*sibling, state().table);
  return sibling;
}

TermId QueryTerms::intern(std::string_view text) {
  if (!rdf_store::is_triple_text(text)) return state().intern(text);
  // Only the object nests, so a loop takes it apart, however deep it is.
  std::vector<std::pair<TermId, TermId>> outer;
  while (rdf_store::is_triple_text(text)) {
    if (outer.size() == rdf_store::kMaxTripleNesting) refuse_nesting();
    const auto [subject, predicate, object] = rdf_store::split_triple_text(text);
    outer.emplace_back(state().intern(subject), state().intern(predicate));
    text = object;
  }
  TermId id = state().intern(text);
  for (auto it = outer.rbegin(); it != outer.rend(); ++it) {
    id = state().intern_triple({it->first, it->second, id});
  }
  return id;
}

TermId QueryTerms::triple(const rdf_store::TripleIds& parts) {
  std::size_t depth = 1;
  for (auto inner = this->parts(parts[2]); inner; inner = this->parts((*inner)[2])) ++depth;
  if (depth > rdf_store::kMaxTripleNesting) refuse_nesting();
  return state().intern_triple({canonical(parts[0]), canonical(parts[1]), canonical(parts[2])});
}

std::optional<rdf_store::TripleIds> QueryTerms::parts(TermId id) {
  if (!is_triple(id)) return {};
  return is_stored(id) ? state().finder.parts(id) : state().table->parts(id);
}

TermId QueryTerms::intern(const rdf_store::Term& term) {
  const support::Reservation for_text(budget_, term.value.size());
  return intern(rdf_store::to_text(term));
}

std::span<const TermId> QueryTerms::items(TermId id) {
  PATHFINDER_CHECK(is_collection(id));
  return Collection::of(id).items();
}

std::optional<TermId> QueryTerms::value_at(TermId map, TermId key) {
  PATHFINDER_CHECK(is_map(map));
  const std::span<const TermId> entries = items(map);
  if (is_loose(key)) {
    // Each key of a map has been interned or is the store's, so a look-up need not add this one.
    if (tag_of(key) != kLooseText) return {};
    const auto known = state().table->find(loose::text(key));
    key = known ? *known : stored(key).value_or(kNoTerm);
  }
  std::size_t low = 0;
  for (std::size_t high = entries.size() / 2; low < high;) {
    const std::size_t middle = low + (high - low) / 2;
    if (entries[2 * middle] == key) return entries[2 * middle + 1];
    if (entries[2 * middle] < key) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return {};
}

TermId QueryTerms::new_blank() { return state().table->new_blank(); }

TermId QueryTerms::intern_loose(TermId id) {
  if (is_collection(id)) return intern_collection(id);
  const TermId canonical = intern(text(id));
  if (loose::is_path(id) && !state().table->found_path(canonical)) {
    state().table->add_found_path(canonical, keep_loose(id));
  }
  return canonical;
}

TermId QueryTerms::intern_collection(TermId id) {
  const Collection& collection = Collection::of(id);
  if (const TermId known = collection.canonical; known != kNoTerm) return known;
  Scratch scratch(*this);
  if (std::ranges::any_of(collection.items(), is_loose)) {
    std::pmr::vector<TermId> ids(collection.items().begin(), collection.items().end(), &budget_);
    for (TermId& item : ids) item = canonical(item);
    id = is_list(id) ? scratch.add_list(ids) : scratch.add_map(ids);
  }
  return collection.canonical = state().table->intern_collection(id, state().kept);
}

TermId QueryTerms::keep_loose(TermId id) {
  return tag_of(id) == kLooseText ? intern_loose(id) : state().kept.copy(id);
}

TermId QueryTerms::as_found(TermId id) { return state().table->found_path(id).value_or(id); }

std::optional<TermId> QueryTerms::stored(TermId id) {
  if (is_collection(id)) return {};
  if (is_loose(id)) return state().finder.find(text(id));
  if (id == kNoTerm || rdf_store::tag_of(id) == kLocal) return {};
  return id;
}

bool QueryTerms::same_loose(TermId a, TermId b) {
  if (a == kNoTerm || b == kNoTerm || is_triple(a) || is_triple(b)) return false;
  if (is_collection(a) || is_collection(b)) {
    return is_list(a) == is_list(b) && is_map(a) == is_map(b) &&
           std::ranges::equal(items(a), items(b), [&](TermId x, TermId y) { return same(x, y); });
  }
  if (loose::is_path(a)) std::swap(a, b);
  if (loose::is_path(a)) return loose::path(a) == loose::path(b);
  if (loose::is_path(b) && !has_path_datatype(text(a))) return false;
  std::array<std::string_view, 2> both;
  texts(std::array{a, b}, both);
  return rdf_store::same_term(both[0], both[1]);
}

std::string_view QueryTerms::text(TermId id) { return state().reader.text(id); }

void QueryTerms::texts(std::span<const TermId> ids, std::span<std::string_view> out) {
  state().reader.texts(ids, out);
}

rdf_store::Term QueryTerms::term(TermId id) { return rdf_store::from_text(text(id)); }

PathView QueryTerms::path(TermId id) {
  if (loose::is_path(id)) return loose::path(id);
  if (id == kNoTerm || is_collection(id)) return {};
  State& state = this->state();
  if (const auto found = state.table->found_path(id)) return loose::path(*found);
  if (id == state.parsed_id) return state.parsed_path.view();
  if (!has_path_datatype(text(id))) return {};

  const std::string lexical = term(id).value;
  const support::Reservation charge(budget_, lexical.size());
  state.parsed_id = kNoTerm;
  state.parsed_path.clear();
  const auto parts = parse_path(lexical, budget_);
  if (!parts.empty()) state.parsed_path.start(state.intern_part(parts[0].text), parts.size() / 2);
  for (std::size_t i = 1; i < parts.size(); i += 2) {
    const TermId predicate = state.intern_part(parts[i].text);
    state.parsed_path.set_step(i / 2, predicate, parts[i].backwards,
                               state.intern_part(parts[i + 1].text));
    if (parts[i].reifier.empty()) continue;
    state.parsed_path.set_reifier(i / 2, state.intern_part(parts[i].reifier));
  }
  if (!is_loose(id)) state.parsed_id = id;
  return state.parsed_path.view();
}

}  // namespace pathfinder::query
