#include "cli/command.hpp"

#include <fmt/core.h>

#include <charconv>
#include <cmath>
#include <utility>

#include "support/byte_size.hpp"
#include "support/error.hpp"
#include "support/iri.hpp"

namespace pathfinder::cli {
namespace {

[[noreturn]] void refuse(std::string_view name, std::string_view wanted, std::string_view given) {
  throw support::UsageError(fmt::format("{} takes {}, not \"{}\"", name, wanted, given));
}

template <typename Number>
std::optional<Number> parse_number(std::string_view text) {
  Number number{};
  const char* const end = text.data() + text.size();
  const auto parsed = std::from_chars(text.data(), end, number);
  if (parsed.ec != std::errc() || parsed.ptr != end) return {};
  return number;
}

}  // namespace

Flags operator+(Flags first, const Flags& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

void Arguments::add(const std::string& name, std::string value) {
  values_[name].push_back(std::move(value));
}

std::vector<std::string> Arguments::all(std::string_view name) const {
  const auto found = values_.find(name);
  return found == values_.end() ? std::vector<std::string>() : found->second;
}

std::optional<std::string> Arguments::text(std::string_view name) const {
  if (!has(name)) return {};
  return all(name).back();
}

std::optional<std::uint64_t> Arguments::number(std::string_view name, std::uint64_t least,
                                               std::uint64_t most) const {
  const auto given = text(name);
  if (!given) return {};
  const auto number = parse_number<std::uint64_t>(*given);
  if (number && *number >= least && *number <= most) return number;
  refuse(name, fmt::format("a whole number from {} to {}", least, most), *given);
}

std::optional<support::Cancellation::Seconds> Arguments::seconds(std::string_view name) const {
  const auto given = text(name);
  if (!given) return {};
  const auto number = parse_number<double>(*given);
  if (number && std::isfinite(*number) && *number > 0) {
    return support::Cancellation::Seconds(*number);
  }
  refuse(name, "a number of seconds above 0, such as 30 or 0.5", *given);
}

std::optional<std::size_t> Arguments::bytes(std::string_view name) const {
  const auto given = text(name);
  if (!given) return {};
  try {
    return support::parse_byte_size(*given);
  } catch (const support::UsageError& error) {
    throw support::UsageError(fmt::format("{}: {}", name, error.what()));
  }
}

std::optional<std::string> Arguments::iri(std::string_view name) const {
  const auto given = text(name);
  if (!given) return {};
  const bool bracketed = given->starts_with('<') && given->ends_with('>');
  std::string iri = bracketed ? given->substr(1, given->size() - 2) : *given;
  if (support::is_valid_iri(iri)) return iri;
  refuse(name, "an absolute IRI, such as http://example.org/people", *given);
}

}  // namespace pathfinder::cli
