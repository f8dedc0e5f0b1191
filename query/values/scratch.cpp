#include <bit>
#include <memory>
#include <new>

#include "query/values/loose.hpp"
#include "query/values/query_terms.hpp"
#include "rdf_store/inline_value.hpp"
#include "rdf_store/snapshot.hpp"

namespace pathfinder::query {
namespace {

template <typename Item>
TermId make_loose(rdf_store::TermTag tag, std::span<const Item> items, Arena& arena) {
  void* const room = arena.allocate(sizeof(std::size_t) + items.size_bytes());
  auto* const count = new (room) std::size_t(items.size());
  std::uninitialized_copy(items.begin(), items.end(), reinterpret_cast<Item*>(count + 1));
  return rdf_store::make_id(tag, std::bit_cast<std::uintptr_t>(count));
}

}  // namespace

QueryTerms::Scratch::Scratch(QueryTerms& terms) noexcept
    : arena_(terms.budget_), format_(terms.snapshot_.format()) {}

TermId QueryTerms::Scratch::add(std::string_view text) {
  if (const auto id = rdf_store::inline_id(text, format_)) return *id;
  return make_loose<char>(kLooseText, text, arena_);
}

TermId QueryTerms::Scratch::add(const rdf_store::Term& term) {
  return add(rdf_store::to_text(term));
}

TermId QueryTerms::Scratch::add_path(PathView path) {
  return make_loose(kLoosePath, path.packed(), arena_);
}

TermId QueryTerms::Scratch::copy(TermId id) {
  if (!is_loose(id)) return id;
  return loose::is_path(id) ? add_path(loose::path(id))
                            : make_loose<char>(kLooseText, loose::text(id), arena_);
}

}  // namespace pathfinder::query
