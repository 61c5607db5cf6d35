#include "io/xml.hpp"

#include <algorithm>

#include "io/tokens.hpp"
#include "network/text.hpp"

namespace lambdaplan::io {
namespace {

constexpr std::string_view white_space = " \t\n";

std::string trimmed(std::string_view text) {
  const std::size_t first = text.find_first_not_of(white_space);
  return std::string(first == std::string_view::npos
                         ? ""
                         : text.substr(first, text.find_last_not_of(white_space) + 1 - first));
}

bool is_local_name(std::string_view qualified, std::string_view name) {
  return equal_ignoring_case(qualified.substr(qualified.find(':') + 1), name);
}

}  // namespace

bool is_xml(std::string_view text) {
  const std::size_t first = text.find_first_not_of(white_space);
  return first != std::string_view::npos && text[first] == '<';
}

XmlDocument::XmlDocument(std::string_view text) : text_(text) {
  const pugi::xml_parse_result result =
      document_.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8);
  if (!result) {
    const bool at_end = text.find_first_of("<>", result.offset + 1) == std::string_view::npos;
    fail_at(result.offset, fmt::format("bad XML: {}{}", result.description(),
                                       at_end ? "; is the file truncated?" : ""));
  }
  if (!root().next_sibling().empty()) {
    fail(root().next_sibling(), "a second document follows the first");
  }
}

bool XmlDocument::is_named(Element element, std::string_view name) {
  return element.type() == pugi::node_element && is_local_name(element.name(), name);
}

XmlDocument::Element XmlDocument::optional_child(Element parent, std::string_view name) const {
  Element found;
  for (const Element candidate : parent.children()) {
    if (!is_named(candidate, name)) continue;
    if (!found.empty()) {
      fail(candidate, fmt::format("a second <{}> in <{}>", name, printable(parent.name())));
    }
    found = candidate;
  }
  return found;
}

XmlDocument::Element XmlDocument::child(Element parent, std::string_view name) const {
  const Element found = optional_child(parent, name);
  if (found.empty()) fail(parent, fmt::format("<{}> has no <{}>", printable(parent.name()), name));
  return found;
}

std::vector<XmlDocument::Element> XmlDocument::children(Element parent,
                                                        std::string_view name) const {
  std::vector<Element> found;
  for (const Element candidate : parent.children()) {
    if (!is_named(candidate, name)) {
      fail(candidate, fmt::format("expected <{}> in <{}>", name, printable(parent.name())));
    }
    found.push_back(candidate);
  }
  return found;
}

std::string XmlDocument::text(Element element) const {
  std::string joined;
  for (const Element part : element.children()) {
    if (part.type() == pugi::node_element) {
      fail(part, fmt::format("<{}> must hold only text", printable(element.name())));
    }
    joined += part.value();
  }
  return trimmed(joined);
}

std::string XmlDocument::attribute(Element element, std::string_view name) const {
  for (const pugi::xml_attribute candidate : element.attributes()) {
    if (is_local_name(candidate.name(), name)) return trimmed(candidate.value());
  }
  fail(element, fmt::format("<{}> has no attribute {}", printable(element.name()), quote(name)));
}

double XmlDocument::number(Element element, const Setting& range) const {
  const std::string content = text(element);
  try {
    return *range.parse(content).get<double>();
  } catch (const InputError& error) {
    fail(element, fmt::format("<{}> {}", printable(element.name()), error.what()));
  }
}

void XmlDocument::fail(Element element, std::string_view cause) const {
  fail_at(element.offset_debug(), cause);
}

void XmlDocument::fail_at(std::ptrdiff_t offset, std::string_view cause) const {
  refuse("line {}: {}",
         1 + std::ranges::count(text_.substr(0, std::max<std::ptrdiff_t>(offset, 0)), '\n'), cause);
}

}  // namespace lambdaplan::io
