#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "endpoint/http/message.hpp"

namespace pathfinder::endpoint::http {

/// The parameters of a URL's query and of a form. Values are bytes, not checked for UTF-8.
class Parameters {
 public:
  /// Reads `a=1&b=2` as browsers do: "+" is a space, a "%" that starts no escape stands for itself,
  /// and so does any character that should have been escaped. Throws Refusal past 100,000.
  void add_encoded(std::string_view encoded);

  [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
  /// Null if there is none. Throws Refusal if there are several.
  [[nodiscard]] const std::string* single(std::string_view name) const;

 private:
  Fields parameters_;
};

/// A part of a `multipart/form-data` body.
struct FormPart {
  std::string file_name;  ///< may be empty, as may the type
  std::string content_type;
  std::string_view content;
};

/// The parts point into `body`. Throws Refusal if it is malformed or cut off.
[[nodiscard]] std::vector<FormPart> split_multipart(std::string_view body,
                                                    std::string_view boundary);

}  // namespace pathfinder::endpoint::http
