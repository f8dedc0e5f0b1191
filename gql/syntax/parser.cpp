#include "gql/syntax/parser.hpp"

#include <memory>
#include <utility>

#include "gql/syntax/abstract/clauses.hpp"
#include "parsing/limits.hpp"

namespace pathfinder::gql::syntax {
namespace {

/// Of abstract syntax; no further statement is kept once there is this much.
constexpr std::size_t kKeptBytes = 16 * support::kMebibyte;

ast::Query statement(Syntax node, Reader& reader) {
  reader.charge_for(node);
  return query(node, Ending::kResultOrWrite, reader);
}

}  // namespace

ast::Script parse(std::string_view text, support::MemoryBudget* budget,
                  const support::Cancellation& cancellation, support::Warnings* warnings) {
  parsing::check_text_size(text);
  support::MemoryBudget memory(support::MemoryBudget::kUnlimited, budget);
  support::Reservation kept(memory, text.size());
  ast::Script script{.source = std::make_shared<const support::SourceText>(text)};
  support::Warnings unheard;
  if (warnings != nullptr) warnings->set_source(script.source);

  recognise(*script.source, 0, memory, cancellation, [&](Syntax root) {
    const Syntax node = root[0];
    Reader reader(*script.source, memory, cancellation, warnings != nullptr ? *warnings : unheard);
    if (node.is(Rule::kIndexCommand)) {
      reader.warn(node[0], "this statement does nothing, since everything is indexed",
                  "leave it out");
      return;
    }
    ast::Query query = statement(node, reader);
    if (!script.first_write) script.first_write = reader.first_write;
    const bool is_kept = kept.size() - text.size() < kKeptBytes;
    const std::size_t bytes = reader.hand_over();
    kept.grow(is_kept ? bytes : sizeof query);
    script.statements.push_back(is_kept ? std::move(query) : ast::Query{.place = query.place});
  });
  script.bytes = kept.size();
  return script;
}

void for_each_statement(const ast::Script& script, support::MemoryBudget& budget,
                        const support::Cancellation& cancellation,
                        const std::function<void(const ast::Query&, bool)>& visit) {
  auto next = script.statements.begin();
  const auto end = script.statements.end();
  for (; next != end && !next->parts.empty(); ++next) visit(*next, next + 1 == end);
  if (next == end) return;
  support::Warnings already_given;
  recognise(*script.source, next->place.offset, budget, cancellation, [&](Syntax root) {
    if (!root[0].is(Rule::kQuery)) return;
    Reader reader(*script.source, budget, cancellation, already_given);
    visit(statement(root[0], reader), ++next == end);
  });
}

}  // namespace pathfinder::gql::syntax
