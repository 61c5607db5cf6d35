// XML documents, with errors that name the line. The only code that sees pugixml's parser.
#pragma once

#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "schema/setting.hpp"

namespace lambdaplan::io {

bool is_xml(std::string_view text);

/// Turns "&amp;", "&#252;", "&uuml;" and their like into what they stand for.
std::string with_entities_decoded(std::string_view text);

using Tag = pugi::xml_node;

/// Names are compared without their namespace prefix and case. Every accessor throws InputError.
class XmlDocument {
 public:
  /// The text must be UTF-8, whatever it declares, and outlive the document.
  explicit XmlDocument(std::string_view text);

  [[nodiscard]] Tag root() const { return document_.document_element(); }
  static bool is_named(Tag element, std::string_view name);

  /// Null if there is none. It is an error if there are several.
  [[nodiscard]] Tag optional_child(Tag parent, std::string_view name) const;
  [[nodiscard]] Tag child(Tag parent, std::string_view name) const;
  /// All of which must have that name. `parent` may be null.
  [[nodiscard]] std::vector<Tag> children(Tag parent, std::string_view name) const;

  /// Passes over those of other names.
  static std::vector<Tag> all_named(Tag parent, std::string_view name);
  /// The same at any depth.
  static std::vector<Tag> all_within(Tag ancestor, std::string_view name);

  /// Without the white space around it.
  [[nodiscard]] std::string text(Tag element) const;
  [[nodiscard]] std::string attribute(Tag element, std::string_view name) const;
  static std::optional<std::string> optional_attribute(Tag element, std::string_view name);
  [[nodiscard]] double number(Tag element, const Setting& range) const;
  [[nodiscard]] double number(Tag element, std::string_view attribute_name,
                              const Setting& range) const;

  /// Its line, as a message names it.
  [[nodiscard]] std::string place(Tag element) const { return place_at(element.offset_debug()); }

  [[noreturn]] void fail(Tag element, std::string_view cause) const;

 private:
  [[nodiscard]] std::string place_at(std::ptrdiff_t offset) const;

  std::string_view text_;
  /// The last offset asked for, and its line. Readers go forward, so counting goes on from there.
  mutable std::size_t counted_ = 0;
  mutable std::ptrdiff_t line_ = 1;
  pugi::xml_document document_;
};

}  // namespace lambdaplan::io
