#include "gql/syntax/parser.hpp"

#include <memory>

#include "gql/syntax/abstract/clauses.hpp"
#include "parsing/limits.hpp"

namespace pathfinder::gql::syntax {

ast::Script parse(std::string_view text, support::MemoryBudget* budget,
                  const support::Cancellation& cancellation, support::Warnings* warnings) {
  parsing::check_text_size(text);
  support::MemoryBudget memory(support::MemoryBudget::kUnlimited, budget);
  const support::Reservation decoded_text(memory, text.size());
  ast::Script script{.source = std::make_shared<const support::SourceText>(text)};
  support::Warnings unheard;
  if (warnings != nullptr) warnings->set_source(script.source);

  Reader reader(*script.source, memory, cancellation, warnings != nullptr ? *warnings : unheard);
  recognise(*script.source, memory, cancellation, [&](Syntax statement) {
    if (const auto node = statement.find(Rule::kQuery)) {
      reader.charge_for(*node);
      script.statements.push_back(query(*node, Ending::kResultOrWrite, reader));
    } else if (const auto command = statement.find(Rule::kIndexCommand)) {
      reader.warn((*command)[0], "this statement does nothing, since everything is indexed",
                  "leave it out");
    }
  });
  script.first_write = reader.first_write;
  script.bytes = decoded_text.size() + reader.charged();
  return script;
}

}  // namespace pathfinder::gql::syntax
