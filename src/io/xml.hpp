// XML documents, with errors that name the line. The only code that sees pugixml's parser.
#pragma once

#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "network/setting.hpp"

namespace lambdaplan::io {

bool is_xml(std::string_view text);

/// Names are compared without their namespace prefix and case. Every accessor throws InputError.
class XmlDocument {
 public:
  using Element = pugi::xml_node;

  /// The text must be UTF-8, whatever it declares, and outlive the document.
  explicit XmlDocument(std::string_view text);

  [[nodiscard]] Element root() const { return document_.document_element(); }
  static bool is_named(Element element, std::string_view name);

  /// Null if there is none. It is an error if there are several.
  [[nodiscard]] Element optional_child(Element parent, std::string_view name) const;
  [[nodiscard]] Element child(Element parent, std::string_view name) const;
  /// All of which must have that name. `parent` may be null.
  [[nodiscard]] std::vector<Element> children(Element parent, std::string_view name) const;

  /// Without the white space around it.
  [[nodiscard]] std::string text(Element element) const;
  [[nodiscard]] std::string attribute(Element element, std::string_view name) const;
  [[nodiscard]] double number(Element element, const Setting& range) const;

  [[noreturn]] void fail(Element element, std::string_view cause) const;

 private:
  [[noreturn]] void fail_at(std::ptrdiff_t offset, std::string_view cause) const;

  std::string_view text_;
  pugi::xml_document document_;
};

}  // namespace lambdaplan::io
