#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "loader/read/xml_reader.hpp"

namespace pathfinder::loader {

/// Writes the content of an element as the lexical form of an rdf:XMLLiteral. That is exclusive
/// canonical XML with comments, except that declarations and attributes are each sorted as text,
/// as they are in the literals that stores hold already.
class XmlLiteral {
 public:
  /// `out` must outlive this.
  explicit XmlLiteral(std::string& out) : out_(out) {}

  void start(const XmlName& name, std::span<const XmlAttribute> attributes);
  /// Needs an open element.
  void end(const XmlName& name);
  void text(std::string_view piece);
  void comment(std::string_view content);

  [[nodiscard]] bool has_open_element() const noexcept { return depth_ > 0; }

 private:
  struct Declaration {
    std::string prefix;
    std::string space;
    std::size_t depth = 0;
  };

  /// Adds the declaration that `name` needs, unless the output has it in scope.
  void declare(const XmlName& name, std::vector<std::string>& declarations);

  std::string& out_;
  std::vector<Declaration> in_scope_;
  std::size_t depth_ = 0;
};

}  // namespace pathfinder::loader
