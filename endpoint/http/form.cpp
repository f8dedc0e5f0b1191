#include "endpoint/http/form.hpp"

#include <fmt/core.h>

#include "endpoint/http/negotiation.hpp"
#include "endpoint/http/text.hpp"
#include "support/byte_size.hpp"
#include "support/percent_encoding.hpp"
#include "support/spelling.hpp"

namespace pathfinder::endpoint::http {
namespace {

/// Taken apart, a body of "a&a&a..." would be thirty times its size.
constexpr std::size_t kMaxItems = 100'000;
/// RFC 2046 allows 70. Without a limit, the search for a boundary could take quadratic time.
constexpr std::size_t kMaxBoundarySize = 200;
constexpr std::size_t kMaxPartFieldSize = 8192;
constexpr std::size_t kMaxCopiedSize = 4 * support::kMebibyte;

void require_room(std::size_t items) {
  if (items < kMaxItems) return;
  throw Refusal(Status::kContentTooLarge,
                fmt::format("the request has more than {} parameters or parts", kMaxItems));
}

/// Overwrites `text`, a part of `whole`, which only gets shorter.
std::string_view decode_in_place(std::string_view text, std::string& whole) {
  char* const start = whole.data() + (text.data() - whole.data());
  char* end = start;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (const auto escaped =
            text[i] == '%' ? support::percent_escape(text.substr(i)) : std::nullopt) {
      *end++ = *escaped;
      i += 2;
    } else {
      *end++ = text[i] == '+' ? ' ' : text[i];
    }
  }
  return {start, end};
}

Refusal bad_multipart(std::string_view reason) {
  return {Status::kBadRequest, fmt::format("the multipart body {}", reason)};
}

/// `text` starts with the rest of the boundary's line.
FormPart read_part(std::string_view text) {
  take_until(text, "\r\n");
  FormPart part;
  for (std::string_view line; !(line = take_until(text, "\r\n")).empty();) {
    if (line.size() > kMaxPartFieldSize) throw bad_multipart("has a header field over 8 KiB");
    const std::string_view name = take_until(line, ":");
    if (support::same_ignoring_case(name, "Content-Type")) {
      part.content_type = trimmed(line);
    } else if (support::same_ignoring_case(name, "Content-Disposition")) {
      part.file_name =
          find_field(ParameterisedValue::parse(line).parameters, "filename").value_or("");
    }
  }
  part.content = text;
  return part;
}

}  // namespace

void Parameters::add_encoded(std::string encoded) {
  std::string& whole = texts_.emplace_back(std::move(encoded));
  for (std::string_view rest = whole; !rest.empty();) {
    require_room(parameters_.size());
    std::string_view value = take_until(rest, "&");
    const std::string_view name = take_until(value, "=");
    parameters_.emplace_back(decode_in_place(name, whole), decode_in_place(value, whole));
  }
}

std::vector<std::string> Parameters::all(std::string_view name) const {
  std::vector<std::string> values;
  std::size_t size = 0;
  for (const auto& parameter : parameters_) {
    if (parameter.first != name) continue;
    if ((size += parameter.second.size()) > kMaxCopiedSize) {
      throw Refusal(Status::kContentTooLarge,
                    fmt::format("the values of \"{}\" are over the limit of {}", name,
                                support::format_byte_size(kMaxCopiedSize)));
    }
    values.emplace_back(parameter.second);
  }
  return values;
}

const std::string_view* Parameters::single(std::string_view name) const {
  const std::string_view* found = nullptr;
  for (const auto& parameter : parameters_) {
    if (parameter.first != name) continue;
    if (found != nullptr) {
      throw Refusal(Status::kBadRequest, fmt::format("the parameter \"{}\" is given twice", name));
    }
    found = &parameter.second;
  }
  return found;
}

std::vector<FormPart> split_multipart(std::string_view body, std::string_view boundary) {
  if (boundary.empty() || boundary.size() > kMaxBoundarySize) {
    throw bad_multipart("has no usable boundary in its Content-Type");
  }
  const std::string delimiter = "\r\n--" + std::string(boundary);
  take_until(body, std::string_view(delimiter).substr(2));
  std::vector<FormPart> parts;
  while (!body.starts_with("--")) {
    if (body.empty()) throw bad_multipart("ends before its closing boundary");
    require_room(parts.size());
    parts.push_back(read_part(take_until(body, delimiter)));
  }
  return parts;
}

}  // namespace pathfinder::endpoint::http
