#include "io/syntax/json.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "io/syntax/size_checks.hpp"

namespace lambdaplan::io {
namespace {

using Json = nlohmann::json;

class ValueBuilder final : public nlohmann::json_sax<Json> {
 public:
  explicit ValueBuilder(std::string_view text) : text_(text) {}

  Value take() { return std::move(root_); }

  bool null() override { return add({}); }
  bool boolean(bool truth) override { return add(truth); }
  bool number_integer(number_integer_t number) override { return add(number); }
  bool number_unsigned(number_unsigned_t number) override { return add(number); }
  bool number_float(number_float_t number, const string_t& /*text*/) override {
    return add(number);
  }
  bool string(string_t& text) override { return add(std::move(text)); }
  bool binary(binary_t& /*bytes*/) override { return false; }
  bool start_object(std::size_t /*size*/) override { return open(true); }
  bool start_array(std::size_t /*size*/) override { return open(false); }

  bool key(string_t& name) override {
    open_.back().entries.emplace_back(std::move(name), Value());
    return true;
  }

  bool end_object() override {
    std::vector<Fields::Entry> entries = std::move(open_.back().entries);
    open_.pop_back();
    refuse_repeated_keys(entries);
    return add(Fields(std::move(entries)));
  }

  bool end_array() override {
    List items = std::move(open_.back().items);
    open_.pop_back();
    return add(std::move(items));
  }

  bool parse_error(std::size_t position, const std::string& /*token*/,
                   const Json::exception& error) override {
    const std::string_view before = text_.substr(0, position - 1);
    const std::size_t line_start = before.rfind('\n') + 1;
    refuse("line {}, column {}{}: {}", std::ranges::count(before, '\n') + 1,
           before.size() - line_start + 1, place(", in "), cause(before.size(), error.what()));
  }

 private:
  struct Container {
    bool is_object;
    List items;
    std::vector<Fields::Entry> entries;
  };

  bool open(bool is_object) {
    if (open_.size() == limits::nesting) {
      refuse("JSON is nested deeper than the limit of {} levels", limits::nesting);
    }
    open_.push_back({is_object, {}, {}});
    return true;
  }

  bool add(Value value) {
    if (open_.empty()) {
      root_ = std::move(value);
    } else if (open_.back().is_object) {
      open_.back().entries.back().second = std::move(value);
    } else {
      open_.back().items.push_back(std::move(value));
    }
    return true;
  }

  void refuse_repeated_keys(const std::vector<Fields::Entry>& entries) {
    names_.clear();
    for (const auto& [name, value] : entries) names_.emplace_back(name);
    std::ranges::sort(names_);
    const auto repeated = std::ranges::adjacent_find(names_);
    if (repeated != names_.end()) refuse("duplicate key {}{}", quote(*repeated), place(" in "));
  }

  /// The path to the value being read, after `lead`; empty at the top level.
  [[nodiscard]] std::string place(std::string_view lead) const {
    std::string path;
    for (const Container& container : open_) {
      if (!container.is_object) {
        path += fmt::format("[{}]", container.items.size());
      } else if (!container.entries.empty()) {
        path += (path.empty() ? "" : ".") + printable(container.entries.back().first);
      }
    }
    return path.empty() ? path : std::string(lead) + path;
  }

  [[nodiscard]] std::string cause(std::size_t offset, std::string_view message) const {
    if (offset >= text_.size()) return "the file ends in the middle of the JSON; is it truncated?";
    if (text_.substr(offset).starts_with("NaN") || text_.substr(offset).starts_with("Infinity")) {
      return "NaN and infinite numbers are not allowed";
    }
    // The library's message starts with its own code and position.
    for (const std::string_view separator : {" - ", "] "}) {
      if (const std::size_t found = message.find(separator); found != std::string_view::npos) {
        message.remove_prefix(found + separator.size());
        break;
      }
    }
    return "invalid JSON: " + printable(message.substr(0, message.find("; last read")));
  }

  std::string_view text_;
  std::vector<Container> open_;
  std::vector<std::string_view> names_;
  Value root_;
};

bool is_table(const Value& value) {
  const auto* const list = value.get<List>();
  return list != nullptr && !list->empty() &&
         (list->front().get<Fields>() != nullptr || list->front().get<List>() != nullptr);
}

class Formatter {
 public:
  std::string take() { return std::move(text_) + '\n'; }

  /// A negative `depth` keeps the value on one line.
  void write(const Value& value, int depth) {
    if (const auto* const fields = value.get<Fields>()) {
      const auto holds_table = [](const Fields::Entry& entry) { return is_table(entry.second); };
      const bool spread = depth == 0 || std::ranges::any_of(*fields, holds_table);
      write_all('{', *fields, '}', spread ? depth : -1, [&](const Fields::Entry& entry, int inner) {
        write_string(entry.first);
        text_ += ": ";
        write(entry.second, inner);
      });
    } else if (const auto* const list = value.get<List>()) {
      write_all('[', *list, ']', is_table(value) ? depth : -1,
                [&](const Value& item, int inner) { write(item, inner); });
    } else if (const auto* const text = value.get<std::string>()) {
      write_string(*text);
    } else if (const auto* const number = value.get<double>(); number && !std::isfinite(*number)) {
      throw std::logic_error("JSON cannot hold the number " + describe(value));
    } else {
      text_ += describe(value);
    }
  }

 private:
  template <class Items, class WriteItem>
  void write_all(char opening, const Items& items, char closing, int depth, WriteItem write_item) {
    const int inner = depth < 0 ? -1 : depth + 1;
    text_ += opening;
    for (auto item = items.begin(); item != items.end(); ++item) {
      if (item != items.begin()) text_ += depth < 0 ? ", " : ",";
      start_line(inner);
      write_item(*item, inner);
    }
    start_line(depth);
    text_ += closing;
  }

  void start_line(int depth) {
    if (depth >= 0) text_.append("\n").append(depth, ' ');
  }

  void write_string(const std::string& text) {
    const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
    if (std::ranges::all_of(text, is_plain)) {
      text_.append("\"").append(text).append("\"");
    } else {
      text_ += Json(text).dump(-1, ' ', false, Json::error_handler_t::replace);
    }
  }

  std::string text_;
};

}  // namespace

Value parse_json(std::string_view text) {
  require_json_within_limits(text);
  ValueBuilder builder(text);
  Json::sax_parse(text, &builder, Json::input_format_t::json, /*strict=*/true,
                  /*ignore_comments=*/true);
  return builder.take();
}

std::optional<std::string> with_nan_quoted(std::string_view text) {
  if (text.find("NaN") == std::string_view::npos && text.find("Infinity") == std::string_view::npos)
    return std::nullopt;
  std::string quoted;
  std::size_t copied = 0;
  bool is_in_string = false;
  for (std::size_t at = 0; at < text.size(); at += text[at] == '\\' ? 2 : 1) {
    if (text[at] == '"') is_in_string = !is_in_string;
    if (is_in_string || (text[at] != 'N' && text[at] != 'I' && text[at] != '-')) continue;
    for (const std::string_view word : {"NaN", "Infinity", "-Infinity"}) {
      if (at < copied || !text.substr(at).starts_with(word)) continue;
      quoted += fmt::format("{}\"{}\"", text.substr(copied, at - copied), word);
      copied = at + word.size();
    }
  }
  return copied == 0 ? std::nullopt : std::optional(quoted.append(text.substr(copied)));
}

std::string format_json(const Value& value) {
  Formatter formatter;
  formatter.write(value, 0);
  return formatter.take();
}

}  // namespace lambdaplan::io
