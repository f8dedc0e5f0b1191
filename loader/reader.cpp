#include "loader/reader.hpp"

#include <algorithm>
#include <utility>

#include "loader/read/input.hpp"

namespace pathfinder::loader {

Document Document::file(std::string path) { return {.name = std::move(path)}; }

Document Document::in_memory(std::string_view bytes, std::string name) {
  return {.name = std::move(name), .bytes = bytes};
}

void read_statements(const Document& document, const StatementHandler& handler,
                     const support::Cancellation& cancellation, support::MemoryBudget* budget) {
  // The line, the term in the parser, and the term as text.
  constexpr std::size_t kCopies = 3;
  support::MemoryBudget own(support::MemoryBudget::kUnlimited, budget);
  support::Reservation held(own);
  std::size_t unparsed = 0;
  const auto on_read = [&](std::size_t size) {
    unparsed += size;
    held.resize(std::max(held.size(), kCopies * unparsed));
  };
  const auto on_statement = [&](const Statement& statement) {
    unparsed = 0;
    handler(statement);
  };
  Input(document, cancellation, on_read).parse(on_statement, budget);
}

}  // namespace pathfinder::loader
