#pragma once

#include <list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "endpoint/http/message.hpp"

namespace pathfinder::endpoint::http {

/// The parameters of a URL's query and of a form. Values are bytes, not checked for UTF-8.
class Parameters {
 public:
  /// Reads `a=1&b=2` as browsers do: "+" is a space, a "%" that starts no escape stands for itself,
  /// and so does any character that should have been escaped. Throws Refusal past 100,000.
  ///
  /// It decodes `encoded` where it lies, so a form takes no more memory than it did as a body.
  void add_encoded(std::string encoded);

  /// Copies, so it throws Refusal if they take more than a few megabytes.
  [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
  /// Null if there is none. Throws Refusal if there are several.
  [[nodiscard]] const std::string_view* single(std::string_view name) const;

 private:
  std::list<std::string> texts_;
  std::vector<std::pair<std::string_view, std::string_view>> parameters_;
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
