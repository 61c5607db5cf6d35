#include "io/rules/optical_fields.hpp"

#include <algorithm>

#include "graph/links.hpp"
#include "io/rules/names.hpp"
#include "optical/equipment.hpp"
#include "schema/models/flexgrid.hpp"

namespace lambdaplan::io {
namespace {

template <class Combine>
void join_numbers(const Setting& field, Fields& kept, const Fields& other, Combine combine) {
  const auto* const own = kept.get<double>(field.name);
  const auto* const theirs = other.get<double>(field.name);
  if (theirs != nullptr) kept.set(field.name, own != nullptr ? combine(*own, *theirs) : *theirs);
}

double lower_of(double first, double second) { return std::min(first, second); }

void join_status(Link& kept, const Link& other) {
  if (!is_in_service(other))
    kept.fields.set(key::status.name, *other.fields.find(key::status.name));
}

void join_risks_and_slots(Fields& kept, const Fields& other) {
  join_numbers(key::grid_slots, kept, other, lower_of);
  const List* const theirs = other.get<List>(key::risks.name);
  if (theirs == nullptr) return;
  const List* const own = kept.get<List>(key::risks.name);
  List risks = own != nullptr ? *own : List();
  for (const Value& risk : *theirs) {
    if (std::ranges::find(risks, risk) == risks.end()) risks.push_back(risk);
  }
  kept.set(key::risks.name, std::move(risks));
}

}  // namespace

Fields without_optical_fields(Fields link) {
  for (const Setting* const field : {&key::grid_slots, &key::slot_cost, &key::link_snr_db,
                                     &key::risks, &key::gnpy_line, &key::gnpy_line_back}) {
    link.erase(field->name);
  }
  return link;
}

void join_directions(Link& kept, const Link& opposite) {
  join_status(kept, opposite);
  join_risks_and_slots(kept.fields, opposite.fields);
  join_numbers(key::link_snr_db, kept.fields, opposite.fields, lower_of);
  join_numbers(key::slot_cost, kept.fields, opposite.fields,
               [](double own, double theirs) { return std::max(own, theirs); });
  if (const Value* const line = opposite.fields.find(key::gnpy_line.name))
    kept.fields.set(key::gnpy_line_back.name, *line);
}

void join_in_series(Link& kept, const Link& next) {
  join_status(kept, next);
  join_risks_and_slots(kept.fields, next.fields);
  join_numbers(key::slot_cost, kept.fields, next.fields, std::plus());
  if (kept.fields.contains(key::link_snr_db.name) != next.fields.contains(key::link_snr_db.name))
    return kept.fields.erase(key::link_snr_db.name);
  join_numbers(key::link_snr_db, kept.fields, next.fields, [](double own, double theirs) {
    return -optical::to_db(optical::from_db(-own) + optical::from_db(-theirs));
  });
}

void mark_one_way(Instance& instance, Reading& reading) {
  if (!instance.origin.empty() || !reading.is_optical()) return;
  for (Demand& demand : instance.demands) {
    if (!demand.fields.contains(key::one_way.name)) demand.fields.set(key::one_way.name, true);
  }
}

void settle_via(Instance& instance) {
  std::optional<NodeFinder> finder;
  for (Demand& demand : instance.demands) {
    const List* const given = demand.fields.get<List>(key::via.name);
    if (given == nullptr) continue;
    if (!finder) finder.emplace(instance);
    List stops = *given;
    for (Value& stop : stops) {
      if (const std::optional<int> node = finder->find(as_text(stop)))
        stop = instance.nodes[*node].id;
    }
    demand.fields.set(key::via.name, std::move(stops));
  }
}

}  // namespace lambdaplan::io
