// Any text is parsed or gets a SyntaxError that is safe to print. What is parsed can be walked, and
// each of its statements means the same when it stands alone, as a long script needs.

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>

#include "gql/syntax/parser.hpp"
#include "support/check.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"
#include "tests/gql/syntax/outline.hpp"

namespace {

using namespace pathfinder;
using namespace pathfinder::gql;

void require_safe(const std::string& message) {
  PATHFINDER_CHECK(support::terminal_safe(message, support::LineFeeds::kKeep) == message);
}

void check(const ast::Script& script) {
  for (const ast::Query& statement : script.statements) {
    if (statement.parts.empty()) break;  // only its place is kept
    const ast::Script alone =
        syntax::parse(script.source->text().substr(statement.place.offset, statement.place.size));
    PATHFINDER_CHECK(alone.statements.size() == 1 &&
                     syntax::outline(alone.statements[0]) == syntax::outline(statement));
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  std::ignore = syntax::looks_like_gql(text);
  support::MemoryBudget budget(16 * 1024 * 1024);
  support::Warnings warnings([](const support::Diagnostic& each) { require_safe(each.text()); });
  ast::Script script;
  try {
    script = syntax::parse(text, &budget, {}, &warnings);
  } catch (const support::Error& error) {
    require_safe(error.what());
  }
  PATHFINDER_CHECK(budget.used() == 0);
  check(script);
  return 0;
}
