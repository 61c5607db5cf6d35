#include "schema/setting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.hpp"

namespace lambdaplan {
namespace {

void check_number(const Value& value, const Range& range, bool whole) {
  const auto* const number = value.get<double>();
  if (number == nullptr) refuse("must be a number, not {}", describe(value));
  if (!std::isfinite(*number)) refuse("must be a finite number, not {}", *number);
  if (*number < 0 && range.least == 0) refuse("must not be negative, but is {}", *number);
  if (range.excludes_least && *number <= range.least) {
    refuse("must be above {}, not {}", range.least, *number);
  }
  if (*number < range.least) refuse("must be at least {}, not {}", range.least, *number);
  if (*number > range.most) refuse("must be at most {}, not {}", range.most, *number);
  if (whole && *number != std::floor(*number)) refuse("must be a whole number, not {}", *number);
}

void check_text(const Value& value, std::span<const std::string_view> choices) {
  const auto* const text = value.get<std::string>();
  if (text == nullptr) refuse("must be a string, not {}", describe(value));
  if (!choices.empty() && std::ranges::find(choices, *text) == choices.end()) {
    refuse("must be one of {}, not {}", fmt::join(choices, ", "), quote(*text));
  }
}

bool is_list(Kind kind) {
  return kind == Kind::numbers || kind == Kind::wholes || kind == Kind::texts ||
         kind == Kind::files || kind == Kind::records;
}

bool is_textual(Kind kind) {
  return kind == Kind::text || kind == Kind::texts || kind == Kind::files;
}

Value parse_item(Kind kind, std::string_view text) {
  if (is_textual(kind)) return text;
  if (kind == Kind::boolean && (text == "true" || text == "false")) return text == "true";
  const std::optional<double> number = parse_number(text);
  return number ? Value(*number) : Value(text);
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1) {
    parts.push_back(text.substr(start, text.find(separator, start) - start));
  }
  return parts;
}

void check_record(const Value& value, std::span<const Setting* const> members) {
  const auto* const record = value.get<Fields>();
  if (record == nullptr) refuse("must hold objects, not {}", describe(value));
  const Value* const name = record->find(members.front()->name);
  if (name == nullptr) refuse("has an entry without {}", quote(members.front()->name));
  for (const Setting* const member : members) {
    try {
      if (const Value* const given = record->find(member->name)) member->check(*given);
    } catch (const InputError& error) {
      refuse("entry {}: {} {}", describe(*name), quote(member->name), error.what());
    }
  }
}

Value parse_record(std::string_view text, std::span<const Setting* const> members) {
  const std::vector<std::string_view> parts = split(text, ':');
  if (parts.size() > members.size()) refuse("has too many colons in {}", quote(text));
  Fields record;
  for (std::size_t part = 0; part < parts.size(); ++part) {
    record.set(members[part]->name, parse_item(members[part]->kind, parts[part]));
  }
  return record;
}

template <class T>
std::vector<T> items_of(const List* list) {
  std::vector<T> items;
  if (list == nullptr) return items;
  for (const Value& item : *list) items.push_back(*item.get<T>());
  return items;
}

}  // namespace

void Setting::check(const Value& value) const {
  const auto check_item = [&](const Value& item) {
    if (kind == Kind::records) {
      check_record(item, members);
    } else if (is_textual(kind)) {
      check_text(item, choices);
    } else if (kind != Kind::boolean) {
      check_number(item, range, kind == Kind::whole || kind == Kind::wholes);
    } else if (item.get<bool>() == nullptr) {
      refuse("must be true or false, not {}", describe(item));
    }
  };
  if (kind == Kind::number_by_name && value.get<Fields>() != nullptr) {
    for (const auto& [entry, item] : *value.get<Fields>())
      at_place("entry " + quote(entry), [&, &number = item] { check_item(number); });
    return;
  }
  if (!is_list(kind)) return check_item(value);
  const auto* const list = value.get<List>();
  if (list == nullptr) refuse("must be a list, not {}", describe(value));
  std::ranges::for_each(*list, check_item);
}

Value Setting::parse(std::string_view text) const {
  if (text == "unlimited" && fallback == unlimited) return unlimited;
  Value value = parse_item(kind, text);
  if (is_list(kind)) {
    List items;
    for (const std::string_view item : split(text, ',')) {
      items.push_back(kind == Kind::records ? parse_record(item, members) : parse_item(kind, item));
    }
    value = std::move(items);
  }
  check(value);
  return value;
}

double Setting::number(const Fields& fields) const {
  if (const auto* const given = fields.get<double>(name)) return *given;
  if (!fallback) refuse("{} is required: add it to the file, or give `{}`", quote(name), name);
  return *fallback;
}

bool Setting::truth(const Fields& fields) const {
  const auto* const given = fields.get<bool>(name);
  return given != nullptr ? *given : fallback.value_or(0) != 0;
}

std::string Setting::text(const Fields& fields) const {
  if (const auto* const given = fields.get<std::string>(name)) return *given;
  return std::string(choices.empty() ? "" : choices.front());
}

int Setting::choice(const Fields& fields) const {
  return static_cast<int>(std::ranges::find(choices, text(fields)) - choices.begin());
}

std::vector<double> Setting::numbers(const Fields& fields) const {
  return items_of<double>(fields.get<List>(name));
}

std::vector<std::string> Setting::texts(const Fields& fields) const {
  return items_of<std::string>(fields.get<List>(name));
}

const Fields& Schema::section(const Instance& instance) const {
  static const Fields none;
  const auto found = instance.settings.find(model);
  return found == instance.settings.end() ? none : found->second;
}

void Schema::resolve(Instance& instance) const {
  Fields& resolved = instance.settings[std::string(model)];
  for (const Setting* const setting : settings) {
    if (resolved.contains(setting->name)) continue;
    if (setting->kind == Kind::boolean) {
      resolved.set(setting->name, setting->truth({}));
    } else if (!setting->choices.empty()) {
      resolved.set(setting->name, setting->choices.front());
    } else if (setting->fallback && *setting->fallback != unlimited) {
      resolved.set(setting->name, *setting->fallback);
    }
  }
}

const Setting& setting_named(std::string_view owner, std::span<const Setting* const> known,
                             std::string_view name) {
  std::vector<std::string_view> names;
  for (const Setting* const setting : known) {
    if (setting->name == name) return *setting;
    names.push_back(setting->name);
  }
  refuse("{} has no setting {}; the nearest is {}", owner, quote(name), nearest_word(name, names));
}

void check_settings(std::string_view owner, std::span<const Setting* const> known,
                    const Fields& given) {
  for (const auto& [name, value] : given) {
    const Setting& setting = setting_named(owner, known, name);
    try {
      if (value != unlimited || setting.fallback != unlimited) setting.check(value);
    } catch (const InputError& error) {
      refuse("`{}` {}", name, error.what());
    }
  }
}

int as_count(double limit) { return static_cast<int>(std::min<double>(limit, limits::flows)); }

}  // namespace lambdaplan
