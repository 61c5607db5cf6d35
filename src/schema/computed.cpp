#include "schema/computed.hpp"

namespace lambdaplan {
namespace {

Fields object_under(const Fields& fields, std::string_view name) {
  const auto* const object = fields.get<Fields>(name);
  return object != nullptr ? *object : Fields();
}

void set_unless_empty(Fields& fields, std::string_view name, Fields object) {
  object.empty() ? fields.erase(name) : fields.set(name, std::move(object));
}

const Value* computed_copy(const Fields& fields, std::string_view name) {
  const auto* const copies = fields.get<Fields>(key::computed);
  return copies != nullptr ? copies->find(name) : nullptr;
}

}  // namespace

void set_computed(Fields& fields, std::string_view name, const Value& value) {
  if (const auto* const members = value.get<Fields>()) {
    Fields all = object_under(fields, name);
    for (const auto& [member, figure] : *members) all.set(member, figure);
    fields.set(name, std::move(all));
  } else {
    fields.set(name, value);
  }
  Fields copies = object_under(fields, key::computed);
  copies.set(name, value);
  fields.set(key::computed, std::move(copies));
}

bool is_computed(const Fields& fields, std::string_view name) {
  const Value* const copy = computed_copy(fields, name);
  return copy != nullptr && fields.contains(name) && *fields.find(name) == *copy;
}

void forget_computed(Fields& fields, std::string_view name) {
  if (computed_copy(fields, name) == nullptr) return;
  Fields copies = object_under(fields, key::computed);
  if (is_computed(fields, name)) {
    fields.erase(name);
  } else if (fields.get<Fields>(name) != nullptr) {
    Fields given = object_under(fields, name);
    for (const auto& [member, copy] : object_under(copies, name)) {
      if (given.contains(member) && *given.find(member) == copy) given.erase(member);
    }
    set_unless_empty(fields, name, std::move(given));
  }
  copies.erase(name);
  set_unless_empty(fields, key::computed, std::move(copies));
}

}  // namespace lambdaplan
