#include "loader/reader.hpp"

#include <utility>

#include "loader/read/input.hpp"

namespace pathfinder::loader {

Document Document::file(std::string path) { return {.name = std::move(path)}; }

Document Document::in_memory(std::string_view bytes, std::string name) {
  return {.name = std::move(name), .bytes = bytes};
}

void read_statements(const Document& document, const StatementHandler& handler,
                     const support::Cancellation& cancellation) {
  Input(document, cancellation).parse(handler);
}

}  // namespace pathfinder::loader
