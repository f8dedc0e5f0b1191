// Any text as an Accept field, and as the other small syntaxes of a request that we parse
// ourselves.

#include <array>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "endpoint/http/form.hpp"
#include "endpoint/http/negotiation.hpp"

namespace pathfinder::endpoint::http {
namespace {

void require(bool condition) {
  if (!condition) std::abort();
}

void try_accept(std::string_view text) {
  constexpr std::array<std::string_view, 3> kOffers = {"a/b", "text/csv", "text/turtle"};
  const auto chosen = negotiate(text, kOffers);
  // What wins among all is acceptable alone; if nothing wins, nothing is.
  for (std::size_t i = 0; i < kOffers.size(); ++i) {
    const bool acceptable = negotiate(text, std::span(kOffers).subspan(i, 1)).has_value();
    require(chosen ? *chosen < kOffers.size() && (acceptable || i != *chosen) : !acceptable);
  }
  // No later item outweighs the first offer at full weight.
  require(negotiate("a/b," + std::string(text), kOffers) == 0);
  if (wants_gzip(text)) require(text.find_first_of("*gG") != std::string_view::npos);
}

void try_form(std::string_view text) {
  Parameters parameters;
  parameters.add_encoded("a=" + std::string(text));
  require(parameters.all("a").at(0).size() <= text.size());
}

void try_multipart(std::string_view text) {
  for (const FormPart& part : split_multipart(text, "b")) {
    require(text.find(part.content) != std::string_view::npos);
    require(part.content.find("\r\n--b") == std::string_view::npos);
  }
}

void try_all(std::string_view text) {
  try_accept(text);
  try {
    try_form(text);
    try_multipart(text);
  } catch (const Refusal&) {
    // The right answer to most inputs.
  }
}

}  // namespace
}  // namespace pathfinder::endpoint::http

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  pathfinder::endpoint::http::try_all({reinterpret_cast<const char*>(data), size});
  return 0;
}
