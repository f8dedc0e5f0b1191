#include "loader/read/xml_literal.hpp"

#include <absl/strings/str_replace.h>

#include <algorithm>

#include "support/check.hpp"

namespace pathfinder::loader {
namespace {

std::string attribute_text(const XmlName& name, std::string_view value) {
  const std::string escaped = absl::StrReplaceAll({value.data(), value.size()}, {{"&", "&amp;"},
                                                                                 {"<", "&lt;"},
                                                                                 {"\"", "&quot;"},
                                                                                 {"\t", "&#x9;"},
                                                                                 {"\n", "&#xA;"},
                                                                                 {"\r", "&#xD;"}});
  return name.qualified() + "=\"" + escaped + '"';
}

}  // namespace

void XmlLiteral::start(const XmlName& name, std::span<const XmlAttribute> attributes) {
  ++depth_;
  std::vector<std::string> declarations;
  std::vector<std::string> others;
  declare(name, declarations);
  for (const XmlAttribute& each : attributes) {
    if (!each.name.prefix.empty()) declare(each.name, declarations);
    others.push_back(attribute_text(each.name, each.value));
  }
  (out_ += '<') += name.qualified();
  for (std::vector<std::string>* const texts : {&declarations, &others}) {
    std::sort(texts->begin(), texts->end());
    for (const std::string& text : *texts) (out_ += ' ') += text;
  }
  out_ += '>';
}

void XmlLiteral::declare(const XmlName& name, std::vector<std::string>& declarations) {
  const auto found = std::find_if(in_scope_.rbegin(), in_scope_.rend(),
                                  [&name](const auto& each) { return each.prefix == name.prefix; });
  const bool is_known = found == in_scope_.rend() ? name.space.empty() : found->space == name.space;
  if (is_known || name.prefix == "xml") return;
  in_scope_.push_back({std::string(name.prefix), std::string(name.space), depth_});
  const XmlName attribute =
      name.prefix.empty() ? XmlName{.local = "xmlns"} : XmlName{"xmlns", name.prefix};
  declarations.push_back(attribute_text(attribute, name.space));
}

void XmlLiteral::end(const XmlName& name) {
  PATHFINDER_CHECK(has_open_element());
  while (!in_scope_.empty() && in_scope_.back().depth == depth_) in_scope_.pop_back();
  --depth_;
  out_.append("</").append(name.qualified()) += '>';
}

void XmlLiteral::text(std::string_view piece) {
  out_ += absl::StrReplaceAll({piece.data(), piece.size()},
                              {{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}, {"\r", "&#xD;"}});
}

void XmlLiteral::comment(std::string_view content) { out_.append("<!--").append(content) += "-->"; }

}  // namespace pathfinder::loader
