// Any text is parsed or gets a SyntaxError that is safe to print. What is parsed names only
// variables that it has, and what it would send to a SERVICE is a query too.

#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "query/algebra/scope.hpp"
#include "sparql/syntax/parser.hpp"
#include "support/error.hpp"
#include "support/terminal.hpp"

namespace {

using namespace pathfinder;
using namespace pathfinder::sparql;

void check(const algebra::Query& query) {
  algebra::visit_mentions(query.select, [&](Variable variable) {
    if (index_of(variable) >= query.variables.size()) std::abort();
  });
  for (const algebra::Element& element : query.select.where.elements) {
    const auto* service = std::get_if<algebra::Service>(&element.value);
    if (service == nullptr) continue;
    try {
      std::ignore = syntax::parse_query(service->query);
    } catch (const support::SyntaxError&) {
      std::abort();
    }
  }
}

void check(const algebra::Update& update) {
  for (const algebra::Operation& operation : update.operations) {
    if (const auto* modify = std::get_if<algebra::Modify>(&operation.action)) check(modify->where);
  }
}

template <typename Parse>
void attempt(Parse parse, std::string_view text) {
  const auto require_safe = [](const std::string& message) {
    if (support::terminal_safe(message, support::LineFeeds::kKeep) != message) std::abort();
  };
  support::Warnings warnings([&](const support::Diagnostic& each) { require_safe(each.text()); });
  try {
    check(parse(text, "http://example.org/a/b", nullptr, {}, &warnings, nullptr));
  } catch (const support::SyntaxError& error) {
    require_safe(error.what());
  }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  attempt(syntax::parse_query, text);
  attempt(syntax::parse_update, text);
  return 0;
}
