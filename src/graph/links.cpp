#include "graph/links.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "graph/geography.hpp"
#include "graph/status.hpp"
#include "schema/computed.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan {
namespace {

std::string status_of(const Link& link) {
  const Value* const status = link.fields.find(key::status.name);
  return status != nullptr && *status != Value() ? as_text(*status) : "";
}

}  // namespace

bool is_in_service(const Link& link) {
  if (const std::optional<bool> serves = means_in_service(status_of(link))) return *serves;
  refuse(
      R"(link {} has the unknown "status" {}; write "in service", "planned" or "out of service", or rename the column if it means something else)",
      quote(link.id), quote(status_of(link)));
}

void remeasure_links(Instance& instance, Notes& notes) {
  const Places places = places_of(instance.nodes);
  std::size_t changed = 0;
  for (Link& link : instance.links) {
    if (!is_computed(link.fields, key::length_km.name) || !places[link.source] ||
        !places[link.target]) {
      forget_computed(link.fields, key::length_km.name);
      continue;
    }
    const double km = round_km(great_circle_km(*places[link.source], *places[link.target]));
    if (km == key::length_km.number(link.fields)) continue;
    set_computed(link.fields, key::length_km.name, km);
    ++changed;
  }
  if (changed > 0) {
    notes.remarks.push_back(fmt::format("the length of {} is measured again, as an end has moved",
                                        counted(changed, "link")));
  }
}

void settle_links(Instance& instance, Notes& notes) {
  remeasure_links(instance, notes);
  std::map<std::string, Lines> by_status;
  for (const Link& link : instance.links) {
    if (!is_in_service(link)) by_status[status_of(link)].push_back(ends_of(instance, link));
  }
  if (by_status.empty()) return;
  std::erase_if(instance.links, [](const Link& link) { return !is_in_service(link); });
  if (instance.links.empty())
    refuse(R"(no link is in service: the "status" is {})", quote(by_status.begin()->first));
  for (const auto& [status, links] : by_status) {
    notes.remarks.push_back(fmt::format(R"(left out {} whose "status" is {}: {})",
                                        counted(links.size(), "link"), quote(status),
                                        first_few(links)));
  }
}

}  // namespace lambdaplan
