#pragma once

#include <span>
#include <stdexcept>
#include <string>
#include <string_view>

#include "loader/read/byte_source.hpp"

namespace pathfinder::loader {

/// A part that the name does not have is empty.
struct XmlName {
  std::string_view prefix;
  std::string_view local;
  std::string_view space;  ///< the IRI of its namespace

  /// As it was written.
  [[nodiscard]] std::string qualified() const {
    return std::string(prefix).append(prefix.empty() ? "" : ":").append(local);
  }
};

struct XmlAttribute {
  XmlName name;
  std::string_view value;
};

/// What a handler throws for something wrong in the document. The reader adds the place.
class XmlFault : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Gets a well-formed document in UTF-8, with its entities expanded. Views last for the call.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;

  /// Comes before the start of the element that declares it.
  virtual void declare(std::string_view prefix, std::string_view space) = 0;
  virtual void start(const XmlName& name, std::span<const XmlAttribute> attributes) = 0;
  virtual void end(const XmlName& name) = 0;
  /// A run of text may come in pieces.
  virtual void text(std::string_view piece) = 0;
  virtual void comment(std::string_view content) = 0;
};

/// Streams a document through libxml2, in the encoding that it declares. It opens no file and no
/// connection, and refuses external entities, nesting past kMaxNesting, and entities that blow the
/// document up.
///
/// Throws a SyntaxError about `name`, and what else the handler throws.
void read_xml(PeekableSource& source, const std::string& name, XmlHandler& handler);

/// Without the white space at its ends.
[[nodiscard]] std::string_view trimmed(std::string_view text) noexcept;

}  // namespace pathfinder::loader
