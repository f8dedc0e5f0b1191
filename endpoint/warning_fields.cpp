#include "endpoint/warning_fields.hpp"

#include <fmt/core.h>

#include <string>
#include <utility>
#include <vector>

#include "support/utf8.hpp"

namespace pathfinder::endpoint {
namespace {

/// nginx has 4 KiB for all the fields of a response.
constexpr std::size_t kMostBytes = 3000;
constexpr std::size_t kMostBytesEach = 700;

/// With no comma, since clients join repeated fields by one.
std::string encoded(std::string_view text) {
  std::string value;
  for (const char c : text) {
    if (value.size() >= kMostBytesEach && !support::is_continuation_byte(c)) return value + "...";
    if (c >= ' ' && c <= '~' && c != '%' && c != ',' && c != '"') {
      value += c;
    } else {
      value += fmt::format("%{:02X}", static_cast<unsigned char>(c));
    }
  }
  return value;
}

}  // namespace

http::Fields warning_fields(const support::Warnings& warnings) {
  std::vector<support::Diagnostic> list = warnings.list();
  http::Fields fields;
  std::size_t bytes = 0;
  for (support::Diagnostic& warning : list) {
    warning.underlined.clear();
    std::string value = encoded(warning.text());
    bytes += kWarningField.size() + value.size();
    if (bytes > kMostBytes) {
      fields.emplace_back(kWarningField, fmt::format("and {} more", list.size() - fields.size()));
      break;
    }
    fields.emplace_back(kWarningField, std::move(value));
  }
  return fields;
}

}  // namespace pathfinder::endpoint
